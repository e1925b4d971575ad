package pulse

import (
	"math"

	"vid2score/score"
	"vid2score/score/internal/pulse/follow"
	"vid2score/score/internal/pulse/lattice"
	"vid2score/score/internal/pulse/metre"
)

// anchors returns the timing of a path.
func (m music) anchors(r route, path follow.Path) score.Timing {
	var timing score.Timing
	for _, mark := range path.Marks {
		timing = extend(timing, score.Ticks(mark.Step)*r.step, m.times[mark.Onset])
	}
	if len(timing) == 1 {
		return extend(timing, timing[0].At+r.step, timing[0].Seconds+r.Seconds)
	}
	return timing
}

// evidence places the onsets by a path, on a lattice of the parts of its step.
func (m music) evidence(r route, path follow.Path) *metre.Evidence {
	const jitter = 0.1 // parts: a player's, between two steps that are known
	timing, parts := m.anchors(r, path), make([]float64, len(m.times))
	for i, t := range m.times {
		parts[i] = timing.Place(t) / float64(r.step) * float64(r.Parts)
	}
	g := place(parts, lattice.Lattice{Unit: 1, Jitter: jitter})
	return metre.NewEvidence(m.onsets, g.places, r.Seconds/float64(r.Parts)/lattice.Division)
}

// reading returns the route's reading of that lattice, with a bar line on a step.
func (r route) reading(step int) metre.Reading {
	places := r.Parts * lattice.Division
	return metre.Reading{Metre: r.metre, Beat: int(r.metre.Beat() * score.Ticks(places) / r.step), Downbeat: step * places}
}

// rephased moves all of a path's bar lines, if the metre's model, which weighs the
// whole piece at once, clearly prefers them elsewhere.
func (m music) rephased(r route, path follow.Path) follow.Path {
	const clearLead = 1.0 // log odds
	if m.Pickup != nil || m.linedOnsets() != nil {
		return path
	}
	evidence := m.evidence(r, path)
	shift, best := 0, evidence.Score(r.reading(0))+clearLead
	for step := 1; step < r.Steps(); step++ {
		if odds := evidence.Score(r.reading(step)); odds > best {
			shift, best = step, odds
		}
	}
	for i, mark := range path.Marks {
		path.Marks[i].Step, path.Marks[i].InBar = mark.Step-shift, metre.Mod(mark.InBar-shift, r.Steps())
	}
	return path
}

// counted turns a path into a count.
func (m music) counted(r route, path follow.Path) count {
	c := count{metre: r.metre, played: r.Jitter == 0}
	c.timing, c.fermatas = m.holds(m.anchors(r, path), r)
	c.jitter = playedJitter
	if !c.played {
		c.timing, c.jitter = straight(c.timing, r.Jitter), max(r.Jitter, sequencedJitter)
		c.played = restless(c.timing, c.metre)
	}
	for i, mark := range path.Marks[1:] {
		if before := path.Marks[i]; (before.InBar+mark.Step-before.Step)%r.Steps() != mark.InBar {
			c.changes = append(c.changes, score.StatedMetre{At: score.Ticks(mark.Step) * r.step, Metre: r.metre})
		}
	}
	c.swing = !r.metre.Compound() && r.metre.Unit <= 4 && r.quarterSeconds() <= longestSwing && swings(m.times, c.timing, score.Quarter)
	return c
}

// The usual distance, in seconds, of onsets between steps from their places.
const sequencedJitter, playedJitter = 0.006, 0.025

// straight replaces each run of anchors that lie on a line by its two ends, so
// that a steady stretch is as exact as all its onsets make it.
func straight(timing score.Timing, jitter float64) score.Timing {
	tolerance := 4 * jitter
	var result score.Timing
	for from := 0; from < len(timing); {
		var line lattice.Line
		to := from
		for ; to < len(timing); to++ {
			origin, slope := line.Solve(0)
			if to-from >= 2 && math.Abs(origin+slope*float64(timing[to].At)-timing[to].Seconds) > tolerance {
				break
			}
			line.Add(float64(timing[to].At), timing[to].Seconds)
		}
		origin, slope := line.Solve(0)
		for _, a := range []score.Anchor{timing[from], timing[to-1]} {
			result = extend(result, a.At, origin+slope*float64(a.At))
		}
		from = to
	}
	if len(result) < 2 {
		return timing
	}
	return result
}
