package calibrate

import (
	"math"
	"slices"
)

// usualCentre is the key about which tutorials centre a part of the piano.
const usualCentre = 62.0

// chooseOctave returns the semitones to add to keys counted from some C, and
// whether the picture settles that.
func chooseOctave(seen Keys) (shift int, settled bool) {
	nearest := octave * int(math.Round((usualCentre-float64(seen.Lowest+seen.Highest)/2)/octave))
	var onPiano []int
	for _, try := range [...]int{nearest, nearest + octave, nearest - octave} {
		if slices.Contains(standardKeys[:4], seen.shifted(try)) {
			return try, true
		}
		if piano.holds(seen.shifted(try)) {
			onPiano = append(onPiano, try)
		}
	}
	if len(onPiano) == 0 {
		return nearest, false
	}
	return onPiano[0], len(onPiano) == 1
}
