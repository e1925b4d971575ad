package pulse

import (
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/pulse/beat"
)

// Nobody states 3/4 or a tempo of 97 by accident, while 4/4 at 120 may be left
// from a blank project, and many exporters start a pickup on the first bar line.
const (
	// For a reading at the file's tempo.
	statedTempoOdds, defaultTempoOdds = 6.0, 1.5
	// For each bar that starts where the file's does, or that is in its 4/4.
	statedBarLineOdds, firstNoteOdds, defaultMetreOdds = 12.0, 1.0, 0.5

	defaultQuarter = 0.5 // seconds
	// longestSilence is the longest that is worth writing out in rests, as the file's grid would.
	longestSilence = 128 * score.Whole
)

// fileGrid is what a MIDI file states, where its notes bear its tempo map out.
// A nil fileGrid adds nothing to any reading.
type fileGrid struct {
	timing  score.Timing        // tick 0 is the first bar line
	metres  []score.StatedMetre // at least one
	quarter float64             // its usual seconds
	jitter  float64
	// deliberate is set if the metres are more than a file's opening defaults.
	deliberate, defaultTempo, opensOnBar bool
}

func onFileGrid(stated score.Stated, times []float64) *fileGrid {
	if len(stated.Timing) < 2 {
		return nil
	}
	for i, t := range times[1:] {
		if stated.Timing.Place(t)-stated.Timing.Place(times[i]) > float64(longestSilence) {
			return nil
		}
	}
	f := &fileGrid{metres: statedMetres(stated.Metres)}
	zero := f.metres[0].At
	for i := range f.metres {
		f.metres[i].At -= zero
	}
	for _, a := range stated.Timing {
		f.timing = append(f.timing, score.Anchor{At: a.At - zero, Seconds: a.Seconds})
	}
	places, quarters := make([]float64, len(times)), make([]float64, len(times))
	for i, t := range times {
		at := f.timing.Place(t)
		places[i], quarters[i] = at/float64(score.Quarter), f.timing.Seconds(score.Ticks(at)+score.Quarter)-f.timing.Seconds(score.Ticks(at))
	}
	f.quarter, f.deliberate, f.opensOnBar = median(quarters), zero > 0 || len(f.metres) > 1, math.Abs(places[0]) < 0.1
	f.defaultTempo = len(f.timing) == 2 && math.Abs(f.quarter-defaultQuarter) < 1e-4
	if f.jitter = gridJitter(places, f.quarter); f.jitter == 0 {
		return nil
	}
	return f
}

// gridJitter returns the seconds by which places, in quarter notes, miss the
// divisions of the quarter: as little as a sequencer's or as much as a player's
// with a metronome. It is 0 if they are no nearer than chance would have them.
func gridJitter(places []float64, quarter float64) (jitter float64) {
	const (
		chance, eachOnset = 10.0, 0.25 // log odds that any onsets might reach
		fewOnGrid         = 1.7        // for each of too few to convince, where being on the grid has to do
		strayShare        = 0.12
	)
	best := min(chance+eachOnset*float64(len(places)), fewOnGrid*float64(len(places)))
	for _, parts := range [...]float64{1, 2, 3, 4, 6} {
		for _, seconds := range [...]float64{0.004, 0.01, 0.022} {
			seconds = min(seconds, quarter/parts/8)
			density := func(place, divisions float64) float64 {
				spread := seconds / quarter * divisions
				miss := math.Remainder(place*divisions, 1) / spread
				return math.Exp(-miss*miss/2) / (spread * math.Sqrt(2*math.Pi))
			}
			var odds float64
			for _, place := range places {
				odds += math.Log(strayShare + 0.7*density(place, parts) + 0.12*density(place, 2*parts) + 0.06*density(place, 3*parts))
			}
			if odds > best {
				best, jitter = odds, seconds
			}
		}
	}
	return jitter
}

