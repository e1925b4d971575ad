// Package tonality finds key signatures and spells notes to suit them.
package tonality

import (
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

const (
	// shortestSection, in bars: an engraver writes a shorter stay with accidentals.
	shortestSection = 6
	// leastSaving is what a new signature must spare for each bar: about one
	// accidental in every other bar.
	leastSaving = 0.2
	// outlasts is how many times longer than the opening a section in its
	// dominant must be, for the opening to be a mere introduction.
	outlasts = 4
)

// section is the bars from first up to, not including, end.
type section struct {
	first, end int
	key        score.Key
}

func (s section) length() int { return s.end - s.first }

// Keys sets each bar's key. A fixed key, if there is one, goes on every bar.
// The key changes only together with its signature.
func Keys(bars []score.Bar, notes []piece.Note, p score.Performance, fixed *score.Key) {
	if len(bars) == 0 {
		return
	}
	if fixed != nil {
		section{0, len(bars), *fixed}.apply(bars)
		return
	}
	heard, firstFull := gather(bars, notes), 0
	if bars[0].Pickup() {
		firstFull = 1
	}
	for _, s := range worthPrinting(sectionsOf(homes(heard, firstFull)), heard) {
		s.apply(bars)
	}
	for _, s := range statedSections(bars, notes, p) {
		s.applyIfAgreed(bars, heard)
	}
	for i := 1; i < len(bars); i++ {
		if bars[i].Key.Fifths == bars[i-1].Key.Fifths {
			bars[i].Key = bars[i-1].Key
		}
	}
}

func (s section) apply(bars []score.Bar) {
	for i := s.first; i < s.end; i++ {
		bars[i].Key = s.key
	}
}

// sectionsOf groups bars by home, leaving out short groups.
func sectionsOf(homes []centre) []section {
	var sections []section
	for i, home := range homes {
		if i == 0 || home != homes[i-1] {
			sections = append(sections, section{first: i, key: home.near(0)})
		}
		sections[len(sections)-1].end = i + 1
	}
	longest := slices.MaxFunc(sections, func(a, b section) int { return a.length() - b.length() })
	return slices.DeleteFunc(sections, func(s section) bool { return s.length() < shortestSection && s != longest })
}

// worthPrinting returns the sections that earn a signature, stretched to cover
// every bar.
func worthPrinting(sections []section, heard []evidence) []section {
	opening := sections[0]
	kept := []section{{0, len(heard), opening.key}}
	for _, s := range sections[1:] {
		before := &kept[len(kept)-1]
		inDominant := before.key == opening.key && mod12(s.key.Fifths-opening.key.Fifths) == 1 && s.length() < outlasts*opening.length()
		if inDominant || s.key != opening.key && s.saving(before.key, heard) < leastSaving {
			continue
		}
		if s.key.Fifths == -6 && before.key.Fifths > 0 {
			s.key.Fifths = 6 // after sharps, F sharp major and not G flat
		}
		before.end = s.first
		kept = append(kept, section{s.first, len(heard), s.key})
	}
	return kept
}

// saving returns the accidentals spared in an average bar, against another key.
func (s section) saving(other score.Key, heard []evidence) float64 {
	sum := 0.0
	for i := s.first; i < s.end; i++ {
		sum += heard[i].accidentals(other) - heard[i].accidentals(s.key)
	}
	return sum / float64(s.length())
}
