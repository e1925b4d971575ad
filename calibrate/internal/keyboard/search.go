package keyboard

import (
	"image"
	"math"
	"slices"
)

// sighting is a row of a picture that crosses the black keys.
type sighting struct {
	chain
	row   int
	frame *image.RGBA
}

// Rows tried across the frame's shorter side. The first pass meets black keys
// of any usual length; the second is for flat or distant keyboards.
const (
	coarseRows = 45
	fineRows   = 180
)

// search returns the row with the strongest chain, which is nil if there is none.
func (p picture) search(rows int) (best sighting) {
	var (
		l    line
		runs []stretch
	)
	step := max(min(p.width, p.height)/rows, 1)
	for y := step / 2; y < p.height; y += step {
		p.readRow(&l, y, 0, p.width)
		runs = l.darkRuns(runs[:0])
		if c := bestChain(&l, runs); c.strength() > best.strength() {
			best = sighting{chain: c, row: y}
		}
	}
	return best
}

// sightings searches each frame, and returns those that show the same keyboard.
// That leaves out title cards, fades and frames from before a zoom.
func sightings(frames []*image.RGBA, rows int) []sighting {
	const leastContrastShare = 0.7 // of the usual contrast; below it a frame is fading
	var all, most []sighting
	for _, frame := range frames {
		if s := newPicture(frame).search(rows); s.chain != nil {
			s.frame = frame
			all = append(all, s)
		}
	}
	slices.SortStableFunc(all, func(a, b sighting) int { return int(b.strength() - a.strength()) })
	for _, s := range all {
		alike := slices.DeleteFunc(slices.Clone(all), func(other sighting) bool { return !s.agrees(other) })
		if len(alike) > len(most) {
			most = alike
		}
	}
	usual := medianOf(most, sighting.contrast)
	return slices.DeleteFunc(most, func(s sighting) bool { return s.contrast() < leastContrastShare*usual })
}

// agrees reports whether most groups of the shorter chain are in the other too.
func (s sighting) agrees(other sighting) bool {
	const longestBlackKey = 8 // white-key widths
	shared := 0
	for _, g := range s.chain {
		if slices.ContainsFunc(other.chain, func(h group) bool {
			return g.size() == h.size() && math.Abs(g.centre()-h.centre()) < matchReach*g.key
		}) {
			shared++
		}
	}
	return 2*shared > min(len(s.chain), len(other.chain)) && math.Abs(float64(s.row-other.row)) < longestBlackKey*s.key()
}
