package harmony

import (
	"slices"

	"vid2score/score"
)

// Costs are in the unit of a lone quarter note that is outside the chord.

// Intervals in semitones.
const second, fourth, tritone = 2, 5, 6

type chordType struct {
	name   score.ChordKind
	tones  []int
	rarity float64
}

func typeOf(name score.ChordKind, rarity float64) chordType {
	return chordType{name, name.Tones(), rarity}
}

// kinds lists the chord types, and how much evidence each needs beyond a triad.
var kinds = [...]chordType{
	typeOf(score.MajorTriad, 0),
	typeOf(score.MinorTriad, 0),
	typeOf(score.DominantSeventh, 0.2),
	typeOf(score.MinorSeventh, 0.3),
	typeOf(score.MajorSeventh, 0.35),
	typeOf(score.DiminishedTriad, 0.25),
	typeOf(score.HalfDiminished, 0.35),
	typeOf(score.DiminishedSeventh, 0.35),
	typeOf(score.SuspendedFourth, 0.25),
	typeOf(score.SuspendedSecond, 0.4),
	typeOf(score.MajorSixth, 0.45),
	typeOf(score.MinorSixth, 0.45),
	typeOf(score.AugmentedTriad, 0.45),
}

const (
	// A note of the chord that does not sound.
	noRoot = 0.8
	// unheardAlteration is for a missing note outside the key, so a bare fifth
	// gets the key's own third.
	unheardAlteration = 0.4
	// foreignBass is for a bass note outside the chord.
	foreignBass = 0.8
	// sinkingBass is for a bass that later goes lower, other than to the root or fifth.
	sinkingBass = 0.5
	// rarityPerQuarter is the share of a type's rarity that is paid again for
	// each quarter note, as passing notes add up with time too.
	rarityPerQuarter = 0.25
)

// For the third, the fifth and the other note: when it is missing, and when it
// is in the bass.
var (
	missing  = [3]float64{0.4, 0.15, 0.8}
	inverted = [3]float64{0.4, 0.45, 0.55}
)

// The cost of a root by its semitones above the tonic.
var (
	majorRoots = [12]float64{0, 0.3, 0.08, 0.2, 0.12, 0.03, 0.3, 0.02, 0.2, 0.06, 0.15, 0.2}
	minorRoots = [12]float64{0, 0.2, 0.12, 0.06, 0.3, 0.04, 0.3, 0.02, 0.04, 0.3, 0.06, 0.15}
)

// rootMoves is the cost of a change by the semitones that the root rises. A
// fourth up is the strongest progression and a tritone the rarest.
var rootMoves = [12]float64{0.05, 0.12, 0.05, 0.12, 0.12, 0, 0.25, 0.05, 0.08, 0.08, 0.08, 0.12}

// The cost of a change by its place in the bar.
const (
	atBarLine = 0.1
	atHalfBar = 0.4
	atBeat    = 0.65
)

// A chord is an index into kinds, times 12, plus the pitch class of its root.
type chord int

const chords = 12 * len(kinds)

func (c chord) root() int { return int(c) % 12 }

// misfit returns the cost of calling a stretch by this chord.
func (c chord) misfit(s *stretch, key score.Key) float64 {
	kind, root := &kinds[c/12], c.root()
	roots := &majorRoots
	if key.Minor {
		roots = &minorRoots
	}
	degree := root + 12 - key.Tonic().Class()
	if kind.tones[1] == tritone {
		degree++ // a diminished chord is as likely as the chord that it leads to
	}
	cost := roots[degree%12] + kind.rarity*(1+rarityPerQuarter*s.quarters)
	cost += s.total - s.weights[root] + noRoot*absence(s.weights[root])
	for i, tone := range kind.tones {
		class := (root + tone) % 12
		weight, lack := s.weights[class], missing[i]
		if tone == second || tone == fourth || i == 2 {
			weight = s.firm[class] // a passing note makes no seventh or suspension
		}
		if !inKey(class, key) {
			lack += unheardAlteration
		}
		cost += lack*absence(weight) - weight
	}
	return cost + c.bassCost(s)
}

func (c chord) bassCost(s *stretch) float64 {
	if s.bass == noBass {
		return 0
	}
	tones, cost := kinds[c/12].tones, 0.0
	if above := (s.bass + 12 - c.root()) % 12; above != 0 {
		cost = foreignBass
		if i := slices.Index(tones, above); i >= 0 {
			cost = inverted[i]
		}
	}
	if above := (s.floor + 12 - c.root()) % 12; s.floor%12 != s.bass%12 && above != 0 && above != tones[1] {
		cost += sinkingBass
	}
	return cost
}

// inKey counts in fifths from the signature's fourth degree; its scale is the next seven.
func inKey(class int, key score.Key) bool { return (7*class+13-key.Fifths)%12 < 7 }

// nameIn spells a pitch class from the key's flat sixth to its sharp tonic.
func nameIn(key score.Key, class int) score.Name {
	flattest := key.Fifths - 4
	return score.Name(flattest + (7*class+24-flattest)%12)
}
