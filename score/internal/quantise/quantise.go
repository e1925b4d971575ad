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
	c := newClock(grid, p.Notes)
	strikes := strikesByHand(p.Notes, c)

	// The second search knows which divisions this piece favours, which settles
	// the beats that could be read either way.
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

	touch := learnTouch(hands[:])
	notes := make([]piece.Note, 0, len(p.Notes))
	for _, h := range hands {
		notes = append(notes, h.written(touch, p.Pedal)...)
	}
	slices.SortStableFunc(notes, func(a, b piece.Note) int {
		return cmp.Or(cmp.Compare(a.On, b.On), cmp.Compare(a.Pitch.MIDI, b.Pitch.MIDI))
	})
	return notes
}

// key is a played note with its index in the performance.
type key struct {
	score.Note
	source int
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
