package hands

import (
	"math/bits"
	"slices"

	"vid2score/score"
)

// Lesson is a piece whose hands are known, for fitting the weights.
type Lesson struct {
	chords []chord
	truth  []cut
	notes  int
}

// NewLesson takes notes that have their true hands.
func NewLesson(notes []score.Note) *Lesson {
	l := &Lesson{chords: chordsOf(withoutHands(notes)), notes: len(notes)}
	for _, c := range l.chords {
		var truth cut
		for k, n := range c.notes {
			truth |= cut(notes[n.source].Hand.Staff()) << k
		}
		l.truth = append(l.truth, truth)
	}
	return l
}

func withoutHands(notes []score.Note) []score.Note {
	notes = slices.Clone(notes)
	for i := range notes {
		notes[i].Hand = score.UnknownHand
	}
	return notes
}

func (l *Lesson) wrongNotes(chord int, lower cut) float64 {
	return float64(bits.OnesCount32(uint32(lower ^ l.truth[chord])))
}

// Accuracy returns the share of notes that some weights give to the right hand of the two.
func (l *Lesson) Accuracy(weights []float64) float64 {
	share := 1.0
	for i, lower := range search(l.chords, (*Weights)(weights), nil) {
		share -= l.wrongNotes(i, lower) / float64(l.notes)
	}
	return share
}

// Amounts itemises the cheapest reading when each wrong note has the given cost.
func (l *Lesson) Amounts(weights []float64, wrong float64) []float64 {
	var r reading
	b := bill{weights: (*Weights)(weights), amounts: new(Weights)}
	for i, lower := range search(l.chords, b.weights, func(i int, lower cut) float64 { return wrong * l.wrongNotes(i, lower) }) {
		c := &l.chords[i]
		shared := c.share(lower)
		b.chord(c, &shared)
		b.sequel(&r, c, &shared)
		r = r.then(c, lower)
	}
	return b.amounts[:]
}
