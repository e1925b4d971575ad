package clefs

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/proptest"
	"vid2score/score"
	"vid2score/score/internal/engrave"
	"vid2score/score/internal/testkit/tonaltest"
	"vid2score/score/internal/tonality"
	"vid2score/score/internal/voices"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func choose(t rapid.TB, song tonaltest.Song) {
	t.Helper()
	voices.Assign(song.Bars, song.Notes)
	tonality.Spell(song.Bars, song.Notes)
	if err := engrave.Bars(song.Bars, song.Notes, song.Played(), nil); err != nil {
		t.Fatal(err)
	}
	Choose(song.Bars)
}

// describe lists a staff's changes, each with its place in quarter notes.
func describe(bars []score.Bar, staff int) string {
	var words []string
	for _, bar := range bars {
		add := func(what string, at score.Ticks) {
			words = append(words, fmt.Sprintf("%s@%g", what, float64(bar.Start+at)/float64(score.Quarter)))
		}
		for _, c := range bar.Clefs[staff] {
			add([]string{"G", "F"}[c.Clef], c.At)
		}
		for _, o := range bar.Octaves[staff] {
			add([]string{"8vb", "end", "8va"}[o.Octaves+1], o.At)
		}
	}
	return strings.Join(words, " ")
}

func TestClefsAndOctaveLines(t *testing.T) {
	const low, high, top = "C3:4 G3:4 E3:4 G2:4 | ", "G4:4 C5:4 E5:4 C5:4 | ", "G6:4 C7:4 E7:4 C7:4 | "
	for name, c := range map[string]struct{ music, want string }{
		"usual clefs":            {high + "/ " + low, "G@0 / F@0"},
		"both hands high":        {high + "/ " + high, "G@0 / G@0"},
		"both hands low":         {low + "/ " + low, "F@0 / F@0"},
		"a high passage":         {"/ " + low + high + high + low, "G@0 / F@0 G@4 F@12"},
		"in mid-bar":             {"/ " + low + "C2:4 G2:4 C5:4 E5:4 | " + high, "G@0 / F@0 G@6"},
		"at the bar, over rests": {"/ " + low + "r:2 C5:4 E5:4 | " + high, "G@0 / F@0 G@4"},
		"one high note":          {"/ " + low + "C3:4 G3:4 A4:4 G3:4 | " + low, "G@0 / F@0"},
		"wide arpeggios":         {"/ " + strings.Repeat("A2:8 E3:8 A3:8 E4:8 A4:8 E4:8 A3:8 E3:8 | ", 4), "G@0 / F@0"},
		"not under a held note":  {"/ " + low + "C2:1 & s:4 C4:4 E4:4 A4:4 | " + high, "G@0 / F@0 G@8"},
		"8va":                    {high + top + top + high, "G@0 8va@4 end@12 / F@0"},
		"broken at a silence":    {top + "R | " + top, "G@0 8va@0 end@4 8va@8 end@12 / F@0"},
		"three ledger lines":     {strings.Repeat("C6:4 E6:4 F6:4 D6:4 | ", 8), "G@0 / F@0"},
		"the top key alone":      {high + "C4:4 C8:4 C4:2", "G@0 8va@5 end@6 / F@0"},
		"a short high note":      {high + "C5:8 E7:16 C5:16 C5:4 C5:2", "G@0 8va@4 end@5 / F@0"},
		"inside a triplet":       {"/ " + low + "3(C2:8 G3:8 C6:8) E6:4 C6:2", "G@0 / F@0 G@4.666666666666667"},
		"8vb":                    {"/ " + low + "A0:2 C1:2 | " + low, "G@0 / F@0 8vb@4 end@8"},
		"low octaves need none":  {"/ " + strings.Repeat("F1+F2:2 G1+G2:2 | ", 4), "G@0 / F@0"},
	} {
		song := tonaltest.Read(t, "4/4", c.music)
		choose(t, song)
		if got := describe(song.Bars, 0) + " / " + describe(song.Bars, 1); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestAnyChangesCutNoNoteAndLinesEnd(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		song := tonaltest.Any(t)
		choose(t, song)
		for staff := range 2 {
			if clefs := song.Bars[0].Clefs[staff]; len(clefs) == 0 || clefs[0].At != 0 {
				t.Fatalf("opens with %v", clefs)
			}
			open := false
			for i := range song.Bars {
				bar := &song.Bars[i]
				for _, c := range bar.Clefs[staff] {
					checkPlace(t, bar, staff, c.At)
				}
				for _, o := range bar.Octaves[staff] {
					checkPlace(t, bar, staff, o.At)
					open = !open
					if open != (o.Octaves != 0) {
						t.Fatalf("out of turn: %s", describe(song.Bars, staff))
					}
				}
			}
			if open {
				t.Fatalf("a line never ends: %s", describe(song.Bars, staff))
			}
		}
	})
}

func checkPlace(t *rapid.T, bar *score.Bar, staff int, place score.Ticks) {
	for _, voice := range bar.Voices(staff) {
		var at score.Ticks
		for _, e := range voice {
			if len(e.Heads) > 0 && at < place && place < at+e.Length() || place < 0 || place > bar.Length {
				t.Fatalf("a change at %d cuts a note from %d, or is outside the bar", place, at)
			}
			at += e.Length()
		}
	}
}

func TestNoNoteOfASingleLineHasSixLedgerLines(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		song := tonaltest.Read(t, "4/4", strings.Repeat("C4:16 C4:16 C4:8 3(C4:8 C4:8 C4:8) C4:2~ | C4:4 C4:2. | ", 2))
		for i := range song.Notes {
			song.Notes[i].Pitch.MIDI = rapid.IntRange(score.LowestKey, score.HighestKey).Draw(rt, "pitch")
		}
		choose(rt, song)
		moments := momentsOf(song.Bars, 0)
		for i, s := range cheapestPath(moments, score.Treble) {
			middleLine := map[score.Clef]int{score.Treble: 34, score.Bass: 22}[s.clef] + octave*s.octaves
			if steps := max(moments[i].high-middleLine, middleLine-moments[i].low); (steps-4)/2 > mostLedgers {
				rt.Fatalf("note %d is %d steps from the middle line: %s", i, steps, describe(song.Bars, 0))
			}
		}
	})
}
