package metre

import (
	"math"

	"vid2score/score/internal/pulse/onset"
)

// Level compares the points of a grid with the weaker points between them.
type Level struct {
	Cues    onset.Cues
	Struck  float64 // how much more often a note starts there
	Harmony float64 // how much better the grid separates harmonies
	Echo    Echo    // how much more recurs after one period than after a part more or less
	Comb    Echo    // the same over several periods
}

func (e *Evidence) level(period, phase, parts int) *Level {
	key := [3]int{period, Mod(phase, period), parts}
	if l, ok := e.levels[key]; ok {
		return l
	}
	l, part, points := &Level{}, period/parts, e.points(period)
	for k := range parts {
		sign := 1.0
		if k > 0 {
			sign = -1 / float64(parts-1)
		}
		c := e.cell(period, phase+k*part)
		for cue, sum := range &c.cues {
			l.Cues[cue] += sign * sum / points
		}
		l.Struck += sign * c.onsets / points
		l.Harmony += sign * e.change(period, phase+k*part) * (1 - doubt/points)
	}
	l.Echo = e.echoPeak(period, part)
	for lag := period; lag <= combParts*part; lag += period {
		for k, peak := range e.echoPeak(lag, part) {
			l.Comb[k] += peak / float64(combParts/parts)
		}
	}
	l.compress()
	e.levels[key] = l
	return l
}

// combParts is the longest lag in a comb, in parts: a multiple of both 2 and 3.
const combParts = 12

// echoPeak returns how much more recurs after a lag than a part sooner or later.
func (e *Evidence) echoPeak(lag, part int) Echo {
	peak, under, over := e.echo(lag), e.echo(lag-part), e.echo(lag+part)
	for k := range peak {
		peak[k] -= (under[k] + over[k]) / 2
	}
	return peak
}

// compress makes each contrast count by its logarithm once it is clear. A slight
// but constant difference, as in a Bach invention, then says nearly as much as
// the oom-pah of a waltz.
func (l *Level) compress() {
	const clearCue, clearShare, scale = 0.1, 0.03, 0.2
	squeeze := func(values []float64, knee float64) {
		for i, x := range values {
			values[i] = scale * math.Asinh(x/knee)
		}
	}
	squeeze(l.Cues[:], clearCue)
	squeeze(l.Echo[:], clearShare)
	squeeze(l.Comb[:], clearShare)
	l.Harmony = scale * math.Asinh(l.Harmony/clearShare)
}

func (l *Level) add(other *Level, share float64) {
	for cue, value := range &other.Cues {
		l.Cues[cue] += share * value
	}
	for k, value := range other.Echo {
		l.Echo[k] += share * value
		l.Comb[k] += share * other.Comb[k]
	}
	l.Struck += share * other.Struck
	l.Harmony += share * other.Harmony
}
