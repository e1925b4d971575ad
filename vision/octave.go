package vision

import (
	"fmt"
	"slices"

	"vid2score/calibrate"
	"vid2score/score"
)

func octaveWarning(p calibrate.Profile) string {
	return fmt.Sprintf("the picture does not settle the octave, so the keys were taken as %v; if that is wrong, give the right range with --keys", rangeOf(p))
}

// SettleOctave moves a reading whose octave was guessed up by some octaves, or
// by none, and withdraws the warning. It reports false, and changes nothing,
// where the picture was sure or a note would leave the piano.
func (r *Reading) SettleOctave(octaves int) bool {
	by, p := 12*octaves, &r.Profile
	offThePiano := func(n score.Note) bool { return n.Pitch+by < score.LowestKey || n.Pitch+by > score.HighestKey }
	if !p.OctaveGuessed || by != 0 && slices.ContainsFunc(r.Performance.Notes, offThePiano) {
		return false
	}
	r.Warnings = slices.DeleteFunc(r.Warnings, func(w string) bool { return w == octaveWarning(*p) })
	p.LowestKey, p.HighestKey, p.Lanes, p.OctaveGuessed = p.LowestKey+by, p.HighestKey+by, slices.Clone(p.Lanes), false
	transpose(r.Performance.Notes, p.Lanes, by)
	for _, page := range r.roll {
		transpose(page.notes, page.lanes, by)
	}
	return true
}

func transpose(notes []score.Note, lanes []calibrate.Lane, semitones int) {
	for i := range notes {
		notes[i].Pitch += semitones
	}
	for i := range lanes {
		lanes[i].Key += semitones
	}
}
