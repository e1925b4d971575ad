package main

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"vid2score/score"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/pulse"
	"vid2score/score/internal/testkit/training"
)

// whole returns a work, up to a few minutes of it. A score is played as a
// notation program would, and now and then with ritardandos and fermatas.
func (s shelf) whole(i int) take {
	const seconds = 180
	if len(s.takes) > 0 {
		return s.takes[i].between(0, s.takes[i].Notes[0].Start+seconds)
	}
	rng := rand.New(rand.NewPCG(s.scores[i].Seed(), 0))
	manner := training.Sequenced(rng)
	if manner.Faster = 0; rng.IntN(4) == 0 {
		manner.Slowings, manner.Fermatas = 0.12, 0.12
	}
	t := played(s.scores[i], rng, manner)
	return t.between(0, t.Notes[0].Start+seconds)
}

// hints returns the tempo, a little off, and the metre if there is only one.
func (t take) hints() pulse.Hints {
	m, quarter := t.usual()
	if slices.ContainsFunc(t.bars, func(b training.Bar) bool { return b.Metre != m }) {
		m = score.Metre{}
	}
	return pulse.Hints{BPM: 60 / quarter * []float64{0.955, 1.045}[t.Seed()>>8%2], Metre: m}
}

// agreement returns the F1 of a grid's bar lines, and the share of bars that start and end right and are written as long.
func (t take) agreement(g piece.Grid) (lines, bars float64) {
	const near = 0.07 // seconds
	first, last := math.Inf(1), math.Inf(-1)
	for _, n := range t.Notes {
		first, last = min(first, n.Start-near), max(last, n.Start+near)
	}
	var found []score.Bar
	for _, bar := range g.Bars {
		if !bar.Pickup() && g.Timing.Seconds(bar.Start) > first {
			found = append(found, score.Bar{Start: bar.Start, Length: bar.Length})
		}
	}
	var wanted float64
	for _, bar := range t.bars {
		start := t.timing.Seconds(bar.Start)
		if start < first || start > last {
			continue
		}
		wanted++
		i := sort.Search(len(found), func(i int) bool { return g.Timing.Seconds(found[i].Start) > start-near })
		if i < len(found) && g.Timing.Seconds(found[i].Start) < start+near {
			lines++
			end := t.timing.Seconds(bar.Start + bar.Length)
			if found[i].Length == bar.Length && (end > last || math.Abs(g.Timing.Seconds(found[i].Start+bar.Length)-end) < 2*near) {
				bars++
			}
		}
	}
	return 2 * lines / max(wanted+float64(len(found)), 1), bars / max(wanted, float64(len(found)), 1)
}

// report prints the mean agreement on each kind of work, with hints and without.
func report(w io.Writer, model *pulse.Model, works library) {
	const most = 70
	fmt.Fprintln(w, "held out              works  bar lines hinted, blind  bars hinted, blind")
	for _, s := range works {
		count := min(s.size(), most)
		var lines, bars [2]float64
		for i := range count {
			t := s.whole(i * s.size() / count)
			for k, hints := range []pulse.Hints{t.hints(), {}} {
				l, b := t.agreement(model.Listen(t.Performance, hints).Grid())
				lines[k], bars[k] = lines[k]+l/float64(count), bars[k]+b/float64(count)
			}
		}
		fmt.Fprintf(w, "%-22s %4d %17.3f %6.3f %12.3f %6.3f\n", s.name, count, lines[0], lines[1], bars[0], bars[1])
	}
}
