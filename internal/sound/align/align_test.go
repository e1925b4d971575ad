package align

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/sound/track"
	"vid2score/internal/testkit/proptest"
	"vid2score/internal/testkit/studio"
	"vid2score/score"
)

func TestMain(m *testing.M) { proptest.Main(m) }

// recorded returns music, and a track of it. Edit may change its samples.
func recorded(t *testing.T, seed uint64, seconds float64, edit func([]float32)) ([]score.Note, *track.Track) {
	t.Helper()
	r := studio.Random(seed)
	written, bar := studio.Compose(r, seconds)
	played := studio.Perform(r, written, bar, seconds)
	sound := studio.Play(studio.Modelled(r), played)
	tape := make(studio.Tape, len(sound)/2)
	for i := range tape {
		tape[i] = (sound[2*i] + sound[2*i+1]) / 2
	}
	edit(tape)
	heard, err := track.Analyse(&tape)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(heard.Close)
	return played.Notes, heard
}

func TestFindsAnyDelayAndTransposition(t *testing.T) {
	played, heard := recorded(t, 1, 10, func([]float32) {})
	rapid.Check(t, func(t *rapid.T) {
		delay, semitones := rapid.Float64Range(-0.9, 0.9).Draw(t, "delay"), rapid.IntRange(-mostShift, mostShift).Draw(t, "semitones")
		seen := slices.Clone(played)
		for i := range seen {
			seen[i].Pitch, seen[i].Start = seen[i].Pitch-semitones, seen[i].Start-delay
		}
		if m, found := Find(heard, seen); !found || m.Semitones != semitones || !m.OctaveClear || math.Abs(m.Delay-delay) > 0.025 {
			t.Errorf("found %t, %d semitones (clear %t) and %.3f s", found, m.Semitones, m.OctaveClear, m.Delay)
		}
	})
}

func TestOddPartialsTellAnOctaveFromTheOneBelow(t *testing.T) {
	for seed := range uint64(3) {
		played, heard := recorded(t, seed, 8, func([]float32) {})
		if right, low := newEar(heard).oddPartials(played, 0, 0), newEar(heard).oddPartials(played, -octave, 0); right < oddPresent || low > oddAbsent {
			t.Errorf("seed %d: %.2f at the right octave and %.2f below", seed, right, low)
		}
	}
}

func TestSoundThatSlipsAndThenStops(t *testing.T) {
	const slipAt, slip, stopAt = 16, 0.4, 26 // seconds
	played, heard := recorded(t, 1, 32, func(tape []float32) {
		copy(tape[int((slipAt+slip)*track.Rate):], tape[slipAt*track.Rate:])
		clear(tape[stopAt*track.Rate:])
	})
	m, found := Find(heard, played)
	for i, n := range played {
		late := m.Sounded[i].Start - n.Start
		before, slipped, stopped := n.Start < slipAt-4, n.Start > slipAt+2 && n.Start < stopAt-3, n.Start > stopAt+3
		if !found || before && math.Abs(late) > 0.03 || slipped && math.Abs(late-slip) > 0.03 || (before || slipped) && !m.Present[i] || stopped && m.Present[i] {
			t.Fatalf("found %t; the note at %.1f s is %.2f s late, present %t", found, n.Start, late, m.Present[i])
		}
	}
}
