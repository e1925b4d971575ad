package detect

import (
	"math"
	"slices"
)

// Lines finds thin lines across the whole roll. They can be so faint that
// only a mean along the row shows them.
type Lines struct {
	Height int // of the view, which sets how thick a line may be

	window []float64 // how much brighter than the background the latest rows are
	rows   int
	found  []line
}

type line struct{ row, strength float64 }

// faintestLine is a line's least brightness over the rows beside it, summed across its thickness.
const faintestLine = 1.5

// Add takes how much brighter than the background the next row is.
func (f *Lines) Add(glow float64) {
	reach := max(3, f.Height/150)
	if len(f.window) > 2*reach {
		f.window = slices.Delete(f.window, 0, 1)
	}
	f.window = append(f.window, glow)
	f.rows++
	if len(f.window) > 2*reach {
		f.examine(reach)
	}
}

// examine records a line if the middle row of the window is the peak of one, light or dark.
func (f *Lines) examine(middle int) {
	first, last := f.window[0], f.window[len(f.window)-1]
	base := (first + last) / 2
	peak := f.window[middle] - base
	if math.Abs(peak) <= 1.5*math.Abs(first-last) {
		return
	}
	var strength, moment float64
	for i, level := range f.window {
		share := (level - base) / peak
		if math.Abs(share) > 1 || share == 1 && i < middle {
			return
		}
		if share > 0.25 {
			strength += share
			moment += share * float64(i-len(f.window))
		}
	}
	if strength*math.Abs(peak) >= faintestLine {
		f.found = append(f.found, line{float64(f.rows) + moment/strength + 0.5, strength * peak})
	}
}

// Rows returns the rows of the lines that are like the stronger ones found.
func (f *Lines) Rows() []float64 {
	const fewest = 3
	if len(f.found) < fewest {
		return nil
	}
	var total, squares float64
	for _, l := range f.found {
		total, squares = total+l.strength, squares+l.strength*math.Abs(l.strength)
	}
	typical := math.Copysign(squares/total, total)
	var rows []float64
	for _, l := range f.found {
		if l.strength/typical >= 0.3 {
			rows = append(rows, l.row)
		}
	}
	return rows
}
