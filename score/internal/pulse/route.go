package pulse

import (
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/pulse/follow"
	"vid2score/score/internal/pulse/lattice"
	"vid2score/score/internal/pulse/metre"
)

// route is a plan for following the beat, and what its steps are in the score.
type route struct {
	follow.Plan
	metre score.Metre
	step  score.Ticks
}

func (r route) quarterSeconds() float64 { return r.Seconds * float64(score.Quarter) / float64(r.step) }

// routes returns a route for each level of a metre, from the bar down. With
// triplets, a simple beat divides in three.
func routes(m score.Metre, quarterSeconds float64, triplets bool) []route {
	const mostSteps = 36 // in a bar; the search keeps a path for each
	splits := append(metre.Splits(m), 2, 2)
	if triplets {
		splits[len(splits)-3] = 3
	}
	var all []route
	for depth, step := 0, m.BarLength(); depth < len(splits); depth++ {
		r := route{metre: m, step: step, Plan: follow.Plan{
			Seconds: quarterSeconds * float64(step) / float64(score.Quarter), Splits: splits[:depth], Parts: splits[depth],
		}}
		if r.Parts <= 3 && (r.Steps() <= mostSteps || len(all) == 0) {
			all = append(all, r)
		}
		step /= score.Ticks(splits[depth])
	}
	return all
}

// nearest returns the route whose step is closest to so many seconds.
func nearest(routes []route, seconds float64) route {
	off := func(r route) float64 { return math.Abs(math.Log(r.Seconds / seconds)) }
	return slices.MinFunc(routes, func(a, b route) int { return int(math.Copysign(1, off(a)-off(b))) })
}

// pace returns the length of step, in seconds, that is easiest to follow: a
// comfortable tap, or more where the notes are further apart than that.
func (m music) pace() float64 {
	const comfortable = 0.5
	if len(m.times) < 2 {
		return comfortable
	}
	return max(comfortable, medianGap(m.times))
}

const (
	// lineOdds favours a drawn line for a downbeat, and half of it for any beat.
	lineOdds = 4.0
	// givenOdds holds a path to what is already settled.
	givenOdds = 30.0
)

// guided returns the route with the drawn lines and the pickup in its favour.
func (m music) guided(r route) route {
	lined, bar := m.linedOnsets(), r.metre.BarLength()
	barsDrawn := lined != nil && math.Abs(math.Log(m.lineSpacing()/r.Seconds/float64(r.Steps()))) < 0.15 // nearer than 3 is to 4
	r.Favour = func(onset, step int) float64 {
		var odds float64
		at := score.Ticks(step) * r.step
		if lined != nil && lined[onset] && at%r.metre.Beat() == 0 {
			if odds += lineOdds / 2; step == 0 && barsDrawn {
				odds += lineOdds / 2
			}
		}
		if since := (m.times[onset] - m.times[0]) / r.Seconds; m.Pickup != nil && since < follow.Opening {
			miss := metre.Mod(at+*m.Pickup-score.Ticks(since*float64(r.step))+bar/2, bar) - bar/2
			odds -= givenOdds * max(math.Abs(float64(miss)/float64(r.step))-0.2*(1+since), 0)
		}
		return odds
	}
	return r
}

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
