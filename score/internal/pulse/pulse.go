// Package pulse finds the tempo, metre, pickup and bar lines of timed notes.
//
// Most input comes from a sequencer, so that its onsets lie on a lattice or on
// the file's own tempo map, and only the metre is left to choose. Where the
// tempo moves, the beat is followed from onset to onset.
package pulse

import (
	"math"
	"slices"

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
	all := newMusic(p, h)
	// A reader's doubtful notes must have bars, but get no say in them.
	sure := slices.DeleteFunc(slices.Clone(p.Notes), func(n score.Note) bool { return n.Confidence > 0 && n.Confidence < leastConfidence })
	if len(sure) == len(p.Notes) || 2*len(sure) < len(p.Notes) || h.Pickup != nil {
		return all.layOut(all.find(p.Stated))
	}
	p.Notes = sure
	return all.layOut(newMusic(p, h).find(p.Stated))
}

// leastConfidence is where a note from a video is more likely false than true.
const leastConfidence = 0.5

func newMusic(p score.Performance, h Hints) music {
	onsets := onset.Group(p)
	return music{Hints: h, onsets: onsets, times: onset.Times(onsets), lines: p.BarLines}
}

// music is all that is known before the beat is.
type music struct {
	Hints
	onsets  []onset.Onset
	times   []float64
	lines   []float64
	passage bool // the onsets are from the middle of the piece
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
	c, ok := m.sequenced(lattice.Find(m.times))
	if !ok {
		c = m.played()
	}
	if m.inCutTime(c) {
		c.metre = score.Metre{Beats: 2, Unit: 2}
	}
	return c
}

// part returns the music of the onsets from one index up to another.
func (m music) part(from, to int) music {
	m.onsets, m.times = m.onsets[from:to], m.times[from:to]
	if from > 0 {
		m.Pickup, m.passage = nil, true
	}
	return m
}

// inCutTime reports whether 4/4 is quick and plain enough to be counted in two.
func (m music) inCutTime(c count) bool {
	const (
		leastBPM  = 180
		mostFiner = 0.03 // the share of onsets between the eighths
	)
	if m.Metre != (score.Metre{}) || c.metre != commonTime || c.swing || len(c.changes) > 0 || 60/m.usualQuarter(c.timing) < leastBPM {
		return false
	}
	var finer float64
	for _, t := range m.times {
		finer += onset.Is(math.Abs(math.Remainder(2*c.timing.Place(t)/float64(score.Quarter), 1)) > 0.25)
	}
	return finer <= mostFiner*float64(len(m.times))
}
