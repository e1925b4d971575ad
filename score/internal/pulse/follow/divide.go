package follow

import "math"

// division is the best account of the onsets within one step.
type division struct {
	odds  float64 // the log density of the onsets, prior included
	prior float64 // the log of the rhythm's share among all rhythms
	name  uint64  // the same for the same rhythm
}

// split is one way to divide a step, with the logs of the shares of steps that
// fill every part of it and that fill any one selection of parts.
type split struct {
	parts         int
	full, partial float64
}

func newSplit(parts int, full, partial float64) split {
	return split{parts, math.Log(full), math.Log(partial / (math.Exp2(float64(parts-1)) - 1))}
}

// splits holds the divisions of a step, by its plain division.
var splits = map[int][]split{
	2: {newSplit(2, 0.3, 0.001), newSplit(3, 0.04, 0.02), newSplit(4, 0.12, 0.12), newSplit(6, 0.015, 0.01), newSplit(8, 0.01, 0.01)},
	3: {newSplit(3, 0.33, 0.16), newSplit(6, 0.12, 0.14), newSplit(2, 0.015, 0.001), newSplit(4, 0.005, 0.002), newSplit(12, 0.005, 0.01)},
}

var (
	// undivided is the log of the share of steps with no onset inside.
	undivided = math.Log(0.3)
	// freeRun is the same for a run of any number of notes, loosely even.
	freeRun = math.Log(0.004)
)

// divide explains the onsets from up to to, which lie in a step of so many seconds.
func (s *search) divide(from, to int, start, seconds float64) division {
	best := division{odds: undivided, prior: undivided}
	if from == to {
		return best
	}
	for i := from; i < to; i++ {
		best.odds += s.strays[i]
	}
	spread := math.Hypot(s.manner.jitter, s.manner.uneven*seconds)
	peak := -math.Log(spread * math.Sqrt(2*math.Pi))
	for _, sp := range s.splits {
		d, taken, filled := division{name: 1 << sp.parts}, 0, 1
		part := seconds / float64(sp.parts)
		for i := from; i < to; i++ {
			n := int((s.times[i]-start)/part + 0.5)
			miss := (s.times[i] - start - float64(n)*part) / spread
			if fit := peak - miss*miss/2; n > taken && n < sp.parts && fit > s.strays[i] {
				d.odds, d.name, taken, filled = d.odds+fit, d.name|1<<n, n, filled+1
			} else {
				d.odds += s.strays[i]
			}
		}
		if d.prior = sp.partial; filled == sp.parts {
			d.prior = sp.full
		}
		if d.odds += d.prior; d.odds > best.odds {
			best = d
		}
	}
	if run := s.run(from, to, seconds); run.odds > best.odds {
		return run
	}
	return best
}

// run scores onsets as a flourish, in which each wait is near the mean.
func (s *search) run(from, to int, seconds float64) division {
	const shortestRun, looseness = 4, 0.3 // notes; share of the mean wait
	if to-from < shortestRun {
		return division{odds: math.Inf(-1)}
	}
	wait := seconds / float64(to-from+1)
	d := division{prior: freeRun, name: 1}
	d.odds = freeRun - float64(to-from)*math.Log(looseness*wait*math.Sqrt(2*math.Pi))
	for i := from; i <= to; i++ {
		miss := (s.times[i] - s.times[i-1] - wait) / (looseness * wait)
		d.odds -= miss * miss / 2
	}
	return d
}

// Onsets a second that belong to no division: ornaments and spread chords,
// which come close before or after another onset, and all others.
var ornamentRate, strayRate = 2.0, 0.15

// strayOdds returns the log density of each onset if it is on no division.
func strayOdds(times []float64) []float64 {
	const ornament = 0.11 // seconds
	odds := make([]float64, len(times))
	for i, t := range times {
		odds[i] = math.Log(strayRate)
		if i > 0 && t-times[i-1] < ornament || i+1 < len(times) && times[i+1]-t < ornament {
			odds[i] = math.Log(ornamentRate)
		}
	}
	return odds
}
