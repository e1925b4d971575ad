package quantise

import (
	"slices"
	"sort"
)

const (
	// leastRoll, in seconds, is the spread at which a player's chord is heard as rolled.
	leastRoll = 0.06
	// rollJitters is the spread at which any chord is, even one of two notes.
	rollJitters = 5
	// unrolledCost is for writing out, as a rhythm, a quick step of a chord that is then held.
	unrolledCost = 4.0
	// mostRolled is the most strikes in a roll through both hands.
	mostRolled = 2 * mostStrikes
)

// rollsInto reports whether a strike can be followed by another in a roll: soon,
// higher up, and while its own key stays down.
func (s strike) rollsInto(next strike) bool {
	low, gap := s.lowest(), next.seconds-s.seconds
	return gap > 0 && gap <= usualGap+s.leeway && next.lowest().Pitch > low.Pitch && low.End > next.seconds+gap+lingering
}

// apartCost is the cost of writing a strike and the next at different places.
func (s strike) apartCost(next strike) float64 {
	if next.seconds-s.seconds < fastestWritten && s.rollsInto(next) && s.lowest().End > next.seconds+leastHold {
		return unrolledCost
	}
	return 0
}

func (s strike) lowest() key {
	return slices.MinFunc(s.keys, func(a, b key) int { return a.Pitch - b.Pitch })
}

// rollEnd is the moment of a roll's far end, and the cost of writing the chord there.
type rollEnd struct{ seconds, cost float64 }

// linkRolls finds the rolls that pass from the left hand to the right. Such a
// chord may be written where it starts or where it arrives, so each hand's part
// is told the moment of the other end.
func linkRolls(right, left []strike) {
	for r := range right {
		top := sort.Search(len(left), func(l int) bool { return left[l].seconds >= right[r].seconds }) - 1
		if top < 0 || !left[top].rollsInto(right[r]) || r > 0 && right[r-1].seconds >= left[top].seconds {
			continue
		}
		first, last := top, r
		for first > 0 && top-first < mostRolled && left[first-1].rollsInto(left[first]) {
			first--
		}
		for last+1 < len(right) && last-r < mostRolled && right[last].rollsInto(right[last+1]) {
			last++
		}
		if last+top > r+first { // two notes are only a hand that lags
			cost := max(ornamentCost-left[top].apartCost(right[r]), 0)
			right[r].otherEnd, left[top].otherEnd = &rollEnd{left[first].seconds, cost}, &rollEnd{right[last].seconds, cost}
		}
	}
}

// markRolls marks the keys of each chord that is audibly spread from the bottom
// up, in one hand or through both.
func markRolls(hands *[2]hand) {
	right, left := hands[0], hands[1]
	for _, h := range hands {
		for _, o := range h.onsets {
			h.markRoll(o.keys)
		}
	}
	for _, o := range right.onsets {
		if l := left.after(o.at) - 1; l >= 0 && left.onsets[l].at == o.at && len(o.keys)+len(left.onsets[l].keys) > 2 {
			right.markRoll(left.onsets[l].keys, o.keys)
		}
	}
}

// markRoll takes the keys of one chord, the lower hand first.
func (c *clock) markRoll(grips ...[]key) {
	var roll []*key
	for _, keys := range grips {
		for j := range keys {
			roll = append(roll, &keys[j])
		}
	}
	least := rollJitters * c.jitter
	if len(roll) > 2 {
		least = min(least, leastRoll)
	}
	// Another voice may strike with the first note, and is no part of the roll.
	slices.SortStableFunc(roll, func(a, b *key) int { return a.Pitch - b.Pitch })
	if top := len(roll) - 1; top > 1 && roll[top].Start < roll[1].Start {
		roll = roll[:top]
	}
	spread := roll[len(roll)-1].Start - roll[0].Start
	for j, k := range roll[1:] {
		// A roll is even: one late note does not make it.
		const leastShare = 0.15
		if k.Start-roll[j].Start <= leastShare*spread/float64(len(roll)-1) {
			return
		}
	}
	for _, k := range roll {
		k.rolled = k.rolled || spread >= least
	}
}
