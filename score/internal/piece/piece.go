// Package piece holds what the notation stages hand to each other between a
// Performance and a Score.
package piece

import (
	"sort"

	"vid2score/score"
)

// Grid is the beat and the bar lines that were found in a performance.
type Grid struct {
	// Bars have Start, Length, Metre, Tempo and any tempo words and doubts, and no notes.
	// They cover every onset; the stages that follow add bars for notes that
	// ring on and drop empty ones from the end.
	Bars   []score.Bar
	Timing score.Timing
	// Jitter is the typical distance, in seconds, of an onset from its place
	// on Timing: a few milliseconds from a sequencer, tens from a player.
	Jitter     float64
	Swing      bool
	Fixed      bool          // the bars were stated, so empty ones stay
	Fermatas   []score.Ticks // onsets at which the beat was held
	RunnerUp   score.Metre
	OtherTempo float64 // see score.Score
	Misfit     *score.TempoMisfit
}

// BarAt returns the index of the bar that holds a place, or of the nearest one.
func BarAt(bars []score.Bar, at score.Ticks) int {
	return max(sort.Search(len(bars), func(i int) bool { return bars[i].Start > at })-1, 0)
}

// Note is a note in written time. Stages keep notes ordered by On, then pitch.
type Note struct {
	Source     int // index into the performance's notes
	Pitch      score.Pitch
	Hand       score.Hand
	On, Length score.Ticks // a grace note has the On of its main note and no Length
	Velocity   int
	Grace      bool
	Rolled     bool
	Staccato   bool
	Trill      int     // semitones up to the other note of a trill, or 0
	Voice      int     // within the hand: 0 is the top one, 1 the bottom one, 2 and 3 lie between
	Misfit     float64 // seconds between the onset as played and as written
}

// End returns the place at which the note stops.
func (n Note) End() score.Ticks { return n.On + n.Length }
