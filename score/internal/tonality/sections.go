package tonality

import (
	"math"
	"slices"
)

const (
	// shortestSection, in bars: an engraver writes a shorter stay with accidentals.
	shortestSection = 6
	// mostTurns bounds the search, whose time grows with their square.
	mostTurns = 32
	// turnSlack is how many bars a new signature may stand from the turn of the scale.
	turnSlack = 4
)

// sections cuts the piece into the sections and keys that cost least. It tries
// the bars at which the scale turns, and then those near the ones that it chose.
func (s *survey) sections(w *Weights) []section {
	// In short steps, which leave no room for a new section among the bars near one change.
	const nudge = (shortestSection - 1) / 2
	sections := s.search(s.turns, w, nil)
	for range turnSlack / nudge {
		var near []int
		for _, found := range sections[1:] {
			for bar := found.first - nudge; bar <= found.first+nudge; bar++ {
				near = append(near, bar)
			}
		}
		sections = s.search(near, w, nil)
	}
	return sections
}

func (s *survey) findTurns() {
	s.turns = s.turnsAt(passingModulation)
	s.restlessness = math.Log1p(float64(len(s.turns)))
	for price := passingModulation; len(s.turns) > mostTurns; s.turns = s.turnsAt(price) {
		price *= 1.5
	}
}

// turnsAt returns the bars at which the local key takes another signature, at a price for each change.
func (s *survey) turnsAt(price float64) (turns []int) {
	path := journey(len(s.heard), price, func(bar int, local centre) float64 { return s.heard[bar].misfit[local] })
	for i := 1; i < len(path); i++ {
		if path[i]%12 != path[i-1]%12 {
			turns = append(turns, i)
		}
	}
	return turns
}

// simplestFirst settles ties, so that silence is in C major.
var simplestFirst = [centres]centre{0, 12, 1, 13, 11, 23, 2, 14, 10, 22, 3, 15, 9, 21, 4, 16, 8, 20, 5, 17, 7, 19, 6, 18}

// search returns the cheapest sections that start at some of the given bars.
// Fitting the weights needs a bias for or against the true keys; otherwise bias is nil.
func (s *survey) search(starts []int, w *Weights, bias func(first, end int, key centre) float64) []section {
	bars := len(s.heard)
	edges := slices.DeleteFunc(slices.Clone(starts), func(bar int) bool { return bar < shortestSection || bar > bars-shortestSection })
	edges = slices.Compact(slices.Sorted(slices.Values(append(edges, 0, bars))))

	// ending[j][key] is the best way to end a section in a key at edges[j], and
	// starting[j][key] the best way to start one there.
	ending, starting := make([][centres]step, len(edges)), make([][centres]step, len(edges))
	for j := 1; j < len(edges); j++ {
		ending[j] = noSteps()
		for i := 0; i == 0 || edges[j]-edges[i] >= shortestSection; i++ {
			p := s.profile(edges[i], edges[j])
			for key := range centre(centres) {
				b := bill{weights: w, cost: starting[i][key].cost + float64(edges[j]-edges[i])*p.objection(key.near(0).Fifths)}
				if b.section(&p, key); bias != nil {
					b.cost += bias(edges[i], edges[j], key)
				}
				ending[j][key].improve(b.cost, i)
			}
		}
		starting[j] = s.changes(&ending[j], w)
	}

	j := len(edges) - 1
	key := simplestFirst[0]
	for _, other := range simplestFirst {
		if ending[j][other].cost < ending[j][key].cost {
			key = other
		}
	}
	var sections []section
	for j > 0 {
		i := ending[j][key].from
		sections = append(sections, section{edges[i], edges[j], key.near(0)})
		j, key = i, centre(starting[i][key].from)
	}
	slices.Reverse(sections)
	return sections
}

// step is a cost so far, with the edge or the key that it came from.
type step struct {
	cost float64
	from int
}

func noSteps() (steps [centres]step) {
	for key := range steps {
		steps[key].cost = math.Inf(1)
	}
	return steps
}

func (s *step) improve(cost float64, from int) {
	if cost < s.cost {
		*s = step{cost, from}
	}
}

// changes returns the best way into each key from a section with another signature.
func (s *survey) changes(ending *[centres]step, w *Weights) [centres]step {
	starting := noSteps()
	for to := range centre(centres) {
		for from := range centre(centres) {
			if from%12 != to%12 {
				b := bill{weights: w, cost: ending[from].cost}
				b.change(s, from, to)
				starting[to].improve(b.cost, int(from))
			}
		}
	}
	return starting
}
