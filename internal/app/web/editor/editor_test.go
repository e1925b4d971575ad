package editor

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/app/corrections"
	"vid2score/internal/testkit/proptest"
	"vid2score/internal/testkit/scoretext"
	"vid2score/score"
	"vid2score/score/notate"
)

func TestMain(m *testing.M) { proptest.Main(m) }

const twoBars = "C4:4 D4:4 E4:4 F4:4 | G4:1 / C3:1 | E3:1"

func open(t rapid.TB, path, music string) *Editor {
	t.Helper()
	options := notate.Options{BPM: 100, Metre: score.Metre{Beats: 4, Unit: 4}, Key: &score.Key{}, Pickup: new(score.Ticks(0))}
	performance, err := scoretext.Play(music, options.Metre, options.BPM)
	if err != nil {
		t.Fatal(err)
	}
	e, err := Open(path, performance, options, "")
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func newFile(t *testing.T) string { return filepath.Join(t.TempDir(), "corrections.json") }

func (e *Editor) text() string { return scoretext.Format(e.now.draft.Score) }

// on makes an edit to the first note of a name.
func (e *Editor) on(name string, edit Edit) (Sheet, error) {
	sheet := e.Sheet()
	if i := slices.IndexFunc(sheet.Notes, func(n Note) bool { return n.Name == name }); i >= 0 {
		edit.Note = sheet.Notes[i].Source
	}
	edit.Revision = sheet.Revision
	return e.Do(edit)
}

func TestEdits(t *testing.T) {
	for _, c := range []struct {
		note string
		edit Edit
		want string
	}{
		{"D4", Edit{Action: "change", Pitch: "B3"}, "C4:4 B3:4 E4:4 F4:4 | G4:1 / C3:1 | E3:1"},
		{"G4", Edit{Action: "change", Quarters: 2}, "C4:4 D4:4 E4:4 F4:4 | G4:2 r:2 / C3:1 | E3:1"},
		{"C3", Edit{Action: "change", Quarters: 3}, "C4:4 D4:4 E4:4 F4:4 | G4:1 / C3:2. r:4 | E3:1"},
		{"D4", Edit{Action: "change", Quarters: 0.5}, "C4:4 D4:8 r:8 E4:4 F4:4 | G4:1 / C3:1 | E3:1"},
		{"D4", Edit{Action: "change", Quarters: 0.75}, "C4:4 D4:8. r:16 E4:4 F4:4 | G4:1 / C3:1 | E3:1"},
		{"E3", Edit{Action: "change", Hand: "right"}, "C4:4 D4:4 E4:4 F4:4 | E3+G4:1 / C3:1 | R"},
		{"D4", Edit{Action: "delete"}, "C4:4 r:4 E4:4 F4:4 | G4:1 / C3:1 | E3:1"},
		{"D4", Edit{Action: "change", Later: 1}, "C4:4 r:4 D4+E4:4 F4:4 | G4:1 / C3:1 | E3:1"},
		{"", Edit{Action: "add", Pitch: "G4", Beat: 3, Quarters: 1, Hand: "right"}, "C4:4 D4:4 E4+G4:4 F4:4 | G4:1 / C3:1 | E3:1"},
	} {
		e := open(t, newFile(t), twoBars)
		if _, err := e.on(c.note, c.edit); err != nil || e.text() != c.want {
			t.Errorf("%s %+v:\ngot  %s (%v)\nwant %s", c.note, c.edit, e.text(), err, c.want)
		}
	}
}

// The notation tidies the releases of a detached touch, but not a chosen length.
func TestChosenLengthIsWrittenAsChosen(t *testing.T) {
	e := open(t, newFile(t), "C4:8 D4:8 E4:8 F4:8 G4:8 A4:8 B4:8 C5:8 | D5:8 E5:8 F5:8 G5:8 A5:2")
	for i := range e.read.Notes {
		note := &e.read.Notes[i]
		note.End -= (note.End - note.Start) * float64(2+i%3) / 10
	}
	for _, want := range []float64{0.125, 0.25, 0.375, 0.75, 1.5, 4} {
		sheet, err := e.on("E4", Edit{Action: "change", Quarters: want})
		if err != nil || sheet.Notes[2].Quarters != want {
			t.Errorf("want %v quarters in %s: %v", want, e.text(), err)
		}
	}
}

func TestRefusedEditChangesNothing(t *testing.T) {
	path := newFile(t)
	e := open(t, path, twoBars)
	for cause, edit := range map[string]Edit{
		"not on the piano":  {Action: "change", Pitch: "C9"},
		"before the lesson": {Action: "change", Later: -40},
		"numbers":           {Action: "page", Page: map[string]string{"names": "numbers"}},
		`"X"`:               {Action: "change", Pitch: "X"},
		"length":            {Action: "change", Quarters: -1},
		"under 5":           {Action: "add", Pitch: "C4", Beat: 5, Quarters: 1},
		"no such bar":       {Action: "add", Pitch: "C4", Bar: 2, Beat: 1, Quarters: 1},
		`"delete"`:          {Action: "delete", Note: 99},
		`"revert"`:          {Action: "revert"},
		"3/7":               {Action: "piece", Piece: corrections.Piece{Time: "3/7"}},
		"another window":    {Action: "delete", Revision: 7},
	} {
		if _, err := e.Do(edit); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%+v: error %v, want %s", edit, err, cause)
		}
	}
	if _, err := os.Stat(path); e.text() != twoBars || e.Sheet().CanUndo || err == nil {
		t.Errorf("the score is %s; the file: %v", e.text(), err)
	}
}

