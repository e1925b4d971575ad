package metre

import (
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// bar holds the states of one metre: a state for each count.
type bar struct {
	score.Metre
	first, pulses int          // states
	levels        []heardLevel // from the shortest up
	depth         []int        // for each count, how many levels start there
	cut           []float64    // for each count, the cost of ending the bar before it
	class         int          // or -1
}

type heardLevel struct {
	output  int
	yes, no float64 // the log probabilities of a start and of none, by chance
}

func (s *search) addBar(m score.Metre, levels []Level) {
	b := bar{Metre: m, first: s.states, pulses: int(m.BarLength() / s.Value), class: -1}
	if class, ok := Class(m, s.Value); ok {
		b.class = class
	}
	b.depth = make([]int, b.pulses)
	for _, l := range slices.Backward(levels) {
		chance := 1 / float64(l.Parts)
		b.levels = append(b.levels, heardLevel{l.Output(), math.Log(chance), math.Log(1 - chance)})
		for count := 0; count < b.pulses; count += l.Pulses {
			b.depth[count]++
		}
	}
	for count := range b.pulses {
		cost := math.Inf(1)
		switch length := score.Ticks(count) * s.Value; {
		case length < min(m.Beat(), score.Quarter) || length%piece.Eighth != 0:
		case length%m.Beat() != 0:
			cost = s.costs.OddBar + s.costs.OffBeat
		case 2*count == b.pulses:
			cost = s.costs.HalfBar
		default:
			cost = s.costs.OddBar
		}
		b.cut = append(b.cut, cost)
	}
	s.bars, s.states = append(s.bars, b), s.states+b.pulses
}

// depthOdds returns the log odds at a pulse of each depth in a bar.
func (s *search) depthOdds(k int, b *bar) []float64 {
	s.gains = s.gains[:0]
	var below float64
	for _, l := range b.levels {
		yes := s.says(k, l.output)
		s.gains = append(s.gains, below+yes-float64(s.heard.Row(k)[l.output])-l.no)
		below += yes - l.yes
	}
	s.gains = append(s.gains, below)
	if s.silent[k] >= farRest {
		clear(s.gains)
	}
	return s.gains
}

// Margins returns, for each step of a path, how much better the steps around it
// read than they would with their bar lines anywhere else, in log odds a pulse.
func (e *Evidence) Margins(path Path, value score.Ticks) []float64 {
	const around = 12 // steps on each side
	s := search{Question: Question{Value: value}, Evidence: e, costs: new(Costs)}
	leads := make([][]float64, len(path.Steps)) // over each shift of the bar lines
	for i, step := range path.Steps {
		if i == 0 || step.Metre != path.Steps[i-1].Metre {
			levels, _ := Levels(step.Metre, value)
			s.addBar(step.Metre, levels)
		}
		b := &s.bars[len(s.bars)-1]
		odds := s.depthOdds(step.Pulse, b)
		for shift := 1; shift < b.pulses; shift++ {
			leads[i] = append(leads[i], odds[b.depth[step.Count]]-odds[b.depth[(step.Count+shift)%b.pulses]])
		}
	}
	margins := slices.Repeat([]float64{math.Inf(1)}, len(leads))
	for i := range leads {
		near := leads[max(i-around, 0):min(i+around+1, len(leads))]
		for shift := range leads[i] {
			var sum float64
			for _, lead := range near {
				if shift < len(lead) {
					sum += lead[shift]
				}
			}
			margins[i] = min(margins[i], sum/float64(len(near)))
		}
	}
	return margins
}
