package corrections

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/proptest"
	"vid2score/score"
	"vid2score/score/notate"
)

func TestMain(m *testing.M) { proptest.Main(m) }

const right, left = score.RightHand, score.LeftHand

func note(pitch int, start, end float64, hand score.Hand) score.Note {
	return score.Note{Pitch: pitch, Start: start, End: end, Hand: hand, Velocity: 70, Confidence: 1}
}

func exact(n score.Note) score.Note {
	n.Exact = true
	return n
}

func apply(c Corrections, notes ...score.Note) Result {
	return c.Apply(score.Performance{Notes: notes}, notate.Options{})
}

func wantNotes(t *testing.T, r Result, want ...score.Note) {
	t.Helper()
	if !slices.Equal(r.Performance.Notes, want) {
		t.Errorf("notes are\n%v, want\n%v", r.Performance.Notes, want)
	}
}

func TestVersion1AppliesWhole(t *testing.T) {
	c, err := Load("testdata/version1.corrections.json")
	if err != nil {
		t.Fatal(err)
	}
	r := apply(c, note(48, 1, 2, left), note(60, 1, 1.5, right), note(62, 1.5, 2, right))
	wantNotes(t, r, note(61, 1, 1.5, left), exact(note(67, 1.25, 1.5, left)), exact(note(62, 1.5, 2.5, right)))
	want := notate.Options{BPM: 120, Metre: score.Metre{Beats: 3, Unit: 4}, Key: &score.Key{Fifths: 1}, Pickup: new(score.Quarter)}
	if !reflect.DeepEqual(r.Options, want) {
		t.Errorf("options are %+v, want %+v", r.Options, want)
	}
	if p := r.Performance; p.Title != "Minuet <in> G" || p.Composer != "Christian Petzold" || r.Unmatched != nil {
		t.Errorf("title %q, composer %q, unmatched %q", p.Title, p.Composer, r.Unmatched)
	}

	path := filepath.Join(t.TempDir(), "saved.json")
	if err := Save(path, c); err != nil {
		t.Fatal(err)
	}
	if again, err := Load(path); err != nil || !reflect.DeepEqual(again, c) {
		t.Errorf("saved and loaded: %+v, %v", again, err)
	}
}

func TestVersion2AppliesWhole(t *testing.T) {
	c, err := Load("testdata/version2.corrections.json")
	if err != nil {
		t.Fatal(err)
	}
	r := apply(c, note(48, 1, 2, score.UnknownHand), note(60, 1, 1.5, right))
	wantNotes(t, r, note(48, 1, 2, right), note(60, 1, 1.5, left))
	barring := &notate.Barring{Lines: []notate.BarHint{{At: 4.5}, {At: 9, Metre: score.Metre{Beats: 3, Unit: 4}}}}
	if want := (notate.Options{Chords: true, Barring: barring, Page: notate.Page{Transpose: -2, Names: score.Solfege}}); !reflect.DeepEqual(r.Options, want) {
		t.Errorf("options are %+v, want %+v", r.Options, want)
	}
	path := filepath.Join(t.TempDir(), "saved.json")
	if err := Save(path, c); err != nil {
		t.Fatal(err)
	}
	if again, err := Load(path); err != nil || !reflect.DeepEqual(again, c) {
		t.Errorf("saved and loaded: %+v, %v", again, err)
	}
}

func TestPageKeepsOnlyWhatDiffersFromTheFlags(t *testing.T) {
	flags := notate.Options{Chords: true}
	c := Corrections{}.WithPage(map[string]string{"chords": "false", "names": "letters"}, flags)
	if got := c.Flags(); !slices.Equal(got, []string{"chords", "names"}) {
		t.Errorf("it takes the place of %v", got)
	}
	if c = c.WithPage(map[string]string{"chords": "true", "names": "none"}, flags); !c.Empty() || c.oldestVersion() != 1 {
		t.Errorf("set back, it is %+v", c)
	}
}

