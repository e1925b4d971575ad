package piece

import "vid2score/score"

// The short values by name. Nothing is written shorter than a 64th.
const (
	Eighth       = score.Quarter / 2
	Sixteenth    = score.Quarter / 4
	ThirtySecond = score.Quarter / 8
	SixtyFourth  = score.Quarter / 16
)

// Span is a node of the metrical tree: a bar, a group of beats, a beat or a
// part of one. The tree decides where tuplets may stand, where notes are tied
// and which are beamed together.
type Span struct {
	Start, Length score.Ticks
	Unit          score.Ticks // what the metre or tuplet counts: a quarter in 3/4, an eighth in 6/8
}

// BarSpan returns the root of a bar's tree. That of a pickup is a full bar
// that starts before the piece does.
func BarSpan(bar *score.Bar) Span {
	full := bar.Metre.BarLength()
	return Span{bar.Start + bar.Length - full, full, score.Whole / score.Ticks(bar.Metre.Unit)}
}

// End returns the place at which the next span starts.
func (s Span) End() score.Ticks { return s.Start + s.Length }

// Binary reports whether the span is a plain value, which halves all the way down.
func (s Span) Binary() bool {
	count := s.Length / s.Unit
	return count&(count-1) == 0
}

// Parts divides the span as a musician counts it: 4 as 2+2, 6 as 3+3, 5 as
// 3+2, 7 as 2+2+3, and a single unit in halves.
func (s Span) Parts() []Span {
	count := s.Length / s.Unit
	switch {
	case s.Binary() || count%6 == 0:
		return s.equalParts(2)
	case count == 3:
		return s.equalParts(3)
	case count%3 == 0:
		return s.equalParts(count / 3)
	case count == 5:
		return []Span{{s.Start, 3 * s.Unit, s.Unit}, {s.Start + 3*s.Unit, 2 * s.Unit, s.Unit}}
	}
	parts := Span{s.Start, count / 2 * 2 * s.Unit, s.Unit}.equalParts(count / 2)
	parts[len(parts)-1].Length += count % 2 * s.Unit
	return parts
}

func (s Span) equalParts(count score.Ticks) []Span {
	parts, length := make([]Span, count), s.Length/count
	for i := range parts {
		parts[i] = Span{s.Start + score.Ticks(i)*length, length, s.Unit}
	}
	return parts
}

// PartAt returns the part that holds a place, or the nearest one.
func (s Span) PartAt(at score.Ticks) Span {
	parts := s.Parts()
	for _, part := range parts {
		if at < part.End() {
			return part
		}
	}
	return parts[len(parts)-1]
}

// Within returns the longest span under s that holds a place and is no longer
// than a limit.
func (s Span) Within(at, limit score.Ticks) Span {
	for s.Length > limit {
		s = s.PartAt(at)
	}
	return s
}

// BeatAt returns the beat that holds a place as the eye reads it: a quarter
// in 2/2 as in 4/4, and a group of two or three in metres of eighths.
func BeatAt(bar *score.Bar, at score.Ticks) Span {
	root := BarSpan(bar)
	if root.Unit >= score.Quarter {
		return root.Within(at, score.Quarter)
	}
	return root.Within(at, 3*root.Unit)
}
