package midi

import (
	"cmp"
	"slices"

	"vid2score/internal/file/limits"
	"vid2score/score"
)

const (
	// shortestNote, in seconds, is given to a note that ends as it starts.
	shortestNote = 0.001
	// longestUnreleased, in seconds, ends a note that the file never ends. It
	// is about a bar, and spares the score a tie to the last page.
	longestUnreleased = 2.0
	// longestRinging, in seconds, is how long a string sounds. A message that ends
	// all notes later than that is tidying up, and does not give a note's length.
	longestRinging = 20.0
)

// sourcedNote is a note with the track and channel that it came from.
type sourcedNote struct {
	score.Note
	from source
	instrument
}

// pairNotes matches each strike with its release. It returns the notes in
// order of time and pitch, and how many had no release.
func pairNotes(events []keyEvent, c clock) (notes []sourcedNote, unreleased int) {
	byKey := func(a, b keyEvent) int {
		return cmp.Or(a.from.track-b.from.track, a.from.channel-b.from.channel, a.pitch-b.pitch)
	}
	slices.SortStableFunc(events, byKey)
	for len(events) > 0 {
		n := 1
		for n < len(events) && !events[n-1].endsAll && byKey(events[0], events[n]) == 0 {
			n++
		}
		pressed, complete := pairOldestFirst(events[:n], c)
		if !complete {
			var missing int
			pressed, missing = pairNewestFirst(events[:n], c)
			if !slices.ContainsFunc(pressed, func(n sourcedNote) bool { return n.drums }) { // a stroke needs no end
				unreleased += missing
			}
		}
		notes, events = append(notes, pressed...), events[n:]
	}
	slices.SortStableFunc(notes, func(a, b sourcedNote) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), a.Pitch-b.Pitch)
	})
	return notes, unreleased
}

func strike(e keyEvent, c clock) sourcedNote {
	start := c.seconds(e.tick)
	return sourcedNote{score.Note{Pitch: e.pitch, Start: start, End: start, Velocity: e.velocity, Confidence: 1}, e.from, e.instrument}
}

func (n *sourcedNote) release(seconds float64) { n.End = max(seconds, n.Start+shortestNote) }

// pairOldestFirst lets the notes of one key overlap, as two voices or a legato
// repeat make them. It reports whether every note found a release.
func pairOldestFirst(events []keyEvent, c clock) (notes []sourcedNote, complete bool) {
	released := 0
	for _, e := range events {
		if e.velocity > 0 {
			notes = append(notes, strike(e, c))
		} else if released < len(notes) && !e.endsAll {
			notes[released].release(c.seconds(e.tick))
			released++
		}
	}
	return notes, released == len(notes)
}

// pairNewestFirst serves a key with releases missing, where pairing the oldest
// first would stretch every later note. A note with no release lasts until the
// key is struck again or all notes are ended.
func pairNewestFirst(events []keyEvent, c clock) (notes []sourcedNote, unreleased int) {
	held := false
	for _, e := range events {
		if held {
			last, now := &notes[len(notes)-1], c.seconds(e.tick)
			if e.velocity > 0 {
				last.release(min(now, last.End))
			} else if !e.endsAll || now-last.Start <= longestRinging {
				last.release(now)
				unreleased--
			}
		}
		held = e.velocity > 0
		if held {
			note := strike(e, c)
			note.release(note.Start + longestUnreleased)
			notes = append(notes, note)
			unreleased++
		}
	}
	return notes, unreleased
}

// pedalSpans returns the times when any channel's pedal is down. One that is
// never lifted ends with the last note.
func pedalSpans(events []timed[pedalEvent], c clock, end float64) []score.Span {
	var (
		spans []score.Span
		down  uint16 // a bit for each channel
	)
	for _, e := range events {
		before := down
		down &^= 1 << e.value.channel
		if e.value.down {
			down |= 1 << e.value.channel
		}
		now := c.seconds(e.tick)
		if before == 0 && down != 0 {
			spans = append(spans, score.Span{Start: now, End: end})
		} else if before != 0 && down == 0 {
			spans[len(spans)-1].End = min(now, limits.Seconds)
		}
	}
	spans = slices.DeleteFunc(spans, func(s score.Span) bool { return s.End <= s.Start })
	if len(spans) == 0 {
		return nil
	}
	return spans
}
