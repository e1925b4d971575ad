// Package cover finds what lies over the roll in a frame: face cams, end
// screens, dialogs and titles. They are far wider than any note.
package cover

import (
	"slices"

	"vid2score/vision/internal/view"
)

// A cover is at least this many cells, each half a white key square, and may show the background in a few of them.
const leastAcross, leastDown, mostGaps = 8, 2, 2

// compression is how far a plain colour strays.
const compression = 20

// Mask says which cells of a frame's view are covered. A nil Mask has none.
type Mask struct {
	Cell    int // pixels a side
	Columns int
	cells   []bool
	colours []colour
}

// At reports whether a pixel of the view is covered.
func (m *Mask) At(x, row int) bool {
	if m == nil || row < 0 {
		return false
	}
	at := row/m.Cell*m.Columns + x/m.Cell
	return at < len(m.cells) && m.cells[at]
}

// And returns the cells that are covered in both masks.
func (m *Mask) And(other *Mask) *Mask {
	if m == nil || other == nil {
		return nil
	}
	both := Mask{m.Cell, m.Columns, make([]bool, len(m.cells)), m.colours}
	for i := range both.cells {
		both.cells[i] = m.cells[i] && other.cells[i]
	}
	return &both
}

type colour = [view.Channels]uint8

// Finder remembers the colour behind the notes, so that a cover may take up most of the view.
type Finder struct {
	background colour
	leeway     int // how far the background strays from that; 0 until it is known

	// own is the background of the cells that proved to have their own.
	own []*colour

	colours []colour // scratch, a cell each
	odd     []int    // scratch: sums of the odd cells above and to the left
}

// CellOf returns the side of a cell in pixels.
func CellOf(v view.View) int { return max(int(v.KeyWidth/2+0.5), 3) }

// Find returns what covers a frame.
func (f *Finder) Find(v view.View, frame []byte) *Mask {
	cell := CellOf(v)
	columns, rows := (v.Width+cell-1)/cell, (v.Height+cell-1)/cell
	f.colours = f.colours[:0]
	for row := range rows {
		pixels := v.Row(frame, min(row*cell+cell/2, v.Height-1))
		for column := range columns {
			f.colours = append(f.colours, colour(pixels[min(column*cell+cell/2, v.Width-1)*view.Channels:]))
		}
	}
	// Beside the keys it is surest that what shows is the roll.
	near := f.colours[rows/25*columns : (rows/5+1)*columns]
	if v.Leaving {
		near = f.colours[(rows-rows/5-1)*columns : (rows-rows/25)*columns]
	}
	like := 0
	for _, c := range near {
		if int(f.stray(c)) <= f.leeway {
			like++
		}
	}
	if f.leeway == 0 || 5*like < len(near) {
		f.learn(near)
	}
	mask := f.wideParts(cell, columns, rows)
	open := f.colours[:0]
	for i := 0; i < len(f.colours); i += 7 {
		if mask == nil || !mask.cells[i] {
			open = append(open, f.colours[i])
		}
	}
	if len(open) > 0 {
		f.learn(open)
	}
	return mask
}

// learn takes the background from some cells that are mostly that.
func (f *Finder) learn(open []colour) {
	quantile := func(share float64, of func(colour) uint8) (value uint8) {
		var counts [256]int
		for _, c := range open {
			counts[of(c)]++
		}
		for left := int(share*float64(len(open))) - counts[0]; left > 0; left -= counts[value] {
			value++
		}
		return value
	}
	for channel := range f.background {
		f.background[channel] = quantile(0.5, func(c colour) uint8 { return c[channel] })
	}
	f.leeway = compression + 3*int(quantile(0.5, f.stray))
}

func (f *Finder) stray(c colour) uint8 { return view.Distance(c, f.background) }

// wideParts returns the cells in and beside any window that is nearly all unlike the background.
func (f *Finder) wideParts(cell, columns, rows int) (mask *Mask) {
	stride := columns + 1
	f.odd = slices.Grow(f.odd[:0], stride*(rows+1))[:stride*(rows+1)]
	for row := range rows {
		along := 0
		for column, c := range f.colours[row*columns:][:columns] {
			if int(f.stray(c)) > f.leeway && !f.behind(row*columns+column, c) {
				along++
			}
			f.odd[(row+1)*stride+column+1] = f.odd[row*stride+column+1] + along
		}
	}
	for row := 0; row+leastDown <= rows; row++ {
		above, below := f.odd[row*stride:], f.odd[(row+leastDown)*stride:]
		for column := 0; column+leastAcross <= columns; column++ {
			if below[column+leastAcross]-below[column]-above[column+leastAcross]+above[column] < leastAcross*leastDown-mostGaps {
				continue
			}
			if mask == nil {
				mask = &Mask{cell, columns, make([]bool, columns*rows), slices.Clone(f.colours)}
			}
			for r := max(row-1, 0); r < min(row+leastDown+1, rows); r++ {
				for c := max(column-1, 0); c < min(column+leastAcross+1, columns); c++ {
					mask.cells[r*columns+c] = true
				}
			}
		}
	}
	return mask
}
