package detect

import (
	"math"
	"slices"

	"vid2score/calibrate"
)

// AlignBlackKeys moves the ends of black keys' notes by as much as they differ
// from the white keys' notes in the same chords. Renderers draw the two kinds
// with different margins, and a darker shade shows less of its blurred edge.
// The shapes must be in order of time.
func AlignBlackKeys(shapes []Shape, keyRows float64) {
	reach := keyRows/3 + 1
	var starts, ends []float64
	for i, a := range shapes {
		for _, b := range shapes[i+1:] {
			if b.From-a.From > reach {
				break
			}
			black, white := a, b
			if calibrate.IsBlack(b.Key) {
				black, white = b, a
			}
			if !calibrate.IsBlack(black.Key) || calibrate.IsBlack(white.Key) {
				continue
			}
			starts = append(starts, white.From-black.From)
			if math.Abs(white.To-black.To) <= reach {
				ends = append(ends, white.To-black.To)
			}
		}
	}
	start, end := agreedShift(starts), agreedShift(ends)
	for i := range shapes {
		if s := &shapes[i]; calibrate.IsBlack(s.Key) && s.To+end > s.From+start {
			s.From, s.To = s.From+start, s.To+end
		}
	}
}

// agreedShift returns the median of some differences if most are close to it, as
// those of a renderer are and those of a player are not; else 0.
func agreedShift(differences []float64) float64 {
	const fewest = 6
	if len(differences) < fewest {
		return 0
	}
	slices.Sort(differences)
	count := len(differences)
	middle := differences[count/2]
	if differences[3*count/4]-differences[count/4] > 1+math.Abs(middle)/2 {
		return 0
	}
	return middle
}
