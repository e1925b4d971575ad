package engrave

import (
	"vid2score/score"
	"vid2score/score/internal/piece"
)

// value is one written note or rest.
type value struct {
	from, to score.Ticks
	shape    score.Value
	tuplet   score.Tuplet
}

// shapeOf returns the plain or dotted value of a length, if there is one.
func shapeOf(length score.Ticks) (score.Value, bool) {
	for unit := 1; unit <= 64; unit *= 2 {
		for dots := range 2 {
			if shape := (score.Value{Unit: unit, Dots: dots}); shape.Length() == length {
				return shape, true
			}
		}
	}
	return score.Value{}, false
}

// plainValues appends the values of a note or rest that lies within a span.
// It splits at the strongest beat inside until each piece can stand alone.
func plainValues(values []value, span piece.Span, from, to score.Ticks, rest bool) []value {
	parts := span.Parts()
	for parts[0].End() <= from {
		parts = parts[1:]
	}
	for parts[len(parts)-1].Start >= to {
		parts = parts[:len(parts)-1]
	}
	if len(parts) == 1 {
		return plainValues(values, parts[0], from, to, rest)
	}
	if shape, ok := shapeOf(to - from); ok && standsAlone(span, parts, from, to, rest) {
		return append(values, value{from: from, to: to, shape: shape})
	}
	if to-from == piece.SixtyFourth {
		return append(values, value{from: from, to: to, shape: score.Value{Unit: 64}})
	}
	// A span of three parts can be split after the first or before the last.
	split := func(at score.Ticks) []value {
		return plainValues(plainValues(nil, span, from, at, rest), span, at, to, rest)
	}
	best := split(parts[len(parts)-1].Start)
	if len(parts) == 3 {
		if other := split(parts[1].Start); len(other) < len(best) || len(other) == len(best) && from > parts[0].Start {
			best = other
		}
	}
	return append(values, best...)
}

// standsAlone reports whether one value may cover a stretch that touches
// several parts of a span without hiding the beat.
func standsAlone(span piece.Span, parts []piece.Span, from, to score.Ticks, rest bool) bool {
	first, last := parts[0], parts[len(parts)-1]
	startsOnPart, endsOnPart := from == first.Start, to == last.End()
	switch {
	case from == span.Start && to == span.End():
		return !rest || span.Binary() || span.Unit < score.Quarter || span.Length == 3*span.Unit
	case rest:
		// Rests fill whole spans, but for the first half or two thirds of a
		// dotted beat and the first three quarters of a short plain one.
		pair := (endsOnPart || 2*(to-from) == span.Length) && span.Length == 3*first.Length && first.Length < score.Quarter && first.Binary()
		dotted := span.Binary() && span.Length <= score.Quarter && 4*(to-from) == 3*span.Length
		return from == span.Start && (pair || dotted)
	case startsOnPart && endsOnPart:
		return first.Length == last.Length
	case len(parts) > 2 || !first.Binary() || first.Length != last.Length:
		return false
	}
	// What is left is the dotted and syncopated figures over two equal parts.
	half := first.Length / 2
	if !startsOnPart && from != first.Start+half || !endsOnPart && to != last.Start+half {
		return false
	}
	// In three, a value from the middle of the span looks like two.
	inThree := span.Length == 3*first.Length && first.Start > span.Start
	return !inThree || startsOnPart || !endsOnPart || first.Length < score.Quarter
}
