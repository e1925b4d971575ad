package touch

import (
	"vid2score/internal/sound/neural"
	"vid2score/score"
)

const (
	// changeCost is the price of moving the pedal, against the steps' log odds.
	changeCost = 1
	// leastUse is the share of the time under which presses are more likely echoes and slips of the net.
	leastUse = 0.15
	// mostDoubt is the share of steps that the net may expect to have wrong, for brackets to be printed.
	mostDoubt = 0.12
	// A press of over longestPress seconds has changes in it that were missed, or is an
	// instrument that rings by itself. Brackets allow such presses only mostBlurred of the time.
	longestPress, mostBlurred = 8, 0.2
)

// presses returns the pedal's spans, given the log odds that it is down at each step.
func (m *Measurements) presses(odds []float32) (spans []score.Span, unsure bool) {
	down := likeliestStates(odds)
	var use, doubt average
	for step, isDown := range down {
		chance := neural.Sigmoid(odds[step])
		if !isDown {
			use.add(0, 1)
			doubt.add(chance, 1)
			continue
		}
		use.add(1, 1)
		doubt.add(1-chance, 1)
		if step == 0 || !down[step-1] {
			spans = append(spans, score.Span{Start: max(m.StepTime(step)-StepSeconds/2, m.first)})
		}
		spans[len(spans)-1].End = m.StepTime(step) + StepSeconds/2
	}
	if use.mean() < leastUse {
		return nil, false
	}
	blurred := 0.0
	for _, span := range spans {
		if seconds := span.End - span.Start; seconds > longestPress {
			blurred += seconds
		}
	}
	return spans, doubt.mean() > mostDoubt || blurred > mostBlurred*StepSeconds*float64(len(odds))
}

// likeliestStates is Viterbi's search over two states, for which the lead of one over the other is all that matters.
func likeliestStates(odds []float32) []bool {
	leads, lead := make([]float32, len(odds)), float32(0)
	for i, x := range odds {
		lead = clamp(lead, -changeCost, changeCost) + x
		leads[i] = lead
	}
	down, state := make([]bool, len(odds)), lead > 0
	for i := len(odds) - 1; i >= 0; i-- {
		if abs(leads[i]) > changeCost {
			state = leads[i] > 0
		}
		down[i] = state
	}
	return down
}
