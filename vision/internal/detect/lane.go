package detect

import "slices"

// leastPresence is generous, since every shape is scored afterwards.
const leastPresence = 0.2

// lane is a stretch of one lane that may hold notes.
type lane struct {
	rows    []section
	signals []signals // of each row
	keyRows float64   // a white key's width, the scale of corners and letters
	first   int       // the row of the roll that rows[0] is
	black   bool
	style   *style

	features *Features                    // of a cut
	scoreCut func(r run, row int) float32 // returns their odds
}

// run is some rows of a lane; to lies outside it.
type run struct{ from, to int }

func (r run) length() int { return r.to - r.from }

// cornerRows is how far from its end a note may still be narrower than its lane.
func (l *lane) cornerRows() int { return max(3, int(0.4*l.keyRows)) }

// shapes cuts the stretch into shapes.
func (l *lane) shapes() []Shape {
	l.signals = l.signals[:0]
	for i := range l.rows {
		l.signals = append(l.signals, l.rows[i].signals())
	}
	var shapes []Shape
	runs := l.runs()
	for i, r := range runs {
		room := run{0, len(l.rows)}
		if i > 0 {
			room.from = runs[i-1].to
		}
		if i+1 < len(runs) {
			room.to = runs[i+1].from
		}
		for _, cut := range l.cuts(r) {
			shapes = l.appendShape(shapes, run{r.from, cut}, run{room.from, cut + 1})
			r.from, room.from = cut+1, cut
		}
		shapes = l.appendShape(shapes, r, room)
	}
	compareInLane(shapes, l.keyRows)
	return l.rejoinCovered(shapes)
}

// runs returns where a note may be present. They pass over a gap
// that is lit, since that may be a letter or a neighbour's corner.
func (l *lane) runs() []run {
	var runs []run
	for row := range l.rows {
		if l.rows[row].presence < leastPresence {
			continue
		}
		if last := len(runs) - 1; last >= 0 && l.bridged(run{runs[last].to, row}) {
			runs[last].to = row + 1
		} else {
			runs = append(runs, run{row, row + 1})
		}
	}
	return runs
}

func (l *lane) bridged(gap run) bool {
	dark := func(s section) bool { // but for what a neighbour's note lights
		return s.boldest < faintest || max(s.beside[0], s.beside[1]) > 0.5 && min(s.walls[0], s.walls[1]) == 0
	}
	return gap.length() <= 1 || float64(gap.length()) <= l.keyRows && !slices.ContainsFunc(l.rows[gap.from:gap.to], dark)
}

// appendShape measures what is in a piece, whose blurred ends may reach as far as room.
func (l *lane) appendShape(shapes []Shape, piece, room run) []Shape {
	var surest float32
	for row := piece.from; row < piece.to; row++ {
		surest = max(surest, l.rows[row].presence)
	}
	if surest < leastPresence {
		return shapes
	}
	for l.rows[piece.from].presence < surest/2 {
		piece.from++
	}
	for l.rows[piece.to-1].presence < surest/2 {
		piece.to--
	}
	shape := l.measure(piece)
	shape.Miscuts = l.closeCalls(piece)
	shape.From, shape.traits.steps[0] = l.end(piece.from, -1, room.from, piece.length())
	shape.To, shape.traits.steps[1] = l.end(piece.to-1, 1, room.to-1, piece.length())
	shape.To = max(shape.To, shape.From+0.5) // the two ends of a sliver may cross
	return append(shapes, shape)
}

// end returns where the contrast falls by half, going outwards from a piece's
// outermost row as far as limit, and by what share it falls in all.
func (l *lane) end(edge, outwards, limit, length int) (place float64, step float32) {
	reach := l.endRows()
	// The walls outlast a letter, but a neighbour's note lights them too.
	alone := true
	var beside [2]float32
	for _, s := range l.rows[max(edge-reach, 0):min(edge+reach+1, len(l.rows))] {
		alone = alone && max(s.beside[0], s.beside[1]) < leastPresence
		beside[0], beside[1] = beside[0]+s.beside[0], beside[1]+s.beside[1]
	}
	far := int(flag(beside[1] < beside[0]))
	body := func(row int) float64 {
		if alone {
			return float64(l.rows[row].level())
		}
		if l.black { // half of its lane is the white neighbour's, so the far wall shows where it ends
			return float64(l.rows[row].walls[far])
		}
		return float64(l.rows[row].core)
	}
	row, peak := edge, 0.0
	inwards, inside := reach+1, 0.75
	if !alone && l.black { // the run may start in the neighbour's glow, or the wall be dimmed by a letter
		inwards, inside = max(inwards, min(l.cornerRows(), length/2)), 0.5
	}
	for i := range min(inwards, length) {
		peak = max(peak, body(edge-outwards*i))
	}
	for body(row) < inside*peak {
		row -= outwards
	}
	last, floor := row, body(row)
	for at := row + outwards; (limit-at)*outwards >= 0 && (at-edge)*outwards <= reach+1; at += outwards {
		if floor < peak/2 && body(at) > floor {
			break // what lies past a gap is something else
		}
		last, floor = at, min(floor, body(at))
	}
	step = float32(1 - floor/max(peak, 1))
	if floor > 0.65*peak || peak == 0 {
		// With no dark gap, the note runs up to the next one, unless it is a neighbour that lights the gap.
		if gap := (limit - edge) * outwards; gap == 1 || alone && gap > 0 && gap <= reach {
			return float64(limit) + 0.5, step
		}
		return float64(edge) + 0.5 + float64(outwards)/2, step
	}
	half := min((peak+floor)/2, body(row))
	for row != last && body(row+outwards) > half {
		row += outwards
	}
	next := min(max(row+outwards, 0), len(l.rows)-1)
	beyond := (body(row) - half) / max(body(row)-body(next), 1)
	return float64(row) + 0.5 + float64(outwards)*min(max(beyond, 0), 1), step
}

// rejoinCovered joins the parts of a long note that shows before and after a
// short one of another colour. Hands that take turns on a key do so more evenly.
func (l *lane) rejoinCovered(shapes []Shape) []Shape {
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