// statedMetres returns at least one metre. A first bar in a shorter metre of its
// own is a sequencer's way to write a pickup, and is left out.
func statedMetres(metres []score.StatedMetre) []score.StatedMetre {
	if len(metres) == 0 {
		return []score.StatedMetre{{Metre: commonTime}}
	}
	if first := metres[0].Metre.BarLength(); len(metres) > 1 &&
		metres[1].At-metres[0].At <= first && metres[1].At-metres[0].At < metres[1].Metre.BarLength() {
		metres = metres[1:]
	}
	return slices.Clone(metres)
}

// tracks returns the pulses that the file's grid offers: its plain ones, those
// half way between, in case it starts with a short pickup, and its triplets.
func (f *fileGrid) tracks(times []float64) (tracks []beat.Track) {
	const longest = 0.44 // seconds of a pulse
	add := func(value, shift score.Ticks, parts int) {
		var timing score.Timing
		span := value * score.Ticks(parts)
		for _, a := range f.timing {
			timing = beat.Extend(timing, score.Ticks(math.Round(float64(a.At-shift)*float64(score.Quarter)/float64(span))), a.Seconds)
		}
		feel := beat.Feel{Seconds: f.quarter * float64(span) / float64(score.Quarter), Parts: parts}
		if len(timing) > 1 {
			tracks = append(tracks, beat.Stated(feel, timing, times, f.jitter))
		}
	}
	value := min(score.Quarter, score.Whole/score.Ticks(f.metres[0].Metre.Unit))
	for value > piece.ThirtySecond && f.quarter*float64(value)/float64(score.Quarter) > longest {
		value /= 2
	}
	if add(value, 0, 2); f.opensOnBar {
		add(value, value/2, 2)
	}
	add(min(value, piece.Eighth)*2/3, 0, 3)
	return tracks
}

// blank reports whether the file states no more than a new project does.
func (f *fileGrid) blank() bool { return f.defaultTempo && f.metres[0].Metre == commonTime }

// agrees reports whether a reading is at the file's tempo.
func (f *fileGrid) agrees(r reading) bool {
	return f != nil && apart(bpm(r.value, r.Seconds/float64(r.Parts)), 60/f.quarter) < samePulse
}

func (f *fileGrid) odds(r reading) float64 {
	switch {
	case !f.agrees(r):
		return 0
	case f.blank():
		return defaultTempoOdds
	default:
		return statedTempoOdds
	}
}

// fixedMetre returns the file's metre, unless that is the default, and whether the reading is on the file's grid.
func (f *fileGrid) fixedMetre(r reading) (m score.Metre, onGrid bool) {
	if f.agrees(r) && f.metres[0].Metre != commonTime {
		m = f.metres[0].Metre
	}
	return m, f.agrees(r) && !f.blank()
}

func (f *fileGrid) barLineOdds(r reading) barLineOdds {
	if !f.agrees(r) {
		return noOdds
	}
	onLine := statedBarLineOdds
	if f.opensOnBar || f.blank() {
		onLine = firstNoteOdds
	}
	return func(k int, m score.Metre) (odds float64) {
		if m != f.metres[0].Metre {
			return 0
		}
		if bars := f.timing.Place(r.seconds[k]) / float64(m.BarLength()); math.Abs(math.Remainder(bars, 1))*float64(m.BarLength()) < float64(r.value)/4 {
			odds = onLine
		}
		return odds + defaultMetreOdds
	}
}

// asFileStates returns the file's own bars, if they are deliberate and no hint speaks against them.
func (m *music) asFileStates() (barring, bool) {
	f := m.file
	if f == nil || !f.deliberate || m.Metre != (score.Metre{}) || m.Pickup != nil || len(m.BarLines) > 0 ||
		m.BPM > 0 && apart(m.BPM, 60/f.quarter) > hintReach {
		return barring{}, false
	}
	b := barring{timing: f.timing, metre: f.metres[0].Metre, changes: f.metres[1:], quarter: f.quarter, jitter: f.jitter}
	b.rubato, b.swing = restless(b.timing, b.metre), !b.metre.Compound() && b.metre.Unit <= 4 && swings(m.times, b.timing)
	return b, true
}
