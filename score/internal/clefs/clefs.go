// Package clefs chooses clefs and octave lines.
package clefs

import "vid2score/score"

// Choose sets the bars' clefs and octave lines, once their voices are in place.
func Choose(bars []score.Bar) {
	if len(bars) == 0 {
		return
	}
	bars[0].Clefs = [2][]score.ClefChange{{{Clef: score.Treble}}, {{Clef: score.Bass}}}
}
