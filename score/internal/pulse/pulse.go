// Package pulse finds the tempo, metre, pickup and bar lines of timed notes.
//
// Package beat follows a few likely pulses through the notes. Package metre
// then searches each pulse, in each note value, for the best path of bars. The
// best of those readings is written down, and its close rivals are named.
package pulse

import (
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/pulse/onset"
)

// Hints are what the user knows. The zero value detects everything.
type Hints struct {
	BPM      float64 // quarter notes a minute, as a guide
	Metre    score.Metre
	Pickup   *score.Ticks // length of the first bar, from the first note; 0 for a full bar
	BarLines []BarLine    // in order
}

// BarLine is one that a user placed, on the pulse nearest to a moment. A Metre,
// if it has one, holds from there on.
type BarLine struct {
	Seconds float64
	Metre   score.Metre
}

// Find returns the beat and bar lines of a performance whose hands are assigned.
func Find(p score.Performance, h Hints) piece.Grid { return fitted().Listen(p, h).Grid() }

// music is all that is known before the beat is.
type music struct {
	Hints
	model  *Model
	onsets []onset.Onset
	times  []float64
	// The onsets include the first and the last of the piece.
	opens, closes bool
	drawn         []float64 // the moments of a video's bar lines, in order
	file          *fileGrid // set if the notes lie on the grid of a MIDI file
}

func (m *Model) newMusic(p score.Performance, h Hints) *music {
	onsets := onset.Group(p)
	return &music{Hints: h, model: m, onsets: onsets, times: onset.Times(onsets), opens: true, closes: true, drawn: slices.Sorted(slices.Values(p.BarLines))}
}

// Hearing is a performance and its likely pulses: the slow half of the work,
// which does not depend on the costs of bars.
type Hearing struct {
	all, sure *music // a reader's doubtful notes must have bars, but get no say in them
	pulses    []*heardPulse
}

// leastConfidence is where a note from a video is more likely false than true.
const leastConfidence = 0.5

// Listen finds the likely pulses of a performance.
func (m *Model) Listen(p score.Performance, h Hints) Hearing {
	if len(p.Notes) == 0 {
		p.Notes = []score.Note{{}}
	}
	all := m.newMusic(p, h)
	sure := all
	notes := slices.DeleteFunc(slices.Clone(p.Notes), func(n score.Note) bool { return n.Confidence > 0 && n.Confidence < leastConfidence })
	if len(notes) < len(p.Notes) && 2*len(notes) >= len(p.Notes) && h.Pickup == nil {
		p.Notes = notes
		sure = m.newMusic(p, h)
	}
	sure.file = onFileGrid(p.Stated, sure.times)
	return Hearing{all, sure, sure.likelyPulses()}
}

// Grid chooses among the pulses, and writes the bars.
func (h Hearing) Grid() piece.Grid {
	m := h.sure
	if b, ok := m.asFileStates(); ok {
		return h.all.layOut(b)
	}
	var readings []reading
	for _, p := range h.pulses {
		readings = append(readings, m.readings(p)...)
	}
	if len(readings) == 0 || len(m.times) == 1 {
		return h.all.layOut(m.asHinted())
	}
	best, misfit := m.choose(readings)
	b := m.barring(best)
	grid := h.all.layOut(b)
	grid.Misfit = misfit
	grid.RunnerUp, grid.OtherTempo = m.otherMetre(best, readings), m.otherTempo(best, readings, grid.Bars[0].Tempo)
	best.markDoubts(&grid)
	return grid
}
