// Package hands shares notes between the hands.
package hands

import (
	"sort"

	"vid2score/score"
)

// Assign gives a hand to every note that has none.
func Assign(notes []score.Note) {
	order := make([]int, len(notes))
	for i := range order {
		order[i] = i
	}
	sort.SliceStable(order, func(a, b int) bool { return notes[order[a]].Start < notes[order[b]].Start })
	place := [2]float64{70, 50}
	for _, i := range order {
		n := &notes[i]
		if n.Hand == score.UnknownHand {
			n.Hand = score.RightHand
			if 2*float64(n.Pitch) < place[0]+place[1] {
				n.Hand = score.LeftHand
			}
		}
		place[n.Hand.Staff()] += (float64(n.Pitch) - place[n.Hand.Staff()]) / 4
	}
}
