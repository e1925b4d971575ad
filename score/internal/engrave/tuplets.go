package engrave

import (
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// rhythm knows where one voice's tuplets stand in a bar.
type rhythm struct {
	bar     piece.Span
	tuplets []tuplet // in order
}

// tuplet is a span that is written as actual notes in the time of normal.
type tuplet struct {
	span           piece.Span
	actual, normal score.Ticks
}

// newRhythm finds the tuplets that write a voice with the fewest values. Cuts
// are the places at which its notes and rests start and end, in order.
func newRhythm(bar piece.Span, cuts []score.Ticks) (rhythm, bool) {
	tuplets, ok := tupletsIn(bar, cuts)
	return rhythm{bar, tuplets}, ok
}

func tupletsIn(span piece.Span, allCuts []score.Ticks) ([]tuplet, bool) {
	cuts := inside(span, allCuts)
	plain := !slices.ContainsFunc(cuts, func(at score.Ticks) bool { return (at-span.Start)%piece.SixtyFourth != 0 })
	if plain && !quadruplet(span, cuts) && (span.Binary() || span.Length <= 3*piece.Eighth) {
		return nil, true
	}
	if span.Length <= piece.ThirtySecond {
		return nil, false
	}
	var best []tuplet
	found := true
	for _, part := range span.Parts() {
		tuplets, ok := tupletsIn(part, allCuts)
		best, found = append(best, tuplets...), found && ok
	}
	if span.Start < allCuts[0] || plain && !quadruplet(span, cuts) {
		return best, found
	}
	for _, t := range tupletsOver(span) {
		if t.fits(cuts) && (!found || t.beats(best, cuts)) {
			best, found = []tuplet{t}, true
		}
	}
	return best, found
}

func inside(span piece.Span, cuts []score.Ticks) []score.Ticks {
	first, _ := slices.BinarySearch(cuts, span.Start+1)
	last, _ := slices.BinarySearch(cuts, span.End())
	return cuts[first:last]
}

// quadruplet reports whether cuts divide a dotted quarter in four, which plain
// values could only write with ties.
func quadruplet(span piece.Span, cuts []score.Ticks) bool {
	step := span.Length / 4
	return span.Length == 3*piece.Eighth && slices.Equal(cuts, []score.Ticks{span.Start + step, span.Start + 2*step, span.Start + 3*step})
}

// tupletsOver lists the tuplets that can stand on a span.
func tupletsOver(span piece.Span) []tuplet {
	switch shape, ok := shapeOf(span.Length); {
	case !ok:
		return nil
	case shape.Dots == 0:
		return []tuplet{{span, 3, 2}, {span, 6, 4}, {span, 5, 4}, {span, 7, 4}}
	default:
		return []tuplet{{span, 4, 3}, {span, 5, 3}, {span, 7, 6}}
	}
}

// unit returns the written length of one of the tuplet's notes.
func (t tuplet) unit() score.Ticks { return t.span.Length / t.normal }

// written returns how far into the tuplet a place is, as its values are drawn.
func (t tuplet) written(at score.Ticks) score.Ticks {
	return (at - t.span.Start) * t.actual / t.normal
}

func (t tuplet) fits(cuts []score.Ticks) bool {
	return t.unit() >= piece.SixtyFourth && !slices.ContainsFunc(cuts, func(at score.Ticks) bool {
		return (at-t.span.Start)*t.actual%(t.normal*piece.SixtyFourth) != 0
	})
}

// beats reports whether the tuplet writes its span better than others do.
// Small brackets are easier to read, so it must save a value, or be a beat's
// full sextuplet or a triplet that shows all three of its notes.
func (t tuplet) beats(others []tuplet, cuts []score.Ticks) bool {
	onSlots := !slices.ContainsFunc(cuts, func(at score.Ticks) bool { return t.written(at)%t.unit() != 0 })
	if t.actual == 6 {
		return onSlots && len(cuts) == 5 && t.span.Length <= score.Quarter
	}
	if t.span.Length > score.Quarter && !onSlots {
		return false
	}
	saved := rhythm{t.span, others}.count(cuts) - rhythm{t.span, []tuplet{t}}.count(cuts)
	thirds := t.actual == 3 && slices.Contains(cuts, t.span.Start+t.span.Length/3) && slices.Contains(cuts, t.span.End()-t.span.Length/3)
	return saved > 0 || saved == 0 && thirds && t.span.Length <= score.Quarter
}

// count returns the number of values that notes between the cuts would take.
func (r rhythm) count(cuts []score.Ticks) int {
	total, from := 0, r.bar.Start
	for _, to := range cuts {
		total, from = total+len(r.values(from, to, false)), to
	}
	return total + len(r.values(from, r.bar.End(), false))
}

// values returns the values, to be tied if they are a note, that fill a stretch.
func (r rhythm) values(from, to score.Ticks, rest bool) []value {
	var values []value
	for _, t := range r.tuplets {
		begin, end := max(from, t.span.Start), min(to, t.span.End())
		if begin >= end {
			continue
		}
		if from < begin {
			values = plainValues(values, r.bar, from, begin, rest)
		}
		values, from = append(values, t.values(begin, end, rest)...), end
	}
	if from < to {
		values = plainValues(values, r.bar, from, to, rest)
	}
	return values
}

func (t tuplet) values(from, to score.Ticks, rest bool) []value {
	inner := piece.Span{Length: t.actual * t.unit(), Unit: t.unit()}
	values := plainValues(nil, inner, t.written(from), t.written(to), rest)
	for i := range values {
		v := &values[i]
		v.from, v.to = t.span.Start+v.from*t.normal/t.actual, t.span.Start+v.to*t.normal/t.actual
		v.tuplet = score.Tuplet{Actual: int(t.actual), Normal: int(t.normal), Unit: int(score.Whole / t.unit()),
			First: v.from == t.span.Start, Last: v.to == t.span.End()}
	}
	return values
}
