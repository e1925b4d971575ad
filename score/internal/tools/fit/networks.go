package main

import (
	"math"
	"math/rand/v2"

	"vid2score/score"
	"vid2score/score/internal/network"
	"vid2score/score/internal/pulse/beat"
	"vid2score/score/internal/pulse/metre"
	"vid2score/score/internal/pulse/onset"
	"vid2score/score/internal/testkit/training"
)

// courses are the networks of the pulse, by the names of their files.
var courses = map[string]struct {
	course
	exercise func(library, *rand.Rand) exercise
}{
	"rhythms": {course{width: 64, outputs: beat.Waits, steps: 1500, exercises: 8}, rhythmExercise},
	"accents": {course{width: 64, reaches: []int{1, 2, 4, 1, 8, 3, 16, 2, 32, 6, 12, 1}, outputs: beat.AccentOutputs, dropout: 0.08, steps: 14000, exercises: 6}, accentExercise},
	"metre":   {course{width: 64, reaches: []int{1, 2, 4, 3, 8, 6, 16, 12, 32, 1, 24, 2, 4}, outputs: metre.Outputs, dropout: 0.1, steps: 16000, exercises: 6}, metreExercise},
}

func fitNetwork(name string, works library) error {
	c := courses[name]
	c.next = func(rng *rand.Rand) exercise { return c.exercise(works, rng) }
	return saveNetwork(name, c.train())
}

// pulseFor returns the note value of a take's pulse that lasts nearest so many
// seconds, and the levels of the metre above it.
func (t take) pulseFor(seconds float64, times []float64) (value score.Ticks, levels []metre.Level) {
	m, quarter := t.usual()
	plain := [...]score.Ticks{score.Quarter / 8, score.Quarter / 4, score.Quarter / 2, score.Quarter, 2 * score.Quarter}
	best := math.Inf(1)
	for _, v := range plain {
		// A pulse is of use only if the notes keep to it, so a piece in triplets has a pulse of triplets.
		if triplet := v * 2 / 3; t.offbeats(times, triplet, 2*v) > t.offbeats(times, v, 2*v) {
			v = triplet
		}
		own, ok := metre.Levels(m, v)
		if miss := math.Abs(math.Log(quarter * float64(v) / float64(score.Quarter) / seconds)); ok && len(own) > 0 && miss < best {
			value, levels, best = v, own, miss
		}
	}
	return value, levels
}

// offbeats counts the onsets on a note value that are not on a longer one.
func (t take) offbeats(times []float64, value, longer score.Ticks) (count float64) {
	for _, seconds := range times {
		_, into, _ := t.position(score.Ticks(t.timing.Place(seconds)))
		on := func(v score.Ticks) bool {
			return math.Abs(math.Remainder(float64(into), float64(v))) < float64(longer)/14
		}
		count += onset.OneIf(on(value) && !on(longer))
	}
	return count / float64(longer/value-1)
}

// somePulse returns a length, in seconds, from the range that the beat is followed in.
func somePulse(rng *rand.Rand) float64 { return 0.19 * math.Exp2(1.25*rng.Float64()) }

// rhythmExercise teaches which wait follows which, on each slot of a beat.
func rhythmExercise(works library, rng *rand.Rand) (l exercise) {
	const seconds, anyWait = 30, 0.004 // the share of answers that are left to chance, since players add what scores lack
	var waits []int
	for len(waits) == 0 {
		s := works[rng.IntN(len(works))]
		if len(s.scores) == 0 {
			continue
		}
		part := s.scores[rng.IntN(len(s.scores))]
		from := rng.IntN(len(part.Bars))
		t := played(only(part, part.Bars[from:min(from+seconds/3, len(part.Bars))]), rng, training.Manner{})
		if len(t.Notes) == 0 {
			continue
		}
		times := onset.Times(onset.Group(t.Performance))
		value, levels := t.pulseFor(somePulse(rng), times)
		if len(levels) == 0 || levels[len(levels)-1].Parts > 3 {
			continue
		}
		parts := levels[len(levels)-1].Parts
		slot := func(i int) int {
			return int(math.Round((t.timing.Place(times[i]) - float64(t.bars[0].Start)) * beat.Slots / float64(value) / float64(parts)))
		}
		for i, last := 1, beat.Waits; i < len(times); i++ {
			if wait := slot(i) - slot(i-1); wait > 0 {
				l.features.Append(beat.RhythmFeatures(parts, slot(i-1)%beat.Slots, beat.WaitClass(last)), len(times))
				waits, last = append(waits, beat.WaitClass(wait)), wait
			}
		}
	}
	l.slopes = func(outputs, slopes network.Matrix) {
		for i, wait := range waits {
			if rng.Float64() < anyWait {
				wait = rng.IntN(beat.Waits)
			}
			oneOf(outputs.Row(i), slopes.Row(i), wait, 1)
		}
	}
	return l
}

// accentExercise teaches which onsets start the spans of each level of the metre.
// Accents matter most in live playing, so half of its exercises are of that.
func accentExercise(works library, rng *rand.Rand) exercise {
	const seconds, shortest, longest = 35, 0.13, 4.4
	t := works.excerpt(rng, seconds)
	if last := works[len(works)-1:]; rng.IntN(2) == 0 {
		t = last.excerpt(rng, seconds)
	}
	t = t.varied(rng)
	onsets := onset.Group(t.Performance)
	value, _ := t.pulseFor(somePulse(rng), onset.Times(onsets))
	_, quarter := t.usual()
	return exercise{beat.AccentFeatures(onsets), func(outputs, slopes network.Matrix) {
		for i := 0; value > 0 && i < len(onsets); i++ {
			place := t.timing.Place(onsets[i].Time)
			if t.live && i > 0 {
				miss := float64(outputs.Row(i)[beat.Lingering]) - t.lingering(onsets[i-1].Time, onsets[i].Time)/beat.LingeringUnit
				slopes.Row(i)[beat.Lingering] = float32(math.Tanh(miss / 2)) // so that a fermata counts for no more than a clear miss
			}
			m, into, ok := t.position(score.Ticks(place) + value/4)
			levels, _ := metre.Levels(m, value)
			levels = append(levels, metre.Level{Pulses: 1, Parts: 2})
			half := int(2 * into / value) // the nearest half pulse
			if !ok || onset.Nearest(onsets, t.timing.Seconds(score.Ticks(place)+value/4-into%(value/2))) != i {
				half = 1
			}
			for _, level := range levels {
				length := quarter * float64(value) * float64(level.Pulses) / float64(score.Quarter)
				if ok && level.Parts <= 3 && length > shortest && length < longest && half%(2*level.Pulses/level.Parts) == 0 {
					output := beat.AccentOutput(length, level.Parts)
					slopes.Row(i)[output] = yesOrNo(outputs.Row(i)[output], half%(2*level.Pulses) == 0)
				}
			}
		}
	}}
}

// lingering returns the logarithm of a wait's length over that at the tempo of the seconds round it.
func (t take) lingering(from, to float64) float64 {
	const around = 4.0
	pace := func(from, to float64) float64 { return (to - from) / (t.timing.Place(to) - t.timing.Place(from)) }
	return math.Log(pace(from, to) / pace(from-around, to+around))
}
