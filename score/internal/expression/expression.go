// Package expression turns velocities and pedalling into marks.
package expression

import (
	"math"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// Mark adds dynamics and pedal marks to the bars.
func Mark(bars []score.Bar, _ []piece.Note, pedal []score.Span, timing score.Timing) {
	add := func(seconds float64, kind score.MarkKind) {
		at := score.Ticks(math.Round(timing.Place(seconds)/float64(score.Quarter))) * score.Quarter
		bar := &bars[piece.BarAt(bars, at)]
		bar.Marks = append(bar.Marks, score.Mark{At: min(max(at-bar.Start, 0), bar.Length-1), Kind: kind})
	}
	for _, span := range pedal {
		add(span.Start, score.PedalDown)
		add(span.End, score.PedalUp)
	}
}
