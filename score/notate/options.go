// Package notate turns timed notes into a score: hands, beat and metre,
// quantising, key and spelling, voices, then bars.
package notate

import "vid2score/score"

// Options override what would be detected. The zero value detects everything.
// Where there are several pieces, Pickup is the first one's and the rest hold for all.
type Options struct {
	BPM    float64      // quarter notes a minute, as a guide: the exact tempo is found near it
	Metre  score.Metre  // the time signature
	Key    *score.Key   // one key for the whole piece
	Pickup *score.Ticks // length of the first bar, from the first note; 0 for a full bar
	Chords bool         // add chord symbols
	Page   Page         `json:",omitzero"` // absent from what earlier releases stored
	// Barring is a pointer so that Options can be compared.
	Barring *Barring `json:",omitempty"`
	// Parts gives each of Performance.Parts its own staves, as one piece with no repeat
	// signs. Otherwise they are merged into a piano part, and drums are left out.
	Parts bool `json:",omitempty"`
}

// Page says how the music that was found is arranged and printed. The zero
// value writes every note out, in played order, on a grand staff.
type Page struct {
	// Editorial writes as an editor would: repeat and trill signs, slurs, hairpins,
	// "sim." for constant triplets, and one staff for a lone melody.
	Editorial bool
	NoRepeats bool // leaves the repeat signs out of that

	Transpose   int        // semitones
	TransposeTo *score.Key // the opening key signature to move to, in place of Transpose
	Simplify    bool       // the melody over an easy left hand
	Hand        score.Hand // the only one to write, if any
	Fingering   bool

	Names     score.NoteNames
	Paper     score.Paper
	StaffSize float64 // as in score.Layout
}
