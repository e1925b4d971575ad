package quantise

import (
	"cmp"
	"math"
	"slices"

	"vid2score/score/internal/piece"
)

const (
	// beamCost is how far behind the best a reading may fall and still be
	// followed. It exceeds the cost of opening the rarest tuplet.
	beamCost = 13
	// beamWidth is the most readings followed at once.
	beamWidth = 16
	// repeatShare is what remains of a division's cost when the one before was
	// of the same kind: figuration tends to go on.
	repeatShare = 0.6
	// syncopationCost is for a rhythm such as sixteenth, eighth, sixteenth, which
	// is rarer than the triplet that it resembles.
	syncopationCost = 1.2
	// lateMeetingCost is for three against four with no note at its start, which
	// would otherwise fit any pair of grace notes.
	lateMeetingCost = 4
	// farJitters is a timing error that no simplicity makes up for.
	farJitters = 10
	// crowdedCost is for a strike that is forced onto the place of the one
	// before. It is the last resort that gives any input a reading.
	crowdedCost = 30
)

// choice is a slot for a strike, with the cost of its timing error.
type choice struct {
	slot
	cost  float64
	haste float64 // more, for opening its division, if that is very fast
}

// reading is the cheapest way found to write the strikes so far, ending on a slot.
type reading struct {
	choice
	first  int // the first strike that is written at the slot
	before *reading
}

// placeStrikes writes one hand's strikes as onsets, by a beam search over the
// slots near each strike. Neighbouring strikes may share a slot, as a ragged
// or rolled chord or as grace notes.
func placeStrikes(strikes []strike, c *clock, costs *kindCosts) []onset {
	search := onsetSearch{strikes: strikes, clock: c, costs: costs, readings: make([][]reading, len(strikes)+1)}
	search.readings[0] = []reading{{choice: choice{slot: slot{at: -1}}}}
	for i := range strikes {
		search.advance(i)
	}
	var onsets []onset
	end := len(strikes)
	best := slices.MinFunc(search.readings[end], func(a, b reading) int {
		return cmp.Compare(a.cost+a.closingCost(), b.cost+b.closingCost())
	})
	for r := &best; r.before != nil; r = r.before {
		onsets = append(onsets, newOnset(r.slot, strikes[r.first:end], c))
		end = r.first
	}
	slices.Reverse(onsets)
	return onsets
}

type onsetSearch struct {
	strikes  []strike
	clock    *clock
	costs    *kindCosts
	choices  [mostStrikes][]choice // of the latest strikes, in a ring
	shared   []choice              // room for sharedChoices
	readings [][]reading           // of the first i strikes, cheapest first
	found    []reading             // of the strike in hand
	best     float64               // the least cost in found
}

// advance finds the readings that end with strike last.
func (s *onsetSearch) advance(last int) {
	choices := s.choicesFor(s.strikes[last], s.choices[last%mostStrikes][:0])
	s.choices[last%mostStrikes] = choices
	s.found, s.best = s.found[:0], math.Inf(1)
	if last > 0 {
		crowded := s.readings[last][0]
		crowded.cost += crowdedCost
		s.keep(crowded)
	}
	s.extend(last, choices, 0)
	ragged, ornament := 0.0, ornamentCost
	for first := last - 1; first >= 0 && first > last-mostStrikes; first-- {
		asChord, asOrnament := joinCosts(s.strikes[first], s.strikes[first+1], s.strikes[last])
		ragged, ornament = ragged+asChord, ornament+min(asChord, asOrnament)
		joined := min(ragged, ornament)
		if math.IsInf(joined, 1) {
			break
		}
		s.extend(first, s.sharedChoices(first, last), joined)
	}
	slices.SortFunc(s.found, func(a, b reading) int { return cmp.Compare(a.cost, b.cost) })
	count := min(len(s.found), beamWidth)
	for s.found[count-1].cost > s.best+beamCost {
		count--
	}
	s.readings[last+1] = slices.Clone(s.found[:count])
}

