package quantise

import (
	"math"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// kind is a way to divide a span of the metre into equal slots.
type kind struct {
	span  score.Ticks // of a tuplet; 0 for plain values, which divide any beat
	slot  score.Ticks
	cost  float64 // of meeting it in a piece about which nothing is known
	empty float64 // cost of each slot on which no note starts
}

const (
	quarter, half = score.Quarter, 2 * score.Quarter
	dottedQuarter = 3 * piece.Eighth
)

// kinds lists every division that can be written. A tuplet of five or seven is
// nearly always full, so its empty slots cost most.
var kinds = [...]kind{
	{0, quarter, 0, 0},
	{0, piece.Eighth, 0.4, 0.2},
	{0, piece.Sixteenth, 1.4, 0.4},
	{0, piece.ThirtySecond, 4, 0.3},
	{0, piece.SixtyFourth, 8, 0.2},

	{2 * half, 2 * half / 3, 6.5, 1.5},
	{half, half / 3, 4.5, 1.5},
	{quarter, quarter / 3, 3, 1},
	{piece.Eighth, piece.Eighth / 3, 4.5, 1.2},
	{piece.Sixteenth, piece.Sixteenth / 3, 6.5, 1.2},
	{quarter, quarter / 6, 4.5, 0.7},
	{piece.Eighth, piece.Eighth / 6, 7, 0.4},
	// These two hold three against four in one hand.
	{quarter, quarter / 12, 5, 0.15},
	{piece.Eighth, piece.Eighth / 12, 7.5, 0.15},

	{half, half / 5, 8, 2.5},
	{quarter, quarter / 5, 7, 2.5},
	{piece.Eighth, piece.Eighth / 5, 8, 2.5},
	{half, half / 7, 8.5, 2.5},
	{quarter, quarter / 7, 8, 2.5},
	{piece.Eighth, piece.Eighth / 7, 9, 2.5},

	{dottedQuarter, dottedQuarter / 4, 6, 2.5},
	{dottedQuarter, dottedQuarter / 5, 8, 2.5},
	{dottedQuarter, dottedQuarter / 7, 8.5, 2.5},
	{3 * quarter, 3 * quarter / 5, 9, 2.5},
	{3 * quarter, 3 * quarter / 7, 9, 2.5},
}

// uses reports whether a note may start on the nth slot. Twelfths are there
// only for quarters and sixths to meet.
func (k kind) uses(n score.Ticks) bool { return k.span != 12*k.slot || n%2 == 0 || n%3 == 0 }

// kindCosts holds the cost of each of kinds.
type kindCosts [len(kinds)]float64

func usualCosts() *kindCosts {
	var costs kindCosts
	for i, k := range kinds {
		costs[i] = k.cost
	}
	return &costs
}

// learntCosts blends the usual costs with how often a first reading of the
// piece used each kind.
func learntCosts(hands ...[]onset) *kindCosts {
	const usualWeight = 24 // beats' worth of evidence that the usual costs count for
	var counts kindCosts
	total := 0.0
	for _, onsets := range hands {
		for i, o := range onsets {
			if i == 0 || o.division != onsets[i-1].division {
				counts[o.kind]++
				total++
			}
		}
	}
	var costs kindCosts
	for i, k := range kinds {
		// Part of the usual cost stays: however common a fine division is,
		// a beat that can do without it reads better.
		costs[i] = (k.cost - math.Log((2*counts[i]+usualWeight*math.Exp(-k.cost))/(total+usualWeight))) / 2
	}
	return &costs
}

// division is one span of the piece cut into slots.
type division struct {
	start, end score.Ticks
	kind       int // index into kinds
}

func (d division) tuplet() bool      { return kinds[d.kind].span != 0 }
func (d division) step() score.Ticks { return kinds[d.kind].slot }

// twelfths reports whether the division is one of those that hold three against four.
func (d division) twelfths() bool { return kinds[d.kind].span == 12*d.step() }

// haste is the cost of a division whose notes would come faster than music is
// commonly written, so that a few of them are more likely an ornament.
func (d division) haste(tickSeconds float64) float64 {
	const cost = 3.0
	step := d.step()
	if d.twelfths() {
		step *= 2
	}
	if excess := fastestWritten / (tickSeconds * float64(step)); excess > 1 {
		return cost * min(excess*excess, 2)
	}
	return 0
}

// emptyCost is the cost of leaving the slots from one place up to another empty.
func (d division) emptyCost(from, to score.Ticks) float64 {
	return kinds[d.kind].empty * float64((to-from)/d.step())
}

// slot is a place at which an onset may be written.
type slot struct {
	division
	at score.Ticks
}

// closingCost is the cost of the slot being the last one used in its division.
func (s slot) closingCost() float64 { return s.emptyCost(s.at+s.step(), s.end) }

// follows reports whether a hand can go from one slot to another: forwards,
// and with no foreign note inside a tuplet.
func (s slot) follows(before slot) bool {
	switch {
	case s.at <= before.at:
		return false
	case s.division == before.division:
		return true
	case s.tuplet() && before.tuplet():
		return s.start >= before.end
	case s.tuplet():
		return s.start > before.at
	default:
		return !before.tuplet() || s.at >= before.end
	}
}

// seconds returns the moment at which a slot is played. Only eighths swing.
func (c *clock) seconds(s slot) float64 {
	if s.step() != piece.Eighth {
		return c.timing.Seconds(s.at)
	}
	return c.swung(s.at)
}

// slotsNear calls visit with the slots of every kind on both sides of a moment.
func (c *clock) slotsNear(seconds float64, visit func(slot)) {
	even, plain := max(c.place(seconds), 0), max(c.unswung(seconds), 0)
	path := c.pathTo(even)
	for i, k := range kinds {
		at := even
		if k.slot == piece.Eighth {
			at = plain
		}
		span, ok := path.divided(k)
		if !ok {
			continue
		}
		before := at - (at-span.Start)%k.slot
		for _, near := range [...]score.Ticks{before, before + k.slot} {
			if near >= 0 && near < span.End() && k.uses((near-span.Start)/k.slot) {
				visit(slot{division{span.Start, span.End(), i}, near})
			}
		}
	}
	// A moment that is a little early belongs to the span that starts next.
	last := score.Ticks(-1)
	for _, span := range path {
		if span.End() != last && span.Length <= path.cell().Length {
			last = span.End()
			c.slotsStarting(last, visit)
		}
	}
}

// slotsStarting calls visit with the first slot of each division that starts at a place.
func (c *clock) slotsStarting(at score.Ticks, visit func(slot)) {
	path := c.pathTo(at)
	for i, k := range kinds {
		if span, ok := path.divided(k); ok && span.Start == at {
			visit(slot{division{at, span.End(), i}, at})
		}
	}
}

// path is the spans that hold one place, from the bar down to a sixteenth.
type path []piece.Span

func (c *clock) pathTo(at score.Ticks) path {
	span := piece.BarSpan(c.barAt(at))
	spans := append(make(path, 0, 6), span)
	for span.Length > piece.Sixteenth {
		span = span.PartAt(at)
		spans = append(spans, span)
	}
	return spans
}

// cell returns the span that plain values divide: a quarter, or the longest
// plain value that the metre has below that.
func (p path) cell() piece.Span {
	for _, span := range p {
		if span.Length <= quarter && span.Binary() {
			return span
		}
	}
	return p[len(p)-1]
}

// divided returns the span on the path that a kind divides, if there is one.
func (p path) divided(k kind) (piece.Span, bool) {
	if k.span == 0 {
		return p.cell(), k.slot <= p.cell().Length
	}
	for _, span := range p {
		if span.Length == k.span {
			return span, span.Start >= 0 // a pickup must hold the whole tuplet
		}
	}
	return piece.Span{}, false
}
