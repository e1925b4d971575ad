// Package metre chooses the beat, the time signature and the downbeat together,
// for onsets whose places on an even grid are known. Each reading is scored as
// a weighted sum of features, in log odds.
package metre

import (
	"slices"

	"vid2score/score"
)

// Common is the metres that are found without a hint.
var Common = [...]score.Metre{
	{Beats: 4, Unit: 4}, {Beats: 2, Unit: 4}, {Beats: 3, Unit: 4},
	{Beats: 6, Unit: 8}, {Beats: 3, Unit: 8}, {Beats: 9, Unit: 8}, {Beats: 12, Unit: 8},
}

// Odd is the metres that are found without a hint only in strict time, and only
// when they fit far better than any common one.
var Odd = [...]score.Metre{{Beats: 5, Unit: 4}, {Beats: 5, Unit: 8}, {Beats: 7, Unit: 8}}

// Reading is one way to bar a piece.
type Reading struct {
	Metre    score.Metre
	Beat     int // places in a beat
	Downbeat int // the place of a bar line
	Score    float64
}

// Counts returns the number of beats in a bar.
func Counts(m score.Metre) int { return int(m.BarLength() / m.Beat()) }

// Bar returns the number of places in a bar.
func (r Reading) Bar() int { return r.Beat * Counts(r.Metre) }

// Quarter returns the number of places in a quarter note.
func (r Reading) Quarter() float64 {
	return float64(r.Beat) * float64(score.Quarter) / float64(r.Metre.Beat())
}

// Splits returns the number of parts into which each level of a metre divides,
// from the bar down to the beat's first division: 2, 2, 3 for 12/8.
func Splits(m score.Metre) []int {
	var splits []int
	for left, parts := Counts(m), 2; left > 1; {
		if left%parts == 0 {
			splits, left = append(splits, parts), left/parts
		} else {
			parts++
		}
	}
	if m.Compound() {
		return append(splits, 3)
	}
	return append(splits, 2)
}

// Readings scores a metre with a beat of so many places, at every downbeat
// that the onsets allow.
func (e *Evidence) Readings(m score.Metre, beat int) []Reading {
	var readings []Reading
	for _, phase := range e.beatPhases(beat) {
		for count := range Counts(m) {
			r := Reading{Metre: m, Beat: beat, Downbeat: phase + count*beat}
			r.Score = e.Score(r)
			readings = append(readings, r)
		}
	}
	return readings
}

// Score returns the log odds of a reading, up to a constant.
func (e *Evidence) Score(r Reading) float64 {
	f := e.Features(r)
	return f.score()
}

// beatPhases returns the places in a beat on which enough onsets fall for the
// beat to start there.
func (e *Evidence) beatPhases(beat int) []int {
	// Even in ragtime, the beats get this share of the onsets of the busiest offbeat.
	const leastShare = 0.4
	cells, most := e.fold(beat), 0.0
	for _, c := range cells {
		most = max(most, c.onsets)
	}
	var phases []int
	for phase, c := range cells {
		if c.onsets >= leastShare*most {
			phases = append(phases, phase)
		}
	}
	slices.Sort(phases)
	return phases
}

// Mod returns the remainder of a by b, from 0 up to b.
func Mod[T ~int | ~int64](a, b T) T { return (a%b + b) % b }

// beatLengths are the places that a beat may last, where a lattice's unit is 72
// of them: the unit's plain divisions and its plain multiples.
var beatLengths = []int{
	6, 9, 12, 18, 24, 36, 48, 54, 72, 96, 108, 144, 216, 288, 432, 576, 648, 864, 1152, 1296, 1728, 2304, 2592, 3456, 5184, 6912,
}

// Beats returns the lengths of beat that make a quarter note last from shortest
// to longest seconds.
func (e *Evidence) Beats(m score.Metre, shortest, longest float64) []int {
	return slices.DeleteFunc(slices.Clone(beatLengths), func(beat int) bool {
		quarter := Reading{Metre: m, Beat: beat}.Quarter() * e.seconds
		return quarter < shortest || quarter > longest
	})
}

// ShortestQuarter and LongestQuarter, in seconds, bound the tempos that are
// found without a hint: 300 to 30 a minute.
const (
	ShortestQuarter = 0.2
	LongestQuarter  = 2.0
)
