// Package form finds the large shape of a performance from its notes alone:
// where the playing stops, and which stretches are the passes of a lesson. It
// never looks at hands, which may be unknown or differ from pass to pass.
package form

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"vid2score/score"
)

// All in seconds.
const (
	// shortestStop is about the least gap that an editor leaves between two takes.
	shortestStop = 0.9
	// breath is the least silence to which a pause of the video adds. A program
	// that waits for a learner pauses before every note.
	breath = 0.3
	// breakReach is how far from the gap in the notes a video's break may be reported.
	breakReach = 1.0
	// chordSpread holds the notes that are struck together.
	chordSpread = 0.04
)

// Stop is a place at which one take may end and another begin.
type Stop struct {
	At      float64 // the start of the first note after it
	Silence float64 // seconds of the video with no key or pedal down
	Unseen  float64 // seconds of that silence which are in doubt, and may have held notes
	Break   bool    // the video left its roll here
}

// Lasts reports whether the playing is known to have stopped for so many seconds.
func (s Stop) Lasts(seconds float64) bool { return s.Silence-s.Unseen >= seconds }

// Stops returns the silences and breaks between a performance's notes, in order.
func Stops(p score.Performance) []Stop {
	gaps := gapsOf(p)
	from := func(t float64) int { return sort.Search(len(gaps), func(i int) bool { return gaps[i].End >= t }) }
	stops := make([]Stop, len(gaps))
	for i, gap := range gaps {
		stops[i] = Stop{At: gap.End, Silence: gap.End - gap.Start}
	}
	for _, at := range p.Breaks {
		first, last := from(at-breakReach), min(from(at+breakReach), len(gaps)-1)
		widest, width := -1, math.Inf(-1)
		for i := first; i <= last; i++ {
			// Of equal gaps, the nearest wins.
			away := max(min(gaps[i].Start, gaps[i].End)-at, at-gaps[i].End, 0)
			if w := max(stops[i].Silence, 0) - away/4; away <= breakReach && w > width {
				widest, width = i, w
			}
		}
		if widest >= 0 {
			stops[widest].Break = true
		}
	}
	for _, pause := range p.Pauses {
		if i := from(pause.At); i < len(gaps) && pause.At >= gaps[i].Start-breath && gaps[i].End-gaps[i].Start >= breath {
			stops[i].Silence += max(pause.Seconds, 0)
		}
	}
	doubts := doubtsOf(p)
	var found []Stop
	for i, stop := range stops {
		if stop.Break || stop.Silence >= shortestStop {
			stop.Silence, stop.Unseen = max(stop.Silence, 0), doubts.within(gaps[i])
			found = append(found, stop)
		}
	}
	return found
}

// gapsOf returns, for each onset but the first, the span from the end of all
// earlier sound up to it. Where notes overlap, the span ends before it starts.
func gapsOf(p score.Performance) (gaps []score.Span) {
	pedal := merged(p.Pedal)
	onset, sounding := math.Inf(-1), math.Inf(-1)
	for i, note := range InOrder(p.Notes) {
		if note.Start-onset > chordSpread {
			onset = note.Start
			if i > 0 {
				gaps = append(gaps, score.Span{Start: sounding, End: onset})
			}
		}
		sounding = max(sounding, note.End)
		if down := pedal.after(note.End); len(down) > 0 && down[0].Start <= note.End {
			sounding = max(sounding, down[0].End)
		}
	}
	return gaps
}

// InOrder returns a copy of some notes, in order of their starts.
func InOrder(notes []score.Note) []score.Note {
	return slices.SortedStableFunc(slices.Values(notes), func(a, b score.Note) int { return cmp.Compare(a.Start, b.Start) })
}

// spans are in order, and do not overlap.
type spans []score.Span

func merged(all []score.Span) (s spans) {
	for _, span := range slices.SortedFunc(slices.Values(all), func(a, b score.Span) int { return cmp.Compare(a.Start, b.Start) }) {
		if last := len(s) - 1; last >= 0 && span.Start <= s[last].End {
			s[last].End = max(s[last].End, span.End)
		} else {
			s = append(s, span)
		}
	}
	return s
}

func doubtsOf(p score.Performance) spans {
	all := make([]score.Span, len(p.Doubts))
	for i, doubt := range p.Doubts {
		all[i] = doubt.Span
	}
	return merged(all)
}

// after returns the spans that end at or after a moment.
func (s spans) after(t float64) spans {
	return s[sort.Search(len(s), func(i int) bool { return s[i].End >= t }):]
}

func (s spans) hold(t float64) bool {
	later := s.after(t)
	return len(later) > 0 && later[0].Start <= t
}

// within returns how many of a span's seconds they cover.
func (s spans) within(span score.Span) (seconds float64) {
	for _, own := range s.after(span.Start) {
		if own.Start >= span.End {
			break
		}
		seconds += max(min(own.End, span.End)-max(own.Start, span.Start), 0)
	}
	return seconds
}
