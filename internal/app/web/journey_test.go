package web

import (
	"bytes"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/go-rod/rod/lib/proto"

	"vid2score/internal/app/batch"
	"vid2score/internal/app/convert"
	"vid2score/internal/app/intake"
	"vid2score/internal/file/sidecar"
	"vid2score/internal/testkit/render"
	"vid2score/internal/testkit/tunes"
)

func openLibrary(t testing.TB) (_ tab, folder string) {
	t.Helper()
	needBrowser(t)
	folder = t.TempDir()
	address, _ := start(t, Library, LibraryJob{Folder: folder, Options: batch.Options{Stall: batch.DefaultStall}})
	b := visit(t, address)
	// Moving progress bars cost a browser with no graphics card more than the work that they show.
	b.check(proto.EmulationSetEmulatedMedia{Features: []*proto.EmulationMediaFeature{{Name: "prefers-reduced-motion", Value: "reduce"}}}.Call(b.page))
	b.until(`$('#lessons').ariaBusy === 'false' && !$('.card')`)
	return b, folder
}

// drop lets go of files over the page, as from a file manager.
func (b tab) drop(paths ...string) {
	b.t.Helper()
	data := &proto.InputDragData{Items: []*proto.InputDragDataItem{}, Files: paths, DragOperationsMask: 1}
	for _, step := range []proto.InputDispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		b.check(proto.InputDispatchDragEvent{Type: step, X: 300, Y: 300, Data: data}.Call(b.page))
	}
}

func (b tab) scoreOnDisk(path string) document {
	b.t.Helper()
	content, err := os.ReadFile(path)
	b.check(err)
	return parse(b.t, content)
}

func textOfPDF(t *testing.T, pdf []byte) string {
	t.Helper()
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("pdftotext is not installed")
	}
	cmd := exec.CommandContext(t.Context(), "pdftotext", "-layout", "-", "-")
	cmd.Stdin = bytes.NewReader(pdf)
	text, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestFromAnEmptyLibraryToAPrintedPage(t *testing.T) {
	b, folder := openLibrary(t)
	video := film(t, render.New(cheapStyle(), shortMinuet()))
	b.drop(video)
	b.engraved()
	b.until(`$('#video').checkVisibility()`)
	dropped, _ := os.ReadFile(video)
	if kept, err := os.ReadFile(filepath.Join(folder, "lesson.mp4")); err != nil || !bytes.Equal(kept, dropped) {
		t.Fatalf("the library has %d of the video's %d bytes: %v", len(kept), len(dropped), err)
	}

	// The second bar is D5 G4 G4. The video waits for each, and then goes round.
	b.eval(plugInKeyboard)
	b.click("#tab-practise")
	b.click("#loop")
	b.clickBar(1)
	b.set("#wait", "right")
	b.shows("#keyboard-status", "Test piano")
	b.click("#play")
	b.playWhenAsked("D5", 74)
	b.shows("#coach", "Play G4")
	b.until(`$('#video').paused`)
	b.eval(`strike(69)`)
	b.shows("#coach", "That was A4")
	b.eval(`[strike(67), strike(67)]`)
	b.shows("#coach", "Round 2 at 100% · Play D5")
	b.shows("#stumbles", "Bar 2: 1 wrong note")
	b.until(`$('.measure.looped .note.stumbled')`)
	b.click("#play")

	b.click("#tab-page")
	b.set("#transpose", 2)
	b.set("#names", "solfege")
	b.until(`$('.line:not(.stale) .syl')?.textContent.trim().toLowerCase() === 'mi'`)
	b.shows("#saved", "also in lesson.musicxml")
	if d := b.scoreOnDisk(filepath.Join(folder, "lesson.musicxml")); d.Bars[0].Fifths != 3 || d.firstBar(1)[0] != "E5 quarter" {
		t.Errorf("the score on disk has %d sharps, and starts with %v", d.Bars[0].Fifths, d.firstBar(1))
	}

	// A calibration that is saved is read with at once, and the corrections stay.
	b.click("#tab-correct")
	b.click("#to-calibrate")
	b.until(`$('#boxes')?.ariaBusy === 'false'`)
	b.click("#octave-down")
	b.click("#to-review")
	b.engraved()
	b.click(firstHead)
	b.fact("Pitch", "E4")
	if !sidecar.Exists(sidecar.Profile(filepath.Join(folder, "lesson.mp4"))) {
		t.Error("no profile was saved")
	}
	var pdf []byte
	noLilyPond := convert.CheckTools([]convert.Format{convert.PDF})
	if noLilyPond == nil {
		_, pdf = b.download("#download-pdf")
	}
	b.click("[data-to=library]")
	b.shows(".card", "A major · 3/4 · 8 bars")
	b.until(`$('.card img').naturalWidth > 0`)
	if noLilyPond != nil {
		t.Skip(noLilyPond)
	}
	if text := textOfPDF(t, pdf); !regexp.MustCompile(`(?i)mi\s+la\s+si\s+do\s*♯?\s*re\s+mi\s+la\s+la`).MatchString(text) {
		t.Errorf("the PDF does not name the melody in A major:\n%s", text)
	}
}

func TestSeveralLessonsSearchAndAnAddress(t *testing.T) {
	b, folder := openLibrary(t)
	from := t.TempDir()
	var paths []string
	for name, content := range map[string][]byte{
		"ode.json": savedNotes(t, tunes.OdeToJoy().Performance), "minuet.json": savedNotes(t, tunes.Minuet().Performance),
		"<b>cut.mid": []byte("MThd"), "letter.txt": []byte("Dear"),
	} {
		paths = append(paths, filepath.Join(from, name))
		put(t, filepath.Join(from, name), content)
	}
	slices.Sort(paths)
	b.drop(paths...)
	b.refuses("letter.txt: it is not")
	b.until(`$$('.card .ready').length === 2 && $('.card:has(.failed) h3')?.textContent === '<b>cut'`)
	b.until(`$('#lessons').textContent.includes('G major') && $('#lessons').textContent.includes('C major')`)
	const found = `$$('.card h3').filter((title) => title.checkVisibility()).map((title) => title.textContent).join()`
	for query, want := range map[string]string{"JOY": "Ode to Joy", "g major": "Minuet in G", "waltz": ""} {
		b.set("#search", query)
		b.until(found+` === %q`, want)
	}
	if title := b.scoreOnDisk(filepath.Join(folder, "ode.musicxml")).Title; title != "Ode to Joy" {
		t.Errorf("the score's title is %q", title)
	}

	if !intake.CanDownload() {
		t.Skip("yt-dlp is not installed")
	}
	t.Setenv("no_proxy", loopback)
	put(t, filepath.Join(from, "clip.mp4"), []byte("no picture"))
	site := httptest.NewServer(http.FileServer(http.Dir(from)))
	defer site.Close()
	b.retype("#address", site.URL+"/clip.mp4")
	b.shows("#reading-text", "could not be read: it is not a")
	if fetched, _ := filepath.Glob(filepath.Join(folder, "clip*")); len(fetched) != 2 {
		t.Errorf("want the video and its description, got %q", fetched)
	}
}
