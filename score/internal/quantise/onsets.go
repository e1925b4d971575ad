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
	beamCost = 16
	// beamWidth is the most readings followed at once.
	beamWidth = 24
	// repeatShare is what remains of a division's cost when the one before was
	// of the same kind: figuration tends to go on.
	repeatShare     = 0.6
	syncopationCost = 1.2
	// crowdedCost is for a strike that is forced onto the place of the one
	// before. It is the last resort that gives any input a reading.
	crowdedCost = 30
)

// choice is a slot for a strike, with the cost of its timing error.
type choice struct {
	slot
	cost float64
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
	search := onsetSearch{strikes: strikes, clock: c, costs: costs,
		choices: make([][]choice, len(strikes)), readings: make([][]reading, len(strikes)+1)}
	search.readings[0] = []reading{{choice: choice{slot: slot{at: -1}}}}
	for i := range strikes {
		search.advance(i)
	}
	var onsets []onset
	end := len(strikes)
	for r := &search.readings[end][0]; r.before != nil; r = r.before {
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
	choices  [][]choice  // for each strike
	readings [][]reading // of the first i strikes, cheapest first
	found    []reading   // of the strike in hand
	best     float64     // the least cost in found
}

// advance finds the readings that end with strike last.
func (s *onsetSearch) advance(last int) {
	s.choices[last] = s.choicesFor(s.strikes[last])
	s.found, s.best = s.found[:0], math.Inf(1)
	if last > 0 {
		crowded := s.readings[last][0]
		crowded.cost += crowdedCost
		s.keep(crowded)
	}
	s.extend(last, s.choices[last], 0)
	joined := 0.0
	for first := last - 1; first >= 0 && first > last-mostStrikes; first-- {
		joined += joinCost(s.strikes[first], s.strikes[first+1], s.strikes[last], s.clock.jitter)
		if math.IsInf(joined, 1) {
			break
		}
		// An ornament or a roll may start on the beat or arrive on it.
		s.extend(first, s.choices[first], joined)
		s.extend(first, s.choices[last], joined)
	}
	slices.SortStableFunc(s.found, func(a, b reading) int { return cmp.Compare(a.cost, b.cost) })
	count := min(len(s.found), beamWidth)
	for s.found[count-1].cost > s.best+beamCost {
		count--
	}
	s.readings[last+1] = slices.Clone(s.found[:count])
	if stale := last - mostStrikes; stale >= 0 {
		s.choices[stale] = nil
	}
}

// choicesFor lists the slots that a strike might be written at, best fit first.
func (s *onsetSearch) choicesFor(st strike) []choice {
	// A strike on a slot is explained to within the jitter, an ornament only to
	// within its own width: the more exact the playing, the more a slot is worth.
	worth := math.Log(widestGap / (s.clock.jitter * math.Sqrt(2*math.Pi)))
	choices := make([]choice, 0, 2*len(kinds))
	s.clock.slotsNear(st.seconds, func(at slot) {
		choices = append(choices, choice{at, misfit(st.seconds-s.clock.seconds(at), s.clock.jitter) - worth})
	})
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(a.cost, b.cost) })
	return choices
}

// extend tries each choice as the slot of the strikes from first on.
func (s *onsetSearch) extend(first int, choices []choice, extra float64) {
	before := s.readings[first]
	for _, next := range choices {
		floor := extra + next.cost - kinds[next.kind].empty
		if before[0].cost+floor > s.best+beamCost {
			continue
		}
		r := reading{choice{next.slot, math.Inf(1)}, first, nil}
		for i := range before {
			if before[i].cost+floor >= r.cost {
				break
			}
			if next.follows(before[i].slot) {
				if cost := before[i].cost + floor + s.openingCost(before[i].slot, next.slot) + syncopation(before[i].slot, next.slot); cost < r.cost {
					r.cost, r.before = cost, &before[i]
				}
			}
		}
		if r.before != nil {
			s.keep(r)
		}
	}
}

// openingCost is paid by the first onset of a division, as if all its slots
// were to stay empty; each onset then takes back the cost of its own.
func (s *onsetSearch) openingCost(before, next slot) float64 {
	if next.division == before.division {
		return 0
	}
	cost := s.costs[next.kind]
	if next.kind == before.kind {
		cost *= repeatShare
	}
	return cost + kinds[next.kind].empty*float64((next.end-next.start)/next.step())
}

// syncopation is the cost of leaving a weak sixteenth, or something shorter,
// with no note on the stronger slot that it leads to.
func syncopation(before, next slot) float64 {
	step := before.step()
	if step < piece.Eighth && (before.at-before.start)/step%2 == 1 && (before.end-before.start)/step%2 == 0 && next.at > before.at+step {
		return syncopationCost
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
