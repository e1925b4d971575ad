package expression

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/proptest"
	"vid2score/score"
	"vid2score/score/internal/testkit/tonaltest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

// marked lists a song's marks, each with the quarter note on which it stands.
// The songs here have a quarter note to the second.
func marked(song tonaltest.Song, pedal []score.Span) string {
	Mark(song.Bars, song.Notes, score.Performance{Pedal: pedal}, song.Timing(), false)
	return listed(song.Bars)
}

func TestDynamics(t *testing.T) {
	for name, c := range map[string]struct {
		velocity func(quarter int) int
		want     string
	}{
		"none":                {func(int) int { return 0 }, ""},
		"flat":                {func(int) int { return 100 }, ""},
		"flat with jitter":    {func(q int) int { return 75 + q*7%11 }, ""},
		"accented downbeats":  {func(q int) int { return 70 + 30*(1-min(q%4, 1)) }, ""},
		"soft, then loud":     {func(q int) int { return 50 + 45*(q/32) + q*7%5 }, "p@0 f@32"},
		"loud from an upbeat": {func(q int) int { return 50 + 45*min(q/30, 1) }, "p@0 f@30"},
		"a long crescendo":    {func(q int) int { return 43 + q/4*3 }, "p@0 mp@20 mf@40"},
		"a pianist's range":   {func(q int) int { return 46 + 25*(q/32) + q*7%13 }, "p@0 mf@32"},
		"one loud note":       {func(q int) int { return 50 + 45*(min(q/9, 1)-min(q/10, 1)) }, "p@0"},
	} {
		song := tonaltest.Read(t, "4/4", strings.Repeat("C4:4 ", 64))
		for i := range song.Notes {
			song.Notes[i].Velocity = c.velocity(i)
		}
		if got := marked(song, nil); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestPedal(t *testing.T) {
	for name, c := range map[string]struct {
		seconds []float64 // down, up, down, up
		want    string
	}{
		"sequenced":            {[]float64{0, 3.99, 4, 7.99}, "down@0 change@4 up@8"},
		"legato pedalling":     {[]float64{0.2, 4.05, 4.3, 8.1}, "down@0 change@4 up@8"},
		"with gaps":            {[]float64{0.1, 1.9, 4.1, 6}, "down@0 up@2 down@4 up@6"},
		"a dab":                {[]float64{1, 1.1}, ""},
		"changed too often":    {[]float64{8, 8.5, 8.55, 9, 9.05, 9.5, 9.55, 10}, "down@8 change@9 up@10"},
		"before and after all": {[]float64{-3, 40}, "down@0 up@12"},
		"overlapping":          {[]float64{0, 3, 1, 2}, "down@0 up@3"},
	} {
		var pedal []score.Span
		for pair := range slices.Chunk(c.seconds, 2) {
			pedal = append(pedal, score.Span{Start: pair[0], End: pair[1]})
		}
		song := tonaltest.Read(t, "4/4", strings.Repeat("C4:4 ", 8)+strings.Repeat("C4:8 ", 8))
		if got := marked(song, pedal); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestAnyMarksAreInOrderAndThePedalEndsUp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		song := tonaltest.Any(t)
		var pedal []score.Span
		at := -1.0
		for range rapid.IntRange(0, 30).Draw(t, "presses") {
			at += rapid.Float64Range(0, 3).Draw(t, "gap")
			pedal = append(pedal, score.Span{Start: at, End: at + rapid.Float64Range(0, 3).Draw(t, "held")})
		}
		text, down := marked(song, pedal), false
		for _, bar := range song.Bars {
			for i, m := range bar.Marks {
				if m.At < 0 || m.At > bar.Length || i > 0 && m.At < bar.Marks[i-1].At {
					t.Fatalf("out of place: %s", text)
				}
				if m.Kind == score.Dynamic {
					continue
				}
				if down == (m.Kind == score.PedalDown) {
					t.Fatalf("out of turn: %s", text)
				}
				down = m.Kind != score.PedalUp
			}
		}
		if down {
			t.Fatalf("the pedal stays down: %s", text)
		}
	})
}
