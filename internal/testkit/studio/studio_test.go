package studio

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/proptest"
	"vid2score/score"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func TestThePedalKeepsAReleasedNoteRinging(t *testing.T) {
	notes := []score.Note{{Pitch: 60, Start: 0.1, End: 0.3}}
	late := func(pedal ...score.Span) float64 {
		sound := Play(Modelled(Random(1)), score.Performance{Notes: notes, Pedal: pedal})
		if Level(sound[:Rate/11]) != 0 {
			t.Error("there is sound before the note")
		}
		return Level(sound[Rate : Rate+Rate/10])
	}
	if dry, held := late(), late(score.Span{Start: 0.2, End: 2}); held < 30*dry || held == 0 {
		t.Errorf("the level after a second is %g with the pedal, %g without", held, dry)
	}
}

func TestASampledPianoIsInTune(t *testing.T) {
	sine := make([]float32, Rate)
	ring(sine, frequency(60), 0, 1, 100)
	tone := Sampled(Random(3), Bank{60: {sine}}).tone(69, 80)[Rate/10 : Rate*3/10]
	cycles := 0
	for i := range tone[1:] {
		if tone[i] < 0 && tone[i+1] >= 0 {
			cycles++
		}
	}
	if cycles < 87 || cycles > 89 {
		t.Errorf("A4 has %d cycles in a fifth of a second, want 88", cycles)
	}
}

func TestARoomRingsOnButDoesNotDelay(t *testing.T) {
	click := make([]float32, Rate)
	click[1000] = 1
	heard := Room{Reverb: 1, LowCut: 25, HighCut: Rate, Hiss: -90}.Record(Random(1), click)
	if peak := slices.Index(heard, slices.Max(heard)); peak != 1000 {
		t.Errorf("the click moved from 1000 to %d", peak)
	}
	if fall := 20 * math.Log10(Level(heard[3000:4000])/Level(heard[3000+Rate/2:4000+Rate/2])); fall < 25 || fall > 42 {
		t.Errorf("the tail fell %.0f dB in half its time", fall)
	}
}

func TestPerformancesArePlayable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := Random(rapid.Uint64().Draw(t, "seed"))
		written, bar := Compose(r, 8)
		released := map[int]float64{}
		for _, n := range Perform(r, written, bar, 8).Notes {
			if n.Start < released[n.Pitch] || n.End <= n.Start || n.Pitch < lowestKey || n.Pitch > highestKey || n.Velocity < 1 {
				t.Fatalf("%+v cannot be played; its key is free from %g", n, released[n.Pitch])
			}
			released[n.Pitch] = n.End
		}
	})
}
