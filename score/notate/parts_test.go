package notate

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/tunes"
	"vid2score/score"
)

var someParts = []score.Part{{Name: "Keys"}, {Name: "Flute", Program: 73}, {Name: "Bass", Program: 33}, {Name: "Kit", Drums: true}}

func TestEveryNoteOfABandIsOnItsOwnPartsBars(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := tunes.Generate(rapid.Uint64().Draw(t, "seed"), 30, 90, 8)
		p.Parts = someParts
		for i := range p.Notes {
			p.Notes[i].Part = rapid.IntRange(0, len(someParts)-1).Draw(t, "part")
		}
		whole, err := Score(p, Options{Parts: true, Chords: true, Page: Page{Transpose: rapid.IntRange(-2, 2).Draw(t, "transpose")}})
		if err != nil {
			t.Fatal(err)
		}
		struck := 0
		for _, s := range whole.Parts() {
			if !slices.EqualFunc(s.Bars, whole.Bars, func(a, b score.Bar) bool { return a.Start == b.Start && a.Metre == b.Metre && a.Key == b.Key }) {
				t.Fatalf("%s has bars of its own", s.Part.Name)
			}
			struck += strikesOf(t, s)
		}
		if struck != len(p.Notes) {
			t.Fatalf("%d of %d notes are written", struck, len(p.Notes))
		}
	})
}

// strikesOf counts the notes of a part, and fails on one from another.
func strikesOf(t *rapid.T, s *score.Score) (struck int) {
	for i := range s.Bars {
		for _, e := range slices.Concat(slices.Concat(s.Bars[i].Voices(0), s.Bars[i].Voices(1))...) {
			for _, head := range e.Heads {
				if n := s.Played[head.Source]; someParts[n.Part] != s.Part || s.Part.Drums && head.Pitch.MIDI != n.Pitch {
					t.Fatalf("%+v is in %s", n, s.Part.Name)
				} else if !head.TieStop {
					struck++
				}
			}
		}
	}
	return struck
}

func TestMergedPartsKeepTheirOwnTouch(t *testing.T) {
	const bars, bar = 8, 2.0 // seconds
	p := score.Performance{Parts: someParts}
	for k := range 8 * bars {
		start := float64(k) * bar / 8
		p.Notes = append(p.Notes, score.Note{Pitch: 72 + k%3*2, Start: start, End: start + 0.8*bar/8, Part: 1, Hand: score.RightHand})
		if k%4 == 0 {
			p.Notes = append(p.Notes, score.Note{Pitch: 36 + k%8, Start: start, End: start + bar/2, Part: 2, Hand: score.LeftHand})
		}
	}
	s, err := Score(p, Options{BPM: 120, Metre: score.Metre{Beats: 4, Unit: 4}, Pickup: new(score.Ticks(0))})
	if err != nil || len(s.Bars) != bars {
		t.Fatalf("got %d bars, %v", len(s.Bars), err)
	}
	for _, e := range s.Bars[2].Voices(1)[0] {
		if e.Value != (score.Value{Unit: 2}) || e.Heads[0].TieStart {
			t.Errorf("the bass has %+v", e)
		}
	}
}

func TestWrittenMusicKeepsItsEmptyBars(t *testing.T) {
	s, err := Score(score.Performance{Notes: []score.Note{{Pitch: 60, Start: 4, End: 5}}, Stated: score.Stated{
		Timing: score.Timing{{}, {At: score.Quarter, Seconds: 1}}, Length: 13 * score.Quarter,
		Metres: []score.StatedMetre{{Metre: score.Metre{Beats: 1, Unit: 4}}, {At: score.Quarter, Metre: score.Metre{Beats: 3, Unit: 4}}},
	}}, Options{})
	if err != nil || len(s.Bars) != 5 || !s.Bars[0].Pickup() || s.Bars[0].Tempo != 60 || len(s.Bars[2].Voices(0)[0][0].Heads) != 1 {
		t.Errorf("got %+v, %v", s, err)
	}
}
