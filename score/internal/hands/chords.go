package hands

import (
	"cmp"
	"math"
	"slices"

	"vid2score/score"
)

const (
	together      = 0.04 // seconds within which a player's chord is struck
	maxChordNotes = 20   // twice the fingers; larger clusters are taken in parts
	memory        = 64   // notes that a reading remembers: the bits in a word
	shortest      = 0.03 // seconds; lengths below this say nothing more
)

type note struct {
	score.Note
	source    int
	pitch     float64
	logLength float64
	held      []link // earlier notes that still sound
	echo      link   // the last note of the same pitch

	// The other notes, whoever plays them: with this one, within a moment, and within a phrase.
	sounding, figure, phrase extent
	height                   float64 // semitones over the mean pitch of the passage
	rank                     float64 // the share of the figure's notes that are lower
}

// link points from a note to one in an earlier chord.
type link struct {
	back     int     // notes between it and this chord
	rise     float64 // semitones from it to this note
	strength float64 // 0 to 1
}

// extent is how far some notes reach from a note, in semitones.
type extent struct{ below, above float64 }

func (e *extent) include(rise float64) { e.below, e.above = max(e.below, -rise), max(e.above, rise) }

type chord struct {
	start       float64
	usualLength float64 // the mean logLength of the passage
	notes       []note  // from low to high
}

func chordsOf(played []score.Note) []chord {
	notes := make([]note, len(played))
	for i, n := range played {
		notes[i] = note{Note: n, source: i, pitch: float64(n.Pitch), logLength: math.Log2(max(n.End-n.Start, shortest))}
	}
	slices.SortStableFunc(notes, func(a, b note) int { return cmp.Compare(a.Start, b.Start) })
	var chords []chord
	for first := 0; first < len(notes); {
		end := first + 1
		for end < min(len(notes), first+maxChordNotes) && notes[end].Start-notes[first].Start < together {
			end++
		}
		c := chord{start: notes[first].Start, notes: notes[first:end]}
		slices.SortStableFunc(c.notes, func(a, b note) int { return cmp.Compare(a.Pitch, b.Pitch) })
		for k := range c.notes {
			c.notes[k].linkTo(notes[max(first-memory, 0):first])
		}
		chords, first = append(chords, c), end
	}
	first := 0
	for i := range chords {
		c := &chords[i]
		passage := notes[max(first-memory, 0):min(first+memory, len(notes))]
		var pitch float64
		for k := range passage {
			pitch += passage[k].pitch / float64(len(passage))
			c.usualLength += passage[k].logLength / float64(len(passage))
		}
		for k := range c.notes {
			c.notes[k].height = c.notes[k].pitch - pitch
			c.notes[k].survey(passage)
		}
		first += len(c.notes)
	}
	return chords
}

func (n *note) linkTo(earlier []note) {
	for i := range earlier {
		e := &earlier[i]
		l := link{back: len(earlier) - 1 - i, rise: n.pitch - e.pitch}
		l.strength = overlap(n.Note, e.Note)
		if l.strength > 0 {
			n.held = append(n.held, l)
		}
		if e.Pitch == n.Pitch {
			l.strength = fade(n.Start-e.Start, phrase)
			n.echo = l
		}
	}
}

// overlap is 1 for notes that sound together for most of the shorter one, and
// 0 for those that at most touch, as in legato.
func overlap(a, b score.Note) float64 {
	both := min(a.End, b.End) - max(a.Start, b.Start)
	return ramp(both/max(min(a.End-a.Start, b.End-b.Start), shortest), 0.25, 0.75)
}

func (n *note) survey(around []note) {
	lower, near := 0.0, 1.0
	for i := range around {
		o := &around[i]
		gap, rise := max(o.Start-n.End, n.Start-o.End), o.pitch-n.pitch
		if gap < phrase {
			n.phrase.include(rise)
		}
		if gap < moment {
			n.figure.include(rise)
			lower, near = lower+ramp(-rise, -1, 1), near+1
		}
		if gap < 0 && overlap(n.Note, o.Note) > 0.5 {
			n.sounding.include(rise)
		}
	}
	n.rank = lower / near
}
