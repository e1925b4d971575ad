package expression

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"vid2score/score"
	"vid2score/score/internal/testkit/tonaltest"
)

// phrased returns the marks of a text at some velocities, each with its quarter note.
func phrased(t *testing.T, text string, p score.Performance, velocity func(quarter int) int) string {
	song := tonaltest.Read(t, "4/4", text)
	for i, n := range song.Notes {
		song.Notes[i].Velocity = velocity(int(n.On / score.Quarter))
	}
	Mark(song.Bars, song.Notes, p, song.Timing(), true)
	PedalSimile(song.Bars)
	return listed(song.Bars)
}

func listed(bars []score.Bar) string {
	signs := map[score.MarkKind]string{
		score.PedalDown: "down", score.PedalChange: "change", score.PedalUp: "up",
		score.Crescendo: "<", score.Diminuendo: ">", score.HairpinEnd: "!",
	}
	var words []string
	for _, bar := range bars {
		for _, m := range bar.Marks {
			words = append(words, fmt.Sprintf("%s%s@%g", signs[m.Kind], m.Text, float64(bar.Start+m.At)/float64(score.Quarter)))
		}
	}
	return strings.Join(words, " ")
}

func TestHairpinsAndPhrases(t *testing.T) {
	even := strings.Repeat("C4:4 ", 64)
	upbeat := strings.Repeat("C4:4 ", 29) + "r:2 " + strings.Repeat("C4:4 ", 33)
	for name, c := range map[string]struct {
		text     string
		velocity func(quarter int) int
		want     string
	}{
		"one velocity": {even, func(int) int { return 80 }, ""},
		"a step":       {even, func(q int) int { return 49 + 47*(q/32) }, "p@0 f@32"},
		"a swell":      {even, func(q int) int { return 49 + 4*min(max(q-24, 0), 8) }, "p@0 <@24 !@32 mf@32"},
		"dying away":   {even, func(q int) int { return 96 - 4*min(max(q-24, 0), 12) }, "f@0 >@24 !@36 p@36"},
		"an upbeat":    {upbeat, func(q int) int { return 64 + 16*(q/32) }, "mp@0 mf@31"},
	} {
		if got := phrased(t, c.text, score.Performance{}, c.velocity); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestNoiseIsNoChangeOfLevel(t *testing.T) {
	changes := 0
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		between := func(int) int { return 72 + int(10*random.NormFloat64()) }
		changes += strings.Count(phrased(t, strings.Repeat("C4:8 ", 512), score.Performance{}, between), " ")
	}
	if changes > 4 {
		t.Errorf("20 level pieces of 64 bars got %d changes", changes)
	}
}

func TestPedalInWords(t *testing.T) {
	var p score.Performance
	for bar := range 8 {
		p.Pedal = append(p.Pedal, score.Span{Start: float64(4*bar) + 4.1, End: float64(4*bar) + 8})
	}
	for unsure, want := range map[bool]string{false: "down@4 change@8 up@12 ped. sim.@12 change@32 up@36", true: "con pedale@4"} {
		p.PedalUnsure = unsure
		if got := phrased(t, strings.Repeat("C4:4 ", 48), p, func(int) int { return 0 }); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestALiftAheadOfTheDownbeatIsAChangeOnIt(t *testing.T) {
	p := score.Performance{Pedal: []score.Span{{Start: 0.1, End: 3.7}, {Start: 4.1, End: 8}}}
	if got, want := phrased(t, strings.Repeat("C4:16 ", 48), p, func(int) int { return 0 }), "down@0 change@4 up@8"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
