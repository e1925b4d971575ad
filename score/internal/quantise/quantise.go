// Package quantise puts played notes on written time. Onsets come first, by a
// search that weighs timing error against the complexity of the rhythm; lengths
// follow, from where the keys were let go and what the hand plays next.
//
// Every cost in the package is a negative log probability, so costs add, and a
// difference of 1 makes a reading e times less likely.
package quantise

import (
	"cmp"
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// Notes returns one written note for each played one, ordered by place and
// pitch. There must be at least one, and each must have its hand.
func Notes(p score.Performance, grid piece.Grid) []piece.Note {
	return write(keysByHand(p.Notes), newClock(grid, p.Notes), p)
}

// NotesWithTrills is like Notes, but gives one written note for a whole trill.
func NotesWithTrills(p score.Performance, grid piece.Grid) []piece.Note {
	keys, c := keysByHand(p.Notes), newClock(grid, p.Notes)
	return write([2][]key{foldTrills(keys[0], c), foldTrills(keys[1], c)}, c, p)
}

func write(keys [2][]key, c *clock, p score.Performance) []piece.Note {
	hands := placeHands(keys, c)
	markRolls(hands)
	var notes []piece.Note
	for _, part := range partsOf(p.Notes) { // each instrument lets its notes go in its own way
		own := []hand{hands[0].only(part), hands[1].only(part)}
		if len(own[0].onsets)+len(own[1].onsets) == 0 { // it has only grace notes
			own = hands[:]
		}
		touch := learnTouch(own)
		all := slices.Concat(hands[0].written(touch, p.Pedal), hands[1].written(touch, p.Pedal))
		notes = append(notes, slices.DeleteFunc(all, func(n piece.Note) bool { return p.Notes[n.Source].Part != part })...)
	}
	slices.SortStableFunc(notes, func(a, b piece.Note) int {
		return cmp.Or(cmp.Compare(a.On, b.On), cmp.Compare(a.Pitch.MIDI, b.Pitch.MIDI))
	})
	return notes
}

func partsOf(notes []score.Note) (parts []int) {
	for _, n := range notes {
		if !slices.Contains(parts, n.Part) {
			parts = append(parts, n.Part)
		}
	}
	return parts
}

// only returns a hand with the keys of one part.
func (h hand) only(part int) hand {
	all, another := h.onsets, func(k key) bool { return k.Part != part }
	h.onsets = nil
	for _, o := range all {
		if slices.ContainsFunc(o.keys, another) {
			o.keys = slices.DeleteFunc(slices.Clone(o.keys), another)
		}
		if len(o.keys) > 0 {
			h.onsets = append(h.onsets, o)
		}
	}
	return h
}

// placeHands searches twice. The second search knows which divisions this piece
// favours, which settles the beats that could be read either way.
func placeHands(keys [2][]key, c *clock) *[2]hand {
	strikes := strikesByHand(keys, c)
	var hands [2]hand
	costs := usualCosts()
	for pass := range 2 {
		if pass > 0 {
			costs = learntCosts(hands[0].onsets, hands[1].onsets)
		}
		for staff := range hands {
			hands[staff] = hand{clock: c, onsets: placeStrikes(strikes[staff], c, costs), other: &hands[1-staff]}
		}
	}
	inEighths := moveInEighths(hands[0].onsets, hands[1].onsets)
	hands[0].inEighths, hands[1].inEighths = inEighths, inEighths
	return &hands
}

// key is a played note with its index in the performance.
type key struct {
	score.Note
	source int
	trill  int // semitones up to the other note, where the key stands for a trill
	rolled bool
}

// keysByHand returns each staff's keys in order of playing.
func keysByHand(notes []score.Note) (keys [2][]key) {
	for i, n := range notes {
		keys[n.Hand.Staff()] = append(keys[n.Hand.Staff()], key{Note: n, source: i})
	}
	for _, hand := range keys {
		slices.SortStableFunc(hand, func(a, b key) int {
			return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.Pitch, b.Pitch))
		})
	}
	return keys
}

func (k key) seconds() float64 { return k.End - k.Start }

// misfit is the cost of an error of a given typical size. It follows Student's
// t distribution, so that one stray note cannot force an absurd rhythm.
func misfit(err, typical float64) float64 {
	const freedom = 6
	z := err / typical
	return (freedom + 1) / 2.0 * math.Log1p(z*z/freedom)
}

// quantile returns the value that a share of the values lie below. It sorts them.
func quantile(values []float64, share float64) float64 {
	slices.Sort(values)
	return values[int(share*float64(len(values)-1))]
}
