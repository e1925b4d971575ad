// Package metre puts bars on a row of even pulses.
//
// A network listens to each pulse among its neighbours. It says what metre the
// music there seems to be in, what note value its pulse has, and whether this
// pulse starts a group of two, three, four and so on. One search then finds the
// best path through the pulses, on which a change of metre, an odd bar and a
// fermata each have a cost.
package metre

import (
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// Known is the metres that are found without a hint.
var Known = [...]score.Metre{
	{Beats: 4, Unit: 4}, {Beats: 3, Unit: 4}, {Beats: 2, Unit: 4},
	{Beats: 6, Unit: 8}, {Beats: 12, Unit: 8}, {Beats: 9, Unit: 8}, {Beats: 3, Unit: 8},
	{Beats: 5, Unit: 4}, {Beats: 5, Unit: 8}, {Beats: 7, Unit: 8},
}

// Values is the note values that a pulse may have without a hint.
var Values = [...]score.Ticks{piece.Sixteenth, piece.Eighth, score.Quarter, score.Quarter / 3, score.Quarter / 6}

// Triplet reports whether a note value is one of three in the time of two.
func Triplet(value score.Ticks) bool { return value%(score.Quarter/64) != 0 }

// Level is one tier of a metre, such as the bar, the half bar or the beat.
type Level struct {
	Pulses int // in each of its spans
	Parts  int // spans of the level below in each
}

// Levels returns the tiers of a metre, from the bar down to the group of pulses
// of a note value. It reports false if the metre has no such value.
func Levels(m score.Metre, value score.Ticks) ([]Level, bool) {
	if m.BarLength()%value != 0 || Triplet(value) && 3*value > score.Whole/score.Ticks(m.Unit) {
		return nil, false
	}
	var levels []Level
	for pulses, counts := int(m.BarLength()/value), m.Beats; pulses > 1; {
		parts := 2
		for counts > 1 && counts%parts != 0 {
			parts++
		}
		if counts == 1 && pulses == 3 {
			parts = 3
		}
		if pulses%parts != 0 {
			return nil, false
		}
		levels = append(levels, Level{pulses, parts})
		pulses, counts = pulses/parts, max(counts/parts, 1)
	}
	return levels, true
}

// The network's outputs for a pulse. The first Classes are rivals: each known
// metre in each value, then NoPulse. Each of the next answers for one of
// heardLevels: if the metre has that level and this pulse starts one of its
// parts, does it start the whole span? The last three say where the count goes astray.
const (
	// NoPulse is the class of pulses that are no level of the metre at all.
	NoPulse  = len(Values) * len(Known)
	Classes  = NoPulse + 1
	Gained   = Classes + len(heardLevels) // fewer pulses are written here than were counted
	Lost     = Gained + 1                 // more are
	NewCount = Lost + 1                   // an odd bar ends here, or a new metre starts
	Outputs  = NewCount + 1
)

var heardLevels = [...]Level{
	{2, 2}, {3, 3}, {4, 2}, {6, 2}, {6, 3}, {8, 2}, {9, 3}, {12, 2}, {12, 3}, {16, 2}, {18, 3}, {24, 2}, {7, 7},
}

// Class returns the output for a metre in pulses of a value, if it has one.
// Cut time cannot be told from 4/4 by ear.
func Class(m score.Metre, value score.Ticks) (int, bool) {
	if m == (score.Metre{Beats: 2, Unit: 2}) {
		m = Known[0]
	}
	metre, v := slices.Index(Known[:], m), slices.Index(Values[:], value)
	return v*len(Known) + metre, metre >= 0 && v >= 0
}

// Output returns the output for a level, or for the one most like it.
func (l Level) Output() int {
	unlike := func(other Level) float64 {
		return math.Abs(math.Log(float64(other.Pulses)/float64(l.Pulses))) + 3*math.Abs(math.Log(float64(other.Parts)/float64(l.Parts)))
	}
	best := 0
	for i, other := range heardLevels {
		if unlike(other) < unlike(heardLevels[best]) {
			best = i
		}
	}
	return Classes + best
}
