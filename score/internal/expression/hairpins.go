package expression

import (
	"math"

	"vid2score/score"
)

const (
	// Lengths in bars. A slope is looked for within slopeReach of a change of level.
	slopeReach, longestHairpin = 4, 4
	// clearSlope is how much better than the best step a slope must fit, in
	// variances of the strokes about it.
	clearSlope = 1.0
	// leastVariance keeps the rounding of exact velocities from counting as a slope.
	leastVariance = 4.0
	fewestSloping = 4 // strokes
)

// slope is the strokes between which the loudness moves steadily.
type slope struct{ from, to int }

// slopeAround returns the slope that explains a change of level at stroke k
// clearly better than any step does. It lies between the strokes first and last.
func slopeAround(strokes []stroke, first, k, last int) (slope, bool) {
	for strokes[first].bar < strokes[k].bar-slopeReach {
		first++
	}
	for strokes[last].bar > strokes[k].bar+slopeReach {
		last--
	}
	window := strokes[first : last+1]
	step, least, best := math.Inf(1), math.Inf(1), slope{}
	for i := 1; i < len(window); i++ {
		step = min(step, misfit(window, window[i-1].at, window[i].at))
	}
	for from := first; from < k; from++ {
		for to := max(k, from+fewestSloping); to <= last && strokes[from].opens(); to++ {
			if bars := strokes[to].bar - strokes[from].bar; !strokes[to].opens() || bars < 1 || bars > longestHairpin {
				continue
			}
			if m := misfit(window, strokes[from].at, strokes[to].at); m < least {
				least, best = m, slope{from, to}
			}
		}
	}
	return best, step-least > clearSlope*max(least/float64(len(window)), leastVariance)
}

// misfit returns the squared error of the best line that is level, slopes from
// one place to another, and is level again.
func misfit(strokes []stroke, from, to score.Ticks) float64 {
	var x, y, xx, xy, yy float64
	for _, s := range strokes {
		share := min(max(float64(s.at-from)/float64(to-from), 0), 1)
		x, y, xx, xy, yy = x+share, y+s.velocity, xx+share*share, xy+share*s.velocity, yy+s.velocity*s.velocity
	}
	n := float64(len(strokes))
	xx, xy, yy = xx-x*x/n, xy-x*y/n, yy-y*y/n
	return yy - xy*xy/xx
}
