package detect

import "slices"

// lane is a stretch of one lane that holds notes.
type lane struct {
	rows    []section
	keyRows float64
}

// run is some rows of a lane; to lies outside it.
type run struct{ from, to int }

func (r run) length() int { return r.to - r.from }

// cornerRows is how far from its end a note may still be narrower than its lane.
func (l lane) cornerRows() int { return max(3, int(0.4*l.keyRows)) }

// appendShapes cuts the stretch into notes.
func (l lane) appendShapes(shapes []Shape) []Shape {
	var pieces []run
	for _, r := range l.runs() {
		pieces = l.appendSplit(pieces, r)
	}
	pieces = l.rejoinLettered(pieces)
	known := len(shapes)
	for i, piece := range pieces {
		room := run{0, len(l.rows)}
		if i > 0 {
			room.from = l.parting(pieces[i-1], piece)
		}
		if i+1 < len(pieces) {
			room.to = l.parting(piece, pieces[i+1]) + 1
		}
		if shape, ok := l.shape(piece, room); ok {
			shapes = append(shapes, shape)
		}
	}
	return shapes[:known+len(l.rejoinCovered(l.withoutAfterglow(shapes[known:])))]
}

// runs returns where a note is present. A few rows in which its sides are lost,
// as where a neighbour starts, do not end it while its core stays lit.
func (l lane) runs() []run {
	var runs []run
	for row := range l.rows {
		if !l.rows[row].present {
			continue
		}
		if last := len(runs) - 1; last >= 0 && l.unbroken(runs[last].to, row) {
			runs[last].to = row + 1
		} else {
			runs = append(runs, run{row, row + 1})
		}
	}
	return runs
}

func (l lane) unbroken(from, to int) bool {
	if from == to {
		return true
	}
	brightest := func(rows []section) (most uint8) {
		for i := range rows {
			most = max(most, rows[i].level())
		}
		return most
	}
	before, after := l.rows[max(from-l.cornerRows(), 0):from], l.rows[to:min(to+l.cornerRows(), len(l.rows))]
	level := share(min(brightest(before), brightest(after)), asBright)
	return float64(to-from) <= l.keyRows &&
		!slices.ContainsFunc(l.rows[from:to], func(s section) bool { return s.level() < level })
}

// parting returns the row at which two successive pieces part: the darkest between them.
func (l lane) parting(a, b run) int {
	middle := (a.to + b.from - 1) / 2
	darkest := middle
	for row := a.to; row < b.from; row++ {
		if l.rows[row].core < l.rows[darkest].core {
			darkest = row
		}
	}
	if l.rows[darkest].core < share(l.rows[middle].core, asBright) {
		return darkest
	}
	return middle
}

// shape measures the note in a piece, which may reach as far as room.
func (l lane) shape(piece, room run) (Shape, bool) {
	rows := l.rows[piece.from:piece.to]
	level := medianOf(rows, (*section).level)
	present, overlapped := 0, 0
	for i := range rows {
		if rows[i].present {
			present++
		}
		if rows[i].covered[0] || rows[i].covered[1] {
			overlapped++
		}
	}
	from, fromOK := l.end(piece.from, -1, room.from, piece.length(), level)
	to, toOK := l.end(piece.to-1, 1, room.to-1, piece.length(), level)
	shape := Shape{From: from, To: to, Crispness: l.crispness(rows), Overlapped: 4*overlapped > 3*len(rows)}
	shape.Contrast = float64(medianOf(rows, func(s *section) uint8 {
		if s.sharp[0] && s.sharp[1] {
			return max(s.core, s.walls[0], s.walls[1])
		}
		return s.level()
	}))
	for channel := range shape.RGB {
		shape.RGB[channel] = medianOf(rows, func(s *section) uint8 { return s.rgb[channel] })
	}
	return shape, fromOK && toOK && float64(present) >= (to-from)/3 && to > from
}

// crispness returns the share of a note's sides, corners aside, that are straight and sharp or else out of sight.
func (l lane) crispness(rows []section) float64 {
	corner := min(l.cornerRows(), len(rows)/3)
	rows = rows[corner : len(rows)-corner]
	crisp := 0
	for side := range 2 {
		usual := int(medianOf(rows, func(s *section) uint8 { return s.rims[side] }))
		for i := range rows {
			s := &rows[i]
			straight := max(int(s.rims[side])-usual, usual-int(s.rims[side])) <= int(s.level())/4
			if s.covered[side] || s.sharp[side] && straight {
				crisp++
			}
		}
	}
	return float64(crisp) / float64(2*len(rows))
}

// end returns where the core's contrast falls by half, going outwards from a
// piece's outermost row as far as limit. It reports false if the core is dark
// there: even a hollow note is closed at its ends, unlike the space between two notes.
func (l lane) end(edge, outwards, limit, length int, level uint8) (float64, bool) {
	core := func(row int) float64 { return float64(l.rows[row].body()) }
	capped := uint8(0)
	start := edge
	for row := edge - outwards*min(l.cornerRows(), length-1); (limit-row)*outwards >= 0 && (row-edge)*outwards <= l.cornerRows(); row += outwards {
		if (row-edge)*outwards > 0 && core(row) < max(core(edge), faintest)/2 {
			break // what lies past a gap is another note
		}
		capped = max(capped, l.rows[row].core)
		if core(row) > core(start) {
			start = row
		}
	}
	peak := core(start)
	// The outermost bright row, so that a letter just inside the end is not taken for it.
	for row := start; (edge-row)*outwards >= 0; row += outwards {
		if core(row) >= 0.75*peak {
			start = row
		}
	}
	last, floor := start, peak
	for (limit-last)*outwards > 0 && (last-edge)*outwards < l.cornerRows()+2 {
		last += outwards
		if floor < peak/2 && core(last) > floor+faintest/2 {
			break
		}
		floor = min(floor, core(last))
	}
	closed := capped >= min(share(level, filled), faintest*3/2) || limit == 0 && edge == 0 || edge == len(l.rows)-1
	// With no dark gap, the note runs up to the next one.
	if floor > 0.85*peak || last == limit && floor > 0.6*peak {
		return float64(last) + 0.5, closed
	}
	half, row := (min(peak, float64(level)*1.2)+floor)/2, start
	for row != last && core(row+outwards) > half {
		row += outwards
	}
	if row == last || core(row) <= half {
		return float64(row) + 0.5, closed
	}
	return float64(row) + 0.5 + float64(outwards)*(core(row)-half)/(core(row)-core(row+outwards)), closed
}

func medianOf(rows []section, value func(*section) uint8) uint8 {
	var counts [256]int
	for i := range rows {
		counts[value(&rows[i])]++
	}
	middle := 0
	for below := counts[0]; 2*below <= len(rows) && middle < 255; below += counts[middle] {
		middle++
	}
	return uint8(middle)
}

// withoutAfterglow drops the shapes that are much dimmer than a note which they
// touch: the trail behind a glowing note, or colour that bled into a gap.
func (l lane) withoutAfterglow(shapes []Shape) []Shape {
	outshone := func(s, by Shape) bool {
		least := filled
		if s.To-s.From < l.keyRows/4 {
			least = asBright
		}
		return max(s.From-by.To, by.From-s.To) < float64(l.cornerRows()) && s.Contrast < least*by.Contrast
	}
	kept := shapes[:0]
	for i, s := range shapes {
		if (len(kept) == 0 || !outshone(s, kept[len(kept)-1])) && (i+1 == len(shapes) || !outshone(s, shapes[i+1])) {
			kept = append(kept, s)
		}
	}
	return kept
}
