package pulse

import (
	"math"

	"vid2score/score"
	"vid2score/score/internal/pulse/follow"
)

func (m music) played() count {
	signature, bpm := m.Metre, m.BPM
	if signature == (score.Metre{}) {
		signature = commonTime
	}
	if bpm <= 0 {
		bpm = 100
	}
	return m.playedAs(signature, 60/bpm)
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
	return m.counted(best, path)
}
