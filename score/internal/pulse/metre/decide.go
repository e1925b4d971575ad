package metre

import (
	"cmp"
	"math"
	"slices"

	"vid2score/score"
)

const (
	// hopeless is the lag, in log odds, at which a reading no longer counts.
	hopeless = 8.0
	// CloseOdds is the lead, in log odds, under which a second metre is worth naming.
	CloseOdds = 1.5
	// leastSupport is the share of the best chance of passing that a reading
	// must have to be chosen for its own score.
	leastSupport = 0.85
	// longerValues is the log odds for writing the same music in values twice as
	// long. In doubt, a learner reads eighths more easily than sixteenths.
	longerValues = 1.5
)

// Decide returns the reading, of one or more, that is likeliest to be right or
// to pass for right, and any other metre that came close.
func Decide(readings []Reading) (best Reading, runnerUp score.Metre) {
	first := slices.MaxFunc(readings, func(a, b Reading) int { return cmp.Compare(a.Score, b.Score) })
	top := first.Score
	var likely []Reading
	for _, r := range readings {
		if r.Score >= top-hopeless {
			likely = append(likely, r)
		}
	}
	// First the bar lines that pass for the most readings, then the way to write them.
	support := func(r Reading) (sum float64) {
		for _, other := range likely {
			if r.Passes(other) {
				sum += math.Exp(other.Score - top)
			}
		}
		return sum
	}
	var most float64
	for _, r := range likely {
		most = max(most, support(r))
	}
	bestOdds := math.Inf(-1)
	for _, r := range likely {
		if odds := r.Score - longerValues*math.Log2(r.Quarter()); support(r) >= leastSupport*most && odds > bestOdds {
			best, bestOdds = r, odds
		}
	}
	second := best.Score - CloseOdds
	for _, r := range likely {
		if r.Metre != best.Metre && !r.Passes(best) && r.Score > second {
			runnerUp, second = r.Metre, r.Score
		}
	}
	return best, runnerUp
}

// Passes reports whether a musician would accept a reading if another were the
// composer's: values may be doubled or halved, and two bars may be written as one.
func (r Reading) Passes(written Reading) bool {
	near := func(ratio float64) bool { return ratio == 0.5 || ratio == 1 || ratio == 2 }
	return near(r.Quarter()/written.Quarter()) && near(float64(r.Bar())/float64(written.Bar())) &&
		r.inThrees() == written.inThrees() && Mod(r.Downbeat-written.Downbeat, min(r.Bar(), written.Bar())) == 0
}

// inThrees returns the length that the time signature groups in threes, or 0.
func (r Reading) inThrees() int {
	if r.Metre.Beats%3 != 0 {
		return 0
	}
	return r.Bar() / r.Metre.Beats
}
