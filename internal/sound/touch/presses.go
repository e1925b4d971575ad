package touch

import (
	"slices"

	"vid2score/internal/sound/neural"
	"vid2score/score"
)

const (
	// changeCost is the price of moving the pedal, against the steps' log odds.
	changeCost = 0.5
	// leastUse is the share of the time under which presses are more likely echoes and slips of the net.
	leastUse = 0.15
	// mostDoubt is the share of steps that the net may expect to have wrong, for brackets to be printed.
	mostDoubt = 0.12

	// A press of over longestPress steps (5 s) has a change in it that was missed, or is an
	// instrument that rings by itself. Brackets allow only a share of such guessed changes.
	longestPress, mostGuessed = 108, 0.1
	changeSteps               = 3
)

// presses returns the pedal's spans, given the log odds that it is down at each step.
func (m *Measurements) presses(odds []float32) (spans []score.Span, unsure bool) {
	down := likeliestStates(odds)
	guessed := changeLongPresses(down, odds)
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
	return spans, doubt.mean() > mostDoubt || float64(guessed) > mostGuessed*float64(len(spans))
}

// changeLongPresses lifts the pedal where that is likeliest, so that playback does not blur. It returns how often.
func changeLongPresses(down []bool, odds []float32) (changes int) {
	const margin = longestPress / 5
	held := 0
	for step, isDown := range down {
		if held++; !isDown {
			held = 0
		}
		if held > longestPress {
			from := step - longestPress + margin
			likely := odds[from : step-margin]
			lift := from + slices.Index(likely, slices.Min(likely)) - changeSteps/2
			clear(down[lift:][:changeSteps])
			held, changes = step+1-lift-changeSteps, changes+1
		}
	}
	return changes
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