// choicesFor appends the slots that a strike might be written at.
func (s *onsetSearch) choicesFor(st strike, choices []choice) []choice {
	// A strike on a slot is explained to within the jitter, an ornament only to
	// within its own width: the more exact the playing, the more a slot is worth.
	worth := math.Log(widestGap / (st.leeway * math.Sqrt(2*math.Pi)))
	// Nothing is tried that lies far further off than the finest slot must.
	tickSeconds := s.clock.secondsOf(s.clock.place(st.seconds), quarter) / float64(quarter)
	reach := farJitters*st.leeway + tickSeconds*float64(piece.SixtyFourth)
	tryNear := func(seconds, cost float64) {
		s.clock.slotsNear(seconds, func(near slot) {
			if err := seconds - s.clock.seconds(near); math.Abs(err) < reach || near.at == 0 {
				choices = append(choices, choice{near, misfit(err, st.leeway) + cost, near.haste(tickSeconds)})
			}
		})
	}
	tryNear(st.seconds, -worth)
	if st.otherEnd != nil {
		tryNear(st.otherEnd.seconds, st.otherEnd.cost-worth)
	}
	return choices
}

// sharedChoices lists the slots for strikes that share one. An ornament or a
// roll may start on the beat, arrive on it or, less often, straddle it.
func (s *onsetSearch) sharedChoices(first, last int) []choice {
	s.shared = append(append(s.shared[:0], s.choices[first%mostStrikes]...), s.choices[last%mostStrikes]...)
	for i, c := range s.shared {
		if at := s.clock.seconds(c.slot); at > s.strikes[first].seconds && at < s.strikes[last].seconds {
			s.shared[i].cost = min(c.cost, 0) // no error to pay for, and no worth in a close fit
		}
	}
	return s.shared
}

// extend tries each choice as the slot of the strikes from first on.
func (s *onsetSearch) extend(first int, choices []choice, extra float64) {
	before := s.readings[first]
	if first > 0 {
		extra += s.strikes[first-1].apartCost(s.strikes[first])
	}
	for _, next := range choices {
		floor := extra + next.cost
		if before[0].cost+floor > s.best+beamCost {
			continue
		}
		r := reading{choice{slot: next.slot, cost: math.Inf(1)}, first, nil}
		for i := range before {
			if before[i].cost+floor >= r.cost {
				break
			}
			if next.follows(before[i].slot) {
				if cost := before[i].cost + floor + s.stepCost(before[i].slot, next); cost < r.cost {
					r.cost, r.before = cost, &before[i]
				}
			}
		}
		if r.before != nil {
			s.keep(r)
		}
	}
}

// stepCost is the cost of the rhythm from one onset to the next: the slots
// that stay empty between them, and any division that is opened.
func (s *onsetSearch) stepCost(before slot, next choice) float64 {
	cost := syncopation(before, next.slot)
	if next.division == before.division {
		return cost + next.emptyCost(before.at+next.step(), next.at)
	}
	if next.twelfths() && next.at > next.start {
		cost += lateMeetingCost
	}
	share := 1.0
	if next.kind == before.kind {
		share = repeatShare
	}
	return cost + before.closingCost() + share*(s.costs[next.kind]+next.haste) + next.emptyCost(next.start, next.at)
}

// syncopation is the cost of leaving a weak sixteenth, or something shorter,
// with no note on the stronger slot that it leads to.
func syncopation(before, next slot) float64 {
	step := before.step()
	if step < piece.Eighth && (before.at-before.start)/step%2 == 1 && (before.end-before.start)/step%2 == 0 && next.at > before.at+step {
		if before.twelfths() {
			return syncopationCost
		}
		// Off a 32nd or a 64th, it is far more often a note that came early or late.
		finer := float64(piece.Sixteenth) / float64(step)
		return syncopationCost * max(finer*math.Sqrt(finer), 1)
	}
	return 0
}

// keep records a reading, unless a cheaper one ends on the same slot.
func (s *onsetSearch) keep(r reading) {
	s.best = min(s.best, r.cost)
	if r.cost > s.best+beamCost {
		return
	}
	for i := range s.found {
		if s.found[i].slot == r.slot {
			if r.cost < s.found[i].cost {
				s.found[i] = r
			}
			return
		}
	}
	s.found = append(s.found, r)
}