func TestSheetDescribesTiesAndTuplets(t *testing.T) {
	notes := open(t, newFile(t), "3(C4:8 D4:8 E4:8) F4:2.~ | F4:4 G4:2.").Sheet().Notes
	if n := notes[1]; n.Tuplet != "3 in the time of 2" || n.Value != "eighth" || n.Quarters != 1.0/3 {
		t.Errorf("the triplet's note is %+v", n)
	}
	if n := notes[3]; n.Heads != 2 || n.Value != "dotted half + quarter" || n.Beat != 2 || n.Quarters != 4 {
		t.Errorf("the tied note is %+v", n)
	}
}

func TestAnotherReviewsEditsAreKept(t *testing.T) {
	path := newFile(t)
	first, second := open(t, path, twoBars), open(t, path, twoBars)
	if _, err := first.on("D4", Edit{Action: "delete"}); err != nil {
		t.Fatal(err)
	}
	if _, err := second.on("F4", Edit{Action: "delete"}); !errors.Is(err, ErrStale) {
		t.Fatalf("error is %v", err)
	}
	if sheet, err := second.on("F4", Edit{Action: "delete"}); err != nil || len(sheet.Corrections) != 2 {
		t.Errorf("corrections are %v: %v", sheet.Corrections, err)
	}
}

func TestEditStandsWhenItCannotBeSaved(t *testing.T) {
	e := open(t, filepath.Join(t.TempDir(), "gone", "corrections.json"), twoBars)
	sheet, err := e.on("D4", Edit{Action: "delete"})
	if err != nil || !strings.Contains(sheet.SaveError, "corrections.json") || strings.Contains(e.text(), "D4") {
		t.Errorf("error %v, save error %q, score %s", err, sheet.SaveError, e.text())
	}
}

func TestLineOpensWithWhatIsInForce(t *testing.T) {
	e := open(t, newFile(t), "C4:1 | C4:1 | C4:1 | C4:1 | C4:1 / C3:1 | C3:1 | C3:1 | C3:1 | C3:1")
	first := &e.now.draft.Score.Bars[0]
	first.Clefs[1] = []score.ClefChange{{Clef: score.Bass}, {At: score.Quarter, Clef: score.Treble}}
	first.Octaves[0] = []score.OctaveChange{{Octaves: 1}}
	first.Marks = []score.Mark{{Kind: score.PedalDown}}
	line, err := e.Line(Span{From: 2, To: 3})
	if err != nil || line.Page != 2 {
		t.Fatalf("page %d: %v", line.Page, err)
	}
	for text, want := range map[string]int{
		"<measure ": 3, `<measure number="3"><print new-page`: 1, `<measure number="4"><print new-page`: 1,
		"<sign>G</sign>": 2, "<octave-shift": 2, "<pedal": 2,
	} {
		if got := strings.Count(line.XML, text); got != want {
			t.Errorf("%s comes %d times, want %d", text, got, want)
		}
	}
	if _, err := e.Line(Span{From: 4, To: 6}); err == nil {
		t.Error("bars past the end were not refused")
	}
}

func TestUndoRedoAndReopeningAgree(t *testing.T) {
	folder := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		path := filepath.Join(folder, "corrections.json")
		defer os.Remove(path)
		e := open(t, path, twoBars)
		do := func(edit Edit) string {
			edit.Revision = e.revision
			if _, err := e.Do(edit); err != nil {
				t.Fatalf("%+v: %v", edit, err)
			}
			return e.text()
		}
		history := []string{twoBars}
		for range rapid.IntRange(1, 3).Draw(t, "edits") {
			history = append(history, do(Edit{
				Action:   rapid.SampledFrom([]string{"add", "change", "delete"}).Draw(t, "action"),
				Note:     rapid.IntRange(0, len(e.now.draft.Score.Played)-1).Draw(t, "note"),
				Pitch:    rapid.SampledFrom([]string{"C4", "D4", "F#3"}).Draw(t, "pitch"),
				Hand:     rapid.SampledFrom([]string{"left", "right"}).Draw(t, "hand"),
				Quarters: rapid.SampledFrom([]float64{0.5, 1, 3}).Draw(t, "quarters"),
				Beat:     float64(rapid.IntRange(2, 9).Draw(t, "eighth")) / 2,
			}))
		}
		last := len(history) - 1
		for _, want := range slices.Backward(history[:last]) {
			if got := do(Edit{Action: "undo"}); got != want {
				t.Fatalf("undo gave %s, want %s", got, want)
			}
		}
		for range last {
			do(Edit{Action: "redo"})
		}
		if reopened := open(t, path, twoBars).text(); e.text() != history[last] || reopened != history[last] {
			t.Fatalf("redo gave %s and reopening %s, want %s", e.text(), reopened, history[last])
		}
	})
}
