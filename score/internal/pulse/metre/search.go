package metre

import (
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/pulse/beat"
	"vid2score/score/internal/pulse/onset"
)

// Costs are in the log odds of the network's answers about levels.
type Costs struct {
	Kind     float64 // the weight of its answer about the metre, at each pulse
	OnBar    float64 // the reward for a first onset on a bar line
	EndOnBar float64 // the reward for a last onset on one
	NewMetre float64
	HalfBar  float64 // a bar that ends half way
	OddBar   float64 // a bar that ends after some other number of beats
	OffBeat  float64 // more, if it ends between two beats
	InRubato float64 // more, for any of those, where the pulses may have been miscounted
	// Miscount, by the freedom of the timing, is the cost of writing fewer or more
	// pulses than were counted. In time, that can only be a fermata of whole pulses.
	Miscount [3]float64
	Stretch  float64 // more, times the logarithm of the ratio
	Astray   float64 // the weight of the network's answers about where the count goes astray
}

// Question is what a search is to settle, and what is known already.
type Question struct {
	Value   score.Ticks    // of a pulse
	Metres  []score.Metre  // those that have no such value are left out
	Freedom []beat.Freedom // of the wait for each pulse
	OnPulse bool           // the first onset is on pulse 0
	// Favour adds to the odds of a bar in a metre starting at a pulse. It may be -Inf.
	Favour func(pulse int, m score.Metre) float64
	Rules  []Rule // for each pulse
}

// Rule is what a user has settled at a pulse.
type Rule struct {
	Metre   score.Metre // the only one allowed, if any
	BarLine bool        // one falls here
	Cuts    bool        // the bar before it is as long as that leaves it
	Regular bool        // the metre changes only at such a line, and no other bar is cut short
	Counted bool        // no rest or long note that is in time hides a fermata
	Opening bool        // the user has counted the pulses up to here
}

// Step puts a pulse in a bar.
type Step struct {
	Pulse  int
	Metre  score.Metre
	Count  int // pulses since the bar line
	Length int // pulses that are written since the step before: 1 unless they were miscounted
}

// Miscounted reports whether the pulses since the step before are written as more or fewer.
func (s Step) Miscounted(before Step) bool { return s.Length != 1 || s.Pulse != before.Pulse+1 }

// Path is the best answer to a Question.
type Path struct {
	Steps []Step
	Odds  float64 // for each pulse
}

// link is the best way to a state.
type link struct {
	odds   float64
	from   int16 // state
	back   int8  // pulses
	length int8
}

type search struct {
	Question
	*Evidence
	costs  *Costs
	bars   []bar
	states int
	links  []link // by pulse, then state
	gains  []float64
}

// Search returns the best path, or false if no metre fits the question.
func (e *Evidence) Search(q Question, costs *Costs) (Path, bool) {
	s := search{Question: q, Evidence: e, costs: costs}
	for _, m := range q.Metres {
		if levels, ok := Levels(m, q.Value); ok {
			s.addBar(m, levels)
		}
	}
	if s.states == 0 || s.states > math.MaxInt16 {
		return Path{}, false
	}
	s.links = slices.Repeat([]link{{odds: math.Inf(-1)}}, e.Pulses()*s.states)
	for k := range e.Pulses() {
		rule := q.Rules[k]
		ended := s.bestEnd(k, rule)
		for i := range s.bars {
			if b := &s.bars[i]; rule.Metre == (score.Metre{}) || rule.Metre == b.Metre {
				s.reach(k, b, rule, ended)
				s.weigh(k, b, rule)
			}
		}
	}
	return s.path()
}

func (s *search) at(k int) []link { return s.links[k*s.states : (k+1)*s.states] }

func (l *link) offer(odds float64, from, back, length int) {
	if odds > l.odds {
		*l = link{odds, int16(from), int8(back), int8(length)}
	}
}

// bestEnd returns the best way into a bar of a new metre at a pulse.
func (s *search) bestEnd(k int, rule Rule) link {
	best := link{odds: math.Inf(-1)}
	for _, b := range s.bars {
		if last := b.first + b.pulses - 1; k > 0 && !rule.Regular {
			best.offer(s.at(k - 1)[last].odds-s.costs.NewMetre-s.newCount(k), last, 1, 1)
		}
	}
	if rule.Cuts && rule.Metre != (score.Metre{}) && k > 0 {
		for state, l := range s.at(k - 1) {
			best.offer(l.odds, state, 1, 1)
		}
	}
	return best
}

// endWeight scales the evidence of the first and last onsets as the network's errors grow with a piece's length.
func (s *search) endWeight() float64 {
	const fewest = 50 // pulses
	return math.Sqrt(float64(fewest + s.Pulses()))
}

