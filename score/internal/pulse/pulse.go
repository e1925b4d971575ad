// Package pulse finds the tempo, metre, pickup and bar lines of timed notes.
//
// Most input comes from a sequencer, so that its onsets lie on a lattice or on
// the file's own tempo map, and only the metre is left to choose. Where the
// tempo moves, the beat is followed from onset to onset.
package pulse

import (
	"vid2score/score"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/pulse/lattice"
	"vid2score/score/internal/pulse/onset"
)

// Hints are what the user knows. The zero value detects everything.
type Hints struct {
	BPM    float64 // quarter notes a minute, as a guide
	Metre  score.Metre
	Pickup *score.Ticks // length of the first bar, from the first note; 0 for a full bar
}

// Find returns the beat and bar lines of a performance whose hands are assigned.
func Find(p score.Performance, h Hints) piece.Grid {
	if len(p.Notes) == 0 {
		p.Notes = []score.Note{{}}
	}
	m := music{Hints: h, onsets: onset.Group(p), lines: p.BarLines}
	m.times = onset.Times(m.onsets)
	return m.layOut(m.find(p.Stated))
}

// music is all that is known before the beat is.
type music struct {
	Hints
	onsets []onset.Onset
	times  []float64
	lines  []float64
}

// count is the beat that was found, before it is cut into bars.
type count struct {
	timing   score.Timing // tick 0 is some bar line
	metre    score.Metre
	changes  []score.StatedMetre // later metres, each from a bar line
	runnerUp score.Metre
	jitter   float64
	swing    bool
	played   bool // the tempo moves all the time, so that only large changes are marked
	fermatas []score.Ticks
}

func (m music) find(stated score.Stated) count {
	if c, ok := m.asStated(stated); ok {
		return c
	}
	l := lattice.Find(m.times)
	if l.From == 0 && l.To == len(m.times) && convincing(l) {
		if c, ok := m.steady(l); ok {
			return c
		}
	}
	if c, ok := m.sequenced(l); ok {
		return c
	}
	return m.played()
}

// part returns the music of the onsets that a lattice fits.
func (m music) part(l lattice.Lattice) music {
	m.onsets, m.times = m.onsets[l.From:l.To], m.times[l.From:l.To]
	if l.From > 0 {
		m.Pickup = nil
	}
	return m
}
