package pulse

import (
	"math"
	"slices"
	"testing"

	"vid2score/internal/testkit/tunes"
	"vid2score/score"
	"vid2score/score/internal/testkit/sample"
)

// stretched returns a piece whose beats from one to another are longer by the
// given ratios in turn, the last of which carries on to the end of that range.
func stretched(p sample.Piece, from, to int, ratios ...float64) sample.Piece {
	return p.Stretched(func(beat int) float64 {
		if beat < from || beat >= to {
			return 1
		}
		return ratios[min(beat-from, len(ratios)-1)]
	})
}

func TestAChangeOfTempoIsMarked(t *testing.T) {
	for seed := range uint64(4) {
		p := stretched(sample.Pop(5000+seed, commonTime, 100, 24), 64, math.MaxInt, 100.0/117).Jittered(random(seed), 0.003)
		for _, h := range []Hints{{BPM: 96}, {BPM: 104, Metre: commonTime}} {
			g := Find(p.Performance, h)
			wantBars(t, p, g, 0.03)
			wantDirections(t, g, "[0:100 16:117]")
		}
	}
}

func TestTheHintIsTheOpeningTempo(t *testing.T) {
	p := stretched(sample.Pop(5001, commonTime, 90, 32), 32, math.MaxInt, 90.0/143)
	g := Find(p.Performance, Hints{BPM: 93, Metre: commonTime})
	wantBars(t, p, g, 0.02)
	wantDirections(t, g, "[0:90 8:143]")
}

func TestARitardandoKeepsTheBars(t *testing.T) {
	p := stretched(fromTune(t, tunes.Minuet()), 18, 24, 1.05, 1.1, 1.16, 1.23, 1.31, 1.4)
	for _, h := range []Hints{{}, {BPM: 126, Metre: waltzTime}} {
		g := Find(p.Performance, h)
		wantBars(t, p, g, 0.01)
		wantDirections(t, g, "[0:132 6:rit. 8:a tempo]")
	}
}

func TestAFermataKeepsTheBars(t *testing.T) {
	// A hold of whole beats leaves every note on the old grid, in the wrong place in its bar.
	for _, ratio := range []float64{2, 2.37} {
		p := arpeggios(100, slices.Repeat([]int{3}, 24)...)
		p = stretched(p, 35, 36, ratio)
		g := Find(p.Performance, hinted(p))
		wantBars(t, p, g, 0.005)
		wantDirections(t, g, "[0:100]")
		if !slices.Equal(g.Fermatas, []score.Ticks{35 * score.Quarter}) {
			t.Errorf("a hold of %v gives fermatas at %v", ratio, g.Fermatas)
		}
	}
}

func TestALongRestKeepsItsBars(t *testing.T) {
	p := song(4, commonTime, 110, 40)
	p.Notes = slices.DeleteFunc(p.Notes, func(n score.Note) bool {
		return n.Start > p.Truth.Seconds(8*score.Whole)-0.05 && n.Start < p.Truth.Seconds(32*score.Whole)-0.05
	})
	wantBars(t, p, Find(p.Performance, hinted(p)), 0.003)
}

func TestRubatoIsFollowed(t *testing.T) {
	const songs, leastHinted, leastBlind = 8, 0.9, 0.8
	var withHints, blind float64
	for seed := range uint64(songs) {
		m := []score.Metre{commonTime, waltzTime, commonTime, sixEight}[seed%4]
		p := sample.Pop(5200+seed, m, 80+8*float64(seed), 24).Played(random(seed), 1)
		withHints += barsRight(p, Find(p.Performance, hinted(p)), 0.07) / songs
		blind += barsRight(p, Find(p.Performance, Hints{}), 0.07) / songs
	}
	if withHints < leastHinted || blind < leastBlind {
		t.Errorf("bar lines have an F1 of %.2f with hints and %.2f without", withHints, blind)
	}
}

func TestRubatoHasOneTempoMark(t *testing.T) {
	p := sample.Pop(5201, waltzTime, 100, 48).Played(random(3), 1)
	for i, bar := range Find(p.Performance, hinted(p)).Bars {
		if i > 0 && bar.Tempo > 0 || i == 0 && math.Abs(bar.Tempo-p.BPM()) > 4 {
			t.Errorf("bar %d is marked %v; the tempo is %.0f", i, bar.Tempo, p.BPM())
		}
	}
}
