package printed

import (
	"slices"

	"vid2score/score"
)

// Fold returns a score with only the bars that are on the page. They keep the
// Start, and the heads the Source, of the first time that they are played.
func Fold(s *score.Score) *score.Score {
	if s.Printed == nil {
		return s
	}
	page := *s
	page.Bars, page.Printed = nil, nil
	for i, index := range s.Printed {
		if index == len(page.Bars) {
			page.Bars = append(page.Bars, s.Bars[i])
		}
	}
	return &page
}

// EndingAt reports whether bar i opens and whether it closes a first or second ending.
func EndingAt(bars []score.Bar, i int) (opens, closes bool) {
	ending := bars[i].Repeat.Ending
	return ending > 0 && (i == 0 || bars[i-1].Repeat.Ending != ending),
		ending > 0 && (i+1 == len(bars) || bars[i+1].Repeat.Ending != ending)
}

// SecondEndingAt reports whether the player comes to bar i by a jump over a first ending.
func SecondEndingAt(bars []score.Bar, i int) bool {
	return i > 0 && bars[i].Repeat.Ending == 2 && bars[i-1].Repeat.Ending == 1
}

// TiesBack reports whether an event's ties lead through a repeat sign, so that
// they are drawn hanging.
func TiesBack(bar *score.Bar, e Placed) bool {
	return bar.Repeat.Times > 0 && e.At+e.Takes == bar.Length
}

// Surroundings widens the bars from from up to, but without, to, until every
// slur and hairpin that touches them has both its ends among them.
func Surroundings(bars []score.Bar, from, to int) (first, end int) {
	first, end = from, to
	reach := func(opened, closed int) {
		if opened < to && closed >= from {
			first, end = min(first, opened), max(end, closed+1)
		}
	}
	var hairpin, slur int // the bars in which the last ones opened
	for i := range bars {
		for _, m := range bars[i].Marks {
			switch m.Kind {
			case score.Crescendo, score.Diminuendo:
				hairpin = i
			case score.HairpinEnd:
				reach(hairpin, i)
			}
		}
		for _, voice := range slices.Concat(bars[i].Voices(0), bars[i].Voices(1)) {
			for _, e := range voice {
				if e.SlurStop {
					reach(slur, i)
				}
				if e.SlurStart {
					slur = i
				}
			}
		}
	}
	return first, end
}
