package pulse

import (
	"math"
	"slices"
	"testing"

	"vid2score/score"
)

func TestATempoThatFitsBadlyIsOverruledUnlessTheMetreIsGiven(t *testing.T) {
	p := song(2, commonTime, 100, 24)
	g := Find(p.Performance, Hints{BPM: 122})
	wantBars(t, p, g, 0.005)
	if g.Misfit == nil || *g.Misfit != (score.TempoMisfit{Asked: 122, Fitting: 100}) {
		t.Errorf("with a tempo alone the misfit is %+v", g.Misfit)
	}
	g = Find(p.Performance, Hints{BPM: 122, Metre: commonTime})
	if g.Misfit == nil || !g.Misfit.Obeyed || apart(g.Bars[0].Tempo, 122) > nearHint {
		t.Errorf("with a metre too the tempo is %v and the misfit %+v", g.Bars[0].Tempo, g.Misfit)
	}
	for _, hint := range []float64{52, 95, 206} {
		if g := Find(p.Performance, Hints{BPM: hint}); g.Misfit != nil {
			t.Errorf("a tempo of %v gives the misfit %+v", hint, g.Misfit)
		}
	}
}

func TestTheOtherTempoGivesTheOtherReading(t *testing.T) {
	var named int
	for _, bpm := range []float64{60, 160, 176, 190} {
		p := song(7, commonTime, bpm, 12)
		g := Find(p.Performance, Hints{})
		if g.OtherTempo == 0 {
			continue
		}
		named++
		other := Find(p.Performance, Hints{BPM: g.OtherTempo})
		if got := other.Bars[0].Tempo; math.Abs(got-g.OtherTempo) > 1 || math.Abs(apart(got, g.Bars[0].Tempo)-math.Ln2) > 0.02 || other.OtherTempo != 0 {
			t.Errorf("%v names %v, which gives %v and names %v", g.Bars[0].Tempo, g.OtherTempo, got, other.OtherTempo)
		}
	}
	if named == 0 {
		t.Error("no song near the border between two tempos names the other")
	}
}

func TestAUsersBarLinesAreKept(t *testing.T) {
	p := arpeggios(100, slices.Repeat([]int{4}, 16)...)
	at := func(quarters score.Ticks) float64 { return p.Truth.Seconds(quarters*score.Quarter) + 0.02 }
	for want, lines := range map[string][]BarLine{
		"[0:4/4 6:3/4 7:4/4]":       {{Seconds: at(27)}},
		"[0:4/4 4:3/4]":             {{Seconds: at(16), Metre: waltzTime}},
		"[0:4/4 4:2/4 5:6/8 9:4/4]": {{Seconds: at(18), Metre: sixEight}, {Seconds: at(30), Metre: commonTime}},
		"[0:3/4]":                   {{Seconds: at(-1), Metre: waltzTime}},
	} {
		for _, m := range []score.Metre{{}, commonTime} {
			if got := signatures(Find(p.Performance, Hints{BPM: 100, Metre: m, BarLines: lines})); got != want {
				t.Errorf("%v in %v gives %s, want %s", lines, m, got, want)
			}
		}
	}
}

func TestAMetreChangesForGood(t *testing.T) {
	p := arpeggios(120, slices.Concat(slices.Repeat([]int{4}, 16), slices.Repeat([]int{3}, 24))...)
	if got := signatures(Find(p.Performance, Hints{BPM: 116})); got != "[0:4/4 16:3/4]" {
		t.Errorf("the metres are %s", got)
	}
}

func TestALongSilenceIsAFermataAtASensibleTempo(t *testing.T) {
	p := score.Performance{Notes: []score.Note{{Pitch: 60, End: 1}, {Pitch: 62, Start: 43000, End: 43001}}}
	if g := Find(p, Hints{}); len(g.Bars) > 4 || g.Bars[0].Tempo < 40 || g.Bars[0].Tempo > 200 || len(g.Fermatas) != 1 {
		t.Errorf("%d bars at %v with fermatas at %v", len(g.Bars), g.Bars[0].Tempo, g.Fermatas)
	}
}

func TestNotesThatSpeedUpKeepTheirValue(t *testing.T) {
	p := stretched(arpeggios(60/0.42, slices.Repeat([]int{4}, 16)...), 32, math.MaxInt, 0.30/0.42)
	g := Find(p.Performance, Hints{BPM: 140})
	wantBars(t, p, g, 0.01)
	wantDirections(t, g, "[0:143 8:200]")
}

func TestBarLinesAgainstTheAccentsAreInDoubt(t *testing.T) {
	p := song(3, commonTime, 110, 16)
	doubted := func(h Hints) (count int) {
		for _, bar := range Find(p.Performance, h).Bars {
			if bar.Doubt != "" {
				count++
			}
		}
		return count
	}
	if right, wrong := doubted(hinted(p)), doubted(Hints{BPM: 110, Metre: commonTime, Pickup: new(score.Quarter)}); right > 1 || wrong < 12 {
		t.Errorf("%d bars are in doubt when right, and %d when a beat off", right, wrong)
	}
}
