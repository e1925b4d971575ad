package web

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-rod/rod/lib/input"

	"vid2score/internal/app/web/workbench"
	"vid2score/internal/salzella/examples"
	"vid2score/internal/testkit/tunes"
)

func TestAProgramIsEditedAndRun(t *testing.T) {
	needBrowser(t)
	const (
		text   = `$('#editor').shadowRoot.querySelector('.cm-content').innerText`
		staves = `$('#score').ariaBusy === 'false' && !$('#score.stale') && $('#score .measure')?.querySelectorAll('.staff').length`
	)
	path := filepath.Join(t.TempDir(), "song.salzella")
	saved := func() string {
		content, _ := os.ReadFile(path)
		return string(content)
	}
	if err := os.WriteFile(path, []byte(examples.All()["waltz"]), 0o644); err != nil {
		t.Fatal(err)
	}
	address, _ := start(t, Workbench, &workbench.Bench{Path: path})
	b := visit(t, address)
	b.until(staves + ` === 2`)
	_, first := b.download("#download-mid")
	b.click("#again")
	if _, second := b.download("#download-mid"); bytes.Equal(first, second) {
		t.Error("running again gives the same notes")
	}

	// A problem shows as it is typed, and completion mends it.
	b.click("#editor")
	b.pressWith(input.ControlLeft, input.End)
	b.check(b.page.InsertText("---\nSimpleD"))
	b.shows("#problem", `a colon should follow the name "SimpleD"`)
	b.press(input.Escape)
	b.click("#complete")
	b.until(`$('#editor').shadowRoot.querySelector('.cm-tooltip-autocomplete [aria-selected]')?.textContent.startsWith('SimpleDrums')`)
	b.eval(`$('#editor').shadowRoot.querySelector('.cm-tooltip-autocomplete li').dispatchEvent(new MouseEvent('mousedown', {bubbles: true}))`)
	b.until(`$('#problem').hidden && ` + text + `.includes('hihat: 1x8')`)
	b.click("#format")
	b.until(text + `.includes('  ---\n   source: SimpleDrums') && $('#tracks').ariaBusy === 'false'`)
	b.set("#instrument-flute", 128)
	b.until(text + `.includes('flute 128 110 false false') && ` + staves + ` === 2 && $('#solo-guitar')`)
	b.click("#solo-guitar")
	b.until(staves + ` === 1`)
	b.click("#undo")
	b.pressWith(input.ControlLeft, input.Enter)
	b.until(staves + ` === 2 && !$('#solo-guitar').checked`)
	b.eval(`(window.heard = 0, AudioScheduledSourceNode.prototype.stop = () => heard++, 0)`)
	b.click("#play")
	b.until(`heard > 0`)

	// A save does not wipe out another program's, unless asked to.
	b.check(os.WriteFile(path, []byte("elsewhere"), 0o644))
	b.click("#save")
	b.until(`$('#insist')`)
	if saved() != "elsewhere" {
		t.Error("the other version is gone")
	}
	b.click("#insist")
	b.until(`$('#saved').textContent === 'Saved'`)
	if !strings.Contains(saved(), "           ---\n   source: SimpleDrums;\n    input: flute;") {
		t.Errorf("the file holds\n%s", saved())
	}
	b.set("#examples", "pop band")
	b.until(staves + ` === 5 && $('#saved').textContent === 'Not saved'`)
}

func TestTheBandPlaysAlong(t *testing.T) {
	job := notesJob(t, tunes.OdeToJoy())
	job.Backing = "rock"
	b, _ := openReview(t, job)
	b.eval(listen)
	b.eval(`(window.strokes = 0, AudioBufferSourceNode.prototype.start = AudioBufferSourceNode.prototype.stop = () => strokes++, 0)`)
	b.click("#tab-practise")
	b.until(`$('#backing').value === 'rock' && $('#mixer').checkVisibility()`)
	b.click("#play")
	b.until(`strokes > 0 && heard.some((pitch) => pitch < 40)`)
	b.set("#level-drums", 0)
	b.eval(`(strokes = 0, heard.length = 0)`)
	b.until(`heard.length > 12`)
	if b.number(`strokes`) > 0 {
		t.Error("the drums play on at level 0")
	}
	if _, content := b.download("#download-musicxml"); !bytes.Contains(content, []byte("<part-name>Drums")) {
		t.Error("the download lacks the band")
	}
}
