package hands

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/proptest"
	"vid2score/score"
	"vid2score/score/internal/testkit/tonaltest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

// line reads a quarter of a second to a word: pitches joined by +, a dash that
// holds them or a dot for a rest.
func line(t *testing.T, hand score.Hand, text string) []score.Note {
	t.Helper()
	const slot = 0.25
	var notes []score.Note
	struck := 0
	for i, word := range strings.Fields(text) {
		if word == "-" {
			for k := struck; k < len(notes); k++ {
				notes[k].End += slot
			}
			continue
		}
		struck = len(notes)
		if word == "." {
			continue
		}
		for name := range strings.SplitSeq(word, "+") {
			p, err := score.ParsePitch(name)
			if err != nil {
				t.Fatal(err)
			}
			notes = append(notes, score.Note{Pitch: p.MIDI, Start: slot * float64(i), End: slot * (float64(i) + 0.95), Hand: hand})
		}
	}
	return notes
}

func TestTextures(t *testing.T) {
	for name, c := range map[string]struct{ right, left string }{
		"lone melody through middle C": {"G3 A3 B3 C4 D4 - E4 G4 C5 - G4 E4 C4 G3 E3 - F3 G3 C4 -", ""},
		"nursery tune":                 {"C4 C4 G4 G4 A4 A4 G4 - F4 F4 E4 E4 D4 D4 C4 - D4 D4 E4 C4 D4 E4 F4 E4 C4 D4 G3 -", ""},
		"lone bass line":               {"", "C2 E2 G2 A2 Bb2 A2 G2 E2 F2 A2 C3 D3 Eb3 D3 C3 A2"},
		"melody with close chords":     {"C4 D4 C4+E4 - D4+F4 E4+G4 C4+F4+A4 - G4 F4 B3+D4+G4 - G3+C4+E4 - - -", ""},
		"both hands above middle C":    {"C6 - - - E6 - G6 - B5 - - C6 C6 - - -", "C5 G5 E5 G5 C5 G5 E5 G5 D5 G5 F5 G5 C5 G5 E5 G5"},
		"both hands below middle C":    {"E3 G3 B3 G3 F#3 A3 B3 A3 G3 F#3 E3 -", "E1+E2 - - - B1 - - - E1+E2 - - -"},
		"arpeggio past middle C":       {"E5 - - - D5 - C5 - C5 - - - A4 - C5 -", "A2 E3 A3 C4 E4 C4 A3 E3 F2 C3 F3 A3 C4 A3 F3 C3"},
		"waltz":                        {"E5 - - D5 - C5 B4 - - D5 - -", "C2 G3+C4+E4 G3+C4+E4 G2 G3+C4+E4 G3+C4+E4 D2 G3+B3+F4 G3+B3+F4 G2 G3+B3+F4 G3+B3+F4"},
		"chords over octaves":          {"G3+C4+E4 - G3+C4+E4 - G3+B3+D4 - G3+B3+D4 - A3+C4+F4 - A3+C4+F4 -", "C2+C3 - - - G1+G2 - - - F1+F2 - - -"},
		"scales in octaves":            {"C4 D4 E4 F4 G4 A4 B4 C5 D5 E5 F5 G5 A5 B5 C6 -", "C2 D2 E2 F2 G2 A2 B2 C3 D3 E3 F3 G3 A3 B3 C4 -"},
		"tune first, then the bass":    {"C4 B3 A3 G3 A3 B3 C4 D4 E4 - G4 - F4 D4 C4 -", ". . . . . . . . C3 - - - G2 - C3 -"},
	} {
		want := append(line(t, score.RightHand, c.right), line(t, score.LeftHand, c.left)...)
		got := withoutHands(want)
		Assign(got)
		for i := range got {
			if got[i] != want[i] {
				t.Errorf("%s: pitch %d at %.2f s went to the wrong hand", name, got[i].Pitch, got[i].Start)
			}
		}
	}
}

func TestPopSongs(t *testing.T) {
	// keep is how often a note comes with its hand.
	for keep, need := range map[int]float64{math.MaxInt: 0.98, 3: 0.99} {
		correct, total := 0, 0
		for seed := range uint64(30) {
			want := tonaltest.PopSong(seed, 0).Played()
			got := withoutHands(want)
			for i := keep - 1; i < len(got); i += keep {
				got[i] = want[i]
			}
			Assign(got)
			for i := range got {
				total++
				if got[i] == want[i] {
					correct++
				}
			}
		}
		if share := float64(correct) / float64(total); share < need {
			t.Errorf("one hand in %d given: %.3f of the notes are right, want %.2f", keep, share, need)
		}
	}
}

func TestAnyNotesGetHandsAndKeepTheRest(t *testing.T) {
	seconds := rapid.OneOf(rapid.Float64Range(-1, 5), rapid.SampledFrom([]float64{0, 1, 1e300, math.Inf(1)}))
	anyNote := rapid.Custom(func(t *rapid.T) score.Note {
		return score.Note{
			Pitch: rapid.IntRange(-5, 140).Draw(t, "pitch"), Start: seconds.Draw(t, "start"), End: seconds.Draw(t, "end"),
			Hand: score.Hand(max(rapid.IntRange(-9, 2).Draw(t, "hand"), 0)),
		}
	})
	rapid.Check(t, func(t *rapid.T) {
		given := rapid.SliceOfN(anyNote, rapid.IntRange(0, 150).Draw(t, "least"), 150).Draw(t, "notes")
		got := slices.Clone(given)
		Assign(got)
		for i, want := range given {
			if want.Hand == score.UnknownHand {
				want.Hand = got[i].Hand
			}
			if got[i] != want || got[i].Hand == score.UnknownHand {
				t.Fatalf("%+v became %+v", given[i], got[i])
			}
		}
	})
}

func BenchmarkAssign5000(b *testing.B) {
	notes := tonaltest.Medley(5000).Played()
	for b.Loop() {
		Assign(withoutHands(notes))
	}
}
