package form

import (
	"math"
	"slices"

	"vid2score/score"
)

// margin is the seconds on each side of a pass whose doubts and bar lines are
// its own: its first and last notes may be among those that were lost.
const margin = 1.0

// Lesson is a piece that was played more than once. Each span runs from a first
// note's start to a last note's end.
type Lesson struct {
	Kept    score.Span
	LeftOut []score.Span // the other passes, in order
}

// Selection is the part of a performance that is to be written.
type Selection struct {
	Performance score.Performance // on the same clock as the whole
	Sources     []int             // for each of its notes, in rising order, the index in the whole
	Lessons     []Lesson

	leftOut spans // of the starts of notes
}

// Everything selects a whole performance.
func Everything(p score.Performance) Selection { return Selection{}.of(p) }

// Once selects the best complete pass of each lesson, and all that is no part of a lesson.
func Once(p score.Performance) Selection {
	if len(p.Notes) == 0 {
		return Everything(p)
	}
	f, notes := newFinder(p), InOrder(p.Notes)
	played := func(from, to int) score.Span {
		span := score.Span{Start: f.onsets[from].at, End: f.onsets[from].at}
		for _, note := range notes[f.onsets[from].notesBefore:][:f.notesIn(from, to)] {
			span.End = max(span.End, note.End)
		}
		return span
	}
	var s Selection
	for _, c := range f.lessons() {
		lesson := Lesson{Kept: played(c.start, c.end)}
		for _, e := range c.others {
			lesson.LeftOut = append(lesson.LeftOut, played(e.from, e.to))
		}
		for _, side := range [][2]int{{c.from, c.start}, {c.end, c.to}} {
			if side[0] < side[1] {
				s.leftOut = append(s.leftOut, f.territory(side[0], side[1], notes))
			}
		}
		s.Lessons = append(s.Lessons, lesson)
	}
	s.leftOut = merged(s.leftOut)
	return s.of(p)
}

// territory returns the time of some onsets with the silences around them, up
// to the margins of their neighbours.
func (f *finder) territory(from, to int, notes []score.Note) score.Span {
	span := score.Span{Start: math.Inf(-1), End: math.Inf(1)}
	if from > 0 {
		span.Start = min(notes[f.onsets[from].notesBefore-1].End+margin, f.onsets[from].at)
	}
	if to < len(f.onsets) {
		span.End = max(f.onsets[to].at-margin, notes[f.onsets[to].notesBefore-1].Start)
	}
	return span
}

// WithoutDrums returns the selection less the notes of any drums.
func (s Selection) WithoutDrums() Selection {
	all := s
	s.Performance.Notes, s.Sources = nil, nil
	for i, note := range all.Performance.Notes {
		if !all.Performance.IsDrum(note) {
			s.Performance.Notes, s.Sources = append(s.Performance.Notes, note), append(s.Sources, all.Sources[i])
		}
	}
	return s
}

// LeavesOut reports whether a note that starts at a moment is in a pass that is left out.
func (s Selection) LeavesOut(start float64) bool { return s.leftOut.hold(start) }

func (s Selection) of(p score.Performance) Selection {
	whole := p
	p.Notes = nil
	for i, note := range whole.Notes {
		if !s.LeavesOut(note.Start) {
			p.Notes, s.Sources = append(p.Notes, note), append(s.Sources, i)
		}
	}
	if len(s.leftOut) > 0 {
		p.Pedal = slices.DeleteFunc(slices.Clone(p.Pedal), func(down score.Span) bool { return s.LeavesOut(down.Start) })
		p.BarLines = slices.DeleteFunc(slices.Clone(p.BarLines), s.LeavesOut)
		p.Doubts = slices.DeleteFunc(slices.Clone(p.Doubts), func(doubt score.Doubt) bool {
			return s.LeavesOut(doubt.Start) && s.leftOut.after(doubt.Start)[0].End >= doubt.End
		})
		// What follows a pass that is left out does not carry on from what went before it.
		p.Breaks = slices.Clone(p.Breaks)
		for _, span := range s.leftOut {
			if !math.IsInf(span.End-span.Start, 0) {
				p.Breaks = append(p.Breaks, span.End)
			}
		}
		slices.Sort(p.Breaks)
	}
	s.Performance = p
	return s
}
