package stitch

import (
	"slices"

	"vid2score/vision/internal/view"
)

// boldBody is the least contrast of a note's body, or of a thing that could pass for one.
const boldBody = 48

// judgeBodies tells the sight how much of some lanes' notes each chosen frame shows
// of the next strip. A note that is still forming out of dust, or fading in, has ends but little body.
func (s *Stitcher) judgeBodies(lanes []int) {
	const everyRows, fewestViews = 3, 4
	var bodies, shown [bands]int
	var seenIn, contrasts, sorted []int
	for _, lane := range lanes {
		x := int(s.view.Lanes[lane].Left+s.view.Lanes[lane].Right) / 2
		for row := s.next; row < s.next+StripRows; row += everyRows {
			seenIn, contrasts = seenIn[:0], contrasts[:0]
			for _, index := range s.chosen {
				f := s.frames[index]
				if band := s.sight.band(s.next - offsetOf(f) + StripRows/2); s.sight.showsMarks(band) && !f.Cover.At(x, row-offsetOf(f)) {
					seenIn, contrasts = append(seenIn, band), append(contrasts, s.contrast(f, x, row-offsetOf(f)))
				}
			}
			sorted = append(sorted[:0], contrasts...)
			slices.Sort(sorted)
			if len(sorted) < fewestViews || sorted[(len(sorted)-1)/2] < boldBody {
				continue
			}
			for i, band := range seenIn {
				bodies[band]++
				if 2*contrasts[i] >= sorted[(len(sorted)-1)/2] {
					shown[band]++
				}
			}
		}
	}
	for band := range bands {
		s.sight.bodies.record(band, bodies[band], shown[band])
	}
}

func (s *Stitcher) contrast(f Frame, x, row int) int {
	return pixel(s.view.Row(f.Pixels, row), x).distance(pixel(s.blender.background.bytes, x))
}

// fixture reports whether a piece of the next strip shows, in a column, something bold that stays
// in its place, as a logo or a small face cam does. So does a long note, but the other pieces show that too.
func (s *Stitcher) fixture(p piece, x int) bool {
	const fewestAgainst = 2
	at := func(frame, row int) colour { return pixel(s.view.Row(s.frames[frame].Pixels, row), x) }
	for _, row := range [...]int{StripRows / 4, StripRows * 3 / 4} {
		if s.contrast(s.frames[p.frame], x, p.row+row) < boldBody+int(s.blender.texture.bytes[x*view.Channels]) {
			return false
		}
		here, against, same := at(p.frame, p.row+row), 0, 0
		for _, other := range s.pieces {
			if at(other.frame, other.row+row).distance(here) >= boldBody {
				against++
			}
		}
		if against < fewestAgainst {
			return false
		}
		for frame := range s.frames {
			if at(frame, p.row+row).distance(here) <= noiseLevel {
				same++
			}
		}
		if 3*same <= 2*len(s.frames) {
			return false
		}
	}
	return true
}
