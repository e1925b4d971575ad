package derive

import (
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/salzella"
	"vid2score/internal/testkit/proptest"
	"vid2score/internal/testkit/tunes"
	"vid2score/score"
	"vid2score/score/notate"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func analysed(t rapid.TB, p score.Performance, options notate.Options) Piece {
	t.Helper()
	options.Chords = true
	s, err := notate.Score(p, options)
	if err != nil {
		t.Fatal(err)
	}
	return Analyse(s)
}

func pieces(t *testing.T) (all []Piece) {
	t.Helper()
	for _, tune := range tunes.All() {
		metre, err := score.ParseMetre(tune.Metre)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, analysed(t, tune.Performance, notate.Options{BPM: tune.BPM, Metre: metre}))
	}
	return all
}

func sameBars(a, b Piece) bool {
	return slices.EqualFunc(a.Bars, b.Bars, func(a, b score.Bar) bool { return a.Start == b.Start && a.Length == b.Length && a.Metre == b.Metre })
}

// rootsKept returns the share of a piece's eighths with a chord whose root another has too.
func rootsKept(piece, other Piece) float64 {
	var kept, all float64
	for at := score.Ticks(0); at < piece.Length(); at += score.Quarter / 2 {
		if root, ok := piece.Surface.At(at).Bass(0); ok {
			if all++; other.Surface.At(at).Is(root, salzella.Root) {
				kept++
			}
		}
	}
	return kept / all
}

func TestAProgramKeepsBarsTempoKeyAndRoots(t *testing.T) {
	for _, piece := range pieces(t) {
		text, err := piece.Program()
		if err != nil {
			t.Fatal(err)
		}
		program, err := salzella.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		played, err := program.Run(1)
		if err != nil {
			t.Fatal(err)
		}
		again := analysed(t, played, notate.Options{})
		if first := again.Bars[0]; !sameBars(piece, again) || first.Tempo != piece.Bars[0].Tempo || first.Key.Fifths != piece.Bars[0].Key.Fifths || rootsKept(piece, again) < 0.85 {
			t.Errorf("%s: %d bars in %v at %g, with %.2f of the roots, from\n%.600s", piece.Title, len(again.Bars), first.Key, first.Tempo, rootsKept(piece, again), text)
		}
	}
}

func TestAVariationIsPlayableOnTheSameBars(t *testing.T) {
	const tenth = 16 // semitones
	all := pieces(t)
	rapid.Check(t, func(t *rapid.T) {
		piece, amount, seed := rapid.SampledFrom(all).Draw(t, "piece"), rapid.Float64Range(0, 1).Draw(t, "amount"), rapid.Uint64().Draw(t, "seed")
		played := piece.Vary(amount, seed)
		varied := analysed(t, played, notate.Options{})
		if !sameBars(piece, varied) || !reflect.DeepEqual(played, piece.Vary(amount, seed)) {
			t.Fatal("the bars differ, or the seed does not settle the notes")
		}
		for staff, notes := range varied.Hands {
			for _, n := range notes {
				if slices.ContainsFunc(notes, func(held salzella.Note) bool {
					return held.On <= n.On && n.On < held.End() && max(held.Pitch-n.Pitch, n.Pitch-held.Pitch) > tenth
				}) {
					t.Fatalf("staff %d cannot reach %+v", staff, n)
				}
			}
		}
	})
}

func TestTheAmountSaysHowMuchIsNew(t *testing.T) {
	for amount, want := range map[float64][2]float64{0: {1, 1}, 0.1: {0.8, 0.99}, 1: {0, 0.45}} {
		var kept, all float64
		for _, piece := range pieces(t) {
			for seed := range uint64(5) {
				varied := analysed(t, piece.Vary(amount, seed), notate.Options{})
				for _, n := range piece.Hands[0] {
					if all++; slices.Contains(varied.Hands[0], n) {
						kept++
					}
				}
			}
		}
		if share := kept / all; share < want[0] || share > want[1] {
			t.Errorf("%g keeps %.2f of the tune", amount, share)
		}
	}
}

func TestAChordsAccidentalReplacesThePlainNote(t *testing.T) {
	const g, gSharp, a, aFlat = 7, 8, 9, 8
	e, fMinor := rolesOf(score.Key{}, &score.ChordSymbol{Root: 4, Kind: score.MajorTriad}), rolesOf(score.Key{}, &score.ChordSymbol{Root: -1, Kind: score.MinorTriad})
	if e[gSharp] != salzella.InChord || e[g] != salzella.Foreign || fMinor[aFlat] != salzella.InChord || fMinor[a] != salzella.Foreign {
		t.Errorf("got %v and %v", e, fMinor)
	}
}
