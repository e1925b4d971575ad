package musicxml

import (
	"vid2score/internal/format/printed"
	"vid2score/score"
)

// Heights are in steps from the middle line of the staff.
const (
	// restClearance keeps a rest off the middle line and off the heads beside it.
	restClearance = 4
	// furthestRest stops a rest from following a high note out of its staff's sight.
	furthestRest = 10
)

// middleLines holds the degree of each clef's middle line: B4 and D3.
var middleLines = map[score.Clef]int{score.Treble: 34, score.Bass: 22}

// staffState is the clef and octave line in force.
type staffState struct {
	clef    score.Clef
	octaves int
}

// at returns the state at a place in a bar that opens with s.
func (s staffState) at(bar *score.Bar, staff int, place score.Ticks) staffState {
	for _, c := range bar.Clefs[staff] {
		if c.At <= place {
			s.clef = c.Clef
		}
	}
	for _, o := range bar.Octaves[staff] {
		if o.At <= place {
			s.octaves = o.Octaves
		}
	}
	return s
}

// restPosition moves a rest of voice v away from the other voices, since
// MuseScore 3 prints it on top of them. It returns nil for the usual place.
func (w *writer) restPosition(bar *score.Bar, staff, v int, rest printed.Placed) *pitch {
	others := printed.During(bar, staff, v, rest)
	if len(others) == 0 {
		return nil
	}
	outward := 1
	if printed.Side(bar.Voices(staff), v) == score.StemDown {
		outward = -1
	}
	state := w.states[staff].at(bar, staff, rest.At)
	middle, height := middleLines[state.clef], 0
	if printed.SoundsLower(w.score.Part) {
		middle -= 7
	}
	for _, e := range others {
		// A note that starts later does not share the rest's column.
		for i := 0; i < len(e.Heads) && e.At <= rest.At; i++ {
			height = max(height, outward*(e.Heads[i].Pitch.Degree()-7*state.octaves-middle))
		}
	}
	// An even height keeps half and whole rests on a line.
	degree := middle + outward*min(height+height%2+restClearance, furthestRest)
	return &pitch{Step: string("CDEFGAB"[degree%7]), Octave: degree / 7}
}
