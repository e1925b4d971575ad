package quantise

import (
	"math"
	"sort"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

const (
	// plainEndCost is the most that a well-timed end on a sixteenth costs.
	plainEndCost = 4.5
	// mostEndCost is the cost past which a release says nothing exact.
	mostEndCost = 8.0
	// oddLengthCost is for a length that takes a tie to write.
	oddLengthCost = 1.0
	// slotEndCost is for a rest on a slot of a tuplet or a run; between a tuplet's slots, twice that.
	slotEndCost = 2.5
)

// endSteps are the plain places at which a note may end, with their costs.
var endSteps = []struct {
	step score.Ticks
	cost float64
}{{quarter, 0.7}, {piece.Eighth, 1.2}, {piece.Sixteenth, 2.5}}

// hand is one hand's onsets, in order of place.
type hand struct {
	*clock
	onsets []onset
	other  *hand
}

// written gives every note of the hand its length.
func (h hand) written(t touch, pedal []score.Span) []piece.Note {
	ends := make([][]ending, len(h.onsets))
	playing := freePlaying{hand: h, pedal: pedal}
	for i, o := range h.onsets {
		ends[i] = playing.endings(i)
		for j, k := range o.keys {
			if t.mechanical {
				if at, cost := h.exactEnd(i, k, t); cost <= mostEndCost {
					ends[i][j] = ending{at: at}
				}
			}
		}
	}
	h.cutRinging(ends)

	var notes []piece.Note
	for i, o := range h.onsets {
		note := func(k key) piece.Note {
			return piece.Note{Source: k.source, Pitch: score.Pitch{MIDI: k.Pitch}, Hand: k.Hand, On: o.at, Velocity: k.Velocity}
		}
		for _, k := range o.graces {
			n := note(k)
			n.Grace = true
			notes = append(notes, n)
		}
		rolled := o.rolled()
		for j, k := range o.keys {
			n := note(k)
			n.Length, n.Staccato, n.Rolled, n.Misfit = ends[i][j].at-o.at, ends[i][j].staccato, rolled, o.misfit
			notes = append(notes, n)
		}
	}
	return notes
}

// ending is where and how a note is written to stop.
type ending struct {
	at       score.Ticks
	staccato bool
}

// after returns the index of the first onset past a place.
func (h hand) after(at score.Ticks) int {
	return sort.Search(len(h.onsets), func(i int) bool { return h.onsets[i].at > at })
}

// tupletAround returns the tuplet that has a place strictly inside it.
func (h hand) tupletAround(at score.Ticks) (division, bool) {
	next := h.after(at)
	for i := max(next-1, 0); i <= next && i < len(h.onsets); i++ {
		if d := h.onsets[i].division; d.tuplet() && d.start < at && at < d.end {
			return d, true
		}
	}
	return division{}, false
}

// exactEnd returns the end that best explains the release of a key of onset i
// under a mechanical touch, and its cost.
func (h hand) exactEnd(i int, k key, t touch) (score.Ticks, float64) {
	on := h.onsets[i].at
	from := h.seconds(h.onsets[i].slot)
	best, least := on, math.Inf(1)
	try := func(at score.Ticks, to, cost float64) {
		if at <= on {
			return
		}
		if !singleValue(at - on) {
			cost += oddLengthCost
		}
		cost += t.cost(k, from, to)
		if cost < least {
			best, least = at, cost
		}
	}
	if i+1 < len(h.onsets) {
		try(h.onsets[i+1].at, h.seconds(h.onsets[i+1].slot), 0)
	}
	if at, ok := h.ownSlotEnd(i); ok {
		try(at, h.timing.Seconds(at), slotEndCost)
	}
	h.endsNear(t.meant(from, k.End), try)
	return best, least
}

// ownSlotEnd returns where onset i would end as one note of a fast run, or of
// a triplet that the other hand carries on.
func (h hand) ownSlotEnd(i int) (score.Ticks, bool) {
	o := h.onsets[i]
	if o.tuplet() {
		return 0, false
	}
	if _, inside := h.tupletAround(o.at + o.step()); o.step() < piece.Sixteenth && !inside {
		return o.at + o.step(), true
	}
	d, ok := h.other.tupletAround(o.at + 1)
	alone := i+1 == len(h.onsets) || h.onsets[i+1].at >= o.end && h.onsets[i+1].start >= o.end
	return o.at + d.step(), ok && alone && d.start == o.start && d.end == o.end && o.at == o.start && 3*d.step() == d.end-d.start
}

// endsNear calls try with the places on both sides of a moment at which a note
// can end, the moment of each, and the cost of ending there.
func (h hand) endsNear(seconds float64, try func(at score.Ticks, seconds, cost float64)) {
	plain, even := max(h.unswung(seconds), 0), h.place(seconds)
	next := h.after(plain)
	for _, o := range h.onsets[max(next-1, 0):min(next+1, len(h.onsets))] {
		try(o.at, h.seconds(o.slot), 0)
	}
	beat := h.beatAt(plain)
	for _, e := range endSteps {
		step := e.step
		if step == quarter {
			step = beat.Length
		}
		before := plain - (plain-beat.Start)%step
		for _, at := range [...]score.Ticks{before, min(before+step, beat.End())} {
			if _, inside := h.tupletAround(at); !inside {
				try(at, h.swung(at), e.cost)
			}
		}
	}
	if d, inside := h.tupletAround(even); inside {
		for parts := score.Ticks(1); parts <= 2 && (parts == 1 || d.step() > piece.ThirtySecond); parts++ {
			step := d.step() / parts
			before := even - (even-d.start)%step
			try(before, h.timing.Seconds(before), slotEndCost*float64(parts))
			try(before+step, h.timing.Seconds(before+step), slotEndCost*float64(parts))
		}
	}
}

// singleValue reports whether a length is a plain, dotted or triplet value.
func singleValue(length score.Ticks) bool {
	for _, plain := range [...]score.Ticks{length, length * 2 / 3, length * 3 / 2} {
		if count := plain / piece.SixtyFourth; plain%piece.SixtyFourth == 0 && count&(count-1) == 0 {
			return true
		}
	}
	return false
}

// mostRinging is the most onsets whose notes are written to sound at once.
// Beyond that they are an arpeggio under the pedal, not separate voices.
const mostRinging = 3

// cutRinging writes an arpeggio that is left to ring as the line that it is.
// Its first note keeps its length.
func (h hand) cutRinging(ends [][]ending) {
	until := make([]score.Ticks, len(ends))
	for i := range ends {
		for _, e := range ends[i] {
			until[i] = max(until[i], e.at)
		}
	}
	var sounding []int // onsets
	cutUntil := score.Ticks(0)
	for i, o := range h.onsets {
		kept := sounding[:0]
		for _, j := range sounding {
			if until[j] > o.at {
				kept = append(kept, j)
			}
		}
		sounding = append(kept, i)
		if len(sounding) <= mostRinging && o.at >= cutUntil {
			continue
		}
		for _, j := range sounding[1:] {
			if j+1 < len(ends) && j < i {
				cutUntil = max(cutUntil, min(until[j], until[sounding[0]]))
				until[j] = h.onsets[j+1].at
				for k := range ends[j] {
					ends[j][k].at = min(ends[j][k].at, until[j])
				}
			}
		}
	}
}
