package editor

import (
	"maps"
	"math"
	"slices"
	"unicode/utf8"

	"vid2score/internal/format/printed"
	"vid2score/score"
)

// The page breaks lines itself, so that it need engrave only those in view.
// These widths, in staff spaces, follow Verovio's spacing closely enough that
// it has only to stretch each line a little.
const (
	quarterWidth    = 3.5 // the room after a quarter note
	widthExponent   = 0.6 // room grows with this power of the length
	headWidth       = 2.0 // the least room after any note
	accidentalWidth = 1.1
	letterWidth     = 0.9 // of each letter or sign in the name of a note
	graceWidth      = 1.8
	barLineWidth    = 1.8
	narrowestBar    = 8
	clefWidth       = 3.2
	metreWidth      = 3
	braceWidth      = 3
)

// barWidth estimates the room that a bar needs.
func barWidth(s *score.Score, index int) float64 {
	bar := &s.Bars[index]
	width := barLineWidth + changesWidth(s, index)
	before := map[score.Ticks]float64{bar.Length: 0} // room in front of each onset
	after := map[score.Ticks]float64{}               // room for the names under it
	for at, event := range events(bar) {
		after[at] = max(after[at], namesWidth(s.Layout.Names, event))
		if event.Grace {
			width += graceWidth
		}
		before[at] = max(before[at], roomBefore(event))
	}
	onsets := slices.Sorted(maps.Keys(before))
	for i, at := range onsets[1:] {
		width += max(quarterWidth*math.Pow(quarters(at-onsets[i]), widthExponent), headWidth+before[at], after[onsets[i]])
	}
	return max(width+before[0], narrowestBar)
}

func namesWidth(names score.NoteNames, event score.Event) (width float64) {
	for _, head := range event.Heads {
		if names != "" && !head.TieStop {
			width = max(width, 1+letterWidth*float64(utf8.RuneCountInString(printed.NoteName(head.Pitch.Name, names))))
		}
	}
	return width
}

func roomBefore(event score.Event) float64 {
	if slices.ContainsFunc(event.Heads, func(h score.Head) bool { return h.Accidental || h.TieStop }) {
		return accidentalWidth // a tie needs as much to be seen
	}
	return 0
}

// changesWidth is the room for a new clef, metre or key.
func changesWidth(s *score.Score, index int) float64 {
	if index == 0 || s.Bars[index].Section != nil {
		return metreWidth
	}
	bar, previous := &s.Bars[index], &s.Bars[index-1]
	width := clefWidth * float64(max(len(bar.Clefs[0]), len(bar.Clefs[1])))
	if bar.Metre != previous.Metre {
		width += metreWidth
	}
	if bar.Key.Fifths != previous.Key.Fifths {
		width += keyWidth(previous.Key) + keyWidth(bar.Key)
	}
	return width
}

// indent is the room that opens a line.
func indent(bar *score.Bar) float64 { return braceWidth + clefWidth + keyWidth(bar.Key) }

func keyWidth(key score.Key) float64 { return accidentalWidth * math.Abs(float64(key.Fifths)) }
