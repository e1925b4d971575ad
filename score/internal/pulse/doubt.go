package pulse

import (
	"vid2score/score"
	"vid2score/score/internal/piece"
)

// leastMargin is the lead over other bar lines, in log odds a pulse, under which a bar is in doubt.
const leastMargin = 0.0

// markDoubts flags the bars whose length is a guess, and those that read better with their bar lines elsewhere.
func (r reading) markDoubts(grid *piece.Grid) {
	steps := r.path.Steps
	for i, margin := range r.Margins(r.path, r.value) {
		barAt := func(step int) *score.Bar {
			return &grid.Bars[piece.BarAt(grid.Bars, score.Ticks(grid.Timing.Place(r.seconds[steps[step].Pulse]))+r.value/2)]
		}
		if i == 0 {
			continue
		}
		before, step := steps[i-1], steps[i]
		pulses := int(before.Metre.BarLength() / r.value)
		switch {
		case step.Miscounted(before):
			barAt(i - 1).Doubt = "the beat was hard to follow"
		case step.Count == 0 && before.Count+1 != pulses:
			barAt(i - 1).Doubt = "this odd bar may belong elsewhere, or be a fermata"
		case 2*step.Count/pulses == 1 && 2*before.Count < pulses && margin < leastMargin: // judged from the middle of the bar
			barAt(i).Doubt = "the bar lines may belong elsewhere"
		}
	}
}
