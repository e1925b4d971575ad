// Package derive makes new music from a score: a program that captures it, or a variation.
package derive

import (
	"cmp"
	"slices"

	"vid2score/internal/salzella"
	"vid2score/score"
)

// Piece is a score's harmony and notes, in written time and played order.
type Piece struct {
	*score.Score
	Surface salzella.Surface
	Hands   [2][]salzella.Note // by staff, in order of place and pitch, with no grace notes
}

// Analyse takes a piano score that has chord symbols and no repeat signs.
func Analyse(s *score.Score) Piece {
	p := Piece{Score: s, Surface: surfaceOf(s.Bars)}
	for staff := range p.Hands {
		p.Hands[staff] = notesOf(s, staff)
	}
	return p
}

// Length returns the place at which the last bar ends.
func (p Piece) Length() score.Ticks { return p.Surface[len(p.Surface)-1].To }

// Tune returns the top line of the right hand, or of the left where that plays alone.
func (p Piece) Tune() []salzella.Note {
	if len(p.Hands[0]) == 0 {
		return topLine(p.Hands[1])
	}
	return topLine(p.Hands[0])
}

// Swung returns where a written place is played, if the first eighth of a quarter takes a share of it. Triplets stay.
func (p Piece) Swung(at score.Ticks, share float64) score.Ticks {
	i, _ := slices.BinarySearchFunc(p.Bars, at+1, func(bar score.Bar, at score.Ticks) int { return cmp.Compare(bar.Start, at) })
	bar := &p.Bars[max(i-1, 0)]
	into := (at - bar.Start + bar.Metre.BarLength() - bar.Length) % score.Quarter
	if into%(score.Quarter/8) != 0 {
		return at
	}
	return at + score.Ticks((2*share-1)*float64(min(into, score.Quarter-into)))
}

// metres gives a pickup a short metre of its own.
func (p Piece) metres() (metres []score.StatedMetre) {
	for _, bar := range p.Bars {
		m := bar.Metre
		for bar.Length%(score.Whole/score.Ticks(m.Unit)) != 0 {
			m.Unit *= 2
		}
		m.Beats = int(bar.Length * score.Ticks(m.Unit) / score.Whole)
		if len(metres) == 0 || metres[len(metres)-1].Metre != m {
			metres = append(metres, score.StatedMetre{At: bar.Start, Metre: m})
		}
	}
	return metres
}

func notesOf(s *score.Score, staff int) (notes []salzella.Note) {
	index := map[int]int{} // by Source
	for i := range s.Bars {
		for _, voice := range s.Bars[i].Voices(staff) {
			at := s.Bars[i].Start
			for _, e := range voice {
				for _, head := range e.Heads {
					if head.TieStop {
						notes[index[head.Source]].Length += e.Length()
					} else if !e.Grace {
						index[head.Source] = len(notes)
						notes = append(notes, salzella.Note{On: at, Length: e.Length(), Pitch: head.Pitch.MIDI})
					}
				}
				at += e.Length()
			}
		}
	}
	slices.SortStableFunc(notes, func(a, b salzella.Note) int { return cmp.Or(cmp.Compare(a.On, b.On), a.Pitch-b.Pitch) })
	return notes
}

// In returns those of some notes, which are in order, that start in a bar.
func In(bar *score.Bar, notes []salzella.Note) []salzella.Note {
	from := func(at score.Ticks) int {
		i, _ := slices.BinarySearchFunc(notes, at, func(n salzella.Note, at score.Ticks) int { return cmp.Compare(n.On, at) })
		return i
	}
	return notes[from(bar.Start):from(bar.Start+bar.Length)]
}

// topLine returns the highest note of each chord, up to the next at most.
func topLine(notes []salzella.Note) (line []salzella.Note) {
	for i, n := range notes {
		if i+1 == len(notes) {
			line = append(line, n)
		} else if next := notes[i+1].On; next > n.On {
			n.Length = min(n.Length, next-n.On)
			line = append(line, n)
		}
	}
	return line
}
