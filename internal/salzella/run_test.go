package salzella

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/gm"
	"vid2score/score"
)

var anyGrid = rapid.SampledFrom([]score.Ticks{score.Quarter, score.Quarter / 2, score.Quarter / 3, score.Quarter * 3 / 8})

func anyWindow(t *rapid.T) (Window, *rand.Rand) {
	w := Window{Metres: []score.StatedMetre{{Metre: score.Metre{Beats: 4, Unit: 4}}}}
	w.From = score.Ticks(rapid.IntRange(0, 9).Draw(t, "from")) * score.Quarter
	w.To = w.From + score.Ticks(rapid.IntRange(1, 24).Draw(t, "length"))*score.Quarter
	for i := range score.Ticks(rapid.IntRange(1, 4).Draw(t, "rows")) {
		roles := rapid.SliceOfN(rapid.Uint8Max(uint8(Root)), 12, 12).Draw(t, "roles")
		w.Surface = append(w.Surface, Harmony{From: 3 * i * score.Quarter, To: 3 * (i + 1) * score.Quarter})
		for class, role := range roles {
			w.Surface[i].Roles[class] = Role(role)
		}
	}
	return w, rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
}

func checkWithin(t *rapid.T, f Filter, w Window, notes []Note) {
	if len(notes) > f.Most(w.To-w.From) {
		t.Fatalf("%d notes are over the bound", len(notes))
	}
	for i, n := range notes {
		if n.On < w.From || n.Length <= 0 || n.End() > w.To || i > 0 && n.On < notes[i-1].On {
			t.Fatalf("%+v is out of place", n)
		}
	}
}

func TestAMelodyMeetsItsConstraint(t *testing.T) {
	chance := rapid.Float64Range(0, 1)
	rapid.Check(t, func(t *rapid.T) {
		w, rng := anyWindow(t)
		m := Melody{
			Grid: anyGrid.Draw(t, "grid"), Density: rapid.SliceOfN(chance, 1, 4).Draw(t, "density"), Directions: rapid.SliceOfN(rapid.IntRange(-1, 1), 1, 5).Draw(t, "directions"),
			Chord: chance.Draw(t, "chord"), Relax: chance.Draw(t, "relax"), Min: rapid.IntRange(0, 2).Draw(t, "min"), Low: rapid.IntRange(0, 100).Draw(t, "low"),
		}
		m.Max, m.High = m.Min+rapid.IntRange(0, 5).Draw(t, "more"), m.Low+rapid.IntRange(0, 27).Draw(t, "range")
		notes := m.Notes(w, rng)
		checkWithin(t, m, w, notes)
		for i, n := range notes {
			h := w.Surface.At(n.On)
			if n.Length%m.Grid != 0 || (n.On-w.From)%m.Grid != 0 || n.Pitch < m.Low || n.Pitch > m.High || !h.Is(n.Pitch, InScale) {
				t.Fatalf("%+v is off the grid, the range or the scale", n)
			}
			if i == 0 {
				continue
			}
			last, direction := notes[i-1], m.Directions[w.partAt(n.On, len(m.Directions))]
			allowed := func(pitch int) bool {
				steps := len(h.Pitches(InScale, last.Pitch+1, pitch)) + len(h.Pitches(InScale, pitch, last.Pitch-1))
				return steps >= m.Min && steps <= m.Max
			}
			onward := func(pitch int) bool { return allowed(pitch) && (pitch-last.Pitch)*direction > 0 }
			if last.End() > n.On || !allowed(n.Pitch) || !onward(n.Pitch) && slices.ContainsFunc(h.Pitches(InScale, m.Low, m.High), onward) {
				t.Fatalf("%+v may not follow %+v", n, last)
			}
		}
	})
}

