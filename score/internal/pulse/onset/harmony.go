package onset

import (
	"math"
	"sort"
)

// Harmonies answers which pitch classes sound in any stretch of a piece.
type Harmonies struct {
	clock []float64
	sums  []chroma // how long each class has sounded before each moment of the clock
}

type chroma [12]float64

// NewHarmonies measures stretches on a clock that gives a reading for each
// onset, in seconds or in any other unit, and never runs backwards.
func NewHarmonies(onsets []Onset, clock []float64) Harmonies {
	h := Harmonies{clock: clock, sums: make([]chroma, len(onsets))}
	var until chroma
	for i := 0; i+1 < len(onsets); i++ {
		next := onsets[i+1].Time
		for _, n := range onsets[i].Notes {
			// The ear carries even a staccato note on to the next onset.
			class := pitchClass(n.Pitch)
			until[class] = max(until[class], min(n.End, n.Start+longest)-onsets[0].Time, next-onsets[0].Time)
		}
		from, length := onsets[i].Time-onsets[0].Time, next-onsets[i].Time
		for class, end := range until {
			share := min(max((end-from)/length, 0), 1)
			h.sums[i+1][class] = h.sums[i][class] + share*(clock[i+1]-clock[i])
		}
	}
	return h
}

// Change compares the stretches of a given length before and after a reading:
// 0 for the same harmony, 1 for no note in common, and a half beside silence.
func (h Harmonies) Change(at, length float64) float64 {
	from, middle, to := h.sum(at-length), h.sum(at), h.sum(at+length)
	var both, before, after float64
	for class := range middle {
		a, b := middle[class]-from[class], to[class]-middle[class]
		both, before, after = both+a*b, before+a*a, after+b*b
	}
	if before*after == 0 {
		return 0.5
	}
	return 1 - both/math.Sqrt(before*after)
}

func (h Harmonies) sum(at float64) chroma {
	i := sort.SearchFloat64s(h.clock, at)
	if i == 0 || i == len(h.clock) {
		return h.sums[max(i-1, 0)]
	}
	sum, share := h.sums[i-1], (at-h.clock[i-1])/(h.clock[i]-h.clock[i-1])
	for class := range sum {
		sum[class] += share * (h.sums[i][class] - sum[class])
	}
	return sum
}

// markClashes finds the dissonant onsets. Passing notes, which are weak, make most of them.
func markClashes(onsets []Onset) {
	var until chroma
	for class := range until {
		until[class] = math.Inf(-1)
	}
	for i := range onsets {
		o := &onsets[i]
		var sounding uint
		for class, end := range until {
			if end > o.Time+ringsOn {
				sounding |= 1 << class
			}
		}
		for _, n := range o.Notes {
			class := pitchClass(n.Pitch)
			sounding, until[class] = sounding|1<<class, max(until[class], n.End)
		}
		sounding |= sounding << 12 // so that B meets C
		o.Cues[Clash] = OneIf(sounding&(sounding>>1|sounding>>step) != 0)
	}
}
