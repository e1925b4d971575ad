package quantise

import (
	"sort"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// hand is one hand's onsets, in order of place.
type hand struct {
	*clock
	onsets    []onset
	other     *hand
	inEighths bool // the whole piece moves in eighths or longer values
}

// written gives every note of the hand its length.
func (h hand) written(t touch, pedal []score.Span) []piece.Note {
	ends := h.freeEndings(pedal)
	if t.mechanical {
		for i, o := range h.onsets {
			for j, k := range o.keys {
				if at, cost := h.exactEnd(i, k, t); cost <= mostEndCost {
					ends[i][j] = ending{at: at}
				}
			}
		}
		h.dotShortChords(t, ends)
	}
	h.cutRinging(ends)

	var notes []piece.Note
	for i, o := range h.onsets {
		note := func(k key) piece.Note {
			return piece.Note{Source: k.source, Pitch: score.Pitch{MIDI: k.Pitch}, Hand: k.Hand, On: o.at, Velocity: k.Velocity}
		}
		for _, k := range o.graces {
			n := note(k)
			n.Grace = true
			notes = append(notes, n)
		}
		for j, k := range o.keys {
			if k.Exact {
				ends[i][j] = ending{at: h.givenEnd(i, k)}
			}
			n := note(k)
			n.Length, n.Staccato, n.Rolled, n.Misfit = ends[i][j].at-o.at, ends[i][j].staccato, k.rolled, o.misfit
			n.Trill = k.trill
			notes = append(notes, n)
		}
	}
	return notes
}

// ending is where and how a note is written to stop.
type ending struct {
	at       score.Ticks
	staccato bool
}

// after returns the index of the first onset past a place.
func (h hand) after(at score.Ticks) int {
	return sort.Search(len(h.onsets), func(i int) bool { return h.onsets[i].at > at })
}

// tupletAround returns the tuplet that has a place strictly inside it.
func (h hand) tupletAround(at score.Ticks) (division, bool) {
	next := h.after(at)
	for i := max(next-1, 0); i <= next && i < len(h.onsets); i++ {
		if d := h.onsets[i].division; d.tuplet() && d.start < at && at < d.end {
			return d, true
		}
	}
	return division{}, false
}
