package stitch

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/proptest"
	"vid2score/vision/internal/view"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func TestBlendMatchesSortingEachPixel(t *testing.T) {
	b := newBlender(2)
	defer b.close()
	rapid.Check(t, func(t *rapid.T) {
		strip := rapid.SliceOfN(rapid.Byte(), len(b.spare.bytes), len(b.spare.bytes))
		background, layers := strip.Draw(t, "background"), rapid.SliceOfN(strip, 1, mostLayers).Draw(t, "layers")
		copy(b.background.bytes, background)
		for i, layer := range layers {
			copy(b.layers[i].bytes, layer)
		}
		for at, got := range b.blend(len(layers)) {
			var values []byte
			for _, layer := range layers {
				values = append(values, layer[at])
			}
			slices.Sort(values)
			third := len(values) / 3
			if want := min(max(background[at], values[third]), values[len(values)-1-third]); got != want {
				t.Fatalf("%v over %d gave %d, not %d", values, background[at], got, want)
			}
		}
	})
}

func TestBackgroundKeepsStripesAndSeesPastAHeldNote(t *testing.T) {
	const keys, key = 30, 10
	plain, stripe, note := colour{40, 40, 40}, colour{70, 70, 70}, colour{80, 220, 150}
	want := slices.Repeat(plain[:], keys*key)
	copy(want[5*key*view.Channels:], slices.Repeat(stripe[:], key))
	row := slices.Clone(want)
	copy(row[12*key*view.Channels:], slices.Repeat(note[:], key))
	got, texture := make([]byte, len(want)), make([]byte, len(want))
	Background(got, texture, slices.Repeat([][]byte{row}, backgroundRows), key)
	if !slices.Equal(got, want) || slices.Max(texture) > 0 {
		t.Errorf("got %v with texture up to %d", got, slices.Max(texture))
	}
}

func TestSightClosesBandsInWhichMarksAreNotSeen(t *testing.T) {
	s := sight{height: 200}
	for row := range 200 {
		seen := 2
		if row >= 150 {
			seen = 0
		}
		s.marks.record(s.band(row), 2, seen)
	}
	if from, to := s.extent(); from != 0 || to != 150 || s.rows() != 150 || s.open(160) {
		t.Errorf("%d rows are open, from %d to %d", s.rows(), from, to)
	}
}
