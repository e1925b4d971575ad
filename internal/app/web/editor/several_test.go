package editor

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func (e *Editor) must(t rapid.TB, edit Edit) Sheet {
	t.Helper()
	edit.Revision = e.revision
	sheet, err := e.Do(edit)
	if err != nil {
		t.Fatalf("%+v: %v", edit, err)
	}
	return sheet
}

func namesOf(sheet Sheet) string {
	var names []string
	for _, note := range sheet.Notes {
		names = append(names, note.Name)
	}
	return strings.Join(names, " ")
}

func TestEditsSpeakOfTheTransposedPage(t *testing.T) {
	e := open(t, newFile(t), "C4:4 D4:4 E4:2")
	if sheet := e.must(t, Edit{Action: "page", Page: map[string]string{"transpose": "2"}}); namesOf(sheet) != "D4 E4 F#4" || sheet.Notes[0].Pitch != 62 {
		t.Fatalf("transposed to %+v", sheet.Notes)
	}
	e.must(t, Edit{Action: "change", Note: 1, Pitch: "G4"})
	if sheet := e.must(t, Edit{Action: "add", Pitch: "A4", Beat: 3, Quarters: 2, Hand: "right"}); namesOf(sheet) != "D4 G4 A4 F#4" {
		t.Errorf("edited to %s", namesOf(sheet))
	}
	if sheet := e.must(t, Edit{Action: "page", Page: map[string]string{"transpose": "0"}}); namesOf(sheet) != "C4 F4 G4 E4" {
		t.Errorf("as played it is %s", namesOf(sheet))
	}
}

func TestSaysWhichFlagsAreSetAside(t *testing.T) {
	e := open(t, newFile(t), twoBars)
	e.options.Page.Transpose = 3
	e.must(t, Edit{Action: "page", Page: map[string]string{"transpose": "0", "names": "letters"}})
	edit := Edit{Action: "piece"}
	edit.Piece.BPM, edit.Piece.Time = 50, "4/4"
	if got := e.must(t, edit).Overridden; !slices.Equal(got, []string{"--bpm", "--transpose"}) {
		t.Errorf("got %v", got)
	}
}

func TestEditsInARepeatAreMadeEachTime(t *testing.T) {
	const passage = "C5:2 E5:2 | D5:2 F5:2 | E5:2 G5:2 | F5:2 A5:2 | G5:2 E5:2 | F5:2 D5:2 | E5:2 C5:2 | B4:1"
	e := open(t, newFile(t), passage+" | "+passage)
	e.must(t, Edit{Action: "change", Note: 15, Pitch: "G4"}) // the first note, the second time
	e.must(t, Edit{Action: "delete", Note: 2})
	sheet := e.must(t, Edit{Action: "add", Pitch: "D5", Bar: 7, Beat: 1, Quarters: 4, Hand: "right"})
	const want = "G4 E5 F5 E5 G5 F5 A5 G5 E5 F5 D5 E5 C5 D5 B4"
	if namesOf(sheet) != want+" "+want || sheet.Bars[8].Printed != 0 || sheet.Notes[15].Head != sheet.Notes[0].Source || len(sheet.Chosen) != 1 {
		t.Errorf("got %s, with bar 9 printed as %d and %v chosen", namesOf(sheet), sheet.Bars[8].Printed, sheet.Chosen)
	}
	if _, err := e.Line(Span{Revision: e.revision, From: 8, To: 9}); err == nil {
		t.Error("a line of the second time was not refused")
	}
}

func TestAnEditOfSeveralIsOneStepAndTouchesOnlyThem(t *testing.T) {
	folder := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		path := filepath.Join(folder, "corrections.json")
		defer os.Remove(path)
		e := open(t, path, twoBars)
		e.must(t, Edit{Action: "add", Pitch: "B4", Beat: 2, Quarters: 1, Hand: "right"})
		before := e.must(t, Edit{Action: "add", Pitch: "A4", Beat: 3, Quarters: 1, Hand: "right"})
		chosen := rapid.SliceOfNDistinct(rapid.IntRange(0, len(before.Notes)-1), 1, len(before.Notes)-1, rapid.ID).Draw(t, "notes")
		edit := Edit{Action: rapid.SampledFrom([]string{"change", "delete"}).Draw(t, "action"), Notes: chosen, Semitones: 24}
		var want, got []int
		for _, note := range before.Notes {
			if !slices.Contains(chosen, note.Source) {
				want = append(want, note.Pitch)
			} else if edit.Action == "change" {
				want = append(want, note.Pitch+edit.Semitones)
			}
		}
		for _, note := range e.must(t, edit).Notes {
			got = append(got, note.Pitch)
		}
		slices.Sort(want)
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Fatalf("pitches are %v, want %v", got, want)
		}
		if undone := e.must(t, Edit{Action: "undo"}); namesOf(undone) != namesOf(before) {
			t.Fatalf("undo gave %s", namesOf(undone))
		}
	})
}

func TestBeatsOfAPickupInCompoundTime(t *testing.T) {
	e := open(t, newFile(t), "C4:8 D4:4. E4:4. r:8")
	edit := Edit{Action: "piece"}
	edit.Piece.Time, edit.Piece.Pickup = "6/8", new(0.5)
	bars := e.must(t, edit).Bars
	if len(bars[0].Beats) != 0 || bars[0].Share != 1.0/6 || bars[1].Pulse != 2 || len(bars[1].Beats) != 2 || bars[1].Beats[0] != bars[1].Start {
		t.Errorf("bars are %+v", bars)
	}
}
