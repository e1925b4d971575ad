package hands

import (
	"slices"

	"vid2score/score"
)

const (
	// strayShare is the share of a one-handed piece's notes that may look like
	// the work of two: a closing chord, a misread note.
	strayShare = 0.06
	// compass is two octaves and a fifth, in semitones. A single line that
	// ranges wider is a figure passed between the hands.
	compass = octave + twelfth
	// A line that centres below G3 is a bass, unless it moves by step as a tune
	// does. Below C3 it is one in any case.
	lowestLine, lowestTune = 55, 48
	tuneSteps              = 0.7 // the share of its moves
)

// onlyHand returns the hand for a piece that is a single line, perhaps with
// close chords, and has no hands given. For any other it returns UnknownHand.
func onlyHand(chords []chord) score.Hand {
	var pitches []int
	strays := 0
	for i, c := range chords {
		for _, n := range c.notes {
			if n.Hand != score.UnknownHand {
				return score.UnknownHand
			}
			pitches = append(pitches, n.Pitch)
		}
		if !c.isOneGrip() || i > 0 && c.leapsFrom(&chords[i-1]) {
			strays++
		}
	}
	lowest := lowestLine
	if stepShare(pitches) >= tuneSteps {
		lowest = lowestTune
	}
	slices.Sort(pitches)
	outliers := int(strayShare * float64(len(pitches)) / 2)
	switch {
	case float64(strays) > strayShare*float64(len(chords)), pitches[len(pitches)-1-outliers]-pitches[outliers] > compass:
		return score.UnknownHand
	case pitches[len(pitches)/2] < lowest:
		return score.LeftHand
	default:
		return score.RightHand
	}
}

// stepShare returns how many of a line's changes of pitch are by a tone or less.
func stepShare(line []int) float64 {
	var steps, moves float64
	for i, pitch := range line[1:] {
		if apart := max(pitch-line[i], line[i]-pitch); apart > 0 {
			moves++
			if apart <= 2 {
				steps++
			}
		}
	}
	return steps / max(moves, 1)
}

// isOneGrip reports whether the chord lies within an octave, with one length
// and nothing held under it.
func (c *chord) isOneGrip() bool {
	low, high := &c.notes[0], &c.notes[len(c.notes)-1]
	return high.pitch-low.pitch <= octave && lengthsDiffer(low.logLength, high.logLength) < 1 &&
		!slices.ContainsFunc(low.held, func(l link) bool { return l.strength == 1 })
}

func (c *chord) leapsFrom(before *chord) bool {
	from, to := before.share(0).grips[right], c.share(0).grips[right]
	return from.distance(&to) > octave && to.start-from.end < moment
}
