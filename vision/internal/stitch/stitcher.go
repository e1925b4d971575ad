// Package stitch lays placed frames over each other and gives out the clean
// roll a strip at a time, so that memory does not grow with the video.
package stitch

import (
	"math"
	"slices"

	"vid2score/vision/internal/view"
)

// StripRows is small enough for a strip's layers to stay in the processor's cache.
const StripRows = 16

// backgroundRows is how many rows the background is judged from.
const backgroundRows = 40

// Strip is StripRows rows of the roll. Its slices are reused for the next one.
type Strip struct {
	Row        int // of the roll
	Pixels     []byte
	Background []byte // one row
}

// Frame is a picture whose place on the roll is known.
type Frame struct {
	Pixels  []byte
	Offset  float64
	Release func() // called when Pixels is no longer needed
}

// Witness says how many sure marks lie between two rows of the roll, and how
// many of them showed in the frame that was added age frames ago.
type Witness func(from, to float64, age int) (marks, seen int)

// Stitcher makes strips from frames.
type Stitcher struct {
	view    view.View
	witness Witness
	emit    func(Strip)

	frames     []Frame
	next       int // the first row of the next strip
	staleAfter int // the row from which the background is judged again
	sight      sight
	blender    *blender
	chosen     []int
	rows       [][]byte
}

// New returns a stitcher that passes each strip to emit. Close it after use.
func New(v view.View, witness Witness, emit func(Strip)) *Stitcher {
	return &Stitcher{view: v, witness: witness, emit: emit, blender: newBlender(v.Width), sight: sight{height: v.Height}}
}

// Add takes a frame further along the roll than the last, and gives out the
// strips that have passed out of view.
func (s *Stitcher) Add(f Frame) {
	s.frames = append(s.frames, f)
	s.stitchUpTo(offsetOf(f))
	for len(s.frames) > 1 && offsetOf(s.frames[0])+s.view.Height < s.next+StripRows {
		s.frames[0].Release()
		s.frames = slices.Delete(s.frames, 0, 1)
	}
}

// Close gives out what is still in view and frees the stitcher.
func (s *Stitcher) Close() {
	if len(s.frames) > 0 {
		s.stitchUpTo(offsetOf(s.frames[len(s.frames)-1]) + s.view.Height - StripRows + 1)
	}
	for _, f := range s.frames {
		f.Release()
	}
	s.blender.close()
}

// Visible returns the rows of the view between which notes show.
func (s *Stitcher) Visible() (from, to int) { return s.sight.extent() }

// VisibleRows returns in how many rows of the view notes show.
func (s *Stitcher) VisibleRows() int { return s.sight.rows() }

func offsetOf(f Frame) int { return int(math.Round(f.Offset)) }

func (s *Stitcher) stitchUpTo(row int) {
	for ; s.next < row; s.next += StripRows {
		s.choose()
		if s.next >= s.staleAfter {
			s.judgeBackground()
		}
		rowBytes := s.view.Width * view.Channels
		pixels := s.blender.background.bytes
		if len(s.chosen) > 0 {
			for i, index := range s.chosen {
				f := s.frames[index]
				for r := range StripRows {
					copy(s.blender.layers[i].bytes[r*rowBytes:], s.view.Row(f.Pixels, s.next+r-offsetOf(f)))
				}
			}
			pixels = s.blender.blend(len(s.chosen))
		}
		s.emit(Strip{Row: s.next, Pixels: pixels, Background: s.blender.background.bytes[:rowBytes]})
	}
}

// choose picks the frames that show the next strip.
func (s *Stitcher) choose() {
	s.chosen = s.chosen[:0]
	for i, f := range s.frames {
		row := s.next - offsetOf(f)
		if row < 0 || row+StripRows > s.view.Height {
			continue
		}
		marks, seen := s.witness(float64(s.next), float64(s.next+StripRows), len(s.frames)-1-i)
		s.sight.record(row+StripRows/2, marks, seen)
		s.chosen = append(s.chosen, i)
	}
	hidden := func(i int) bool { return !s.sight.open(s.next - offsetOf(s.frames[i]) + StripRows/2) }
	if slices.ContainsFunc(s.chosen, func(i int) bool { return !hidden(i) }) {
		s.chosen = slices.DeleteFunc(s.chosen, hidden)
	}
	if count := len(s.chosen); count > mostLayers {
		for i := range mostLayers {
			s.chosen[i] = s.chosen[i*(count-1)/(mostLayers-1)]
		}
		s.chosen = s.chosen[:mostLayers]
	}
}

func (s *Stitcher) judgeBackground() {
	s.rows = s.rows[:0]
	for i := range backgroundRows {
		row := s.sight.nthOpen((2*i + 1) * s.sight.rows() / (2 * backgroundRows))
		s.rows = append(s.rows, s.view.Row(s.frames[i%len(s.frames)].Pixels, row))
	}
	background := s.blender.background.bytes
	rowBytes := len(background) / StripRows
	Background(background[:rowBytes], s.rows, s.view.KeyWidth)
	for r := 1; r < StripRows; r++ {
		copy(background[r*rowBytes:], background[:rowBytes])
	}
	s.staleAfter = s.next + s.view.Height
}
