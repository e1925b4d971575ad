// Package training reads the scores and performances that the notation's
// weights are fitted on, and plays the scores. docs/weights.md gives the format.
package training

import (
	"hash/fnv"

	"vid2score/score"
)

// Style is the kind of music. The styles come in very different amounts, so a
// fit gives each its own share.
type Style string

// A Song is the piano part of an art song, and often has no tune.
const (
	Pop       Style = "pop"
	Classical Style = "classical"
	Song      Style = "song"
)

// Work names a score or a recording.
type Work struct {
	Name  string
	Style Style
}

// HeldOut reports whether a work is among the one in five that a trial fit
// leaves out to be measured on.
func (w Work) HeldOut() bool { return w.Seed()%5 == 0 }

// Seed returns a number that depends on the name alone, so that a work is
// played alike whatever else is in the data.
func (w Work) Seed() uint64 {
	h := fnv.New64a()
	h.Write([]byte(w.Name))
	return h.Sum64() >> 8
}

// Score is a piece as it was engraved, with its repeats played out.
type Score struct {
	Work
	Bars   []Bar
	Notes  []Note  // in order of On
	Tempos []Tempo // empty where the score states none
}

// Bar is a bar of a score. The first may be a pickup, and others may be short.
type Bar struct {
	Start, Length score.Ticks
	Metre         score.Metre
	Fifths        int
}

// Note is a written note, with its ties joined.
type Note struct {
	On, Length       score.Ticks
	Pitch            int
	Hand             score.Hand // the engraver's staff
	Name             string     // such as "Eb"
	Staccato, Rolled bool
}

// Tempo is a metronome mark in quarter notes a minute.
type Tempo struct {
	At  score.Ticks
	BPM float64
}

// Recording is a pianist's performance, with no hands, and its marked beats.
type Recording struct {
	Work
	score.Performance
	Beats  []Beat
	Metres []MetreAt
	Keys   []KeyAt
}

// Beat is a beat as it was marked: in compound time, the dotted note.
type Beat struct {
	Seconds  float64
	Downbeat bool
}

// MetreAt is a time signature and the moment from which it holds.
type MetreAt struct {
	Seconds float64
	Metre   score.Metre
}

// KeyAt is a key signature and the moment from which it holds.
type KeyAt struct {
	Seconds float64
	Fifths  int
}
