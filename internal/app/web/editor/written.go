package editor

import (
	"cmp"
	"iter"
	"slices"
	"strconv"
	"strings"

	"vid2score/score"
)

// written is a note as the score has it, with the heads tied to it gathered.
type written struct {
	head       score.Head  // the first
	event      score.Event // of the first head
	bar        int
	at, length score.Ticks // from the start of the piece
	values     []score.Value
	printed    int // the Source of the head that stands for it: its own, unless its bar is a repeat
}

// writtenNotes returns the notes in reading order: by place, then from the top down.
func writtenNotes(s *score.Score) []written {
	notes := make([]written, 0, len(s.Played))
	index := map[int]int{} // by Head.Source
	for b := range s.Bars {
		for at, event := range events(&s.Bars[b]) {
			for _, head := range event.Heads {
				i, tied := index[head.Source]
				if !tied {
					i, index[head.Source] = len(notes), len(notes)
					notes = append(notes, written{head: head, event: event, bar: b, at: s.Bars[b].Start + at})
				}
				notes[i].length += event.Length()
				notes[i].values = append(notes[i].values, event.Value)
			}
		}
	}
	slices.SortStableFunc(notes, func(a, b written) int {
		return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(b.head.Pitch.MIDI, a.head.Pitch.MIDI))
	})
	pairRepeats(s, notes)
	return notes
}

// pairRepeats goes by place, pitch and hand, since a repeat may have other voices than its first time.
func pairRepeats(s *score.Score, notes []written) {
	type place struct {
		bar, pitch int
		at         score.Ticks
		hand       score.Hand
		grace      bool
	}
	first := map[place]written{}
	for i, note := range notes {
		key := place{printedIndex(s, note.bar), note.head.Pitch.MIDI, note.at - s.Bars[note.bar].Start, s.Played[note.head.Source].Hand, note.event.Grace}
		if earlier, found := first[key]; found && earlier.bar != note.bar {
			note = earlier
		}
		first[key], notes[i].printed = note, note.head.Source
	}
}

// printedIndex returns the index on the page of a bar as played.
func printedIndex(s *score.Score, bar int) int {
	if s.Printed == nil {
		return bar
	}
	return s.Printed[bar]
}

// events yields each event of each voice with its place in the bar.
func events(bar *score.Bar) iter.Seq2[score.Ticks, score.Event] {
	return func(yield func(score.Ticks, score.Event) bool) {
		for _, voice := range slices.Concat(bar.Voices(0), bar.Voices(1)) {
			var at score.Ticks
			for _, event := range voice {
				if !yield(at, event) {
					return
				}
				at += event.Length()
			}
		}
	}
}

// countedUnit is the value that the time signature counts: an eighth in 6/8.
func countedUnit(bar *score.Bar) score.Ticks { return score.Whole / score.Ticks(bar.Metre.Unit) }

// beatOf counts a place in a bar from 1. A pickup holds the last beats of a bar.
func beatOf(bar *score.Bar, at score.Ticks) float64 {
	return 1 + float64(at+bar.Metre.BarLength()-bar.Length)/float64(countedUnit(bar))
}

// valueText words a note's values, as in "half + dotted quarter".
func (w written) valueText() string {
	names := make([]string, len(w.values))
	for i, value := range w.values {
		names[i] = valueName(value)
	}
	if w.event.Grace {
		return "grace note"
	}
	return strings.Join(names, " + ")
}

var unitNames = map[int]string{1: "whole", 2: "half", 4: "quarter", 8: "eighth", 32: "32nd"}

func valueName(v score.Value) string {
	name := cmp.Or(unitNames[v.Unit], strconv.Itoa(v.Unit)+"th")
	switch v.Dots {
	case 0:
		return name
	case 1:
		return "dotted " + name
	default:
		return "double-dotted " + name
	}
}
