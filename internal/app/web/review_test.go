package web

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-rod/rod/lib/input"

	"vid2score/internal/app/convert"
	"vid2score/internal/file/sidecar"
	"vid2score/internal/format/midi"
	"vid2score/internal/testkit/render"
	"vid2score/internal/testkit/tunes"
	"vid2score/score"
	"vid2score/score/notate"
)

// firstHead is the top note at the start of the score.
const firstHead = ".line:not(.stale) .measure .staff .note .notehead"

// notesJob stands for a MIDI file of a tune, with the tempo and metre given.
func notesJob(t testing.TB, tune tunes.Tune) ReviewJob {
	t.Helper()
	metre, err := score.ParseMetre(tune.Metre)
	if err != nil {
		t.Fatal(err)
	}
	job := ReviewJob{Input: filepath.Join(t.TempDir(), "lesson.mid")}
	job.Performance, job.Notation = tune.Performance, notate.Options{BPM: tune.BPM, Metre: metre, Pickup: new(score.Ticks(0))}
	return job
}

func videoJob(path string, music score.Performance) ReviewJob {
	job := ReviewJob{Input: path}
	job.IsVideo, job.Performance = true, music
	return job
}

// openReview starts a review and waits for its page to be engraved.
func openReview(t testing.TB, job ReviewJob) (b tab, stop func()) {
	t.Helper()
	needBrowser(t)
	address, stop := start(t, Review, job)
	b = visit(t, address)
	b.engraved()
	return b, stop
}

func (b tab) engraved() {
	b.t.Helper()
	b.until(`$('.line svg') && $('#lines').ariaBusy === 'false'`)
}

// fact waits for the note panel to say something.
func (b tab) fact(name, value string) {
	b.t.Helper()
	b.until(`$('#facts').checkVisibility() && $$('#facts dt').find((dt) => dt.textContent === %q)?.nextSibling.textContent === %q`, name, value)
}

func downloadScore(t *testing.T, b tab) document {
	t.Helper()
	name, content := b.download("#download-musicxml")
	if name != "lesson.musicxml" {
		t.Errorf("the download is named %q", name)
	}
	return parse(t, content)
}

func TestCorrectionsSurviveARestart(t *testing.T) {
	needBrowser(t)
	path := film(t, render.New(cheapStyle(), shortMinuet()))
	job := func() ReviewJob { return videoJob(path, readNotes(t, path)) }

	b, stop := openReview(t, job())
	b.set("#metre", "6/8")
	b.until(`$$('.meterSig use').some((digit) => digit.href.baseVal.startsWith('#E086'))`) // SMuFL's 6
	b.click(firstHead)
	b.fact("Pitch", "D5")
	b.click("#raise")
	b.click("#raise")
	b.fact("Pitch", "E5")
	b.click("#undo")
	b.click("#undo")
	b.fact("Pitch", "D5")
	b.click("#redo")
	b.click("#redo")
	b.fact("Pitch", "E5")
	b.shows("#saved", "Saved")
	stop()
	b.click("#raise")
	b.refuses("vid2score has stopped")

	b, _ = openReview(t, job())
	b.shows("#corrections", "change D5")
	converted, err := convert.Run(t.Context(), convert.Request{Input: path, Formats: []convert.Format{convert.MusicXML}}, func(convert.Progress) {})
	if err != nil {
		t.Fatal(err)
	}
	for source, d := range map[string]document{"download": downloadScore(t, b), "conversion": parse(t, converted.Files[convert.MusicXML])} {
		if bar := d.Bars[0]; bar.Beats != 6 || bar.Unit != 8 || !strings.HasPrefix(d.firstBar(1)[0], "E5") {
			t.Errorf("the %s starts in %d/%d with %v", source, bar.Beats, bar.Unit, d.firstBar(1))
		}
	}
}

func TestTitleStaysTextAndTheTokenIsNeeded(t *testing.T) {
	const given = `<script>window.ran = true</script>`
	const typed = `<img src=x onerror="window.ran = true"> & <script>`
	job := notesJob(t, tunes.OdeToJoy())
	job.Performance.Title, job.Performance.Composer, job.Warnings = given, given, []string{given}
	b, _ := openReview(t, job)
	for _, selector := range []string{"#score-title", "#score-composer", "#notices"} {
		b.shows(selector, given)
	}
	b.retype("#title", typed)
	b.shows("#score-title", typed)
	if title := downloadScore(t, b).Title; title != typed {
		t.Errorf("the download's title is %q", title)
	}
	b.until(`!window.ran && $$('script').length === 1`)

	origin := b.eval(`location.origin`).Value.Str()
	for _, path := range []string{"/", "/api/sheet", "/download/musicxml", "/WRONG/"} {
		if status := b.number(fmt.Sprintf(`fetch(%q).then((response) => response.status)`, origin+path)); status != 403 {
			t.Errorf("%s: status %v without the token", path, status)
		}
	}
	b.check(b.wait().Navigate(origin))
	b.shows("body", "Refused")
}

