// Package expression turns velocities and pedalling into marks.
package expression

import (
	"cmp"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// Mark adds dynamics and pedal marks to the bars. The pedal's spans come in
// order of their starts.
func Mark(bars []score.Bar, notes []piece.Note, pedal []score.Span, timing score.Timing) {
	if len(bars) == 0 || len(notes) == 0 {
		return
	}
	for _, m := range append(dynamics(bars, notes), pedalMarks(bars, notes, pedal, timing)...) {
		bar := &bars[piece.BarAt(bars, m.At)]
		m.At -= bar.Start
		bar.Marks = append(bar.Marks, m)
	}
	for i := range bars {
		slices.SortStableFunc(bars[i].Marks, func(a, b score.Mark) int { return cmp.Compare(a.At, b.At) })
	}
}
