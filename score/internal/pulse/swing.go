package pulse

import (
	"math"

	"vid2score/score"
)

// swings reports whether the quarter notes of a timing are mostly split long
// and short, with few even pairs and few full triplets.
func swings(times []float64, timing score.Timing) bool {
	const (
		leastPairs   = 6
		leastLate    = 0.12 // of all onsets
		mostTriplets = 0.27 // of the late ones
		mostEven     = 0.25 // of the late ones
	)
	var third, half, late float64
	for _, t := range times {
		beats := timing.Place(t) / float64(score.Quarter)
		switch into := beats - math.Floor(beats); {
		case into > 0.31 && into < 0.42:
			third++
		case into > 0.45 && into < 0.54:
			half++
		case into >= 0.54 && into < 0.725: // from a light 4:3 to short of a dotted 3:1
			late++
		}
	}
	return late >= max(leastPairs, leastLate*float64(len(times))) && third <= mostTriplets*late && half <= mostEven*late
}