func TestADrumLoopMeetsItsConstraint(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w, rng := anyWindow(t)
		d := drums{hihat: anyGrid.Draw(t, "hihat"), kick: rapid.Float64Range(0, 1).Draw(t, "kick"), variety: rapid.SampledFrom([]float64{0, 0.5, 1}).Draw(t, "variety")}
		d.loop, d.snares = d.hihat*score.Ticks(rapid.IntRange(5, 9).Draw(t, "loop")), []score.Ticks{2 * d.hihat}
		w.To = w.From + 3*d.loop
		notes := d.Notes(w, rng)
		checkWithin(t, d, w, notes)
		struck := func(key int, at, slack score.Ticks) bool {
			return slices.ContainsFunc(notes, func(n Note) bool { return n.Pitch == key && max(n.On-at, at-n.On) <= slack })
		}
		var slack score.Ticks
		if d.variety > 0 {
			slack = d.hihat
		}
		for at := w.From; at < w.To; at += d.hihat {
			if d.variety == 0 && !struck(gm.ClosedHat, at, 0) || (at-w.From)%d.loop == d.snares[0] && !struck(gm.ElectricSnare, at, slack) {
				t.Fatalf("a stroke is missing at %d", at)
			}
		}
		for _, n := range notes {
			if n.On+d.loop < w.To && !struck(n.Pitch, n.On+d.loop, 0) {
				t.Fatalf("%+v does not come again", n)
			}
		}
	})
}

func TestAGuitarPlaysTheChordOfTheMoment(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w, rng := anyWindow(t)
		g := guitar{rapid.Bool().Draw(t, "strum"), anyGrid.Draw(t, "grid")}
		notes := g.Notes(w, rng)
		checkWithin(t, g, w, notes)
		for at := w.From; at < w.To; at += g.grid {
			var sounding, wanted [12]bool
			for _, n := range notes {
				sounding[n.Pitch%12] = sounding[n.Pitch%12] || n.On <= at && at < n.End()
			}
			for class := range wanted {
				wanted[class] = w.Surface.At(at).Is(class, InChord)
			}
			if sounding != wanted {
				t.Fatalf("at %d: %v, want %v", at, sounding, wanted)
			}
		}
	})
}

// starts returns the seconds of a track's notes.
func starts(t *testing.T, text string, track int) (times []float64) {
	t.Helper()
	played, err := mustParse(t, text).Run(3)
	if err != nil && !errors.Is(err, ErrSilent) {
		t.Fatal(err)
	}
	for _, n := range played.Notes {
		if n.Part == track {
			times = append(times, n.Start)
		}
	}
	return slices.Compact(times)
}

func TestAGuitarFollowsTheDrumsThatItHears(t *testing.T) {
	text := strings.Replace(header+beat, "kick: 0.3", "kick: 0", 1) + "--- source: RhythmGuitar; input: lead kit; start: 0x1; duration: 1x1; mode: RHYTHM; grid: 1x8;"
	if got := starts(t, text, 0); !slices.Equal(got, []float64{0, 0.5, 1.5}) {
		t.Errorf("got %v", got)
	}
}

func TestALaterFilterReplacesItsWindow(t *testing.T) {
	rest := strings.NewReplacer("start: 0x1", "start: 1x2", "99x1", "1x2", "1 0.5,", "0,").Replace(melody)
	before := starts(t, whole, 0)
	want := slices.DeleteFunc(slices.Clone(before), func(at float64) bool { return at >= 1 && at < 2 })
	if got := starts(t, whole+rest, 0); len(want) == len(before) || !slices.Equal(got, want) {
		t.Errorf("got %v of %v", got, before)
	}
}

func TestMuteAndSolo(t *testing.T) {
	for flags, want := range map[string][2]bool{"false false": {true, true}, "true false": {false, true}, "false true": {true, false}, "true true": {false, false}} {
		text := strings.Replace(whole, "false false", flags, 1)
		if got := [2]bool{len(starts(t, text, 0)) > 0, len(starts(t, text, 1)) > 0}; got != want {
			t.Errorf("%s: %v are heard", flags, got)
		}
	}
}

func TestTheSeedPicksTheVariation(t *testing.T) {
	p := mustParse(t, whole)
	run := func(seed uint64) []score.Note {
		played, _ := p.Run(seed)
		return played.Notes
	}
	if first := run(1); !reflect.DeepEqual(first, run(1)) || reflect.DeepEqual(first, run(2)) {
		t.Error("the notes do not follow the seed")
	}
}
