package align

import (
	"slices"

	"vid2score/internal/sound/track"
	"vid2score/score"
)

const (
	// octaveMargin is how much better than another an octave must fit to need no second test.
	octaveMargin = 1.4
	// The lower of two octaves is right if its odd partials have over oddPresent of the
	// higher's strength, and wrong under oddAbsent.
	oddAbsent, oddPresent = 0.4, 0.6
)

// settleOctave returns the best shift or one an octave from it, and whether that is clear.
func (f *fits) settleOctave(e *ear, notes []score.Note, best, lag int) (shift int, isClear bool) {
	rival := -1
	for _, other := range []int{best - octave, best + octave} {
		if other >= 0 && other < len(f) && (rival < 0 || f[other][lag] > f[rival][lag]) {
			rival = other
		}
	}
	if f[best][lag] >= octaveMargin*f[rival][lag] {
		return best, true
	}
	lower := min(best, rival)
	switch ratio := e.oddPartials(notes, lower-mostShift, lag-mostLag); {
	case ratio > oddPresent:
		return lower, true
	case ratio < oddAbsent:
		return lower + octave, true
	default:
		return best, false
	}
}

// oddPartials compares the first and third partials of notes at a shift with those
// of the notes an octave higher. It leaves out the places where the higher chord has
// a partial, so what remains sounds only if the lower notes do.
func (e *ear) oddPartials(notes []score.Note, semitones, lag int) float32 {
	const chordSeconds = 0.06
	overtones := []int{0, second, third, fourth, fifth, sixth, 34, 36}
	var lower, higher float32
	for len(notes) > 0 {
		size := 1
		for size < len(notes) && notes[size].Start < notes[0].Start+chordSeconds {
			size++
		}
		chord, peaks := notes[:size], e.onsetsAt(track.FrameAt(notes[0].Start)+lag)
		for _, n := range chord {
			for _, partial := range [...]int{n.Pitch, n.Pitch + third} {
				shared := slices.ContainsFunc(chord, func(o score.Note) bool { return slices.Contains(overtones, partial-o.Pitch-octave) })
				if at := partial + semitones; !shared && at >= score.LowestKey && at <= score.HighestKey-octave {
					lower, higher = lower+peaks[at], higher+peaks[at+octave]
				}
			}
		}
		notes = notes[size:]
	}
	return lower / higher
}
