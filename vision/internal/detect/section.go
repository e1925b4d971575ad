package detect

import "slices"

// Levels are compared as shares of each other, so that a dim note is read like a bright one.
const (
	// sharpSide is how far the contrast must drop just outside a note, as a share of its wall's.
	sharpSide = 0.35
	// filled is how bright the core of a solid note is at least, as a share of its walls.
	filled = 0.45
	// asBright is how like its neighbours a note must be that has no side of its own in sight.
	asBright = 0.7
	// otherColour is the difference in a channel that tells a note from the one it lies on.
	otherColour = 40
)

// section is what one row shows of one lane.
type section struct {
	present bool
	sharp   [2]bool // the left and right sides are edges
	covered [2]bool // a neighbour's note lies on that side

	core, dimmest uint8 // contrast: the mean of the core, and the least of all but the outline
	walls, rims   [2]uint8
	rgb           [3]uint8
}

// level returns the contrast of the brightest part that a note would have in every row.
func (s *section) level() uint8 { return max(s.core, min(s.walls[0], s.walls[1])) }

func share(level uint8, part float64) uint8 { return uint8(float64(level) * part) }

// readSections reads one row.
func readSections(sections []section, columns []column, contrast, pixels []byte) {
	anyLit := false
	for i := range columns {
		sections[i] = section{}
		c := &columns[i]
		if contrast[c.core.from] >= faintest/2 || slices.Max(c.walls[0].of(contrast)) >= faintest {
			sections[i].read(c, contrast, pixels)
			anyLit = anyLit || sections[i].present
		}
	}
	if !anyLit {
		return
	}
	for i := range columns {
		if s := &sections[i]; !s.present && s.core >= faintest && !columns[i].black {
			s.present = whiteAmongNeighbours(sections, columns, i)
		}
	}
	for i := range columns {
		if s := &sections[i]; !s.present && s.core >= faintest && columns[i].black {
			s.present = blackOnNeighbours(sections, columns, i, contrast)
		}
	}
	for i := 1; i < len(columns); i++ {
		if columns[i-1].right > columns[i].left {
			sections[i-1].covered[1], sections[i].covered[0] = sections[i].present, sections[i-1].present
		}
	}
}

// read measures a lane, and finds a note present if it has a sharp side of its own.
func (s *section) read(c *column, contrast, pixels []byte) {
	s.core, s.dimmest = c.core.mean(contrast), slices.Min(c.inner.of(contrast))
	for side := range 2 {
		s.walls[side], s.rims[side] = slices.Max(c.walls[side].of(contrast)), c.rims[side].mean(contrast)
	}
	if s.level() < faintest {
		return
	}
	brightest := max(s.core, s.walls[0], s.walls[1])
	for side, wall := range s.walls {
		drop := wall - min(wall, slices.Min(c.outside[side].of(contrast)))
		atEdge := c.outside[side].to-c.outside[side].from == 1 // of the frame, which cuts the note
		s.sharp[side] = wall >= share(s.core, filled) &&
			(atEdge || drop >= max(share(wall, sharpSide), brightest/5, faintest*2/3))
	}
	dimWall, brightWall := min(s.walls[0], s.walls[1]), max(s.walls[0], s.walls[1])
	switch {
	case s.sharp[0] && s.sharp[1] && dimWall >= share(brightWall, filled):
		s.present = true // even if hollow, or with a letter in it
	case dimWall < share(s.core, filled/2):
	case c.black:
		// Half of its lane is lit by each white neighbour's note.
		solid := slices.Min(c.core.of(contrast)) >= max(brightWall/4, faintest/2)
		s.present = solid && (s.sharp[0] && s.walls[0] >= share(s.core, asBright) || s.sharp[1] && s.walls[1] >= share(s.core, asBright))
	default:
		s.present = s.sharp[0] && s.core >= share(s.walls[0], filled) || s.sharp[1] && s.core >= share(s.walls[1], filled)
	}
	s.rgb = c.core.colour(pixels)
	if s.core < share(dimWall, filled) {
		x := c.walls[0].from + slices.Index(c.walls[0].of(contrast), s.walls[0])
		s.rgb = span{x, x + 1}.colour(pixels)
	}
}

// whiteAmongNeighbours reports whether a white key's lane is as bright as a note that touches it.
// Glow between two notes is dimmer than they are.
func whiteAmongNeighbours(sections []section, columns []column, lane int) bool {
	s := &sections[lane]
	if s.core < share(max(s.walls[0], s.walls[1]), asBright) || min(s.walls[0], s.walls[1]) < share(s.core, filled) {
		return false
	}
	for other := max(lane-2, 0); other <= min(lane+2, len(columns)-1); other++ {
		touches := other-lane == 1 || lane-other == 1 || !columns[other].black
		if o := &sections[other]; touches && o.present && s.core >= share(o.level(), asBright) {
			return true
		}
	}
	return false
}

// blackOnNeighbours reports whether a black key's note lies on those of both its white neighbours.
func blackOnNeighbours(sections []section, columns []column, lane int, contrast []byte) bool {
	if lane == 0 || lane == len(columns)-1 {
		return false
	}
	s, left, right := &sections[lane], &sections[lane-1], &sections[lane+1]
	return left.present && right.present && slices.Min(columns[lane].inner.of(contrast)) >= share(s.core, asBright) &&
		min(colourDistance(s.rgb, left.rgb), colourDistance(s.rgb, right.rgb)) >= otherColour
}
