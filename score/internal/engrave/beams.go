package engrave

import (
	"math/bits"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// flags returns the number of flags or beams of an event.
func flags(e score.Event) int { return max(bits.Len(uint(e.Value.Unit))-3, 0) }

// beam joins the short notes of each beat, and runs of plain eighths over
// several beats where the metre allows.
func (l *line) beam() {
	var group []int
	var span piece.Span
	for i, e := range l.events {
		if e.Grace {
			continue
		}
		if i == 0 || l.places[i] >= span.End() {
			l.join(group)
			group, span = nil, l.beamSpan(i)
		}
		switch {
		case len(e.Heads) > 0 && flags(e) > 0:
			group = append(group, i)
		case len(e.Heads) > 0 || e.Hidden || flags(e) < 2: // a beam passes over a short rest
			l.join(group)
			group = nil
		}
	}
	l.join(group)
}

// beamSpan returns the span within which event i is beamed to those after it.
func (l *line) beamSpan(i int) piece.Span {
	at, e := l.places[i], l.events[i]
	beat := piece.BeatAt(l.bar, at)
	if t := e.Tuplet; t.First {
		if length := score.Whole / score.Ticks(t.Unit) * score.Ticks(t.Normal); length > beat.Length {
			return piece.Span{Start: at, Length: length}
		}
	}
	switch l.bar.Metre {
	case score.Metre{Beats: 4, Unit: 4}, score.Metre{Beats: 2, Unit: 2}, score.Metre{Beats: 3, Unit: 2}:
		if half := piece.BarSpan(l.bar).Within(at, 2*score.Quarter); l.allEighths(i, half) {
			return half
		}
	case score.Metre{Beats: 3, Unit: 4}:
		if bar := piece.BarSpan(l.bar); l.allEighths(i, bar) {
			return bar
		}
	}
	return beat
}

// allEighths reports whether plain eighth notes fill a span, from event i on.
func (l *line) allEighths(i int, span piece.Span) bool {
	after, _ := slices.BinarySearch(l.places, span.End())
	return l.places[i] == span.Start && !slices.ContainsFunc(l.events[i:after], func(e score.Event) bool {
		return !e.Grace && (len(e.Heads) == 0 || e.Value != score.Value{Unit: 8} || e.Tuplet.Actual != 0)
	})
}

// join beams a group of events together.
func (l *line) join(group []int) {
	if len(group) < 2 {
		return
	}
	for n, i := range group {
		e := &l.events[i]
		for level := 1; level <= flags(*e); level++ {
			left := n > 0 && l.linked(group[n-1], i, level)
			right := n+1 < len(group) && l.linked(i, group[n+1], level)
			switch {
			case left && right:
				e.Beams = append(e.Beams, score.BeamContinue)
			case left:
				e.Beams = append(e.Beams, score.BeamEnd)
			case right:
				e.Beams = append(e.Beams, score.BeamBegin)
			case n == 0 || n+1 < len(group) && l.startsPair(i):
				e.Beams = append(e.Beams, score.ForwardHook)
			default:
				e.Beams = append(e.Beams, score.BackwardHook)
			}
		}
	}
}

// linked reports whether two neighbours share the beam of a level. Only the
// first beam runs from one tuplet into the next, or from one eighth's worth of
// 32nds into the next.
func (l *line) linked(a, b, level int) bool {
	left, right := l.events[a], l.events[b]
	shared := min(flags(left), flags(right))
	if level == 1 || shared < level {
		return shared >= level
	}
	onEighth := (l.places[b]-piece.BeatAt(l.bar, l.places[b]).Start)%piece.Eighth == 0
	return !left.Tuplet.Last && !right.Tuplet.First && (shared < 3 || !onEighth)
}

// startsPair reports whether event i is the first half of a value twice its
// length, so that its hook points on.
func (l *line) startsPair(i int) bool {
	return (l.places[i]-piece.BeatAt(l.bar, l.places[i]).Start)%(2*l.events[i].Length()) == 0
}

// turnStems points the stems of voices that sound together away from each
// other. A voice that has the staff to itself is left to the engraving program.
func turnStems(lines []*line) {
	for voice, l := range lines {
		stem := score.StemUp
		if voice%2 == 1 {
			stem = score.StemDown
		}
		for first := 0; first < len(l.events) && len(lines) > 1; {
			last := l.beamEnd(first)
			if shares(lines, l, l.places[first], l.places[last]+l.events[last].Length()) {
				for i := first; i <= last; i++ {
					if len(l.events[i].Heads) > 0 {
						l.events[i].Stem = stem
					}
				}
			}
			first = last + 1
		}
	}
}

// beamEnd returns the last event whose stem must agree with that of event i.
func (l *line) beamEnd(i int) int {
	for l.events[i].Grace {
		i++
	}
	if len(l.events[i].Beams) > 0 {
		for e := l.events[i]; e.Grace || len(e.Beams) == 0 || e.Beams[0] != score.BeamEnd; e = l.events[i] {
			i++
		}
	}
	return i
}

// shares reports whether another line prints anything during a stretch.
func shares(lines []*line, own *line, from, to score.Ticks) bool {
	return slices.ContainsFunc(lines, func(l *line) bool {
		return l != own && slices.ContainsFunc(l.stretches, func(s stretch) bool { return max(s.from, s.shown, from) < min(s.to, to) })
	})
}

// DrumStems turns every stem up, since a drum's key says nothing of its place on the staff.
func DrumStems(bars []score.Bar) {
	for i := range bars {
		for _, events := range bars[i].Voices(0) {
			for j := range events {
				if len(events[j].Heads) > 0 {
					events[j].Stem = score.StemUp
				}
			}
		}
	}
}
