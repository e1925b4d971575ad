// Package harmony names the chords of a piece.
package harmony

import (
	"vid2score/score"
	"vid2score/score/internal/piece"
)

// Label sets each bar's chord symbols.
func Label(bars []score.Bar, notes []piece.Note) {
	weights := make([][12]score.Ticks, len(bars))
	for _, n := range notes {
		weights[piece.BarAt(bars, n.On)][n.Pitch.MIDI%12] += n.Length
	}
	for i, w := range weights {
		var most score.Ticks
		for step := range 6 {
			root, kind, third := score.Name(bars[i].Key.Fifths-1+step), score.MajorTriad, 4
			if step >= 3 {
				kind, third = score.MinorTriad, 3
			}
			c := root.Class()
			if sum := w[c] + w[(c+third)%12] + w[(c+7)%12]; sum > most {
				most, bars[i].Chords = sum, []score.ChordSymbol{{Root: root, Kind: kind, Bass: root}}
			}
		}
	}
}
