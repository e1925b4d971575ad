package sound

import (
	"cmp"
	"slices"
	"sort"

	"vid2score/internal/sound/align"
	"vid2score/internal/sound/touch"
	"vid2score/score"
)

// cue is a note on a track's clock, which has a video's pauses and delay in it.
type cue struct {
	score.Note
	index int // among the performance's notes
}

// cues are in order of their starts.
type cues []cue

func (r *recording) cuesOf(p score.Performance) cues {
	all := make(cues, len(p.Notes))
	for i, n := range p.Notes {
		span := p.VideoSpan(score.Span{Start: n.Start, End: n.End})
		n.Start, n.End = span.Start-r.Start, span.End-r.Start
		all[i] = cue{n, i}
	}
	all.sort()
	return all
}

func (c cues) sort() {
	slices.SortStableFunc(c, func(a, b cue) int { return cmp.Compare(a.Start, b.Start) })
}

func (c cues) notes() []score.Note {
	notes := make([]score.Note, len(c))
	for i := range c {
		notes[i] = c[i].Note
	}
	return notes
}

// follow moves the cues to where they sound, and drops those that do not have their music around them.
func (c *cues) follow(match align.Match) {
	var kept cues
	for i, one := range *c {
		if one.Note = match.Sounded[i]; match.Present[i] && one.Pitch >= score.LowestKey && one.Pitch <= score.HighestKey {
			kept = append(kept, one)
		}
	}
	*c = kept
	c.sort()
}

// giveTouch sets the velocities and the pedal.
func (c cues) giveTouch(p *score.Performance, heard touch.Touch) {
	for i, one := range c {
		p.Notes[one.index].Velocity = heard.Velocities[i]
	}
	for _, span := range heard.Pedal {
		for _, down := range c.onNotesClock(span, p.Notes) {
			if last := len(p.Pedal) - 1; last >= 0 {
				down.Start = max(down.Start, p.Pedal[last].End)
			}
			if down.End > down.Start {
				p.Pedal = append(p.Pedal, down)
			}
		}
	}
	p.PedalUnsure = len(p.Pedal) > 0 && heard.PedalUnsure
}

// fillVelocities gives the notes that were not heard the level of those before them, so that no dynamic marks the gap.
func fillVelocities(notes []score.Note) {
	const memory = 16 // notes
	level := 0.0
	if first := slices.IndexFunc(notes, func(n score.Note) bool { return n.Velocity > 0 }); first >= 0 {
		level = float64(notes[first].Velocity)
	}
	for i, n := range notes {
		if n.Velocity == 0 {
			notes[i].Velocity = int(level + 0.5)
		} else {
			level += (float64(n.Velocity) - level) / memory
		}
	}
}

// onNotesClock carries a press over by the cues that start in it. It is parted
// where no key has been down for long, since nothing then tells of the pedal.
func (c cues) onNotesClock(span score.Span, notes []score.Note) (presses []score.Span) {
	const longestRing = 2.5 // seconds
	first := max(sort.Search(len(c), func(i int) bool { return c[i].Start > span.Start })-1, 0)
	for i := first; i < len(c) && c[i].Start < span.End; i++ {
		note := notes[c[i].index]
		offset := note.Start - c[i].Start
		down := score.Span{Start: max(span.Start, c[i].Start) + offset, End: min(span.End+offset, note.End+longestRing)}
		if last := len(presses) - 1; last >= 0 && down.Start <= presses[last].End {
			presses[last].End = min(max(presses[last].End, down.End), span.End+offset)
		} else {
			presses = append(presses, down)
		}
	}
	return presses
}
