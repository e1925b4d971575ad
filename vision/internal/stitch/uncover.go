package stitch

import (
	"slices"

	"vid2score/vision/internal/cover"
	"vid2score/vision/internal/view"
)

// Columns are some of the view's; To lies outside them.
type Columns struct{ From, To int }

// piece is some rows that were copied from the view of one of the frames, starting at a row.
type piece struct {
	pixels     []byte
	frame, row int
}

// How surely a part of a piece does not show the roll.
const (
	open    = iota
	veiled  // for now, as by smoke, or as far as the marks tell
	covered // by something that is there in the frames before and after too
)

func (s *Stitcher) hiding(p piece, x, rows int) int {
	masked := func(frame int) bool {
		mask := s.frames[min(max(frame, 0), len(s.frames)-1)].Cover
		return mask.At(x, p.row) || mask.At(x, p.row+rows/2) || mask.At(x, p.row+rows-1)
	}
	switch now, blind := masked(p.frame), s.blind.at(x, p.row+rows/2); {
	case now && masked(p.frame-1) && masked(p.frame+1):
		return covered
	case now || blind || rows == StripRows && s.fixture(p, min(x+cover.CellOf(s.view)/2, s.view.Width-1)):
		return veiled
	default:
		return open
	}
}

// uncover paints each column of the pieces over with what the clearest ones
// show, where there are at least fewest. It returns the columns that are covered in all.
func (s *Stitcher) uncover(fewest int) (hidden []Columns) {
	width, cell := s.view.Width, cover.CellOf(s.view)
	rows := len(s.pieces[0].pixels) / view.Channels / width
	near, far := s.sight.extent()
	away := func(p piece) int { return max(2*p.row-near-far, near+far-2*p.row) } // from the middle of the view
	var best, worse []piece
	for x := 0; x < width; x += cell {
		best, worse = best[:0], worse[:0]
		least := covered
		for _, p := range s.pieces {
			hiding := s.hiding(p, x, rows)
			if hiding < least {
				least, worse, best = hiding, append(worse, best...), best[:0]
			}
			if hiding == least {
				best = append(best, p)
			} else {
				worse = append(worse, p)
			}
		}
		if last := len(hidden) - 1; least == covered && last >= 0 && hidden[last].To == x {
			hidden[last].To += cell
		} else if least == covered {
			hidden = append(hidden, Columns{x, x + cell})
		}
		if len(worse) == 0 || len(best) < fewest {
			continue
		}
		slices.SortStableFunc(best, func(a, b piece) int { return away(a) - away(b) })
		for row := range rows {
			paintOver(worse, best, (row*width+x)*view.Channels, (row*width+min(x+cell, width))*view.Channels)
		}
	}
	return hidden
}

// paintOver sets some bytes to the median of the first three of the best pieces.
// Copies of each in turn would let a caption or a margin in one of them outvote the rest.
func paintOver(worse, best []piece, from, to int) {
	median := worse[0].pixels[from:to]
	copy(median, best[0].pixels[from:to])
	if len(best) >= 3 {
		for i, a := range median {
			b, c := best[1].pixels[from+i], best[2].pixels[from+i]
			median[i] = max(min(a, b), min(max(a, b), c))
		}
	}
	for _, p := range worse[1:] {
		copy(p.pixels[from:to], median)
	}
}

// lasting keeps the columns of the next strip that are hidden by something that stays in its place. A wide chord moves on.
func (s *Stitcher) lasting(hidden []Columns) []Columns {
	const frames = 4
	last := s.chosen[len(s.chosen)-1]
	row := s.next - offsetOf(s.frames[last]) + StripRows/2
	return slices.DeleteFunc(hidden, func(c Columns) bool {
		return slices.ContainsFunc(s.frames[max(last-frames, 0):last+1], func(f Frame) bool { return !f.Cover.At((c.From+c.To)/2, row) })
	})
}
