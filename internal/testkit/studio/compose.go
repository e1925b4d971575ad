package studio

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"vid2score/score"
)

// composer writes two hands over a sequence of chords, in beats.
type composer struct {
	*rand.Rand
	scale []int // semitones above the tonic
	tonic int
	root  int // the chord's degree
	notes []score.Note
}

// pitch takes a degree of the scale, of which 35 lies near middle C.
func (c *composer) pitch(degree int) int {
	degree = max(degree, 0)
	return c.tonic + 12*(degree/7) + c.scale[degree%7]
}

// chordTone returns the degree of the chord's nth tone upward from a degree.
func (c *composer) chordTone(from, n int) int {
	for degree := from; ; degree++ {
		if step := (degree - c.root + 70) % 7; step == 0 || step == 2 || step == 4 {
			if n--; n < 0 {
				return degree
			}
		}
	}
}

func (c *composer) add(hand score.Hand, start, length float64, degrees ...int) {
	for _, degree := range degrees {
		pitch := c.pitch(degree)
		if hand == score.RightHand && len(degrees) == 1 && chance(c.Rand, 0.08) {
			pitch--
		}
		c.notes = append(c.notes, score.Note{Pitch: pitch, Start: start, End: start + length, Hand: hand})
	}
}

// Compose returns music in the common textures of the piano, as written: every
// note has its hand and its full length, and there is no touch. A bar is
// returned too, in seconds.
func Compose(r *rand.Rand, seconds float64) (notes []score.Note, bar float64) {
	c := composer{Rand: r, tonic: r.IntN(12) - 5, scale: pick(r, []int{0, 2, 4, 5, 7, 9, 11}, []int{0, 2, 3, 5, 7, 8, 11})}
	beats, beat := pick(r, 2.0, 3, 4, 4), logBetween(r, 0.36, 1.1)
	var left, right func(start, beats float64)
	for i := 0; float64(i)*beats*beat < seconds; i++ {
		if left == nil || chance(r, 0.25) {
			left, right = c.accompaniment(), c.tune()
		}
		c.root = pick(r, 0, 0, 1, 2, 3, 3, 4, 4, 5, 6)
		left(float64(i)*beats, beats)
		right(float64(i)*beats, beats)
	}
	for i := range c.notes {
		c.notes[i].Start *= beat
		c.notes[i].End *= beat
	}
	return c.notes, beats * beat
}

func (c *composer) accompaniment() func(start, beats float64) {
	low, step := 16+c.IntN(15), pick(c.Rand, 1, 0.5, 0.5, 1.0/3, 0.25)
	// Each figure is a cycle of chords, as numbers of chord tones above the bass.
	figure := pick(c.Rand,
		[][]int{{0}, {2}, {1}, {2}}, [][]int{{0}, {2}, {3}, {4}, {3}, {2}}, [][]int{{0}, {1}, {2}, {3}, {4}, {5}},
		[][]int{{0}, {3, 4, 5}}, [][]int{{0, 3}, {4, 5, 6}, {4, 5, 6}}, [][]int{{0}, {4, 5}, {4, 5}}, [][]int{{0}, {3}},
		[][]int{{0, 1, 2}}, [][]int{{0, 3}}, [][]int{{0, 2, 3}}, [][]int{{0}}, [][]int{{0}, {1}, {2}, {1}}, [][]int{{}})
	held := len(figure) == 1 && chance(c.Rand, 0.6)
	if len(figure[len(figure)-1]) > 1 {
		step = max(step, 0.5)
	}
	return func(start, beats float64) {
		if held {
			step = beats
		}
		for i := 0; float64(i)*step < beats-0.01; i++ {
			for _, tone := range figure[i%len(figure)] {
				c.add(score.LeftHand, start+float64(i)*step, step, c.chordTone(low, tone))
			}
		}
	}
}

