package hands

import "math"

// Intervals in semitones and pitches as MIDI numbers. Together with the
// seconds below they set the scale of each term; its weight sets the strength.
const (
	third      = 4
	sixth      = 9
	octave     = 12
	ninth      = 14
	tenth      = 16
	twelfth    = 19
	twoOctaves = 24
	middleC    = 60
)

// Seconds after which a past event counts half.
const (
	instant = 0.15 // a note of a fast run
	moment  = 0.5  // time enough to move a hand anywhere
	phrase  = 2.0  // about a bar
)

// bill adds up the cost of a cut. With amounts set, it also itemises it.
type bill struct {
	weights *Weights
	amounts *Weights
	cost    float64
}

func (b *bill) add(t term, amount float64) {
	b.cost += b.weights[t] * amount
	if b.amounts != nil {
		b.amounts[t] += amount
	}
}

func (b *bill) addIf(t term, applies bool) {
	if applies {
		b.add(t, 1)
	}
}

// chord charges what does not depend on earlier cuts.
func (b *bill) chord(c *chord, s *sharing) {
	for k := range c.notes {
		if s.hand(k) == left {
			b.leftNote(&c.notes[k])
		}
		if k > 0 {
			b.neighbours(&c.notes[k-1], &c.notes[k], s.hand(k-1), s.hand(k))
		}
	}
	if lower, upper := &s.grips[left], &s.grips[right]; lower.count > 0 && upper.count > 0 {
		b.add(balance+term(3*min(lower.count-1, 2)+min(upper.count-1, 2)), 1)
		b.add(thumb.row(left)+bin((lower.high-middleC)/3+bins/2, bins), 1)
		b.add(thumb.row(right)+bin((upper.low-middleC)/3+bins/2, bins), 1)
	}
	for hand, g := range s.grips {
		if g.count == 0 {
			continue
		}
		size := min(term(g.count), bins/2) - 1
		if s.grips[1-hand].count == 0 {
			size += bins / 2
		}
		b.add(sizeOfGrip.row(hand)+size, 1)
		b.addIf(spanOfGrip.row(hand)+intervalBin(g.high-g.low), g.count > 2)
		b.add(lengthOfGrip.row(hand)+bin(1.5*(g.logLength-c.usualLength)+4.5, bins), 1)
		b.addIf(pastOctave, g.high-g.low > octave)
		b.add(pastNinth, max(g.high-g.low-ninth, 0)/third)
		b.add(crowded, float64(max(g.count-bins/2, 0)))
	}
}

func (b *bill) leftNote(n *note) {
	height := 2*ramp(n.pitch, middleC-octave, middleC+octave) - 1
	b.add(highRegister, height)
	b.add(trebleRegister, ramp(n.pitch, middleC+twelfth-octave, middleC+twelfth))
	b.addIf(topVoice, n.sounding.above == 0 && n.sounding.below > 0)
	if n.sounding == (extent{}) {
		b.add(solo, 1)
		b.add(highSolo, height)
	}
	b.add(heightInPassage+bin(n.height/3+bins/2, bins), 1)
	b.add(rankInFigure+bin(n.rank*bins, bins), 1)
	b.add(overBass, ramp(n.sounding.below, third, twoOctaves))
	b.add(overPhrase, ramp(n.phrase.below, third, twoOctaves))
	b.add(underFigure, ramp(n.figure.above, third, twoOctaves))
	b.add(underPhrase, ramp(n.phrase.above, third, twoOctaves))
}

func (b *bill) neighbours(lower, upper *note, lowerHand, hand int) {
	gap, differ := upper.pitch-lower.pitch, lengthsDiffer(lower.logLength, upper.logLength)
	if lowerHand == hand {
		b.add(gapInGrip.row(hand)+intervalBin(gap), 1)
		b.add(mixedLengths, differ)
		return
	}
	b.add(gapAtCut+intervalBin(gap), 1)
	b.add(cutInUnit, 1-differ)
}

// sequel charges a cut for how it follows a reading.
func (b *bill) sequel(r *reading, c *chord, s *sharing) {
	for k := range c.notes {
		b.links(r, &c.notes[k], s.hand(k))
	}
	for hand := range s.grips {
		g, own := &s.grips[hand], &r.hands[hand]
		if own.begun() {
			b.add(joint.row(hand)+own.jointAt(c.start)+term(min(g.count, 1))*bins/2, 1)
		}
		if g.count == 0 {
			b.silence(own, hand, c.start)
			continue
		}
		if other := &r.hands[1-hand]; s.grips[1-hand].count == 0 && other.begun() {
			b.meeting(g, own, other, hand)
		}
		if own.begun() {
			b.movement(g, own, hand)
			b.rhythm(g, own, hand)
		} else {
			b.addIf(leftBegins, hand == left)
		}
	}
}

