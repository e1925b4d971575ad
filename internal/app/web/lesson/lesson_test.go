package lesson

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"vid2score/internal/app/batch"
	"vid2score/internal/app/convert"
	"vid2score/internal/app/corrections"
	"vid2score/internal/app/settings"
	"vid2score/internal/app/web/editor"
	"vid2score/internal/file/safefile"
	"vid2score/internal/file/sidecar"
	"vid2score/internal/format/notesfile"
	"vid2score/internal/testkit/tunes"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newInput(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "ode.json")
	must(t, safefile.Write(path, func(w io.Writer) error { return notesfile.Write(w, tunes.OdeToJoy().Performance) }))
	return path
}

func optionsOf(flags settings.Values, formats ...convert.Format) batch.Options {
	return batch.Options{Flags: flags, Formats: formats, Jobs: 1, Stall: batch.DefaultStall, Build: "test"}
}

type unobserved struct{}

func (unobserved) Progress(float64)      {}
func (unobserved) Finished(batch.Result) {}

func converted(t *testing.T, path string, options batch.Options) batch.Status {
	t.Helper()
	options.Inputs = []string{path}
	plan, err := batch.NewPlan(options)
	must(t, err)
	return plan.Run(t.Context(), unobserved{}).Files[0].Status
}

// session reads a lesson, works on it, and stops at once, as with Ctrl-C.
func session(t *testing.T, desk *Desk, path string, work func(*Lesson)) *Lesson {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	l := desk.New(ctx, path)
	l.Read()
	if status := l.Await(ctx); status.State != Ready {
		t.Fatalf("%+v", status)
	}
	work(l)
	stop()
	desk.Wait()
	return l
}

func retitle(t *testing.T) func(*Lesson) {
	return func(l *Lesson) {
		_, err := l.Edit(editor.Edit{Action: "piece", Piece: corrections.Piece{Title: new("Corrected title")}})
		must(t, err)
	}
}

func hasCorrection(t *testing.T, path string) bool {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return strings.Contains(string(content), "Corrected title")
}

func TestOnlyOurOwnUneditedScoresFollowCorrections(t *testing.T) {
	path, flags := newInput(t), settings.Values{"key": "C"}
	stem := strings.TrimSuffix(path, ".json")
	converted(t, path, optionsOf(flags, convert.MusicXML, convert.LilyPond))
	converted(t, path, optionsOf(settings.Values{"chords": "true"}, convert.MIDI))
	must(t, os.WriteFile(stem+".ly", []byte("edited"), 0o600))
	must(t, os.WriteFile(stem+".mxl", []byte("not ours"), 0o600))

	l := session(t, &Desk{Options: optionsOf(flags)}, path, retitle(t))
	if want := (Scores{Current: []string{"ode.musicxml"}, Edited: []string{"ode.ly"}, Other: []string{"ode.mid"}}); !reflect.DeepEqual(l.Scores(), want) {
		t.Errorf("got %+v, want %+v", l.Scores(), want)
	}
	if !hasCorrection(t, stem+".musicxml") || hasCorrection(t, stem+".mid") {
		t.Error("want the correction in the MusicXML alone")
	}
	if status := converted(t, path, optionsOf(flags)); status != batch.Skipped {
		t.Errorf("a conversion finds the updated score %s", status)
	}

	session(t, &Desk{Options: optionsOf(flags)}, path, (*Lesson).ReplaceScores)
	for extension, want := range map[string]bool{".mid": true, ".ly": false, ".mxl": false} {
		if hasCorrection(t, stem+extension) != want {
			t.Errorf("%s: want replaced to be %v", extension, want)
		}
	}
}

func TestScoreElsewhereFollowsThePageAndNotTheFlag(t *testing.T) {
	path, options := newInput(t), optionsOf(settings.Values{"title": "From a flag"})
	options.Output = filepath.Join(t.TempDir(), "page.ly")
	converted(t, path, options)
	session(t, &Desk{Options: options}, path, retitle(t))
	if !hasCorrection(t, options.Output) || sidecar.Exists(strings.TrimSuffix(path, ".json")+".musicxml") {
		t.Error("want the correction in the score that there was, and no new score")
	}
}

func TestShelvedNotesLastUntilTheLessonChanges(t *testing.T) {
	path, desk := newInput(t), &Desk{Options: optionsOf(nil), Shelved: true}
	first := session(t, desk, path, retitle(t))
	later := desk.New(t.Context(), path)
	if card := later.Card(); card.State != Ready || card.Title != "Corrected title" || card.Key != "C major" || !card.Corrected {
		t.Errorf("the card is %+v", card)
	}
	_, stamp, _ := later.prepare()
	if kept := later.shelvedMusic(stamp); kept == nil || !reflect.DeepEqual(kept.Performance, first.open.Performance) {
		t.Errorf("kept %+v", kept)
	}

	must(t, os.WriteFile(sidecar.Settings(path), []byte(`{"version": 1, "end": 8}`), 0o600))
	if card := later.Card(); card.State != Unread {
		t.Errorf("with new settings it is %s", card.State)
	}
	if shorter := session(t, desk, path, func(*Lesson) {}); len(shorter.open.Performance.Notes) >= len(first.open.Performance.Notes) {
		t.Error("it was not read again")
	}

	must(t, os.WriteFile(later.shelfPath(), []byte("damaged"), 0o600))
	session(t, desk, path, func(*Lesson) {})
}
