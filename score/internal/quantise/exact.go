package quantise

import (
	"math"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// The costs of ending a note, where the hand's next onset costs nothing.
const (
	beatEndCost      = 0.7
	eighthEndCost    = 1.2
	sixteenthEndCost = 2.5
	slotEndCost      = 2.5 // on a slot of a tuplet or of a fast run
	crossEndCost     = 4.0 // on a sixteenth that is inside a tuplet
	oddLengthCost    = 1.0 // more, for a length that takes a tie to write

	// plainEndCost is the most that a well-timed end on a sixteenth costs.
	plainEndCost = 4.5
	// mostEndCost is the cost past which a release says nothing exact.
	mostEndCost = 8.0
)

const (
	// slightGap, in seconds, is too little to be meant as a rest, unless it is
	// as long as a sixteenth.
	slightGap = 0.08
	// shortestHeld is how many seconds a note must last to be held under another.
	shortestHeld = 0.15
)

// exactEnd returns the end that best explains the release of a key of onset i
// under a mechanical touch, and its cost.
func (h hand) exactEnd(i int, k key, t touch) (score.Ticks, float64) {
	on, from := h.onsets[i].at, h.seconds(h.onsets[i].slot)
	best, least := on, math.Inf(1)
	try := func(at score.Ticks, to, cost float64) {
		if at <= on || h.fussy(i, at) {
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
		next := h.onsets[i+1]
		try(next.at, h.seconds(next.slot), 0)
		if (t.stretched(k) || k.seconds() < shortestHeld) && k.End > h.seconds(next.slot) {
			return best, least
		}
	}
	if at, ok := h.ownSlotEnd(i); ok {
		try(at, h.timing.Seconds(at), slotEndCost)
	}
	h.endsNear(t.meant(from, k.End), try)
	return best, least
}

// fussy reports whether an engraver would avoid ending a note of onset i at a
// place, however well the release fits.
func (h hand) fussy(i int, at score.Ticks) bool {
	o, next := h.onsets[i], h.after(at-1)
	if next < len(h.onsets) {
		rest := h.onsets[next].at - at
		if rest == 0 {
			return false
		}
		if rest < piece.Sixteenth && h.secondsOf(at, rest) < slightGap {
			return true
		}
	}
	if (at-h.beatAt(at).Start)%piece.Eighth != piece.Sixteenth || o.tuplet() {
		return false
	}
	// A sixteenth rest is out of place in music that moves in eighths, and after triplets.
	return h.inEighths && at-o.at > piece.Sixteenth || i > 0 && h.onsets[i-1].tuplet() && h.onsets[i-1].end == o.at && o.step() > piece.Sixteenth
}

// moveInEighths reports whether next to no note starts between the eighths.
func moveInEighths(hands ...[]onset) bool {
	const strayShare = 0.01
	between, all := 0.0, 0.0
	for _, onsets := range hands {
		for _, o := range onsets {
			if all++; !o.tuplet() && (o.at-o.start)%piece.Eighth != 0 {
				between++
			}
		}
	}
	return between <= strayShare*all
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
	triplet := ok && d.start == o.at && d.end == o.end && 3*d.step() == d.end-d.start
	alone := o.at == o.start && (i+1 == len(h.onsets) || h.onsets[i+1].start >= o.end)
	return o.at + d.step(), triplet && alone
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
	tryPlain := func(step score.Ticks, cost float64) {
		before := plain - (plain-beat.Start)%step
		for _, at := range [...]score.Ticks{before, min(before+step, beat.End())} {
			if d, inside := h.tupletAround(at); !inside {
				try(at, h.swung(at), cost)
			} else if 2*(at-d.start)%d.step() == 0 && d.step() > piece.ThirtySecond {
				try(at, h.swung(at), crossEndCost)
			}
		}
	}
	tryPlain(beat.Length, beatEndCost)
	tryPlain(piece.Eighth, eighthEndCost)
	tryPlain(piece.Sixteenth, sixteenthEndCost)
	if d, inside := h.tupletAround(even); inside {
		before := (even - d.start) / d.step()
		for n := before; n <= before+1; n++ {
			at := d.start + n*d.step()
			if kinds[d.kind].uses(n) {
				try(at, h.timing.Seconds(at), slotEndCost)
			}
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
