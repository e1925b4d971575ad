// Package sections finds where one piece ends and another begins.
//
// A piece too may fall silent, or change its key or tempo. So a new one needs a
// stop and new music after it, and the shorter the stop, the more must change.
package sections

import (
	"cmp"
	"slices"
	"sort"

	"vid2score/internal/form"
	"vid2score/score"
)

// Seconds of silence. What each needs beside it is in parts.
const shortSilence, longSilence, veryLongSilence = 3, 5, 7

const (
	// A piece has at least this many notes, over this many seconds.
	fewestNotes, shortestPiece = 16, 7.0
	// mostTried bounds the time on music that is full of silences.
	mostTried = 100
)

// Starts returns the moment of the first note of each piece after the first.
func Starts(p score.Performance) (starts []float64) {
	stops := slices.DeleteFunc(form.Stops(p), func(s form.Stop) bool { return !s.Break && !s.Lasts(shortSilence) })
	if len(stops) == 0 {
		return nil
	}
	notes := form.InOrder(p.Notes)
	// The clearest stops go first, so that a rest near one is judged within its own piece.
	slices.SortStableFunc(stops, func(a, b form.Stop) int { return cmp.Compare(clarity(b), clarity(a)) })
	cuts := []int{0, len(notes)}
	var rests []int // silences that were found to lie within a piece
	for _, stop := range stops[:min(len(stops), mostTried)] {
		at := sort.Search(len(notes), func(i int) bool { return notes[i].Start >= stop.At })
		k, _ := slices.BinarySearch(cuts, at)
		from, to := cuts[k-1], cuts[k]
		switch {
		case !couldBePiece(notes[from:at]) || !couldBePiece(notes[at:to]):
		case !stop.Break && slices.ContainsFunc(rests, func(rest int) bool { return from < rest && rest < to }):
			// This music rests for longer without ending.
		case parts(stop, notes[from:at], notes[at:to]):
			cuts, starts = slices.Insert(cuts, k, at), append(starts, stop.At)
		case !stop.Break:
			rests = append(rests, at)
		}
	}
	slices.Sort(starts)
	return starts
}

func clarity(s form.Stop) float64 {
	if s.Break {
		return s.Silence + veryLongSilence
	}
	return s.Silence - s.Unseen
}

func couldBePiece(notes []score.Note) bool {
	return len(notes) >= fewestNotes && notes[len(notes)-1].Start-notes[0].Start >= shortestPiece
}

// parts reports whether the notes on the two sides of a stop are different pieces.
func parts(stop form.Stop, before, after []score.Note) bool {
	if stop.Break && stop.Lasts(longSilence) {
		return true
	}
	if sharesMusic(before, after) {
		return false
	}
	c := changeBetween(before, after)
	switch {
	case stop.Break || stop.Lasts(veryLongSilence):
		return c.key || c.beat
	case stop.Lasts(longSilence):
		return c.uncounted && (c.key || c.beat) || c.closed && c.beat
	default:
		return (c.uncounted || c.closed) && c.key && c.beat
	}
}
