package fingering

import "math"

const (
	thumb, fingers = 1, 5
	octave         = 12 // semitones
)

// span is how far outward, in semitones, the outer finger of a pair can lie from
// the inner one. It is negative where the thumb has passed under.
type span struct{ minPractical, minComfortable, minRelaxed, maxRelaxed, maxComfortable, maxPractical int }

// spans is Parncutt's table, by inner and outer finger.
var spans = [fingers + 1][fingers + 1]span{
	1: {2: {-5, -3, 1, 5, 8, 10}, 3: {-4, -2, 3, 7, 10, 12}, 4: {-3, -1, 5, 9, 12, 14}, 5: {-1, 1, 7, 10, 13, 15}},
	2: {3: {1, 1, 1, 2, 3, 5}, 4: {1, 1, 3, 4, 5, 7}, 5: {2, 2, 5, 6, 8, 10}},
	3: {4: {1, 1, 1, 2, 2, 4}, 5: {1, 1, 3, 4, 5, 7}},
	4: {5: {1, 1, 1, 2, 3, 5}},
}

// spanOf returns the span from one finger to another, in either order.
func spanOf(from, to int) span {
	if from <= to {
		return spans[from][to]
	}
	s := spans[to][from]
	return span{-s.maxPractical, -s.maxComfortable, -s.maxRelaxed, -s.minRelaxed, -s.minComfortable, -s.minPractical}
}

// resting is where each finger lies, in semitones from the thumb, in a five-finger position.
var resting = [fingers + 1]float64{0, 0, 2, 3.5, 5, 7}

// The published rules are for legato melodies and count in points. These costs
// carry them over to chords, rests and leaps.
const (
	brokenLegato = 16   // lifting the hand between two notes of a line
	lift         = 2.5  // after a rest or a long note, or between chords
	travel       = 0.25 // for each semitone that the lifted hand moves
	drift        = 0.1  // and that it moves without lifting
	spread       = 0.8  // for each semitone that a chord opens the hand beyond a five-finger position
	substitution = 12   // another finger on a key that is held
	newFinger    = 2    // another finger on a key that is struck again
	offDrill     = 40   // leaving the fingering of a scale or arpeggio
	// weakFinger is for the fourth alone, after Jacobs (2001). A whole point would
	// have a learner shift the hand to spare it.
	weakFinger = 0.4
)

// spanCost applies the stretch, small-span and large-span rules to two fingers
// whose keys are some semitones apart, counted outward from the first.
func spanCost(from, to, apart int) float64 {
	if from > to {
		from, to, apart = to, from, -apart
	}
	s, weight := spans[from][to], 2
	if from == thumb {
		weight = 1
	}
	return float64(2*outside(apart, s.minComfortable, s.maxComfortable) + weight*outside(apart, s.minRelaxed, s.maxRelaxed))
}

func outside(value, least, most int) int { return max(least-value, value-most, 0) }

func gripCost(m *moment, g grip) float64 {
	if g[0] == 0 {
		return 0
	}
	cost := when(m.drilled != 0 && g[0] != m.drilled, offDrill)
	for i, k := range m.keys {
		cost += when(!k.held && g[i] == 4, weakFinger) + when(!k.held && g[i] == thumb && k.black(), 1)
		for j := range i {
			// The outer fingers of a chord set the hand's shape, and neighbours its comfort.
			if j == i-1 || j == 0 && i == len(m.keys)-1 {
				cost += spanCost(g[j], g[i], k.outward-m.keys[j].outward)
			}
		}
	}
	last := len(m.keys) - 1
	return cost + spread*max(float64(m.keys[last].outward-m.keys[0].outward)-resting[g[last]]+resting[g[0]], 0)
}

// position returns where the thumb would rest under a grip.
func position(m *moment, g grip) (at float64) {
	for i, k := range m.keys {
		at += (float64(k.outward) - resting[g[i]]) / float64(len(m.keys))
	}
	return at
}

// moveCost is that of reaching the next keys from where the hand is, or else of lifting it.
func moveCost(a, b *moment, from, to grip) float64 {
	if from[0] == 0 || to[0] == 0 {
		return 0
	}
	var kept, reach, pairs float64
	for i, old := range a.keys {
		for j, now := range b.keys {
			if old.outward == now.outward && from[i] != to[j] {
				kept += when(now.held, substitution) + when(!now.held, newFinger)
			}
			if !now.held {
				reach, pairs = reach+stepCost(old, now, from[i], to[j]), pairs+1
			}
		}
	}
	moved := math.Abs(position(a, from) - position(b, to))
	lifted := travel*moved + lift
	if !b.free && len(a.keys) == 1 && len(b.keys) == 1 {
		lifted += brokenLegato - lift
	}
	return kept + min(reach/pairs+drift*moved, lifted)
}

// stepCost applies the rules for two notes that are joined.
func stepCost(a, b key, from, to int) float64 {
	apart := b.outward - a.outward
	if apart == 0 {
		return travel * math.Abs(resting[from]-resting[to])
	}
	if s := spanOf(from, to); outside(apart, s.minPractical, s.maxPractical) > 0 {
		return math.Inf(1)
	}
	cost := spanCost(from, to, apart) + when(from == 3 && to == 4, weakFinger)
	if from > to {
		a, b, from, to, apart = b, a, to, from, -apart
	}
	cost += when(from == 3 && to == 4 && !a.black() && b.black(), 1) // four on black
	cost += when(from == thumb && a.black() && !b.black(), 2)        // thumb on black
	cost += when(to == fingers && b.black() && !a.black(), 2)        // five on black
	if from == thumb && apart < 0 {                                  // thumb passing
		cost += when(a.black() == b.black(), 1) + when(a.black() && !b.black(), 3)
	}
	return cost
}

// tripleCost applies the position-change rules to the single notes that end at moment i.
func tripleCost(moments []moment, i int, first, second, third grip) float64 {
	if i < 2 || moments[i].free || moments[i-1].free || len(moments[i-2].keys)+len(moments[i-1].keys)+len(moments[i].keys) > 3 {
		return 0
	}
	a, b, c := moments[i-2].keys[0].outward, moments[i-1].keys[0].outward, moments[i].keys[0].outward
	s := spanOf(first[0], third[0])
	size := outside(c-a, s.minComfortable, s.maxComfortable)
	if size == 0 {
		return when(a == c && first != third, newFinger)
	}
	full := second[0] == thumb && (a < b) == (b < c) && outside(c-a, s.minPractical, s.maxPractical) > 0
	return float64(size) + 1 + when(full, 1)
}
