package stitch

import (
	"math"
	"slices"
)

// choose picks the frames that show the next strip.
func (s *Stitcher) choose() {
	s.chosen = s.chosen[:0]
	var lanes []int // with a mark in the strip
	for i, f := range s.frames {
		row := s.next - offsetOf(f)
		if row < 0 || row+StripRows > s.view.Height {
			continue
		}
		marks, seen := 0, 0
		s.witness(float64(s.next), float64(s.next+StripRows), len(s.frames)-1-i, func(lane int, _ float64, shown, bold bool) {
			marks++
			if shown {
				seen, s.farthest = seen+1, max(s.farthest, row)
			}
			if len(s.chosen) == 0 && !slices.Contains(lanes, lane) {
				lanes = append(lanes, lane)
			}
			if bold {
				s.blind.record(s.view.Lanes[lane], row+StripRows/2, shown)
			}
		})
		s.sight.marks.record(s.sight.band(row+StripRows/2), marks, seen)
		s.chosen = append(s.chosen, i)
	}
	s.judgeBodies(lanes)
	brightest := 0.0
	for _, f := range s.frames {
		brightest = max(brightest, f.Light)
	}
	const faded = 0.75
	s.leaveOut(func(f Frame) bool { return !s.sight.open(s.next - offsetOf(f) + StripRows/2) })
	// Before bands can be judged, a blank margin beyond the roll would outvote the first notes.
	s.leaveOut(func(f Frame) bool {
		return s.farthest > 0 && !s.sight.tried() && s.next-offsetOf(f) > s.farthest+StripRows
	})
	s.leaveOut(func(f Frame) bool { return f.Light < faded*brightest })
	// Frames close together show the same sparks and captions, and would outvote the rest.
	for len(s.chosen) > 2 {
		closest, least := 0, math.Inf(1)
		for i := 1; i < len(s.chosen)-1; i++ {
			if span := s.frames[s.chosen[i+1]].Offset - s.frames[s.chosen[i-1]].Offset; span < least {
				closest, least = i, span
			}
		}
		if len(s.chosen) <= mostLayers && (len(s.chosen) <= 3 || least > float64(s.sight.rows())/mostLayers) {
			break
		}
		s.chosen = slices.Delete(s.chosen, closest, closest+1)
	}
}

// leaveOut drops the chosen frames that are unfit, unless all are.
func (s *Stitcher) leaveOut(unfit func(Frame) bool) {
	if slices.ContainsFunc(s.chosen, func(i int) bool { return !unfit(s.frames[i]) }) {
		s.chosen = slices.DeleteFunc(s.chosen, func(i int) bool { return unfit(s.frames[i]) })
	}
}
