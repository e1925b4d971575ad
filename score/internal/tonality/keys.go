// Package tonality finds key signatures and spells notes to suit them.
package tonality

import (
	"vid2score/score"
	"vid2score/score/internal/piece"
)

// Keys sets each bar's key. A fixed key, if there is one, goes on every bar.
func Keys(bars []score.Bar, notes []piece.Note, _ score.Performance, fixed *score.Key) {
	var best score.Key
	most := 0
	for _, fifths := range []int{0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, -6} {
		inside := 0
		for _, n := range notes {
			if (7*n.Pitch.MIDI+13-fifths)%12 < 7 {
				inside++
			}
		}
		if inside > most {
			best, most = score.Key{Fifths: fifths}, inside
		}
	}
	if fixed != nil {
		best = *fixed
	}
	for i := range bars {
		bars[i].Key = best
	}
}

// Spell names each note.
func Spell(bars []score.Bar, notes []piece.Note) {
	for i, n := range notes {
		flattest := bars[piece.BarAt(bars, n.On)].Key.Fifths - 3
		notes[i].Pitch.Name = score.Name(flattest + (7*n.Pitch.MIDI+12-flattest)%12)
	}
}
