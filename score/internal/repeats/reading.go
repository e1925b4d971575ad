package repeats

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"vid2score/score"
)

// Two times through are alike within these, which a player's own freedom exceeds.
const (
	tempoTolerance = 1.04 // a ratio
	levelTolerance = 1    // steps between dynamics
)

var levels = strings.Fields("pp p mp mf f ff")

// reading is what a player takes from a bar.
type reading struct {
	music          int // equal for bars with the same signatures, notes and words
	tiedOn, silent bool
	opening, close inForce // after the marks at its start, and at its end
}

// inForce is what earlier marks have set.
type inForce struct {
	tempo   float64
	dynamic string
	pedal   bool
	chord   score.ChordSymbol // at 0
}

func (r *reading) alike(other *reading) bool {
	near := func(a, b inForce) bool {
		steps := slices.Index(levels, a.dynamic) - slices.Index(levels, b.dynamic)
		return max(a.tempo, b.tempo) <= tempoTolerance*min(a.tempo, b.tempo) && max(steps, -steps) <= levelTolerance
	}
	return r.music == other.music && near(r.opening, other.opening) && near(r.close, other.close)
}

func readBars(bars []score.Bar) []reading {
	read, known := make([]reading, len(bars)), map[string]int{}
	var state inForce
	for i := range bars {
		bar, r := &bars[i], &read[i]
		notes := notesOf(bar)
		r.silent = len(notes) == 0
		r.tiedOn = slices.ContainsFunc(notes, func(n note) bool { return n.tiedOn })
		music := fmt.Sprint(bar.Length, bar.Metre, bar.Key.Fifths, notes)
		state.tempo = cmp.Or(bar.Tempo, state.tempo)
		if len(bar.Chords) > 0 && bar.Chords[0].At == 0 {
			state.chord = bar.Chords[0]
		}
		r.opening = state
		for _, m := range bar.Marks {
			state.follow(m)
			if m.At == 0 {
				r.opening = state
			}
			// Going back to the repeat sign says "a tempo" by itself.
			if m.Kind == score.Words && (m.At > 0 || m.Text != "a tempo") {
				music += fmt.Sprint(m)
			}
		}
		for _, chord := range bar.Chords {
			state.chord = score.ChordSymbol{Root: chord.Root, Kind: chord.Kind, Bass: chord.Bass}
		}
		if _, seen := known[music]; !seen {
			known[music] = i
		}
		r.music, r.close = known[music], state
	}
	return read
}

func (f *inForce) follow(m score.Mark) {
	switch m.Kind {
	case score.Dynamic:
		f.dynamic = m.Text
	case score.PedalDown, score.PedalChange, score.PedalUp:
		f.pedal = m.Kind != score.PedalUp
	}
}

// note is a bar's share of a note, whatever its voice, spelling and values. A
// rest under a fermata counts as one with no pitch.
type note struct {
	staff, pitch, trill       int
	from, to                  score.Ticks
	tiedOver, tiedOn          bool
	staccato, rolled, fermata bool
}

func notesOf(bar *score.Bar) []note {
	var notes []note
	for staff := range 2 {
		for _, voice := range bar.Voices(staff) {
			var at score.Ticks
			open := map[int]int{} // by Source
			for _, e := range voice {
				if e.Fermata && len(e.Heads) == 0 {
					notes = append(notes, note{staff: staff, from: at, fermata: true})
				}
				for _, h := range e.Heads {
					if _, continues := open[h.Source]; !continues {
						open[h.Source] = len(notes)
						notes = append(notes, note{staff: staff, pitch: h.Pitch.MIDI, trill: e.Trill, from: at,
							tiedOver: h.TieStop, staccato: e.Staccato, rolled: e.Rolled})
					}
					n := &notes[open[h.Source]]
					n.to, n.tiedOn, n.fermata = at+e.Length(), h.TieStart, n.fermata || e.Fermata
				}
				at += e.Length()
			}
		}
	}
	slices.SortStableFunc(notes, func(a, b note) int {
		return cmp.Or(a.staff-b.staff, cmp.Compare(a.from, b.from), a.pitch-b.pitch, cmp.Compare(a.to, b.to))
	})
	return notes
}
