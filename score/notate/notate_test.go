package notate

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"vid2score/internal/testkit/scoretext"
	"vid2score/score"
)

const minuet = "D5:4 G4:8 A4:8 B4:8 C5:8 | D5:4 G4:4 G4:4 | E5:4 C5:8 D5:8 E5:8 F#5:8 | G5:4 G4:4 G4:4" +
	" / G3+B3:2 A3:4 | B3:2. | C4:2. | B3:2."

func TestScoreRunsEveryStage(t *testing.T) {
	p := played(t, "3/4", 120, minuet).Performance
	p.Title = "Minuet"
	s, err := Score(p, Options{BPM: 115, Metre: score.Metre{Beats: 3, Unit: 4}})
	if err != nil {
		t.Fatal(err)
	}
	same(t, scoretext.Format(s), minuet)
	first := s.Bars[0]
	same(t, fmt.Sprint(s.Title, ", ", first.Key, ", ", first.Tempo, ", ", len(first.Clefs[1])), "Minuet, G major, 120, 1")
}

func TestScoreLeavesItsInputAlone(t *testing.T) {
	p := played(t, "3/4", 120, minuet).Performance
	slices.Reverse(p.Notes)
	for i := range p.Notes {
		p.Notes[i].Hand = score.UnknownHand
	}
	before := slices.Clone(p.Notes)
	if _, err := Score(p, Options{}); err != nil || !slices.Equal(p.Notes, before) {
		t.Errorf("error %v, notes changed to %v", err, p.Notes)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	good := []score.Note{{Pitch: 60, End: 1}}
	with := func(n score.Note) score.Performance { return score.Performance{Notes: []score.Note{good[0], n}} }
	negative, long := -score.Quarter, score.Whole
	for want, c := range map[string]struct {
		p score.Performance
		o Options
	}{
		"no notes":                  {},
		"note 2 has pitch 128":      {p: with(score.Note{Pitch: 128})},
		"note 2 runs from NaN":      {p: with(score.Note{Start: math.NaN()})},
		"note 2 runs from 2 s to 1": {p: with(score.Note{Start: 2, End: 1})},
		"note 2 has hand 3":         {p: with(score.Note{Hand: 3})},
		"note 2 has velocity -1":    {p: with(score.Note{Velocity: -1})},
		"over the limit":            {p: with(score.Note{End: 1e9})},
		"pedal 1":                   {p: score.Performance{Notes: good, Pedal: []score.Span{{Start: 1}}}},
		"bar line":                  {p: score.Performance{Notes: good, BarLines: []float64{math.Inf(1)}}},
		"tempo of NaN":              {score.Performance{Notes: good}, Options{BPM: math.NaN()}},
		"not a time signature":      {score.Performance{Notes: good}, Options{Metre: score.Metre{Beats: 3}}},
		"no key with 8":             {score.Performance{Notes: good}, Options{Key: &score.Key{Fifths: -8}}},
		"cannot be negative":        {score.Performance{Notes: good}, Options{Pickup: &negative}},
		"longer than a bar of 3/4":  {score.Performance{Notes: good}, Options{Pickup: &long, Metre: score.Metre{Beats: 3, Unit: 4}}},
	} {
		if _, err := Score(c.p, c.o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func BenchmarkScore(b *testing.B) {
	const right = "E5:4 D5:8 C5:8 G5:4. F5:8 | E5:16 F5:16 E5:16 D5:16 C5:8 B4:8 3(A4:8 B4:8 C5:8) B4+D5:4 | "
	const left = "C3:8 G3:8 E3:8 G3:8 C3:8 G3:8 E3:8 G3:8 | s:4 G3+B3:4 G3+B3:4 G3+B3:4 & G2:1 | "
	const notesInBoth = 31
	for _, count := range []int{5_000, 50_000} {
		times := count/notesInBoth + 1
		text := strings.Repeat(right, times) + " / " + strings.Repeat(left, times)
		for _, k := range []struct {
			name string
			*take
		}{{"sequenced", played(b, "4/4", 100, text)}, {"live", played(b, "4/4", 100, text).byHand(1, 0.02)}} {
			b.Run(fmt.Sprint(k.name, "-", count), func(b *testing.B) {
				for b.Loop() {
					if _, err := Score(k.Performance, Options{Page: Page{Editorial: true}}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
