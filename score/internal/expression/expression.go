// Package expression turns velocities, legato and pedalling into marks.
package expression

import (
	"cmp"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// Mark adds a performance's dynamics and pedal marks to the bars. The pedal's spans
// come in order of their starts. With phrased, a dynamic is drawn to the start of a
// phrase, and a gradual change gets a hairpin.
func Mark(bars []score.Bar, notes []piece.Note, p score.Performance, timing score.Timing, phrased bool) {
	if len(bars) == 0 || len(notes) == 0 {
		return
	}
	pedal := pedalMarks(bars, notes, p.Pedal, timing)
	if p.PedalUnsure && len(pedal) > 0 {
		pedal = []score.Mark{{At: bars[piece.BarAt(bars, pedal[0].At)].Start, Kind: score.PedalWords, Text: "con pedale"}}
	}
	for _, m := range append(dynamics(bars, notes, phrased), pedal...) {
		bar := &bars[piece.BarAt(bars, m.At)]
		m.At -= bar.Start
		bar.Marks = append(bar.Marks, m)
	}
	for i := range bars {
		slices.SortStableFunc(bars[i].Marks, func(a, b score.Mark) int { return cmp.Compare(a.At, b.At) })
	}
}
