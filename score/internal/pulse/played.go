package pulse

import (
	"math"

	"vid2score/score"
	"vid2score/score/internal/pulse/follow"
)

// played reads live playing.
func (m music) played() count {
	if m.Metre != (score.Metre{}) && m.BPM > 0 {
		return m.playedAs(m.Metre, 60/m.BPM)
	}
	opening := m.part(0, min(len(m.times), auditionOnsets))
	best, runnerUp := opening.audition()
	signature, quarter := best.metre, best.quarterSeconds()
	if opening.swingsInFour(best) {
		signature, quarter, runnerUp = commonTime, 1.5*quarter, signature
	}
	c := m.playedAs(signature, quarter)
	c.runnerUp = runnerUp
	return c
}

// swingsInFour reports whether a trial in 6/8 or 12/8 is better written as swing.
func (m music) swingsInFour(t trial) bool {
	if m.Metre != (score.Metre{}) || m.BPM > 0 || t.metre.Beats%6 != 0 || 1.5*t.quarterSeconds() > longestSwing {
		return false
	}
	timing, beat := m.anchors(t.route, t.path), t.metre.Beat()
	return swings(m.times, timing, beat) && m.anticipates(func(t float64) float64 { return timing.Place(t) / float64(beat) })
}

// playedAs follows a known metre and tempo, with the beat in eighths or in triplets.
func (m music) playedAs(signature score.Metre, quarterSeconds float64) count {
	choices := []route{nearest(routes(signature, quarterSeconds, false), m.pace())}
	if choices[0].step <= signature.Beat() && !signature.Compound() {
		choices = append(choices, nearest(routes(signature, quarterSeconds, true), m.pace()))
	}
	best, path := choices[0], follow.Path{Score: math.Inf(-1)}
	for i, r := range choices {
		if p := follow.Follow(m.onsets, m.guided(r).Plan); i == 0 || p.Score > path.Score {
			best, path = r, p
		}
	}
	return m.counted(best, m.rephased(best, path))
}
