// Package voices shares each hand's notes among voices, so that no voice has
// two notes at once unless they are a chord. A single line stays in voice 0.
package voices

import (
	"cmp"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// Most is the number of voices that a staff can hold.
const Most = 4

// Assign sets each note's Voice. Where a hand would need more than Most voices,
// it shortens inner notes until they fit.
func Assign(bars []score.Bar, notes []piece.Note) {
	var hands [2][]*piece.Note
	for i := range notes {
		staff := notes[i].Hand.Staff()
		hands[staff] = append(hands[staff], &notes[i])
	}
	for _, hand := range hands {
		chords, graces := chordsOf(hand)
		chords = thin(chords)
		for i, voice := range search(bars, chords) {
			for _, n := range chords[i].notes {
				n.Voice, n.Length = voice, chords[i].end-n.On
			}
		}
		attachGraces(graces, chords)
	}
}

// chord is the notes that share a stem.
type chord struct {
	on, end score.Ticks
	notes   []*piece.Note // from low to high
}

func (c *chord) low() int  { return c.notes[0].Pitch.MIDI }
func (c *chord) high() int { return c.notes[len(c.notes)-1].Pitch.MIDI }

// height is the middle of the chord, in semitones.
func (c *chord) height() float64 { return float64(c.low()+c.high()) / 2 }

// chordsOf groups notes of one place and length. A pitch that is doubled goes
// into a second chord, as a unison of two voices.
func chordsOf(notes []*piece.Note) (chords []*chord, graces []*piece.Note) {
	first := 0 // of the chords at the current place
	for _, n := range notes {
		if n.Grace {
			graces = append(graces, n)
			continue
		}
		if first < len(chords) && chords[first].on != n.On {
			first = len(chords)
		}
		i := slices.IndexFunc(chords[first:], func(c *chord) bool { return c.end == n.End() && c.high() != n.Pitch.MIDI })
		if i < 0 && len(chords)-first < 2*Most {
			chords = append(chords, &chord{on: n.On, end: n.End()})
		}
		if i < 0 {
			i = len(chords) - first - 1
		}
		c := chords[first+i]
		c.notes, c.end = append(c.notes, n), min(c.end, n.End())
	}
	return chords, graces
}

// thin makes room for each chord that would be one voice too many: it joins a
// chord that starts with it, or else cuts short the inner one that ends first.
func thin(chords []*chord) []*chord {
	var kept, sounding []*chord
	for _, c := range chords {
		sounding = slices.DeleteFunc(sounding, func(s *chord) bool { return s.end <= c.on })
		if len(sounding) == Most {
			if last := kept[len(kept)-1]; last.on == c.on {
				last.end, last.notes = min(last.end, c.end), append(last.notes, c.notes...)
				slices.SortStableFunc(last.notes, func(a, b *piece.Note) int { return cmp.Compare(a.Pitch.MIDI, b.Pitch.MIDI) })
				continue
			}
			slices.SortStableFunc(sounding, func(a, b *chord) int { return cmp.Compare(a.height(), b.height()) })
			cut := slices.MinFunc(sounding[1:Most-1], func(a, b *chord) int { return cmp.Compare(a.end, b.end) })
			cut.end = c.on
			sounding = slices.DeleteFunc(sounding, func(s *chord) bool { return s == cut })
		}
		kept, sounding = append(kept, c), append(sounding, c)
	}
	return kept
}

// attachGraces puts the grace notes of each place in the voice of the chord
// that is nearest to them.
func attachGraces(graces []*piece.Note, chords []*chord) {
	for len(graces) > 0 {
		count, sum := 0, 0
		for ; count < len(graces) && graces[count].On == graces[0].On; count++ {
			sum += graces[count].Pitch.MIDI
		}
		for chords[0].on < graces[0].On {
			chords = chords[1:]
		}
		main := chords[0]
		for _, c := range chords {
			if c.on == main.on && c.distance(sum/count) < main.distance(sum/count) {
				main = c
			} else if c.on != main.on {
				break
			}
		}
		for _, g := range graces[:count] {
			g.Voice = main.notes[0].Voice
		}
		graces = graces[count:]
	}
}

// distance returns the semitones between a pitch and the chord's range.
func (c *chord) distance(pitch int) int { return max(c.low()-pitch, pitch-c.high(), 0) }
