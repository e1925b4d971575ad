package detect

const (
	// shallowestNotch is the least share by which both sides of a run must dim
	// for it to be two notes. A letter dims the middle, and leaves the sides.
	shallowestNotch = 0.2
	// A single side in sight, or the core alone, must show more.
	loneSideDoubt = 0.7
)

// appendSplit cuts a run at the seams and rounded corners between touching notes.
func (l lane) appendSplit(pieces []run, r run) []run {
	const fewestRows = 2
	from := r.from
	for row := r.from + fewestRows; row < r.to-fewestRows; row++ {
		if l.seam(r, row) < shallowestNotch {
			continue
		}
		// The seam is the middle of the deepest rows of this dip.
		first, last, deepest := row, row, 0.0
		for ; row < r.to-fewestRows; row++ {
			depth := l.seam(r, row)
			if depth < shallowestNotch/2 {
				break
			}
			if depth > 1.05*deepest {
				first, deepest = row, depth
			}
			if depth > 0.95*deepest {
				last = row
			}
		}
		if cut := (first + last) / 2; cut-from >= fewestRows {
			pieces, from = append(pieces, run{from, cut}), cut+1
		}
	}
	return append(pieces, run{from, r.to})
}

// seam returns how much a row looks like the place where two notes touch, from 0 to 1.
func (l lane) seam(within run, row int) float64 {
	reach := l.cornerRows()
	near := run{max(row-reach, within.from), min(row+reach+1, within.to)}
	var dips [2]float64
	var covered [2]bool
	for side := range dips {
		dips[side] = l.dip(near, row, func(s *section) uint8 { return s.rims[side] })
		for r := near.from; r < near.to; r++ {
			covered[side] = covered[side] || l.rows[r].covered[side]
		}
	}
	core := l.dip(near, row, func(s *section) uint8 { return s.core })
	switch {
	case covered[0] && covered[1]:
		return loneSideDoubt * core
	case covered[0]:
		return loneSideDoubt * dips[1]
	case covered[1]:
		return loneSideDoubt * dips[0]
	default:
		return min(dips[0], dips[1])
	}
}

// dip returns by what share a row is dimmer than both what comes before and what comes after.
func (l lane) dip(near run, row int, level func(*section) uint8) float64 {
	var before, after uint8
	for r := near.from; r < row; r++ {
		before = max(before, level(&l.rows[r]))
	}
	for r := row + 1; r < near.to; r++ {
		after = max(after, level(&l.rows[r]))
	}
	around := float64(min(before, after))
	// A dim side is mostly noise, so its dips count against the note's own level.
	return (around - float64(level(&l.rows[row]))) / max(around, 0.6*float64(l.rows[row].level()), 2*faintest)
}
