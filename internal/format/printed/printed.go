// Package printed holds the decisions that every written format must make
// alike, so that a score reads the same in each.
package printed

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"vid2score/internal/gm"
	"vid2score/score"
)

// Swing is the marking for straight eighths that are played long-short.
const Swing = "Swing"

// Simile says that the tuplets go on unmarked.
const Simile = "sim."

// Text returns a user's text as one line that any format can hold. Line breaks
// and tabs become spaces; other control characters, which print nothing and
// which XML forbids, are dropped.
func Text(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsControl(r) && unicode.IsSpace(r), unicode.In(r, unicode.Zl, unicode.Zp):
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Noncharacter_Code_Point, r):
			return -1
		default:
			return r
		}
	}, text))
}

// Metronome returns a bar's tempo in the beat that a player counts.
func Metronome(bar *score.Bar) (beat score.Value, perMinute int) {
	beat = score.Value{Unit: bar.Metre.Unit}
	if bar.Metre.Compound() && beat.Unit > 1 {
		beat = score.Value{Unit: beat.Unit / 2, Dots: 1}
	}
	return beat, max(int(math.Round(bar.Tempo*float64(score.Quarter)/float64(beat.Length()))), 1)
}

// GCD returns the greatest common divisor of two lengths.
func GCD(a, b score.Ticks) score.Ticks {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// NewSignatures reports whether bar i prints a key and a time signature. A
// change of mode alone prints nothing.
func NewSignatures(bars []score.Bar, i int) (key, metre bool) {
	if i == 0 || bars[i].Section != nil {
		return true, true
	}
	before := i - 1
	for SecondEndingAt(bars, i) && before > 0 && bars[before].Repeat.Ending == 1 {
		before-- // the player misses what the first ending changes
	}
	for _, earlier := range []*score.Bar{&bars[i-1], &bars[before]} {
		key, metre = key || bars[i].Key.Fifths != earlier.Key.Fifths, metre || bars[i].Metre != earlier.Metre
	}
	return key, metre
}

// OpeningClef returns the first clef of a staff, which is the usual one if the score names none.
func OpeningClef(s *score.Score, staff int) score.Clef {
	if clefs := s.Bars[0].Clefs[staff]; len(clefs) > 0 && clefs[0].At == 0 {
		return clefs[0].Clef
	}
	return [2]score.Clef{score.Treble, score.Bass}[staff]
}

// SoundsLower reports whether a part sounds an octave under its clef, which then has a small 8.
func SoundsLower(part score.Part) bool {
	return !part.Drums && (gm.Guitar(part.Program) || gm.Bass(part.Program))
}

// NamesParts reports whether a score's staves are named, as all are but a solo piano's.
func NamesParts(s *score.Score) bool { return len(s.Others) > 0 || s.Part != score.Part{} }

// PartName returns what stands before a part's staff.
func PartName(part score.Part) string {
	if part.Drums {
		return cmp.Or(Text(part.Name), "Drums")
	}
	return cmp.Or(Text(part.Name), gm.Name(part.Program))
}

// SwingAt reports whether bar i opens a piece that is swung.
func SwingAt(s *score.Score, i int) bool {
	if section := s.Bars[i].Section; section != nil {
		return section.Swing
	}
	return i == 0 && s.Swing
}

// FinalBarAfter reports whether a piece ends with bar i.
func FinalBarAfter(bars []score.Bar, i int) bool { return i+1 == len(bars) || bars[i+1].Section != nil }

// DoubleBarAfter reports whether a new key signature follows bar i, and no repeat sign.
func DoubleBarAfter(bars []score.Bar, i int) bool {
	return i+1 < len(bars) && bars[i+1].Key.Fifths != bars[i].Key.Fifths && bars[i].Repeat.Times == 0 && !bars[i+1].Repeat.Start
}

var chordSuffixes = map[score.ChordKind]string{
	score.MinorTriad: "m", score.DiminishedTriad: "dim", score.AugmentedTriad: "aug",
	score.DominantSeventh: "7", score.MajorSeventh: "maj7", score.MinorSeventh: "m7",
	score.DiminishedSeventh: "dim7", score.HalfDiminished: "m7b5",
	score.MajorSixth: "6", score.MinorSixth: "m6", score.SuspendedSecond: "sus2", score.SuspendedFourth: "sus4",
}

// ChordSuffix returns what follows the root in a chord symbol.
func ChordSuffix(kind score.ChordKind) string { return chordSuffixes[kind] }

var standardDynamics = strings.Fields("ppp pp p mp mf f ff fff sf sfz fp")

// IsStandardDynamic reports whether every format has a sign for a dynamic.
// Any other is printed as words.
func IsStandardDynamic(text string) bool { return slices.Contains(standardDynamics, text) }
