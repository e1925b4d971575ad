package detect

import "vid2score/vision/internal/view"

// crossing reads the roll one row at a time. The lanes of black keys overlap
// those of white ones, so each is judged beside its neighbours.
type crossing struct {
	sections []section
	judged   []measures // of each lane, when it last changed
	changed  []bool
}

func newCrossing(lanes int) crossing {
	return crossing{make([]section, lanes), make([]measures, lanes), make([]bool, lanes)}
}

// read measures a row, and asks for the presence of each lit lane in or beside which something has changed.
func (c *crossing) read(columns []column, contrast, pixels []byte, presence func(lane int) float32) {
	for lane := range columns {
		m, judged := &c.sections[lane].measures, &c.judged[lane]
		m.read(&columns[lane], contrast, pixels)
		c.changed[lane] = m.boldest|judged.boldest != 0 && (m.lit() != judged.lit() || !m.like(judged))
		if c.changed[lane] {
			*judged = *m
		}
	}
	last := len(columns) - 1
	for lane := range columns {
		s := &c.sections[lane]
		switch {
		case !s.lit():
			s.presence = 0
		case c.changed[max(lane-1, 0)] || c.changed[lane] || c.changed[min(lane+1, last)]:
			s.presence = presence(lane)
		}
		if lane > 0 {
			left := &c.sections[lane-1]
			left.beside[1], s.beside[0] = s.presence, left.presence
		}
	}
}

// describe sets the features of a lane. Levels are shares of its boldest, so
// that a dim note is read like a bright one.
func (c *crossing) describe(f *Features, lane int, g *geometry) {
	m, column := &c.sections[lane].measures, &g.columns[lane]
	scale := 1 / float32(m.boldest)
	share := func(level uint8) float32 { return min(float32(level)*scale, 1.5) }
	unlike := func(rgb [3]uint8) float32 { return share(view.Distance(m.coreRGB, rgb)) }
	at := func(lane int) *measures {
		if lane < 0 || lane >= len(c.sections) {
			return &measures{}
		}
		return &c.sections[lane].measures
	}
	f.reset()
	f.add("black key", flag(column.black))
	f.add("contrast beside the usual", ratio(float32(m.boldest), g.style.contrast))
	f.add("core, flat", share(m.core), share(m.flat))
	f.add("range of brightness", share(m.lightest-m.darkest))
	f.add("core within that range", share(brightness(m.coreRGB)-min(m.darkest, brightness(m.coreRGB))))
	// The darker side comes first, so that a picture and its mirror image are one case.
	first := 0
	if int(m.outside[0])+int(at(lane-1).core) > int(m.outside[1])+int(at(lane+1).core) {
		first = 1
	}
	for _, side := range [2]int{first, 1 - first} {
		next, second := at(lane+2*side-1), at(lane+4*side-2)
		f.add("wall, rim, outside, edge", share(m.walls[side]), share(m.rims[side]), share(m.outside[side]), share(m.edges[side]))
		f.add("wall unlike the core", unlike(m.wallRGB[side]))
		f.add("overlap with the next lane", column.overlaps[side])
		f.add("next lane's core, far wall and outside", share(next.core), share(next.walls[side]), share(next.outside[side]))
		f.add("next lane unlike the core", flag(next.lit())*unlike(next.coreRGB))
		f.add("second lane's level", share(second.level()))
	}
	g.style.describe(f)
}
