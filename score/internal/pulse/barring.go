package pulse

import (
	"cmp"
	"math"

	"vid2score/score"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/pulse/beat"
	"vid2score/score/internal/pulse/metre"
)

// barring writes a reading's path out as a timing and its changes of metre.
func (m *music) barring(r reading) barring {
	steps := r.path.Steps
	b := barring{metre: steps[0].Metre, quarter: 60 / r.usualBPM(), jitter: r.Jitter, rubato: r.Rubato > 0.5}
	anchors, at := r.Timing, score.Ticks(steps[0].Count)*r.value
	// follow takes the track's anchors before a pulse, counting on from a step that is written at tick at.
	follow := func(from metre.Step, until float64) {
		for ; len(anchors) > 0 && anchors[0].Seconds < until; anchors = anchors[1:] {
			pulses := float64(anchors[0].At)/float64(r.Pulse()) - float64(r.first+from.Pulse)
			b.timing = beat.Extend(b.timing, at+score.Ticks(math.Round(pulses*float64(r.value))), anchors[0].Seconds)
		}
	}
	for i, step := range steps[1:] {
		before := steps[i]
		if step.Miscounted(before) {
			follow(before, r.seconds[before.Pulse])
			b.timing = beat.Extend(b.timing, at, r.seconds[before.Pulse])
			b.timing = beat.Extend(b.timing, at+score.Ticks(step.Length)*r.value, r.seconds[step.Pulse])
			for len(anchors) > 0 && anchors[0].Seconds <= r.seconds[step.Pulse] {
				anchors = anchors[1:]
			}
		}
		at += score.Ticks(step.Length) * r.value
		if written := score.Ticks(before.Count+step.Length) * r.value; step.Metre != before.Metre || step.Count == 0 && written%step.Metre.BarLength() != 0 {
			b.addChange(at, written, before.Metre, step.Metre)
		}
	}
	follow(steps[len(steps)-1], math.Inf(1))
	if m.file != nil {
		b.rubato = restless(m.file.timing, b.metre)
	}
	if m.Metre == (score.Metre{}) && len(b.changes) == 0 && b.metre == commonTime && !r.Swing && m.inCutTime(b) {
		b.metre = score.Metre{Beats: 2, Unit: 2}
	}
	b.swing = (r.Swing || r.value == score.Quarter/3) && swings(m.times, b.timing)
	return b
}

// addChange starts a metre at a place, after a bar that lasted so long. A bar of
// a single beat joins the one before it, as 5/4 does in 4/4.
func (b *barring) addChange(at, last score.Ticks, old, next score.Metre) {
	longer := score.Metre{Beats: old.Beats + 1, Unit: old.Unit}
	start, since := at-longer.BarLength(), score.Ticks(0)
	if len(b.changes) > 0 {
		since = b.changes[len(b.changes)-1].At
	}
	if last == longer.BarLength()-old.BarLength() && start > since {
		b.changes = append(b.changes, score.StatedMetre{At: start, Metre: longer})
	}
	b.changes = append(b.changes, score.StatedMetre{At: at, Metre: next})
}

// inCutTime reports whether 4/4 is quick and plain enough to be counted in two.
func (m *music) inCutTime(b barring) bool {
	const (
		leastBPM  = 180
		mostFiner = 0.03 // the share of onsets between the eighths
	)
	var finer float64
	for _, t := range m.times {
		if math.Abs(math.Remainder(b.timing.Place(t)/float64(piece.Eighth), 1)) > 0.25 {
			finer++
		}
	}
	return 60/b.quarter >= leastBPM && finer <= mostFiner*float64(len(m.times))
}

// asHinted is the last resort, for a lone chord or a metre that no pulse can be written in.
func (m *music) asHinted() barring {
	const usualBPM, jitter = 100, 0.025
	b := barring{metre: cmp.Or(m.Metre, commonTime), quarter: 60 / cmp.Or(m.BPM, usualBPM), jitter: jitter}
	b.timing = score.Timing{{Seconds: m.times[0]}, {At: score.Quarter, Seconds: m.times[0] + b.quarter}}
	return b
}
