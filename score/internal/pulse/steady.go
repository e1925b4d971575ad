package pulse

import (
	"math"

	"vid2score/score"
	"vid2score/score/internal/pulse/lattice"
	"vid2score/score/internal/pulse/metre"
)

// convincing reports whether a lattice is more than chance. The best of a
// thousand rates gains about 7 in log odds on any onsets, and a player who only
// keeps near a tempo gains little on each.
func convincing(l lattice.Lattice) bool {
	const chance, eachOnset = 10.0, 0.25
	return l.Evidence > chance+eachOnset*float64(l.To-l.From)
}

// steady reads music that keeps to a lattice throughout.
func (m music) steady(l lattice.Lattice) (count, bool) {
	g := m.onLattice(l)
	best, ok := m.choose(g, m.metres(), m.drawnLines(g))
	if !ok {
		return count{}, false
	}
	c, zero := best.count(g), g.Seconds(best.Downbeat)
	c.timing = score.Timing{{Seconds: zero}, {At: score.Whole, Seconds: zero + 4*g.quarterSeconds(best.Reading)}}
	return c, true
}

// placed is a lattice and the place on it of each onset.
type placed struct {
	lattice.Lattice
	places []int
	swung  bool // two units make a swung pair, which the places show straight
}

func (m music) onLattice(l lattice.Lattice) placed {
	if m.maySwing() {
		if g, ok := straightened(m.times, l); ok {
			return g
		}
	}
	return place(m.times, l)
}

func place(times []float64, l lattice.Lattice) placed {
	g := placed{Lattice: l, places: make([]int, len(times))}
	for i, t := range times {
		if g.places[i] = l.Place(t); i > 0 {
			g.places[i] = max(g.places[i], g.places[i-1])
		}
	}
	return g
}

func (g placed) quarterSeconds(r metre.Reading) float64 {
	return r.Quarter() * g.Unit / lattice.Division
}

// ticks converts a number of places.
func ticks(places int, r metre.Reading) score.Ticks {
	return score.Ticks(math.Round(float64(places) / r.Quarter() * float64(score.Quarter)))
}
