package strikes

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/sound/transcribe/basicpitch"
	"vid2score/internal/sound/transcribe/planes"
	"vid2score/internal/testkit/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func fitted(t *testing.T) Nets {
	t.Helper()
	nets, err := Fitted()
	if err != nil {
		t.Fatal(err)
	}
	return nets
}

func scanInChunks(frames []planes.Frame, size int) (all []Candidate, described []float32) {
	var scanner Scanner
	keep := func(found []Candidate, features []float32) {
		all, described = append(all, found...), append(described, features...)
	}
	for chunk := range slices.Chunk(frames, size) {
		keep(scanner.Add(chunk))
	}
	keep(scanner.Finish())
	return all, described
}

func TestScanningDoesNotDependOnHowFramesArrive(t *testing.T) {
	inputs := fitted(t).Sound.Inputs()
	rapid.Check(t, func(t *rapid.T) {
		noise := rand.NewChaCha8([32]byte{rapid.Byte().Draw(t, "seed")})
		frames := make([]planes.Frame, rapid.IntRange(1, 600).Draw(t, "frames"))
		for i := range frames {
			_, _ = noise.Read(frames[i].Quick[:])
			frames[i].Peak = slices.Max(frames[i].Quick[:])
		}
		keys := rapid.SliceOfNDistinct(rapid.IntRange(0, basicpitch.Keys-1), 1, 6, rapid.ID).Draw(t, "keys")
		for _, key := range keys {
			frames[rapid.IntRange(0, len(frames)-1).Draw(t, "frame")].Onsets[key] = 200
		}
		whole, wholeFeatures := scanInChunks(frames, len(frames))
		pieces, features := scanInChunks(frames, rapid.IntRange(20, 200).Draw(t, "chunk"))
		if !slices.Equal(whole, pieces) || !slices.Equal(wholeFeatures, features) {
			t.Fatal("the candidates or their features differ")
		}
		if len(whole) != len(keys) || len(features) != inputs*len(keys) {
			t.Fatalf("%d peaks gave %d candidates and %d features; the network takes %d each", len(keys), len(whole), len(features), inputs)
		}
	})
}

func TestAnyCandidatesGiveNotesThatCanBePlayed(t *testing.T) {
	nets := fitted(t)
	candidate := rapid.Custom(func(t *rapid.T) Candidate {
		c := Candidate{Seconds: float64(rapid.IntRange(0, 600).Draw(t, "time")) / 100, Key: rapid.SampledFrom([]int{0, 39, 40, 51, 87}).Draw(t, "key")}
		c.setOdds(rapid.Float32Range(-3, 9).Draw(t, "odds"))
		return c
	})
	rapid.Check(t, func(t *rapid.T) {
		all := rapid.SliceOfNDistinct(candidate, 0, 30, func(c Candidate) [2]float64 { return [2]float64{c.Seconds, float64(c.Key)} }).Draw(t, "candidates")
		Sort(all)
		nets.Review(all)
		released := map[int]float64{}
		for _, n := range nets.Notes(Choose(all, LeastChance)) {
			if length := n.End - n.Start; n.Start < released[n.Pitch] || length < quickestRepeat-1e-9 || length > longestHold+1e-9 {
				t.Fatalf("%+v; its key is free from %g", n, released[n.Pitch])
			}
			released[n.Pitch] = n.End
		}
	})
}

func TestANoteMayEndAtEachChordUntilItsKeyIsStruckAgain(t *testing.T) {
	notes := []Candidate{{Seconds: 0, Key: 40}, {Seconds: 0.02, Key: 44}, {Seconds: 0.5, Key: 20}, {Seconds: 0.52, Key: 27},
		{Seconds: 1.5, Key: 30}, {Seconds: 2, Key: 40}, {Seconds: 2.5, Key: 41}}
	if got, want := Endings(notes, 0), []float64{0.5, 1, 1.5, 2}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
