package fingering

import "slices"

// The scale books' fingerings are a convention, which the ergonomic rules only
// come near: they would as soon pass the thumb under the third finger every time.
// So a run that is a scale or an arpeggio is drawn to what the learner has drilled.

// drill is a scale or arpeggio, with the finger of each of its notes from the
// tonic upward, for the right and the left hand, by tonic from C.
type drill struct {
	steps   []int // semitones above the tonic
	fewest  int   // notes in a run
	fingers [2][octave]string
}

var (
	minorRight = [octave]string{"1231234", "3412312", "1231234", "3123412", "1231234", "1234123", "3412312", "1231234", "3412312", "1231234", "4123123", "1231234"}
	minorLeft  = [octave]string{"1432132", "3214321", "1432132", "2143213", "1432132", "1432132", "4321321", "1432132", "3214321", "1432132", "2132143", "1321432"}
)

const cSharp, fSharp, gSharp = 1, 6, 8

var drills = []drill{
	{[]int{0, 2, 4, 5, 7, 9, 11}, 8, [2][octave]string{ // major
		{"1231234", "2312341", "1231234", "3123412", "1231234", "1234123", "2341231", "1231234", "3412312", "1231234", "4123123", "1231234"},
		{"1432132", "3214321", "1432132", "3214321", "1432132", "1432132", "4321321", "1432132", "3214321", "1432132", "3214321", "1321432"},
	}},
	{[]int{0, 2, 3, 5, 7, 8, 11}, 8, [2][octave]string{minorRight, minorLeft}},                                 // harmonic minor
	{[]int{0, 2, 3, 5, 7, 8, 10}, 8, [2][octave]string{minorRight, but(minorLeft, "3213214", gSharp)}},         // natural minor
	{[]int{0, 2, 3, 5, 7, 9, 11}, 8, [2][octave]string{but(minorRight, "2312341", cSharp, fSharp), minorLeft}}, // melodic minor
	{[]int{0, 4, 7}, 4, [2][octave]string{ // major arpeggio
		{"123", "412", "123", "412", "123", "123", "123", "123", "412", "123", "412", "123"},
		{"142", "214", "132", "214", "132", "142", "132", "142", "214", "132", "321", "132"},
	}},
	{[]int{0, 3, 7}, 4, [2][octave]string{ // minor arpeggio
		{"123", "412", "123", "123", "123", "123", "412", "123", "412", "123", "231", "123"},
		{"142", "214", "142", "142", "142", "142", "214", "142", "214", "142", "321", "142"},
	}},
}

func but(table [octave]string, fingering string, tonics ...int) [octave]string {
	for _, tonic := range tonics {
		table[tonic] = fingering
	}
	return table
}

// findDrills looks at each run of single notes that goes one way.
func findDrills(moments []moment, staff int) {
	direction := func(i int) int { // from moment i to the next
		if len(moments[i].keys) > 1 || len(moments[i+1].keys) > 1 || moments[i+1].fresh {
			return 0
		}
		const widest = 5 // semitones between neighbours in an arpeggio
		apart := moments[i+1].keys[0].outward - moments[i].keys[0].outward
		if outside(apart, -widest, widest) > 0 {
			return 0
		}
		return min(max(apart, -1), 1)
	}
	for from, to := 0, 0; from+1 < len(moments); from = to {
		for to++; to+1 < len(moments) && direction(to) == direction(from); {
			to++
		}
		if direction(from) != 0 {
			drillRun(moments[from:to+1], staff)
		}
	}
}

// drillRun takes the run's lowest note for the tonic if it can, then the bar's key, then any.
func drillRun(moments []moment, staff int) {
	run := make([]*moment, len(moments))
	for i := range moments {
		run[i] = &moments[i]
	}
	pitch := func(m *moment) int { return m.keys[0].head.Pitch.MIDI }
	slices.SortFunc(run, func(a, b *moment) int { return pitch(a) - pitch(b) })
	pitches := make([]int, len(run))
	for i, m := range run {
		pitches[i] = pitch(m)
	}
	for _, tonic := range []int{pitches[0] % octave, run[0].tonic, 0, 7, 5, 2, 10, 9, 3, 4, 8, 11, 1, 6} {
		for _, d := range drills {
			if fingering := d.finger(pitches, tonic, staff); fingering != nil {
				for i, m := range run {
					m.drilled = fingering[i]
				}
				return
			}
		}
	}
}

// finger returns the fingers for rising pitches, or nil if they are not this drill.
func (d drill) finger(pitches []int, tonic, staff int) []int {
	if len(pitches) < d.fewest {
		return nil
	}
	first := slices.Index(d.steps, (pitches[0]+octave-tonic)%octave)
	pattern, found := d.fingers[staff][tonic], make([]int, len(pitches))
	for i, pitch := range pitches {
		degree := (first + i) % len(d.steps)
		if first < 0 || d.steps[degree] != (pitch+octave-tonic)%octave {
			return nil
		}
		found[i] = int(pattern[degree] - '0')
	}
	arpeggio := len(d.steps) == 3
	// A broken chord that one hand covers, or an inversion, has a shape of its own.
	if arpeggio && (first != 0 || len(pitches) == d.fewest && pattern[0] != '1') {
		return nil
	}
	// The hand need not cross at the run's outer end, nor hold a finger back at its inner one.
	last := len(found) - 1
	outer, beside, inner, next := &found[last], found[last-1], &found[0], found[1]
	if staff == 1 {
		outer, beside, inner, next = &found[0], found[1], &found[last], found[last-1]
	}
	if *outer == thumb && arpeggio {
		*outer = fingers
	} else if *outer == thumb {
		*outer = beside + 1
	}
	if next == thumb && *inner == 4 {
		*inner = 2
	}
	return found
}