func TestMissingFileIsEmpty(t *testing.T) {
	if c, err := Load(filepath.Join(t.TempDir(), "none.json")); err != nil || !c.Empty() {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestBadFilesNameTheCause(t *testing.T) {
	for content, cause := range map[string]string{
		`{"version": 2, "bars": [{"at": 1, "time": "3/7"}]}`: "bar line 1",
		`{"version": 3}`: "version 3",
		`{"version": 2, "page": {"profile": "other.json"}}`:                           `"profile"`,
		`{"version": 2, "page": {"names": "numbers"}}`:                                `"numbers"`,
		`{"version": 1, "tempo": 3}`:                                                  "tempo",
		`{"version": 1, "bpm": -3}`:                                                   "bpm",
		`{"version": 1, "time": "3/5"}`:                                               "3/5",
		`{"version": 1, "key": "Q"}`:                                                  `"Q"`,
		`{"version": 1, "pickup": -1}`:                                                "pickup",
		`{"version": 1, "hands": "both"}`:                                             "both",
		`{"version": 1, "notes": [{}]}`:                                               "correction 1",
		`{"version": 1, "notes": [{"was": {"pitch": 60}}]}`:                           "a start",
		`{"version": 1, "notes": [{"now": {"pitch": 60, "start": 1}}]}`:               "a length",
		`{"version": 1, "notes": [{"was": {"pitch": 128, "start": 1}}]}`:              "128",
		`{"version": 1, "notes": [{"was": {"pitch": 60, "start": 1e9}}]}`:             "start",
		`{"version": 1, "notes": [{"now": {"pitch": 60, "start": 1, "length": 0}}]}`:  "length",
		`{"version": 1, "notes": [{"was": {"pitch": 60, "start": 1, "hand": "up"}}]}`: `"up"`,
	} {
		path := filepath.Join(t.TempDir(), "bad.json")
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		_, err := Load(path)
		if err == nil || !strings.HasPrefix(err.Error(), path) || !strings.Contains(err.Error()[len(path):], cause) {
			t.Errorf("%s: error %v, want the file and %q", content, err, cause)
		}
	}
}

func TestLostNoteIsReportedAndKept(t *testing.T) {
	c := apply(Corrections{}, note(61, 65.2, 66, right)).Delete(0)
	later := note(61, 65.3, 66, right)
	r := apply(c, later)
	wantNotes(t, r, later)
	if len(r.Unmatched) != 1 || !strings.Contains(r.Unmatched[0], "delete C#4 at 1:05.2") {
		t.Errorf("warnings are %q", r.Unmatched)
	}
	if next, _ := r.Change(0, Press{Hand: "left"}); len(next.Notes) != 2 {
		t.Errorf("another edit left %v", next.Notes)
	}
}

func TestOneNoteOfAUnison(t *testing.T) {
	unison := []score.Note{note(60, 1, 2, right), note(60, 1, 2, left), note(60, 1, 3, left)}
	for i := range unison {
		c := apply(Corrections{}, unison...).Delete(i)
		wantNotes(t, apply(c, unison...), slices.Delete(slices.Clone(unison), i, i+1)...)
	}
}

func TestAddedNoteIsNotDoubledByABetterReading(t *testing.T) {
	c, _ := apply(Corrections{}).Add(note(64, 2, 3, right))
	wantNotes(t, apply(c, note(64, 2.02, 2.5, right)), exact(note(64, 2, 3, right)))
}

func TestANoteHasOneCorrection(t *testing.T) {
	read := note(60, 1, 2, right)
	c, _ := apply(Corrections{}, read).Change(0, Press{Pitch: new(62)})
	c, _ = apply(c, read).Change(0, Press{Hand: "left"})
	c, added := apply(c, read).Add(note(50, 0, 1, left))
	r := apply(c, read)
	wantNotes(t, r, exact(note(50, 0, 1, left)), note(62, 1, 2, left))
	c = r.Delete(r.NoteOf(added))
	if fmt.Sprint(c.Notes) != "[change C4 at 0:01.0 to D4 and the left hand]" {
		t.Errorf("corrections are %v", c.Notes)
	}
}

func TestHandsByReach(t *testing.T) {
	wantNotes(t, apply(Corrections{Piece: Piece{Hands: ByReach}}, note(60, 1, 2, left)), note(60, 1, 2, score.UnknownHand))
}

// Edits made on one reading give the same pitches and hands on another, which
// has its notes a frame off, in another order, and finds one more.
func TestEditsSurviveReadingAgain(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var first, second []score.Note
		for i, pitch := range rapid.SliceOfN(rapid.IntRange(60, 62), 6, 30).Draw(t, "pitches") {
			start, shift := float64(i)/10, rapid.Float64Range(-0.033, 0.033).Draw(t, "shift")
			first = append(first, note(pitch, start, start+0.09, right))
			second = append(second, note(pitch, start+shift, start+shift+0.09, right))
		}
		second = append(rapid.Permutation(second).Draw(t, "order"), note(90, -1, 0, right))

		var c Corrections
		for range rapid.IntRange(1, 5).Draw(t, "edits") {
			r := apply(c, first...)
			i := rapid.IntRange(0, len(r.Performance.Notes)-1).Draw(t, "note")
			c = r.Delete(i)
			if rapid.Bool().Draw(t, "change") {
				c, _ = r.Change(i, Press{Pitch: new(rapid.IntRange(59, 63).Draw(t, "pitch")), Hand: "left"})
			}
		}
		got, want := apply(c, second...), apply(c, first...)
		same := func(a, b score.Note) bool { return a.Pitch == b.Pitch && a.Hand == b.Hand }
		if got.Unmatched != nil || !slices.EqualFunc(got.Performance.Notes[1:], want.Performance.Notes, same) {
			t.Fatalf("got %v %q, want %v", got.Performance.Notes, got.Unmatched, want.Performance.Notes)
		}
	})
}