func (b *bill) links(r *reading, n *note, hand int) {
	var holding, stretch, crossing float64
	for _, l := range n.held {
		if r.handBack(l.back) == hand {
			holding = max(holding, l.strength)
			stretch = max(stretch, l.strength*ramp(math.Abs(l.rise), octave-1, tenth))
		} else if (l.rise > 0) == (hand == left) {
			crossing = max(crossing, l.strength)
		}
	}
	b.add(holdingRight+term(hand), holding)
	b.add(outOfReach, stretch)
	b.add(crossed, crossing)
	if r.handBack(n.echo.back) != hand {
		b.add(keyChangesHands, n.echo.strength)
	}
}

func (b *bill) silence(t *track, hand int, now float64) {
	b.addIf(rightRests, hand == right && t.until < now)
	if t.grips[1].count > 0 && t.until < now+together {
		due := 2*t.grips[0].start - t.grips[1].start
		b.addIf(pulseMissed, math.Abs(due-now) < together)
	}
}

// meeting charges a hand that plays alone for where the other one is.
func (b *bill) meeting(g *grip, own, other *track, hand int) {
	last := &other.grips[0]
	past := last.high - g.low
	if hand == left {
		past = g.high - last.low
	}
	b.addIf(distanceToOther.row(hand)+intervalBin(min(past, 0)), g.start-other.until < moment)
	b.add(crossed, ramp(past, -1, third)*fade(g.start-other.until, moment))
	if (!own.begun() || last.start > own.grips[0].start) && other.until < g.start+together {
		b.add(handOver, fade(g.start-last.start, instant))
	}
}

func (b *bill) movement(g *grip, t *track, hand int) {
	last := &t.grips[0]
	move, since := g.distance(last), g.start-last.start
	unlike := g.unlikeness(last)
	for i := 1; i < len(t.grips) && t.grips[i].count > 0; i++ {
		unlike = min(unlike, g.unlikeness(&t.grips[i]))
	}
	b.add(unlikeRight+term(hand), unlike)
	b.add(drift, ramp(math.Abs(g.middle()-t.place), third, third+twoOctaves))
	b.add(moveOfTop.row(hand)+intervalBin(g.high-last.high), fade(g.start-t.until, moment))
	b.add(moveOfBottom.row(hand)+intervalBin(g.low-last.low), fade(g.start-t.until, moment))
	b.add(quickMove.row(hand)+intervalBin(move), fade(since, instant))
	b.addIf(stride, hand == left && (g.isBassOf(last) || last.isBassOf(g)))
	if g.count > 1 && move > 0 {
		b.add(rushedChord, fade(since, instant))
	}
}

func (b *bill) rhythm(g *grip, t *track, hand int) {
	// Players stray by the first figure; the second is a dotted note against a plain one.
	const steady, changed = 1.15, 1.5
	// Shares of the time between two notes: an early release, and a rest.
	const released, rested = 0.2, 0.5
	since := max(g.start-t.grips[0].start, shortest)
	if t.grips[1].count > 0 {
		before := max(t.grips[0].start-t.grips[1].start, shortest)
		b.add(rhythmBreak, ramp(max(since/before, before/since), steady, changed))
	}
	if hand == left {
		b.add(leftResumes, ramp((g.start-t.until)/since, released, rested))
	}
}

// unlikeness compares place, size and length. The place counts for most, and
// for less with each further semitone.
func (g *grip) unlikeness(to *grip) float64 {
	move := g.distance(to)
	size := ramp(math.Abs(float64(g.count-to.count)), 0, 2)
	return move/(move+sixth) + size/2 + lengthsDiffer(g.logLength, to.logLength)/4
}

func (g *grip) isBassOf(upper *grip) bool {
	return (g.count == 1 || g.high-g.low == octave) && upper.count > 1 && upper.low > g.high
}

// lengthsDiffer takes binary logarithms. Early release explains a fifth of a
// length; two thirds more is another note value.
func lengthsDiffer(a, b float64) float64 { return ramp(math.Abs(a-b), 0.25, 0.75) }

// ramp rises from 0 at from to 1 at to.
func ramp(x, from, to float64) float64 {
	switch {
	case x >= to:
		return 1
	case x > from:
		return (x - from) / (to - from)
	default:
		return 0
	}
}

// fade falls from 1, and is a half after the given time.
func fade(seconds, half float64) float64 { return half / (half + max(seconds, 0)) }
