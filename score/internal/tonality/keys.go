// Package tonality finds key signatures and spells notes to suit them.
package tonality

import (
	"vid2score/score"
	"vid2score/score/internal/piece"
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
	heard, firstFull := gather(bars, notes), firstFullBar(bars)
	sections := newSurvey(heard, firstFull).sections(&weights)
	for i, s := range sections {
		if i > 0 && s.key.Fifths != sections[0].key.Fifths {
			s.key = spelledAfter(s.key, bars[s.first-1].Key)
		}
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

func firstFullBar(bars []score.Bar) int {
	if len(bars) > 1 && bars[0].Pickup() {
		return 1
	}
	return 0
}

func (s section) apply(bars []score.Bar) {
	for i := s.first; i < s.end; i++ {
		bars[i].Key = s.key
	}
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