func (c *composer) tune() func(start, beats float64) {
	centre := 36 + c.IntN(pick(c.Rand, 10, 10, 22))
	lengths := pick(c.Rand, []float64{1, 1, 2, 0.5, 0.5, 1.5}, []float64{0.5, 0.5, 0.25, 1, 0.75}, []float64{0.25}, []float64{0.5},
		[]float64{1.0 / 3}, []float64{1.0 / 6}, []float64{1, 2, 4})
	moves := pick(c.Rand, []int{-1, 1, -1, 1, 0, 2, -2, 3, -4}, []int{1, 1, 1, 1, 1, -1}, []int{2, 2, 3}, []int{0, 0, 0, 1, -1}, []int{-7, -4, -2, 2, 5, 7}, nil)
	below := pick(c.Rand, nil, nil, nil, nil, []int{7}, []int{2}, []int{5}, []int{2, 5}, []int{3, 5, 7}, []int{2, 4, 7})
	if lengths[0] < 0.3 && chance(c.Rand, 0.8) {
		below = nil
	}
	degree, direction := centre, 1
	return func(start, beats float64) {
		for at := 0.0; at < beats-0.01; {
			length := min(pick(c.Rand, lengths...), beats-at)
			if moves == nil { // a trill
				direction = -direction
				degree += direction
			} else {
				if (degree-centre)*direction > 6 {
					direction = -direction
				}
				degree += direction * pick(c.Rand, moves...)
			}
			chord := []int{degree}
			for _, distance := range below {
				chord = append(chord, degree-distance)
			}
			if chance(c.Rand, 0.94) {
				c.add(score.RightHand, start+at, length, chord...)
			}
			at += length
		}
	}
}

// Perform plays written notes as a person or a sequencer might: with a touch,
// uneven timing, and perhaps the pedal, changed about once a bar. It keeps the
// notes that start within so many seconds, in order.
func Perform(r *rand.Rand, written []score.Note, bar, seconds float64) score.Performance {
	human := pick(r, 0, 0.5, 1, 1, 1.5)
	lead, loudness, swell := pick(r, 0.02, between(r, 0.1, 1)), between(r, 42, 88), between(r, 0, 20)
	voicing, period, phase := between(r, 0, 18), between(r, 3, 20), between(r, 0, 7)
	holds := [2]float64{pick(r, 1, 0.95, 0.85, 0.5), pick(r, 1.03, 0.95, 0.9, 0.6)}
	var played score.Performance
	for _, note := range written {
		velocity := loudness + swell*math.Sin(phase+2*math.Pi*note.Start/period) + 6*human*r.NormFloat64()
		if slices.ContainsFunc(written, func(n score.Note) bool { return n.Start <= note.Start && note.Start < n.End && n.Pitch > note.Pitch }) {
			velocity -= voicing
		}
		length := note.End - note.Start
		length -= min(length, 0.6) * (1 - holds[note.Hand.Staff()] + 0.08*human*r.NormFloat64())
		note.Start = max(note.Start+lead+0.009*human*r.NormFloat64(), 0)
		note.End, note.Velocity, note.Confidence = note.Start+max(length, 0.04), int(min(max(velocity, 20), 120)), 1
		if note.Start < seconds && lowestKey <= note.Pitch && note.Pitch <= highestKey {
			played.Notes = append(played.Notes, note)
		}
	}
	played.Notes = oneFingerAKey(played.Notes)
	if chance(r, 0.6) {
		span, lift := bar/pick(r, 1.0, 1, 2), pick(r, 0, 0, between(r, 0, 0.5))
		for at := lead; at < seconds; at += span {
			if chance(r, 0.88) {
				played.Pedal = append(played.Pedal, score.Span{Start: at + min(between(r, 0.08, 0.2), span/4), End: at + span*(1-lift) + 0.02})
			}
		}
	}
	return played
}

// oneFingerAKey drops unisons, and releases a key before it is struck again.
func oneFingerAKey(notes []score.Note) (kept []score.Note) {
	const quickestRepeat = 0.07 // seconds
	slices.SortStableFunc(notes, func(a, b score.Note) int { return cmp.Compare(a.Start, b.Start) })
	last := map[int]int{}
	for _, note := range notes {
		if i, struck := last[note.Pitch]; struck {
			if note.Start-kept[i].Start < quickestRepeat {
				continue
			}
			kept[i].End = min(kept[i].End, note.Start-0.03)
		}
		last[note.Pitch] = len(kept)
		kept = append(kept, note)
	}
	return kept
}
