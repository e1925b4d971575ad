package beat

import (
	"math"
	"slices"
)

// stretch is marks in one strict tempo.
type stretch struct {
	beat float64 // seconds
	wait float64 // the median, in slots
}

// keepValues doubles or halves the slots of a stretch where that makes it more
// like the one before. Music tends to keep its tempo and, failing that, its note
// values. The search cannot hold to that: what it pays once at a change, it
// wins back in any long stretch that it finds easier at the other level.
func (s *search) keepValues(marks []mark) {
	const fewest, tempoCost, valueCost = 6, 3.0, 2.0 // marks; for each unit of the logarithm of a change
	heard, scale, before := slices.Clone(marks), 1.0, stretch{}
	for from := 0; from < len(heard); {
		to := from + 1
		for to < len(heard) && !heard[to].broken && heard[to].manner == heard[from].manner {
			to++
		}
		old := scale
		if to-from >= fewest && !heard[from].manner.live() {
			own, least := s.stretchOf(heard[from:to]), math.Inf(1)
			for _, by := range [...]float64{1, 2, 0.5} {
				cost := tempoCost*math.Abs(math.Log(own.beat/by/before.beat)) + valueCost*math.Abs(math.Log(own.wait*by/before.wait))
				if before.beat > 0 && cost < least && own.beat/by > s.shortest && own.beat/by < s.longest {
					scale, least = by, cost
				}
			}
			before = stretch{own.beat / scale, own.wait * scale}
		}
		if from > 0 {
			rescale(marks[from-1:to], heard[from-1:to], scale)
			marks[from].broken = marks[from].broken || scale != old
		}
		from = to
	}
}

func (s *search) stretchOf(marks []mark) stretch {
	var waits []float64
	for i, m := range marks[1:] {
		waits = append(waits, float64(m.slot-marks[i].slot))
	}
	slices.Sort(waits)
	first, last := marks[0], marks[len(marks)-1]
	return stretch{(s.times[last.onset] - s.times[first.onset]) * Slots / float64(last.slot-first.slot), waits[len(waits)/2]}
}

// rescale sets all marks but the first to multiples of the slots that were heard, moved by whole pulses to follow it.
func rescale(marks, heard []mark, scale float64) {
	const pulse = Slots / 2
	shift := pulse * math.Round((float64(marks[0].slot)-scale*float64(heard[0].slot))/pulse)
	for i := 1; i < len(marks); i++ {
		marks[i].slot = max(int32(shift+scale*float64(heard[i].slot)), marks[i-1].slot+1)
	}
}
