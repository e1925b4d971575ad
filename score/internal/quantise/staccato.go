package quantise

// A notation program plays a staccato quarter much as it plays an eighth and a
// rest. Timing tells them apart where plain notes are cut short too; otherwise
// only custom does, and that is fitted on engraved scores.

import (
	"math"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

const (
	// staccatoGate is the share of its length for which notation programs play a staccato note.
	staccatoGate = 0.5
	// mostStaccatoMisfit is the cost of a release that is about four spreads from there.
	mostStaccatoMisfit = 4.5
	// mostTimingEvidence caps what one chord says, since its keys err together.
	mostTimingEvidence = 6.0
	// tossUp is the log odds that a run of dots must win by. Otherwise the notes are written as they sound.
	tossUp = 0.5
)

// A Cue is something that makes a staccato dot more or less usual than a rest.
type Cue int

// The cues of a note that sounds for half of some value.
const (
	IsSixteenth Cue = iota // the value, or a tuplet near it
	IsEighth
	IsQuarter
	ShortSyncopated // it starts off the grid of its own value
	QuarterSyncopated
	ShortBeforeRest // even with a dot, a rest follows
	QuarterBeforeRest
	InRun    // for each neighbouring onset that sounds for half, too
	Slow     // octaves by which the value is longer than usualStaccato
	AfterDot // 1 or -1: whether the onset just before had a dot
	NearDot  // the same of the last short note, within two whole notes
	EarlyDot // the same, further back
	CueCount
)

// usualStaccato is the length in seconds of a usual staccato value.
const usualStaccato = 0.35

// shortChord is the keys of an onset that sound for half of a value.
type shortChord struct {
	onset    int
	keys     []int // indices into the onset's keys
	end      score.Ticks
	evidence float64 // log odds of a dot, by the timing alone
}

// staccatoEnd returns the end of the value, if any, of which a key of onset i
// sounds for half, and the misfit of its release.
func (h hand) staccatoEnd(i int, k key, t touch) (end score.Ticks, cost float64) {
	o := h.onsets[i]
	from, next := h.seconds(o.slot), o.at+score.Whole
	cost = math.Inf(1)
	try := func(at score.Ticks, to float64) {
		// A short note that is drawn longer may seem to fill its value.
		const mostSounding = 0.75
		if c := t.staccatoCost(k, from, to); c < cost && k.End < from+mostSounding*(to-from) && takesDot(at-o.at) {
			end, cost = at, c
		}
	}
	if i+1 < len(h.onsets) {
		next = h.onsets[i+1].at
		try(next, h.seconds(h.onsets[i+1].slot))
	}
	for _, value := range [...]score.Ticks{quarter, piece.Eighth} {
		if at := h.writable(o.at + value); at <= next-piece.Sixteenth && !h.fussy(i, at) {
			try(at, h.swung(at))
		}
	}
	return end, cost
}

// takesDot reports whether engravers write a length staccato.
func takesDot(length score.Ticks) bool {
	return length > piece.ThirtySecond && length <= piece.Eighth || length == 3*piece.Sixteenth || length == quarter
}

// shortChords lists the onsets that could be written staccato under a mechanical touch.
func (h hand) shortChords(t touch) []shortChord {
	var chords []shortChord
	for i, o := range h.onsets {
		c := shortChord{onset: i}
		for j, k := range o.keys {
			end, dotted := h.staccatoEnd(i, k, t)
			if k.Exact || dotted > mostStaccatoMisfit || len(c.keys) > 0 && end != c.end {
				continue
			}
			plain := mostTimingEvidence + dotted
			if at, cost := h.exactEnd(i, k, t); cost <= mostEndCost {
				plain = t.ruledCost(k, h.seconds(o.slot), h.momentOf(at))
			}
			c.keys, c.end, c.evidence = append(c.keys, j), end, c.evidence+plain-dotted
		}
		if len(c.keys) > 0 {
			c.evidence = min(max(c.evidence, -mostTimingEvidence), mostTimingEvidence)
			chords = append(chords, c)
		}
	}
	return chords
}

// momentOf returns when the hand reaches a place.
func (h hand) momentOf(at score.Ticks) float64 {
	if _, inside := h.tupletAround(at); inside {
		return h.timing.Seconds(at)
	}
	return h.swung(at)
}

// cues measures chords[n], given whether the chord before it has a dot.
func (h hand) cues(chords []shortChord, n int, afterDot bool) (cues [CueCount]float64) {
	c := chords[n]
	o := h.onsets[c.onset]
	value, syncopated, beforeRest := c.end-o.at, ShortSyncopated, ShortBeforeRest
	switch {
	case value > 3*piece.Sixteenth:
		cues[IsQuarter], syncopated, beforeRest = 1, QuarterSyncopated, QuarterBeforeRest
	case value > piece.Sixteenth:
		cues[IsEighth] = 1
	default:
		cues[IsSixteenth] = 1
	}
	beat := h.beatAt(o.at)
	if !o.tuplet() && ((o.at-beat.Start)%value != 0 || value == quarter && beat.Length != quarter) {
		cues[syncopated] = 1
	}
	if c.onset+1 < len(h.onsets) && h.onsets[c.onset+1].at > c.end {
		cues[beforeRest] = 1
	}
	cues[Slow] = min(max(math.Log2(h.secondsOf(o.at, value)/usualStaccato), -1), 1)
	if n+1 < len(chords) && chords[n+1].onset == c.onset+1 {
		cues[InRun]++
	}
	if n == 0 {
		return cues
	}
	before := EarlyDot
	if last := chords[n-1].onset; last == c.onset-1 {
		before = AfterDot
		cues[InRun]++
	} else if o.at-h.onsets[last].at <= 2*score.Whole {
		before = NearDot
	}
	if cues[before] = -1; afterDot {
		cues[before] = 1
	}
	return cues
}

// dotShortChords writes as staccato the chords that timing and custom agree on.
func (h hand) dotShortChords(t touch, ends [][]ending) {
	chords := h.shortChords(t)
	dots := cheapestDots(len(chords), func(n int, afterDot bool) (plain, dotted float64) {
		odds := 0.0
		for cue, amount := range h.cues(chords, n, afterDot) {
			odds += staccatoWeights[cue] * amount
		}
		plain = math.Log1p(math.Exp(odds))
		if !afterDot {
			odds -= tossUp
		}
		return plain, plain - odds - chords[n].evidence
	})
	for n, c := range chords {
		for _, j := range c.keys {
			if dots[n] {
				ends[c.onset][j] = ending{at: c.end, staccato: true}
			}
		}
	}
}

// cheapestDots says which of a row of chords get a dot, by Viterbi's method.
func cheapestDots(count int, costs func(n int, afterDot bool) (plain, dotted float64)) []bool {
	plain, dotted := 0.0, math.Inf(1)
	type origins struct{ plainAfterDot, dotAfterDot bool }
	from := make([]origins, count)
	for n := range count {
		stayPlain, start := costs(n, false)
		stop, stayDotted := costs(n, true)
		from[n] = origins{dotted+stop < plain+stayPlain, dotted+stayDotted < plain+start}
		plain, dotted = min(plain+stayPlain, dotted+stop), min(plain+start, dotted+stayDotted)
	}
	dots := make([]bool, count)
	for n, dot := count-1, dotted < plain; n >= 0; n-- {
		dots[n] = dot
		dot = dot && from[n].dotAfterDot || !dot && from[n].plainAfterDot
	}
	return dots
}

// StaccatoCases calls visit with the cues of each chord that sounds for half of
// a value, and whether it has a dot. It is for fitting staccatoWeights, on a
// performance in which every other note has its full length.
func StaccatoCases(p score.Performance, grid piece.Grid, hasDot func(source int) bool, visit func(cues [CueCount]float64, dot bool)) {
	for _, h := range placeHands(keysByHand(p.Notes), newClock(grid, p.Notes)) {
		chords, afterDot := h.shortChords(touch{spread: leastSpread}), false
		for n, c := range chords {
			dot := hasDot(h.onsets[c.onset].keys[c.keys[0]].source)
			visit(h.cues(chords, n, afterDot), dot)
			afterDot = dot
		}
	}
}
