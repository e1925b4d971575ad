// Package pulse finds the tempo, metre, pickup and bar lines of timed notes.
package pulse

import (
	"math"
	"math/cmplx"
	"sort"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// Hints are what the user knows. The zero value detects everything.
type Hints struct {
	BPM    float64 // quarter notes a minute, as a guide
	Metre  score.Metre
	Pickup *score.Ticks // length of the first bar, from the first note; 0 for a full bar
}

// Find returns the beat and bar lines of a performance whose hands are assigned.
func Find(p score.Performance, h Hints) piece.Grid {
	notes := append([]score.Note(nil), p.Notes...)
	if len(notes) == 0 {
		notes = []score.Note{{}}
	}
	sort.SliceStable(notes, func(i, j int) bool { return notes[i].Start < notes[j].Start })
	low, high := 70.0, 140.0
	if h.BPM > 0 {
		low, high = h.BPM/1.1, h.BPM*1.1
	}
	if h.Metre == (score.Metre{}) {
		h.Metre = score.Metre{Beats: 4, Unit: 4}
	}
	rate, origin := steadyRate(notes, low/60, high/60)
	bar := h.Metre.BarLength()
	place := func(t float64) score.Ticks {
		return score.Ticks(math.Round((t-origin)*rate*24)) * score.Quarter / 24
	}
	first := place(notes[0].Start)
	downbeat := first
	if h.Pickup != nil {
		downbeat += *h.Pickup
	} else {
		weight := map[score.Ticks]float64{}
		for _, n := range notes {
			at := first + (place(n.Start)-first)%bar
			weight[at] += (n.End - n.Start) * float64(128-n.Pitch)
			if weight[at] > weight[downbeat] {
				downbeat = at
			}
		}
	}
	grid := piece.Grid{Jitter: 0.005}
	zero := origin + float64(first)/float64(score.Quarter)/rate
	grid.Timing = score.Timing{{Seconds: zero}, {At: score.Quarter, Seconds: zero + 1/rate}}
	length := (downbeat-first+bar-1)%bar + 1
	for at := score.Ticks(0); at <= place(notes[len(notes)-1].Start)-first; at, length = at+length, bar {
		grid.Bars = append(grid.Bars, score.Bar{Start: at, Length: length, Metre: h.Metre})
	}
	grid.Bars[0].Tempo = math.Round(rate * 60)
	return grid
}

// steadyRate returns the quarter notes a second that fit best, and a moment on their grid.
func steadyRate(notes []score.Note, low, high float64) (rate, origin float64) {
	notes = notes[:min(len(notes), 1000)]
	start := notes[0].Start
	span := min(max(notes[len(notes)-1].Start-start, 1), 300)
	best := -1.0
	for r := low; r < high; r += 0.02 / span {
		var eighths, sixteenths complex128
		for _, n := range notes {
			turn := cmplx.Rect(1, 4*math.Pi*r*(n.Start-start))
			eighths += turn
			sixteenths += turn * turn
		}
		if fit := cmplx.Abs(eighths) + cmplx.Abs(sixteenths); fit > best {
			best, rate, origin = fit, r, start+cmplx.Phase(sixteenths)/(8*math.Pi*r)
		}
	}
	return rate, origin
}
