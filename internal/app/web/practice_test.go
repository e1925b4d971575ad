package web

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"

	"vid2score/internal/testkit/scoretext"
	"vid2score/internal/testkit/tunes"
	"vid2score/score"
)

// plugInKeyboard stands in for Web MIDI. strike plays keys as keyboards do: on a channel, and released by a velocity of 0.
const plugInKeyboard = `(() => {
	const piano = {name: 'Test piano', state: 'connected'};
	navigator.requestMIDIAccess = async () => ({inputs: new Map([['1', piano]])});
	const send = (...bytes) => piano.onmidimessage({data: Uint8Array.from(bytes)});
	window.strike = (...keys) => {
		for (const key of keys) send(0x92, key, 80);
		send(0xb2, 64, 127);
		for (const key of keys) send(0x92, key, 0);
	};
})()`

// record notes each sound that is started: a key's number, or "ONE" and "tick" for the metronome. It notes what the coach says too.
const record = `(() => {
	window.sounds = [];
	window.coached = '';
	new MutationObserver(() => (coached += $('#coach').textContent)).observe($('#coach'), {childList: true});
	const start = OscillatorNode.prototype.start;
	OscillatorNode.prototype.start = function (when) {
		const hertz = this.frequency.value;
		sounds.push(this.type !== 'triangle' ? Math.round(69 + 12 * Math.log2(hertz / 440)) : hertz > 1500 ? 'ONE' : 'tick');
		start.call(this, when);
	};
})()`

func (b tab) playWhenAsked(names string, keys ...int) {
	b.t.Helper()
	b.until(`$('#coach').textContent.endsWith(%q)`, "Play "+names)
	for _, key := range keys {
		b.until(`[strike(%d)]`, key)
	}
}

// repeatJob is eight bars played twice, with two endings.
func repeatJob(t *testing.T) ReviewJob {
	t.Helper()
	const right = "C5:2 E5:2 | D5:2 F5:2 | E5:2 G5:2 | F5:2 A5:2 | G5:2 E5:2 | F5:2 D5:2 | E5:2 C5:2 | "
	const left = "C3:1 | D3:1 | E3:1 | F3:1 | E3:1 | D3:1 | C3:1 | "
	tune := tunes.Tune{BPM: 160, Metre: "4/4"}
	var err error
	tune.Performance, err = scoretext.Play(right+"B4:1 | "+right+"C5:1 / "+left+"G2:1 | "+left+"C3:1", score.Metre{Beats: 4, Unit: 4}, tune.BPM)
	if err != nil {
		t.Fatal(err)
	}
	return notesJob(t, tune)
}

// These share a page, since loading the engraver costs more than any of them.
func TestASessionWithAMinuet(t *testing.T) {
	job := notesJob(t, tunes.Minuet())
	job.Notation.Page.Paper, job.Notation.Page.StaffSize = score.Letter, 36
	b, _ := openReview(t, job)
	for _, step := range []func(*testing.T, tab){loopCountsInClicksAndSpeedsUp, printingGivesTheWholeScoreAndNoButtons, keysRepeatNoButtonAndChangeNoNoteUnseen} {
		step(t, b)
	}
}

func loopCountsInClicksAndSpeedsUp(t *testing.T, b tab) {
	b.eval(record)
	b.click("#tab-practise")
	b.drag(b.inBar(3), b.inBar(2))
	b.until(`$('#loop').checked && $('#loop-from').value === '3' && $('#loop-to').value === '4' && $$('.looped').length === 2`)
	b.retype("#loop-from", "4")
	b.set("#speed", 0.85)
	b.set("#rise", 10)
	b.click("#count-in")
	b.click("#metronome")
	b.press(input.Space)
	b.until(`coached.includes('Round 2 at 95%%') && coached.includes('Round 3 at 100%%')`)
	b.press(input.Home)
	b.until(`$('#play').textContent === 'Play' && $('#metronome').checked && $('#speed').value === '1' && $('.looped.current')`)

	// The bar is G5 G4 G4 over B3. A busy machine may pass a sound over, but never adds one.
	heard := strings.Fields(b.eval(`sounds.join(' ')`).Value.Str())
	if !slices.Equal(heard[:3], []string{"ONE", "tick", "tick"}) {
		t.Errorf("the count-in is missing from %v", heard)
	}
	slices.Sort(heard)
	if got := slices.Compact(heard); len(got) < 3 || slices.ContainsFunc(got, func(s string) bool { return !slices.Contains([]string{"59", "67", "79", "ONE", "tick"}, s) }) {
		t.Errorf("heard %v", got)
	}

	// With no count-in, any click is the metronome's.
	b.click("#count-in")
	b.eval(`sounds.length = 0`)
	b.press(input.Space)
	b.until(`sounds.includes('ONE') && sounds.includes('tick')`)
	b.press(input.Space, input.KeyL, input.KeyM)
	b.until(`!$('.looped')`)
}

func TestWaitsForBothHandsThroughARepeat(t *testing.T) {
	b, _ := openReview(t, repeatJob(t))
	b.until(`$$('.line .measure').length === 9 && $$('.line .ending').length === 2`)
	b.eval(plugInKeyboard)
	b.click("#tab-practise")
	b.set("#wait", "both")
	b.shows("#keyboard-status", "Test piano")
	b.clickBar(7)
	b.click("#play")
	b.playWhenAsked("G2 B4", 71)
	b.playWhenAsked("G2", 43)
	b.shows("#coach", "Play C3 C5")
	b.until(`$$('.line .measure')[0].matches('.current') && $$('.current .sounding').length === 2`)
	b.eval(`[[48, 72], [76], [50, 74], [77], [52, 76], [79], [53, 77], [81], [52, 79], [76], [50, 77], [74], [48, 76], [72]].map((keys) => strike(...keys))`)
	b.until(`$$('.line .measure')[8].matches('.current')`)
	b.playWhenAsked("C3 C5", 48, 72)
	b.until(`$('#play').textContent === 'Play' && !$('#stumbles').textContent.includes('wrong')`)

	// An edit between the signs is made both times, so the repeat stays.
	b.click("#tab-correct")
	b.click(firstHead)
	b.click("#raise")
	b.until(`$$('#corrections li').length === 2`)
	b.engraved()
	b.until(`$$('.line .measure').length === 9 && $('.note.selected.corrected')`)
	b.click("#tab-page")
	b.click("#no-repeats")
	b.until(`$$('.line .measure').length === 16 && !$('.line .ending')`)
}

func printingGivesTheWholeScoreAndNoButtons(t *testing.T, b tab) {
	b.until(`$('#printout').ariaBusy === 'false'`)
	b.eval(`addEventListener('beforeprint', () => (window.printed = $$('#printout .measure').length))`)
	stream, err := b.wait().PDF(&proto.PagePrintToPDF{PreferCSSPageSize: true})
	b.check(err)
	pdf, err := io.ReadAll(stream)
	b.check(err)
	b.until(`printed === 16`)
	text := textOfPDF(t, pdf)
	if !strings.Contains(text, "Minuet in G") || strings.Count(text, "\f") < 2 || !strings.Contains(string(pdf), "612 792") {
		t.Errorf("want several pages of Letter under the title:\n%s", text)
	}
	for _, control := range []string{"Play", "Undo", "Review", "Correct", "doubt"} {
		if strings.Contains(text, control) {
			t.Errorf("%q is on the paper", control)
		}
	}
}
