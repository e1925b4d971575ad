package pulse

import (
	"math"

	"vid2score/score"
)

// barLineOdds returns what evidence besides the notes adds to a bar in a metre that starts at a pulse.
type barLineOdds func(pulse int, m score.Metre) float64

func noOdds(int, score.Metre) float64 { return 0 }

// What a video's drawn lines add to each bar that agrees with them.
const (
	drawnStartOdds, drawnLengthOdds = 12.0, 12.0
	// A file that begins with its pickup has every line early, so lines that start with the first note say less.
	fromFirstNoteOdds = 2.0
	// Some renderers draw a line every four quarters, whatever the metre.
	everyFourShare = 0.1
	// Nobody draws an odd bar by accident.
	unevenLineOdds = 60.0
)

// drawnLineOdds weighs a video's bar lines. Those of a live recording do not
// keep to the pulse, and count for nothing.
func (m *music) drawnLineOdds(r reading) barLineOdds {
	const lineError, fewest, leastShare = 0.025, 3, 0.6 // seconds; lines; of the lines
	var lines []int
	var drawn float64
	for _, t := range m.drawn {
		if k := r.nearest(t); k >= 0 && k < len(r.seconds) {
			drawn++
			if math.Abs(r.seconds[k]-t) < lineError && (len(lines) == 0 || k > lines[len(lines)-1]) {
				lines = append(lines, k)
			}
		}
	}
	if float64(len(lines)) < max(fewest, leastShare*drawn) {
		return noOdds
	}
	lined, gaps := make([]bool, len(r.seconds)), make([]float64, len(lines)-1)
	for i, k := range lines {
		if lined[k] = true; i > 0 {
			gaps[i-1] = float64(k - lines[i-1])
		}
	}
	spacing := int(median(gaps))
	start, length := drawnStartOdds, drawnLengthOdds
	if lines[0]%spacing == 0 {
		start = fromFirstNoteOdds
	}
	uneven, span := shifts(lines, spacing), score.Ticks(spacing)*r.value
	if uneven {
		start, length = unevenLineOdds, 0
	}
	return func(k int, signature score.Metre) (odds float64) {
		spaced, trust := signature.BarLength() == span, 1.0
		if span == score.Whole && !uneven { // they still tell the note values
			trust = everyFourShare
			odds = (1 - trust) * length * float64(signature.BarLength()) / float64(span)
		}
		if spaced {
			odds += trust * length
			trust = 1
		}
		if !lined[k] {
			odds -= trust * start
		}
		return odds
	}
}

// shifts reports whether lines keep to more than one phase of their spacing. A
// false or missing line leaves the phase as it was, while an odd bar moves it for good.
func shifts(lines []int, spacing int) bool {
	phases := map[int]bool{}
	for i := 2; i < len(lines); i++ {
		if lines[i]-lines[i-1] == spacing && lines[i-1]-lines[i-2] == spacing {
			phases[lines[i]%spacing] = true
		}
	}
	return len(phases) > 1
}
