package vision

import (
	"cmp"
	"image"
	"slices"

	"vid2score/score"
	"vid2score/vision/internal/roll"
	"vid2score/vision/internal/splice"
)

// The causes of doubt.
const (
	keyboardHidden = "the keyboard is hidden or dimmed, so notes may be missing"
	framesMissing  = "frames are missing from the file, and their notes with them"
	pictureDamaged = "the picture is damaged, so notes may be wrong or missing"
	pictureFrozen  = "the picture stands still to the end, with notes yet to be played"
	rollLost       = "the falling notes could not be followed"
	rollJumps      = "the video jumps to another place in the music"
	notesCovered   = "something covers the notes"
	lightsDisagree = "the notes do not agree with the key lights"
	fromLights     = "notes that the roll does not show were taken from the key lights"
)

// doubt takes a stretch of the notes' clock.
func (m *music) doubt(span score.Span, cause string) {
	// Damage spreads until the next key frame, and looks like any other fault.
	const longestSpread = 10 // seconds
	from := m.inVideo(span.Start)
	afterHole := slices.ContainsFunc(m.pass.holes, func(hole score.Span) bool { return hole.Start < from && from < hole.End+longestSpread })
	if cause != framesMissing && (len(m.pass.damaged) > 0 || afterHole && cause != keyboardHidden && cause != notesCovered) {
		cause = pictureDamaged
	}
	m.doubts = append(m.doubts, score.Doubt{Span: score.Span{Start: max(span.Start, 0), End: max(span.Start, span.End, 0)}, Cause: cause})
}

// accountForGaps names each stretch of the music that no take shows.
func (m *music) accountForGaps() {
	// shortestGap, in seconds, could hold a note.
	const shortestGap, fewestUnplayed, longestEnding = 0.15, 3, 3.0
	for i, seam := range m.Seams[1:] {
		before, after := m.takes[i], m.takes[i+1]
		gap, moved := after.take.Places[0].Seconds-before.take.last, after.Played.Start-seam.Delay-(before.Played.End-m.Seams[i].Delay)
		switch cause := m.causeBetween(before.take.last, after.take.Places[0].Seconds); {
		case seam.Carried && cause == framesMissing && moved > roll.LongestStep && gap-moved > shortestGap:
			// The roll neither stood still nor kept time, so a repeated phrase may pass for a pause.
			m.doubt(score.Span{Start: after.Played.Start - seam.Delay - moved - shortestGap, End: after.Played.Start - seam.Delay}, cause)
		case seam.Carried || seam.Unplayed == 0 && !after.resumesAtOnce():
		case before.Vanished || seam.Unseen.Start < before.Seen.End-m.Seams[i].Delay-shortestGap:
			if seam.Unplayed >= fewestUnplayed {
				m.doubt(seam.Unseen, rollJumps)
			}
		case seam.Unseen.End-seam.Unseen.Start > shortestGap:
			m.doubt(seam.Unseen, cause)
		}
	}
	// Notes that are at the keys when a take begins were falling before it.
	if first := m.takes[0]; first.Played.Start-first.take.stirred > first.Window && first.resumesAtOnce() {
		m.doubt(score.Span{Start: first.take.stirred, End: first.Played.Start}, rollLost)
	}
	for _, pause := range m.Pauses {
		if pause.Seconds < -2*shortestGap {
			m.doubt(score.Span{Start: pause.At, End: pause.At - pause.Seconds}, rollJumps)
		}
	}
	for _, t := range m.refused {
		if from, to := t.take.Places[0].Seconds, t.take.last; to-from > longestEnding && t.take.Travelled() && len(t.Notes) > 3*fewestUnplayed {
			m.doubt(score.Span{Start: m.onClock(from), End: m.onClock(to)}, rollLost)
		}
	}
	last := m.takes[len(m.takes)-1]
	rest := score.Span{Start: m.Played.End, End: m.onClock(m.pass.stoppedAt)}
	stillToCome := m.unplayed + len(last.Notes) - len(last.played())
	switch {
	case stillToCome < fewestUnplayed || rest.End-rest.Start < longestEnding:
	case last.take.last > m.pass.stoppedAt-2*m.pass.wait:
		m.doubt(rest, pictureFrozen)
	case last.Vanished:
		m.doubt(rest, rollLost)
	case rest.End > m.Seen.End+shortestGap:
		m.doubt(score.Span{Start: m.Seen.End, End: rest.End}, m.causeBetween(last.take.last, m.pass.stoppedAt))
	}
}

