package musicxml

import (
	"slices"

	"vid2score/internal/format/printed"
	"vid2score/score"
)

// pedalTypes writes a change as a stop and a start, because MuseScore 3 drops "change".
var pedalTypes = map[score.MarkKind][]string{
	score.PedalDown: {"start"}, score.PedalChange: {"stop", "start"}, score.PedalUp: {"stop"},
}

// anchoredPedal returns each bar's pedal marks, moved to the nearest note, rest
// or bar line of the bottom staff. MuseScore 3 hangs a bracket from those, and
// draws one that has none from the edge of the page.
func anchoredPedal(bars []score.Bar, staff int) [][]score.Mark {
	bars = slices.Clone(bars)
	for i := range bars {
		bars[i].Marks = slices.Clone(bars[i].Marks)
		for j, m := range bars[i].Marks {
			bars[i].Marks[j].At = nearestAnchor(&bars[i], staff, m.At)
		}
	}
	return printed.Pedal(bars)
}

func nearestAnchor(bar *score.Bar, staff int, at score.Ticks) score.Ticks {
	before, after := score.Ticks(0), bar.Length
	for _, voice := range bar.Voices(staff) {
		for _, e := range printed.Place(bar, voice) {
			if e.At <= at {
				before = max(before, e.At)
			} else {
				after = min(after, e.At)
			}
		}
	}
	if at-before <= after-at {
		return before
	}
	return after
}