// newCount returns what a new metre or an odd bar costs more for its place.
func (s *search) newCount(k int) float64 {
	return s.costs.InRubato*onset.OneIf(s.Freedom[k] == beat.Loose) - s.costs.Astray*s.says(k, NewCount)
}

// reach finds the best way to each count of a bar at a pulse.
func (s *search) reach(k int, b *bar, rule Rule, ended link) {
	links := s.at(k)[b.first:][:b.pulses]
	if k == 0 {
		clear(links)
		if s.OnPulse {
			links[0].odds = s.costs.OnBar * s.endWeight()
		}
		return
	}
	links[0] = ended
	// move offers each count from so many pulses back, as so many written ones.
	move := func(back, length int, cost float64) {
		to := length % b.pulses
		for count, from := range s.at(k - back)[b.first:][:b.pulses] {
			links[to].offer(from.odds-cost, b.first+count, back, length)
			if to++; to == b.pulses {
				to = 0
			}
		}
	}
	move(1, 1, 0)
	for count := 1; count < b.pulses && (rule.Cuts || !rule.Regular); count++ {
		cost := b.cut[count] + s.newCount(k)
		if rule.Cuts {
			cost = 0
		}
		links[0].offer(s.at(k - 1)[b.first+count-1].odds-cost, b.first+count-1, 1, 1)
	}
	if s.silent[k] == 0 && !rule.Opening && (s.Freedom[k] != beat.InTime || !rule.Counted) {
		s.miscounts(k, b, move)
	}
}

// miscounts offers each way to write the wait for an onset as more or fewer pulses than were counted.
func (s *search) miscounts(k int, b *bar, move func(back, length int, cost float64)) {
	const mostHeld, mostSqueezed, mostLost = 16, 2, 6 // pulses
	freedom, wait := s.Freedom[k], s.silent[k-1]+1
	cost := func(output, pulses, by int) float64 {
		return s.costs.Miscount[freedom] + s.costs.Stretch*math.Log(1+float64(by)/float64(pulses)) - s.costs.Astray*s.says(k-1, output)
	}
	least, most := 1, min(wait-1, mostHeld)
	if freedom == beat.InTime { // a fermata stands on a beat or more, and makes it half as long again
		most = min(most, wait-int(min(b.Beat(), score.Quarter)/s.Value))
		least = (wait + 2) / 3
	} else {
		most = max(most, mostSqueezed)
		for by := 1; by <= min(wait, mostLost); by++ {
			move(1, 1+by, cost(Lost, wait, by))
		}
	}
	for by := 1; by <= min(most, k-1) && !s.Rules[k-by].BarLine; by++ {
		if by >= least {
			move(1+by, 1, cost(Gained, max(wait-by, 1), by))
		}
	}
}

// leastLikely bounds the log probability of a metre, since the network is too sure of music unlike any it has heard.
const leastLikely = -2

// weigh adds what was heard at a pulse to each count of a bar.
func (s *search) weigh(k int, b *bar, rule Rule) {
	var kind float64
	if b.class >= 0 && s.silent[k] < farRest {
		kind = s.costs.Kind * max(float64(s.heard.Row(k)[b.class]-s.values[b.class/len(Known)][k]), leastLikely)
	}
	links, gains := s.at(k)[b.first:][:b.pulses], s.depthOdds(k, b)
	for count := range links {
		links[count].odds += kind + gains[b.depth[count]]
		if count > 0 && rule.BarLine {
			links[count].odds = math.Inf(-1)
		}
	}
	links[0].odds += s.Favour(k, b.Metre)
}

func (s *search) path() (Path, bool) {
	k := s.Pulses() - 1
	for _, b := range s.bars {
		s.at(k)[b.first].odds += s.costs.EndOnBar * s.endWeight()
	}
	end := link{odds: math.Inf(-1)}
	for state, l := range s.at(k) {
		end.offer(l.odds, state, 0, 0)
	}
	if math.IsInf(end.odds, -1) {
		return Path{}, false
	}
	path := Path{Odds: end.odds / float64(s.Pulses())}
	for state := int(end.from); ; {
		b := &s.bars[slices.IndexFunc(s.bars, func(b bar) bool { return state < b.first+b.pulses })]
		l, count := s.at(k)[state], state-b.first
		path.Steps = append(path.Steps, Step{k, b.Metre, count, int(l.length)})
		if k == 0 {
			slices.Reverse(path.Steps)
			return path, true
		}
		k, state = k-int(l.back), int(l.from)
	}
}