func (t *timedTake) resumesAtOnce() bool { return t.Notes[0].Start < t.Seen.Start+t.Window/8 }

// causeBetween says why no roll was followed between two moments of the video.
func (m *music) causeBetween(from, to float64) string {
	share := func(spans []score.Span) (seconds float64) {
		for _, span := range spans {
			seconds += max(min(span.End, to)-max(span.Start, from), 0)
		}
		return seconds / (to - from)
	}
	switch {
	case share(m.pass.holes) > 0.4:
		return framesMissing
	case share(m.pass.hidden) > 0.4:
		return keyboardHidden
	default:
		return rollLost
	}
}

// accountForCovers names where some lanes were covered in every frame. Key lights would have shown a loss there.
func (m *music) accountForCovers() {
	if m.lights != nil {
		return
	}
	for i, t := range m.takes {
		for _, span := range hiddenSpans(t) {
			span = score.Span{Start: span.Start - m.Seams[i].Delay, End: span.End - m.Seams[i].Delay}
			if slices.ContainsFunc(m.Notes, func(n splice.Note) bool { return n.End > span.Start-1 && n.Start < span.End+1 }) {
				m.doubt(span, notesCovered)
			}
		}
	}
}

// hidesNotes reports whether a hidden part of the roll lies among a take's notes, and is not itself a wide chord.
func (t *timedTake) hidesNotes(part image.Rectangle) bool {
	const fewestInChord = 2
	if t.shot.moved && (part.Min.X == 0 || part.Max.X >= t.take.View.Width) {
		return false // it is only out of the frame
	}
	reach, within, left, right := 2*t.take.View.KeyWidth, 0, false, false
	for _, s := range t.shapes {
		left, right = left || s.Left < float64(part.Max.X)+reach, right || s.Right > float64(part.Min.X)-reach
		if s.Confidence() >= doubtful && bounds(s).Overlaps(part) {
			within++
		}
	}
	return left && right && (within < fewestInChord || float64(part.Dx()) > float64(within)*1.5*reach)
}

// hiddenSpans returns the stretches of a take's own clock in which notes may have been covered for a good while.
func hiddenSpans(t *timedTake) (spans []score.Span) {
	for _, part := range t.take.Hidden {
		if !t.hidesNotes(part) {
			continue
		}
		span := score.Span{Start: t.seconds(float64(part.Min.Y)), End: min(t.seconds(float64(part.Max.Y)), t.Played.End)}
		if last := len(spans) - 1; last >= 0 && span.Start <= spans[last].End {
			spans[last].End = span.End
		} else if span.End > span.Start {
			spans = append(spans, span)
		}
	}
	return slices.DeleteFunc(spans, func(s score.Span) bool { return s.End-s.Start < t.Window/2 })
}

// sortedDoubts returns the doubts in order, with those of one cause joined where they meet.
func (m *music) sortedDoubts() (joined []score.Doubt) {
	slices.SortStableFunc(m.doubts, func(a, b score.Doubt) int { return cmp.Compare(a.Start, b.Start) })
	for _, doubt := range m.doubts {
		if last := len(joined) - 1; last >= 0 && joined[last].Cause == doubt.Cause && doubt.Start <= joined[last].End {
			joined[last].End = max(joined[last].End, doubt.End)
		} else {
			joined = append(joined, doubt)
		}
	}
	return joined
}
