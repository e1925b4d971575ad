package detect

import (
	"math"
	"math/cmplx"
)

// appendRecoloured cuts a piece wherever its colour changes for good, across its
// whole width: another hand's note begins there, or a note gives way to its afterglow.
func (l lane) appendRecoloured(pieces []run, piece run) []run {
	const blur = 2 // rows that an edge takes
	near := l.cornerRows()/2 + blur
	far := l.cornerRows() + blur - 1
	from := piece.from
	for row := from + near + blur; row < piece.to-near-blur; row++ {
		dims := row-far >= from && row+far < piece.to && l.changes(row, blur, dimmer) && l.changes(row, far, dimmer)
		if !dims && (!l.changes(row, near, recoloured) || !l.changes(row, near+blur, recoloured)) {
			continue
		}
		step := func(at int) int { return colourDistance(l.rows[at-1].coreRGB, l.rows[at+1].coreRGB) }
		steepest := row
		for next := row + 1; next < min(row+2*near, piece.to-near); next++ {
			if step(next) > step(steepest) {
				steepest = next
			}
		}
		pieces, from = append(pieces, run{from, steepest}), steepest+1
		row = steepest + near
	}
	return append(pieces, run{from, piece.to})
}

// patch is the contrast and colour of one part of a section.
type patch struct {
	contrast uint8
	rgb      [3]uint8
}

// A bevel or highlight changes a note in neither of these ways.
func dimmer(a, b patch) bool {
	return min(a.contrast, b.contrast) < share(max(a.contrast, b.contrast), 0.6)
}
func recoloured(a, b patch) bool { return otherHue(a.rgb, b.rgb) }

// changes reports whether every uncovered part of the lane differs, some rows either side of a row.
func (l lane) changes(row, reach int, differ func(a, b patch) bool) bool {
	before, after := &l.rows[row-reach], &l.rows[row+reach]
	if !differ(patch{before.core, before.coreRGB}, patch{after.core, after.coreRGB}) {
		return false
	}
	for side := range 2 {
		inSight := !before.covered[side] && !after.covered[side]
		if inSight && !differ(patch{before.walls[side], before.wallRGB[side]}, patch{after.walls[side], after.wallRGB[side]}) {
			return false
		}
	}
	return true
}

// rejoinCovered joins the parts of a long note that shows before and after a
// short one of another colour. Hands that take turns on a key do so more evenly.
func (l lane) rejoinCovered(shapes []Shape) []Shape {
	touch := func(a, b Shape) bool { return b.From-a.To <= float64(l.cornerRows()) }
	kept, under := shapes[:0], -1
	for i, s := range shapes {
		if last := len(kept) - 1; under >= 0 && under != last {
			long, short := &kept[under], kept[last]
			if touch(short, s) && !otherHue(long.RGB, s.RGB) && 4*(s.From-long.To) < s.To-long.From {
				long.To = s.To
				continue
			}
			if !touch(*long, s) || !otherHue(long.RGB, s.RGB) {
				under = -1
			}
		}
		if last := len(kept) - 1; under < 0 && i > 0 && touch(kept[last], s) && otherHue(kept[last].RGB, s.RGB) {
			under = last
		}
		kept = append(kept, s)
	}
	return kept
}

// chroma returns a colour's place on the colour wheel: its angle is the hue.
func chroma(rgb [3]uint8) complex128 {
	red, green, blue := float64(rgb[0]), float64(rgb[1]), float64(rgb[2])
	return complex(red-(green+blue)/2, (green-blue)*math.Sqrt(3)/2)
}

// otherHue reports whether two colours are both vivid and at least 30 degrees apart.
func otherHue(a, b [3]uint8) bool {
	if colourDistance(a, b) < otherColour {
		return false
	}
	first, second := chroma(a), chroma(b)
	return min(cmplx.Abs(first), cmplx.Abs(second)) >= otherColour && math.Abs(cmplx.Phase(first/second)) >= math.Pi/6
}
