package score

import (
	"fmt"
	"sort"
)

// Ticks is written time, kept whole so that bars add up exactly.
type Ticks int64

// Quarter is the length of a quarter note. It divides by 64, 9, 5 and 7, so
// every dotted value and tuplet in use is a whole number of ticks.
const Quarter Ticks = 64 * 9 * 5 * 7

// Whole is the length of a whole note.
const Whole = 4 * Quarter

// Metre is a time signature. The zero Metre means none.
type Metre struct{ Beats, Unit int }

func (m Metre) String() string { return fmt.Sprintf("%d/%d", m.Beats, m.Unit) }

// BarLength returns the length of a full bar.
func (m Metre) BarLength() Ticks { return Whole * Ticks(m.Beats) / Ticks(m.Unit) }

// Compound reports whether the beat is a dotted value, as in 6/8 and 3/8.
func (m Metre) Compound() bool { return m.Beats%3 == 0 && (m.Beats > 3 || m.Unit >= 8) }

// Beat returns the length of the beat that a player counts.
func (m Metre) Beat() Ticks {
	if m.Compound() {
		return 3 * Whole / Ticks(m.Unit)
	}
	return Whole / Ticks(m.Unit)
}

// Anchor ties a place in the score to a moment of the performance.
type Anchor struct {
	At      Ticks
	Seconds float64
}

// Timing maps written time to played time. It holds two anchors or more,
// rising strictly in both fields; the tempo is steady between neighbours and
// carries on past both ends.
type Timing []Anchor

// Seconds returns the moment at which a place in the score is played.
func (t Timing) Seconds(at Ticks) float64 {
	a, b := t.segment(func(x Anchor) bool { return x.At > at })
	return a.Seconds + (b.Seconds-a.Seconds)*float64(at-a.At)/float64(b.At-a.At)
}

// Place returns the place in the score, in unrounded ticks, of a moment.
func (t Timing) Place(seconds float64) float64 {
	a, b := t.segment(func(x Anchor) bool { return x.Seconds > seconds })
	return float64(a.At) + float64(b.At-a.At)*(seconds-a.Seconds)/(b.Seconds-a.Seconds)
}

func (t Timing) segment(after func(Anchor) bool) (from, to Anchor) {
	i := sort.Search(len(t), func(i int) bool { return after(t[i]) })
	i = min(max(i, 1), len(t)-1)
	return t[i-1], t[i]
}

// Value is the shape of a note or rest.
type Value struct {
	Unit int // 1 is a whole note, 4 a quarter, 64 a 64th
	Dots int
}

// Length returns the length of the value outside any tuplet.
func (v Value) Length() Ticks {
	plain := Whole / Ticks(v.Unit)
	return 2*plain - plain>>v.Dots
}

// Tuplet marks an event as one of Actual notes in the time of Normal. The zero
// Tuplet means none. Groups do not nest or cross a bar line.
type Tuplet struct {
	Actual, Normal int
	Unit           int  // the value that is counted: 8 for three eighths in the time of two
	First, Last    bool // the ends of the bracket
	Unmarked       bool // neither bracket nor number is printed
	Simile         bool // "sim." is printed here, at the first of the unmarked groups
}
