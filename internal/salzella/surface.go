package salzella

import (
	"slices"
	"sort"

	"vid2score/score"
)

// Role is what a pitch class is to a harmony.
type Role uint8

// Each role includes those before it, but the first.
const (
	Foreign Role = iota
	InScale
	InChord
	Root
)

// Harmony is one row of a surface.
type Harmony struct {
	From, To score.Ticks
	Roles    [12]Role // from C
}

// Surface is harmonies from tick 0 on, end to end. It starts again where the piece is longer.
type Surface []Harmony

// At returns the harmony of a place.
func (s Surface) At(at score.Ticks) Harmony {
	into := at % s[len(s)-1].To
	h := s[sort.Search(len(s), func(i int) bool { return s[i].To > into })]
	h.From, h.To = h.From+at-into, h.To+at-into
	return h
}

// Is reports whether a pitch has a role, or a higher one.
func (h Harmony) Is(pitch int, role Role) bool { return h.Roles[pitch%12] >= role }

// Pitches returns, from low to high, those in a range that have a role or a higher one.
func (h Harmony) Pitches(role Role, low, high int) (pitches []int) {
	for pitch := low; pitch <= high; pitch++ {
		if h.Is(pitch, role) {
			pitches = append(pitches, pitch)
		}
	}
	return pitches
}

// Bass returns the first root from a pitch up, or failing that the first note of the chord. It reports false if there is no chord.
func (h Harmony) Bass(lowest int) (int, bool) {
	pitches := slices.Concat(h.Pitches(Root, lowest, lowest+11), h.Pitches(InChord, lowest, lowest+11))
	if len(pitches) == 0 {
		return 0, false
	}
	return pitches[0], true
}

// Under returns the chord in close position, with no note over a pitch.
func (h Harmony) Under(top int) []int { return h.Pitches(InChord, top-11, top) }

// Fifth returns the note of the chord that is nearest to a fifth over its root.
func (h Harmony) Fifth(root int) int {
	for _, semitones := range [...]int{7, 6, 8} {
		if h.Is(root+semitones, InChord) {
			return root + semitones
		}
	}
	return root
}
