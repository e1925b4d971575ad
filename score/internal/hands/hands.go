// Package hands shares notes between the hands.
//
// Notes struck together form a chord, and each chord is cut in two: the lower
// part for the left hand, the upper for the right. A beam search finds the
// cuts that cost least over the whole piece, by the terms in terms.go.
package hands

import (
	"cmp"
	"slices"

	"vid2score/score"
)

const (
	// beamWidth is the number of readings kept after each chord. Doubling it
	// changes almost no note.
	beamWidth = 16
	// mergeNotes is how many of the latest notes two readings must share for
	// the dearer one to be dropped. It keeps the beam varied.
	mergeNotes = 10
)

// Assign gives a hand to every note that has none. Notes that have one keep
// it, and guide the rest.
func Assign(notes []score.Note) {
	if !slices.ContainsFunc(notes, func(n score.Note) bool { return n.Hand == score.UnknownHand }) {
		return
	}
	chords := chordsOf(notes)
	if hand := onlyHand(chords); hand != score.UnknownHand {
		for i := range notes {
			notes[i].Hand = hand
		}
		return
	}
	for i, lower := range search(chords, &weights, nil) {
		for k, n := range chords[i].notes {
			notes[n.source].Hand = score.RightHand
			if lower.has(k) {
				notes[n.source].Hand = score.LeftHand
			}
		}
	}
}

// A cut has a bit set for each note of a chord that the left hand takes.
type cut uint32

func (c cut) has(k int) bool { return c>>k&1 == 1 }

// cuts returns the ways to share a chord that respect the hands already known.
func (c *chord) cuts() []cut {
	var knownLeft, knownRight cut
	for k, n := range c.notes {
		switch n.Hand {
		case score.LeftHand:
			knownLeft |= 1 << k
		case score.RightHand:
			knownRight |= 1 << k
		case score.UnknownHand:
		}
	}
	cuts := make([]cut, len(c.notes)+1)
	for k := range cuts {
		cuts[k] = (1<<k-1)&^knownRight | knownLeft
	}
	return slices.Compact(cuts)
}

// choice is a reading's cut of one chord, linked to its cut of the one before.
type choice struct {
	cost   float64
	parent int32
	lower  cut
}

// search returns the cheapest cut of each chord. Fitting the weights needs a
// bias for or against the true cuts; otherwise bias is nil.
func search(chords []chord, w *Weights, bias func(chord int, lower cut) float64) []cut {
	beam, next := []reading{{}}, []reading(nil)
	trail := make([][]choice, len(chords))
	var options []choice
	for i := range chords {
		c := &chords[i]
		options = options[:0]
		for _, lower := range c.cuts() {
			shared := c.share(lower)
			alone := bill{weights: w}
			alone.chord(c, &shared)
			if bias != nil {
				alone.cost += bias(i, lower)
			}
			for parent := range beam {
				b := alone
				b.sequel(&beam[parent], c, &shared)
				options = append(options, choice{beam[parent].cost + b.cost, int32(parent), lower})
			}
		}
		slices.SortFunc(options, func(a, b choice) int { return cmp.Compare(a.cost, b.cost) })
		next, trail[i] = next[:0], make([]choice, 0, beamWidth)
		for _, o := range options {
			r := beam[o.parent].then(c, o.lower)
			r.cost = o.cost
			if !r.among(next) {
				next, trail[i] = append(next, r), append(trail[i], o)
			}
			if len(next) == beamWidth {
				break
			}
		}
		beam, next = next, beam
	}
	cuts := make([]cut, len(chords))
	for i, at := len(chords)-1, int32(0); i >= 0; i-- {
		cuts[i], at = trail[i][at].lower, trail[i][at].parent
	}
	return cuts
}