func TestEditingNotesFromTheKeyboard(t *testing.T) {
	b, _ := openReview(t, notesJob(t, tunes.OdeToJoy()))
	b.press(input.ArrowRight)
	for name, value := range map[string]string{
		"Pitch": "E4", "Value": "quarter", "Tuplet": "none", "Tie": "none", "Hand": "right", "Time": "0:02.00", "Confidence": "100%",
	} {
		b.fact(name, value)
	}
	// No waiting here: keys pressed quickly must build on each other.
	b.press(input.ArrowUp, input.ArrowUp, input.ArrowUp)
	b.pressWith(input.ShiftLeft, input.ArrowUp)
	b.fact("Pitch", "G5")
	b.press(input.ArrowRight, input.Delete)
	b.shows("#corrections", "delete G3")
	b.press(input.ArrowRight, input.ArrowRight, input.BracketLeft, input.BracketLeft)
	b.fact("Value", "half")
	b.press(input.KeyH)
	b.fact("Hand", "right")
	b.pressWith(input.ControlLeft, input.KeyZ)
	b.fact("Hand", "left")

	b.press(input.KeyA)
	b.until(`$('#add-dialog').open`)
	b.check(b.page.InsertText("G2"))
	b.press(input.Tab, input.Tab, input.Digit9, input.Enter)
	b.shows("#add-problem", "under 5")
	b.press(input.Backspace, input.Digit3, input.Enter)
	b.fact("Place", "bar 1, beat 3")

	d := downloadScore(t, b)
	if got, want := slices.Concat(d.firstBar(1), d.firstBar(2)),
		[]string{"G5 quarter", "E4 quarter", "F4 quarter", "G4 quarter", "C3 half", "G2 half"}; !slices.Equal(got, want) {
		t.Errorf("bar 1 is %v, want %v", got, want)
	}
}

func TestPieceSettings(t *testing.T) {
	b, _ := openReview(t, notesJob(t, tunes.OdeToJoy()))
	tempo := func(bpm int) { b.until(`Math.round($('#tempo').value) === %d`, bpm) }
	b.click("#half")
	tempo(72)
	b.click("#double")
	tempo(144)
	b.retype("#tempo", "5000")
	b.refuses("from 10 to 600")
	tempo(144)
	b.retype("#tempo", "71,5")
	tempo(72)
	b.set("#key", "F major")
	b.set("#pickup", 1)
	b.set("#hands", "swapped")

	d := downloadScore(t, b)
	if got, want := d.firstBar(2), []string{"E4 eighth", "E4 eighth"}; !slices.Equal(got, want) || d.Bars[0].Fifths != -1 {
		t.Errorf("the lower staff starts with %v and %d sharps, want %v and a flat", got, d.Bars[0].Fifths, want)
	}
	_, file := b.download("#download-mid")
	if played, _, err := midi.Read(bytes.NewReader(file)); err != nil || len(played.Notes) != len(tunes.OdeToJoy().Notes) {
		t.Errorf("the MIDI file has %d notes: %v", len(played.Notes), err)
	}
	if convert.CheckTools([]convert.Format{convert.PDF}) != nil {
		b.click("#download-pdf")
		b.refuses("LilyPond")
	} else if _, file = b.download("#download-pdf"); !bytes.HasPrefix(file, []byte("%PDF-")) {
		t.Errorf("the PDF starts with %.20q", file)
	}
}

func TestLostCorrectionIsShownAndCanBeTakenBack(t *testing.T) {
	job := notesJob(t, tunes.OdeToJoy())
	path := sidecar.Corrections(job.Input)
	if err := os.WriteFile(path, []byte(`{"version": 1, "notes": [{"was": {"pitch": 90, "start": 3}}]}`), 0o600); err != nil {
		t.Fatal(err)
	}
	b, _ := openReview(t, job)
	b.shows("#notices", "not read this time")
	b.shows("#corrections .lost", "delete F#6 at 0:03.0")
	b.click("#corrections button")
	b.until(`!$('#corrections li')`)
	if saved, err := os.ReadFile(path); err != nil || bytes.Contains(saved, []byte("pitch")) {
		t.Errorf("the file holds %s: %v", saved, err)
	}
}
