package lattice

import "math"

// Line is a least-squares fit of y to x that takes one point at a time. It
// keeps sums about the means, which stay exact far from the origin.
type Line struct {
	n, x, y    float64
	xx, xy, yy float64
}

// Add takes a point.
func (l *Line) Add(x, y float64) {
	l.n++
	dx, dy := x-l.x, y-l.y
	l.x += dx / l.n
	l.y += dy / l.n
	l.xx += dx * (x - l.x)
	l.xy += dx * (y - l.y)
	l.yy += dy * (y - l.y)
}

// Count returns the number of points.
func (l *Line) Count() int { return int(l.n) }

// Solve returns y at x = 0 and the slope, which is the given one where all
// points share an x.
func (l *Line) Solve(slope float64) (origin, fitted float64) {
	if l.xx > 0 {
		slope = l.xy / l.xx
	}
	return l.y - slope*l.x, slope
}

// Scatter returns the standard deviation of the points about the line.
func (l *Line) Scatter() float64 {
	if l.n < 3 || l.xx == 0 {
		return 0
	}
	return math.Sqrt(max(l.yy-l.xy*l.xy/l.xx, 0) / (l.n - 2))
}
