// Package onset gathers notes into the moments at which keys are struck, and
// describes what makes each moment sound accented.
package onset

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"vid2score/score"
)

const (
	// chordGap is the longest wait, in seconds, between two notes of a chord.
	// Scales and trills are never this fast.
	chordGap = 0.035
	// chordSpread is the longest time, in seconds, that a chord takes to sound.
	chordSpread = 0.08
	// together is how soon, in seconds, a note must follow a chord's first to
	// tell its time. A rolled chord starts on the beat.
	together = 0.022
)

// Onset is a note or chord.
type Onset struct {
	Time  float64      // seconds: the median start of the notes that come together
	Notes []score.Note // from low to high
	Cues  Cues

	hands [2]touch // by staff
	tonic int      // the pitch class of the major key round it
}

// Group returns a performance's onsets, in strictly rising order of time.
func Group(p score.Performance) []Onset {
	notes := slices.Clone(p.Notes)
	slices.SortStableFunc(notes, func(a, b score.Note) int { return cmp.Compare(a.Start, b.Start) })
	onsets := make([]Onset, 0, len(notes))
	for len(notes) > 0 {
		size := 1
		for size < len(notes) && joins(notes[:size], notes[size]) {
			size++
		}
		chord := notes[:size]
		prompt := sort.Search(size, func(i int) bool { return chord[i].Start > chord[0].Start+together })
		time := (chord[prompt/2].Start + chord[(prompt-1)/2].Start) / 2
		slices.SortStableFunc(chord, func(a, b score.Note) int { return a.Pitch - b.Pitch })
		onsets = append(onsets, Onset{Time: time, Notes: chord})
		notes = notes[size:]
	}
	describe(onsets, p.Pedal)
	return onsets
}

func joins(chord []score.Note, n score.Note) bool {
	gap := n.Start - chord[len(chord)-1].Start
	return gap < chordGap/4 && n.Start-chord[0].Start < 2*chordSpread ||
		gap < chordGap && n.Start-chord[0].Start < chordSpread ||
		gap == 0
}

// Times returns the moment of each onset.
func Times(onsets []Onset) []float64 {
	times := make([]float64, len(onsets))
	for i := range onsets {
		times[i] = onsets[i].Time
	}
	return times
}

// Nearest returns the index of the onset closest to a moment.
func Nearest(onsets []Onset, t float64) int {
	i := sort.Search(len(onsets)-1, func(i int) bool { return onsets[i].Time >= t })
	if i > 0 && math.Abs(onsets[i-1].Time-t) < math.Abs(onsets[i].Time-t) {
		return i - 1
	}
	return i
}

// Part is what one hand does at an onset. It is zero if the hand does not play.
type Part struct {
	Notes int
	Pitch int     // the outer note: the left hand's lowest, the right hand's highest
	Held  float64 // the logarithm of that note's seconds
}

// Part returns what the hand of a staff does.
func (o *Onset) Part(staff int) Part {
	t := &o.hands[staff]
	return Part{t.count, t.pitch, t.logHeld}
}

// Likeness says how alike two onsets are, each figure from 0 to 1.
type Likeness struct {
	Texture float64 // the same hands play as many notes, for as long
	Shape   float64 // the hands arrive and leave by the same motions
	Pitch   float64 // the outer notes are the same
}

// Like compares two onsets.
func (o *Onset) Like(other *Onset) Likeness {
	var like Likeness
	for h := range o.hands {
		a, b := &o.hands[h], &other.hands[h]
		if a.count == 0 || b.count == 0 {
			continue
		}
		share := 2 / float64(o.handCount()+other.handCount())
		like.Texture += share * (OneIf(a.count == b.count) + OneIf(math.Abs(a.logHeld-b.logHeld) < sameLength)) / 2
		like.Shape += share * (OneIf(a.in == b.in) + OneIf(a.out == b.out)) / 2
		like.Pitch += share * OneIf(a.pitch == b.pitch)
	}
	return like
}

// sameLength is the logarithm of a ratio that is more than early release
// explains and less than a dot adds.
const sameLength = 0.25

func (o *Onset) handCount() int { return min(o.hands[0].count, 1) + min(o.hands[1].count, 1) }

// OneIf turns a condition into a feature: 1 or 0.
func OneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}
