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
	// leastOnTonic is the share of bars: once in an eight-bar period.
	leastOnTonic = 0.125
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
	for first, end := 0, 1; first < len(bars); end++ {
		if end == len(bars) || bars[end].Key.Fifths != bars[first].Key.Fifths {
			fifths := bars[first].Key.Fifths
			minor := soundsMinor(heard[min(max(first, firstFull), end-1):end], fifths, statesMinor(p.Stated.Keys, fifths))
			section{first, end, score.Key{Fifths: fifths, Minor: minor}}.apply(bars)
			first = end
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
	for len(sections) > 1 && sections[1].isDominantOf(sections[0]) {
		sections[0].end = sections[1].end
		sections = slices.Delete(sections, 1, 2)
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
		if s.key != opening.key {
			if !s.earnsChangeFrom(before.key, heard) {
				continue
			}
			s.key = spelledAfter(s.key, before.key)
		}
		before.end = s.first
		kept = append(kept, section{s.first, len(heard), s.key})
	}
	return kept
}

// isDominantOf reports whether the section is an opening's usual sequel, which
// keeps the signature however long it stays.
func (s section) isDominantOf(opening section) bool {
	return mod12(s.key.Fifths-opening.key.Fifths) == 1 && s.length() < outlasts*opening.length()
}

// earnsChangeFrom reports whether the section's signature spares accidentals.
// A neighbouring key must also stand on its key note, or it is only a mode of
// the old one.
func (s section) earnsChangeFrom(old score.Key, heard []evidence) bool {
	var saved, onTonic float64
	for i := s.first; i < s.end; i++ {
		saved += heard[i].accidentals(old) - heard[i].accidentals(s.key)
		if heard[i].bass == s.key.Tonic().Class() {
			onTonic++
		}
	}
	distance, bars := mod12(s.key.Fifths-old.Fifths), float64(s.length())
	neighbours := distance == 1 || distance == 11
	return saved >= leastSaving*bars && (!neighbours || onTonic >= leastOnTonic*bars)
}

// spelledAfter gives F sharp major after sharps, not G flat, and A flat minor
// after flats, not G sharp.
func spelledAfter(key, before score.Key) score.Key {
	switch {
	case key.Fifths == -6 && before.Fifths > 0:
		key.Fifths += 12
	case key == score.Key{Fifths: 5, Minor: true} && before.Fifths <= -4:
		key.Fifths -= 12
	}
	return key
}
