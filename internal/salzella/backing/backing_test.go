package backing

import (
	"maps"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/salzella"
	"vid2score/internal/salzella/derive"
	"vid2score/internal/testkit/proptest"
	"vid2score/internal/testkit/tunes"
	"vid2score/score"
	"vid2score/score/notate"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func accompanied(t rapid.TB, p score.Performance, options notate.Options, style string) (*score.Score, derive.Piece) {
	t.Helper()
	options.Chords = true
	s, err := notate.Score(p, options)
	if err != nil {
		t.Fatal(err)
	}
	piece := derive.Analyse(s)
	if err := Add(s, piece, style); err != nil {
		t.Fatal(err)
	}
	return s, piece
}

func TestTheBandFollowsTheHarmonyAndAvoidsTheTune(t *testing.T) {
	metres := []score.Metre{{Beats: 4, Unit: 4}, {Beats: 3, Unit: 4}, {Beats: 6, Unit: 8}, {Beats: 7, Unit: 8}, {Beats: 2, Unit: 2}, {Beats: 5, Unit: 4}}
	rapid.Check(t, func(t *rapid.T) {
		tune, style := rapid.SampledFrom(tunes.All()).Draw(t, "tune"), rapid.SampledFrom(slices.Sorted(maps.Keys(styles))).Draw(t, "style")
		s, piece := accompanied(t, tune.Performance, notate.Options{BPM: tune.BPM, Metre: rapid.SampledFrom(metres).Draw(t, "metre")}, style)
		if len(s.Others) != 3 {
			t.Fatalf("there are %d more parts", len(s.Others))
		}
		written := func(part int) []salzella.Note {
			own := derive.Analyse(s.Others[part])
			return slices.Concat(own.Hands[0], own.Hands[1])
		}
		for _, n := range written(0) {
			rubs := func(m salzella.Note) bool { return m.On == n.On && max(m.Pitch-n.Pitch, n.Pitch-m.Pitch) <= 1 }
			if !piece.Surface.At(n.On).Is(n.Pitch, salzella.InChord) || slices.ContainsFunc(piece.Tune(), rubs) {
				t.Fatalf("the chords have %+v", n)
			}
		}
		for _, n := range written(1) {
			if h := piece.Surface.At(n.On); !h.Is(n.Pitch, salzella.InScale) || h.From == n.On && !h.Is(n.Pitch, salzella.Root) {
				t.Fatalf("the bass has %+v", n)
			}
		}
	})
}

func TestTheBandSwingsAsThePianistDoes(t *testing.T) {
	const share, quarter = 0.62, 0.5
	var p score.Performance
	for k := range 64 {
		start := quarter * (float64(k/2) + share*float64(k%2))
		p.Notes = append(p.Notes, score.Note{Pitch: 72 + []int{0, 4, 7, 4}[k%4], Start: start, End: start + 0.15})
		if k%4 == 0 {
			p.Notes = append(p.Notes, score.Note{Pitch: 48, Start: start, End: start + 0.9})
		}
	}
	s, _ := accompanied(t, p, notate.Options{BPM: 120, Metre: score.Metre{Beats: 4, Unit: 4}}, "rock")
	late := 0
	for _, n := range s.Others[len(s.Others)-1].Played {
		if into := math.Mod(n.Start/quarter+0.1, 1) - 0.1; math.Abs(into-share) < 0.02 {
			late++
		} else if math.Abs(into) > 0.02 {
			t.Fatalf("a drum is struck %.2f into its beat", into)
		}
	}
	if late == 0 {
		t.Error("no drum is swung")
	}
}
