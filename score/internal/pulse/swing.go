package pulse

import (
	"math"

	"vid2score/score"
	"vid2score/score/internal/pulse/lattice"
)

// A swung beat lasts from shortestSwing to longestSwing seconds. Slower
// long-short pairs are heard as three beats or as compound time.
const shortestSwing, longestSwing = 0.24, 0.8

func (m music) maySwing() bool {
	return m.Metre == (score.Metre{}) || m.Metre.Unit <= 4 && !m.Metre.Compound()
}

// offbeats counts where onsets fall within a beat.
type offbeats struct {
	all, on, third, half, late float64
	lateSum                    float64
}

// add takes an onset's place in beats.
func (o *offbeats) add(beats float64) {
	o.all++
	switch x := beats - math.Floor(beats); {
	case x < 0.08 || x > 0.92:
		o.on++
	case x > 0.27 && x < 0.42:
		o.third++
	case x > 0.45 && x < 0.56:
		o.half++
	case x >= 0.56 && x < 0.72: // from a light 4:3 to short of a dotted 3:1
		o.late++
		o.lateSum += x
	}
}

// swing reports whether beats are mostly split long-short, with few even pairs
// and few full triplets, and where the short note falls.
func (o *offbeats) swing() (share float64, ok bool) {
	const (
		leastPairs   = 6
		leastLate    = 0.15 // of all onsets
		leastPlain   = 0.75 // of all onsets: those on the beat or late
		mostTriplets = 0.27 // of the late ones
		mostEven     = 0.25 // of the late ones
	)
	ok = o.late >= max(leastPairs, leastLate*o.all) && o.on >= leastLate*o.all && o.on+o.late >= leastPlain*o.all &&
		o.third <= mostTriplets*o.late && o.half <= mostEven*o.late
	return o.lateSum / max(o.late, 1), ok
}

// straightened looks for a swung beat among the multiples of a lattice's unit.
func straightened(times []float64, l lattice.Lattice) (placed, bool) {
	for units := math.Ceil(shortestSwing / l.Unit); units*l.Unit <= longestSwing; units++ {
		for phase := range int(units) {
			origin, beat := l.Origin+float64(phase)*l.Unit, units*l.Unit
			var o offbeats
			for _, t := range times {
				o.add((t - origin) / beat)
			}
			if share, ok := o.swing(); ok {
				l.Origin, l.Unit = origin, beat
				return straighten(times, l, share), true
			}
		}
	}
	return placed{}, false
}

// straighten places onsets on the eighths of a lattice of swung beats.
func straighten(times []float64, beats lattice.Lattice, share float64) placed {
	// The offbeats pulled the lattice towards them, so it is fitted again without.
	var line lattice.Line
	for _, t := range times {
		if x := (t - beats.Origin) / beats.Unit; math.Abs(x-math.Round(x)) < 0.1 {
			line.Add(math.Round(x), t)
		}
	}
	origin, beat := line.Solve(beats.Unit)
	even := make([]float64, len(times))
	for i, t := range times {
		whole := math.Floor((t - origin) / beat)
		x := (t-origin)/beat - whole
		even[i] = origin + beat*(whole+min(x/share, 1)/2+max((x-share)/(1-share), 0)/2)
	}
	eighths := beats
	eighths.Origin, eighths.Unit = origin, beat/2
	g := place(even, eighths)
	g.swung = true
	return g
}

// swings reports whether the quarter notes of a timing are swung.
func swings(times []float64, timing score.Timing, beat score.Ticks) bool {
	var o offbeats
	for _, t := range times {
		o.add(timing.Place(t) / float64(beat))
	}
	_, ok := o.swing()
	return ok
}
