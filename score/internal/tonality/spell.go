package tonality

import (
	"math"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

const (
	homeShare = 0.5 // of the home key's oddness that counts in a neighbouring key

	resolves     = 2.4 // gain for a note that is a letter away from the semitone that it moves to
	clashes      = 1.2 // cost of an augmented or diminished interval where the other spelling gives a plain one
	plainChord   = 1.5 // gain for a chord with no such interval
	doubleSign   = 0.5 // cost of a double sharp or flat
	whiteKeySign = 0.2 // cost of E sharp, B sharp, C flat or F flat

	reach  = 24 // notes on either side that can bear on a spelling
	passes = 2  // the second lets a note see its later neighbours' choices
)

// oddness is the cost of each name in a key, from flattestName fifths below the
// signature's major tonic upwards. The comments name the notes in C major and
// A minor.
var oddness = map[bool][]float64{
	//      Cb   Gb   Db   Ab   Eb   Bb   F  C  G  D  A  E  B  F#   C#   G#   D#   A#   E#   B#   F##
	false: {4.0, 3.0, 1.9, 1.1, 1.2, 0.5, 0, 0, 0, 0, 0, 0, 0, 0.3, 0.8, 0.9, 1.2, 2.0, 3.2, 4.0, 4.5},
	true:  {5.0, 4.5, 3.4, 2.2, 1.7, 0.8, 0, 0, 0, 0, 0, 0, 0, 0.2, 0.5, 0.0, 0.7, 1.9, 2.8, 3.4, 4.0},
}

const flattestName = -7

// Spell names each note, by the key in which its bar sounds, the notes that
// sound with it and the note that it leads to.
func Spell(bars []score.Bar, notes []piece.Note) {
	if len(bars) == 0 {
		return
	}
	local := localKeys(bars, gather(bars, notes))
	for pass := range passes + 1 {
		for i := range notes {
			var around []piece.Note
			if pass > 0 {
				around = notes[max(i-reach, 0):min(i+reach, len(notes))]
			}
			bar := piece.BarAt(bars, notes[i].On)
			notes[i].Pitch.Name = bestName(&notes[i], local[bar], bars[bar].Key, around)
		}
	}
}

func bestName(n *piece.Note, local, signature score.Key, around []piece.Note) score.Name {
	var best score.Name
	least, flattest := math.Inf(1), local.Fifths+flattestName
	for i := mod12(7*n.Pitch.MIDI - flattest); i < len(oddness[false]); i += 12 {
		name := score.Name(flattest + i)
		cost := oddness[local.Minor][i] + signCost(name) + contextCost(n, name, around)
		if max(local.Fifths-signature.Fifths, signature.Fifths-local.Fifths) <= 1 {
			// So near a key is often one borrowed chord, and the home key still counts.
			home := oddness[signature.Minor]
			cost += homeShare * home[min(max(int(name)-signature.Fifths-flattestName, 0), len(home)-1)]
		}
		if cost < least {
			best, least = name, cost
		}
	}
	return best
}

func signCost(name score.Name) float64 {
	const firstWhiteFlat, firstWhiteSharp = -7, 11 // C flat and E sharp
	switch signs := max(name.Alter(), -name.Alter()); {
	case signs > 2:
		return math.Inf(1)
	case signs == 2:
		return doubleSign
	case name <= firstWhiteFlat || name >= firstWhiteSharp:
		return whiteKeySign
	default:
		return 0
	}
}

// contextCost weighs a name against the chord under the note and its next step.
func contextCost(n *piece.Note, name score.Name, around []piece.Note) float64 {
	var clash float64
	voices := 1
	var next *piece.Note
	var counted [12]bool
	for i := range around {
		o := &around[i]
		apart, class := o.Pitch.MIDI-n.Pitch.MIDI, mod12(o.Pitch.MIDI)
		if follows(o, n) && next == nil && apart != 0 && max(apart, -apart) <= 2 {
			next = o
		}
		if o.On < n.On+n.Length && n.On < o.On+o.Length && mod12(apart) != 0 && !counted[class] {
			counted[class], voices = true, voices+1
			clash += harshness(o.Pitch.Name - name)
		}
	}
	cost := clashes * min(clash, 2)
	if clash == 0 && voices >= 3 {
		cost -= plainChord
	}
	if next != nil && (next.Pitch.Name-name == 5 || name-next.Pitch.Name == 5) {
		cost -= resolves
	}
	return cost
}

// follows reports whether o is soon enough after n to continue its line, which
// in a broken chord skips some notes.
func follows(o, n *piece.Note) bool {
	if n.Grace && !o.Grace && o.On == n.On {
		return true
	}
	return o.On > n.On && o.On <= n.On+n.Length+score.Quarter
}

// harshness rates an interval, given in fifths. Tritones, diminished sevenths
// and augmented sixths belong to ordinary chords; the rest of the altered
// intervals are usually misspelt thirds and fifths.
func harshness(fifths score.Name) float64 {
	switch max(fifths, -fifths) {
	case 0, 1, 2, 3, 4, 5, 6:
		return 0
	case 7, 9, 10:
		return 0.3
	case 8:
		return 0.6
	default:
		return 1
	}
}
