package detect

import "vid2score/vision/internal/view"

// traits are what a shape's own lane shows of it. Most are shares of its contrast, or of its rows.
type traits struct {
	presence   float32    // the mean of its rows'
	sureRows   float32    // those in which a note is all but certain
	steps      [2]float32 // by how much the contrast falls at its start and its end
	sides      [2]float32 // the same at its sharper side and at the other
	width      float32    // how much of its rims is lit
	evenness   float32    // across it: the least contrast by the most
	roughness  float32    // along it: how much a row differs from the last
	overlapped [2]float32 // by a neighbour's note, on the side where that is more and on the other
	clutter    [2]float32 // what is lit but no note, just before and after it, as round one stroke of a digit
	// Of the shapes before and after it in the lane: how near they are, 0 to 1, and their contrast beside its own.
	nearness, outshone [2]float32
}

// measure returns the shape in a piece, but for its ends.
func (l *lane) measure(piece run) Shape {
	rows := l.rows[piece.from:piece.to]
	shape := Shape{Contrast: float64(max(medianOf(rows, func(s *section) uint8 { return s.level() }), 1))}
	for channel := range shape.RGB {
		shape.RGB[channel] = medianOf(rows, func(s *section) uint8 { return s.colour()[channel] })
	}
	t, each := &shape.traits, 1/float32(len(rows))
	for i := range rows {
		s, previous := &rows[i], &rows[max(i-1, 0)]
		part := each / float32(max(s.boldest, faintest))
		t.presence += each * s.presence
		t.sureRows += each * flag(s.presence > 0.95)
		t.evenness += part * float32(s.flat)
		t.width += part * (float32(s.rims[0]) + float32(s.rims[1])) / 2
		t.roughness += part * float32(view.Distance([3]uint8{s.core, s.rims[0], s.rims[1]}, [3]uint8{previous.core, previous.rims[0], previous.rims[1]}))
		for side := range 2 {
			t.sides[side] += part * float32(s.walls[side]-min(s.outside[side], s.walls[side]))
			t.overlapped[side] += each * s.beside[side]
		}
	}
	t.clutter = [2]float32{l.clutter(piece.from-1, -1, shape.Contrast), l.clutter(piece.to, 1, shape.Contrast)}
	t.roughness = min(t.roughness, 1)
	for _, pair := range [...]*[2]float32{&t.sides, &t.overlapped} {
		*pair = [2]float32{max(pair[0], pair[1]), min(pair[0], pair[1])}
	}
	return shape
}

func (l *lane) clutter(row, outwards int, contrast float64) (sum float32) {
	for range l.cornerRows() {
		if row += outwards; row >= 0 && row < len(l.rows) { // the first may be the note's blur
			s := &l.rows[row]
			sum += float32(min(float64(s.boldest)/contrast, 1)) * (1 - max(s.presence, s.beside[0], s.beside[1]))
		}
	}
	return sum / float32(l.cornerRows())
}

// compareInLane sets the traits that tell a note from the afterglow or the fringe of another.
func compareInLane(shapes []Shape, keyRows float64) {
	for i := 1; i < len(shapes); i++ {
		a, b := &shapes[i-1], &shapes[i]
		nearness := float32(min(max(1-2*(b.From-a.To)/keyRows, 0), 1))
		a.traits.nearness[1], b.traits.nearness[0] = nearness, nearness
		a.traits.outshone[1], b.traits.outshone[0] = nearness*ratio(b.Contrast, a.Contrast), nearness*ratio(a.Contrast, b.Contrast)
	}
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
