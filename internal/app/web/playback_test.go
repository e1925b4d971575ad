package web

import (
	"os"
	"slices"
	"testing"

	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"

	"vid2score/internal/testkit/render"
	"vid2score/internal/testkit/tunes"
	"vid2score/score"
)

// listen records each note that is sounded, and whether any has lit up.
const listen = `(() => {
	window.heard = [];
	const start = OscillatorNode.prototype.start;
	OscillatorNode.prototype.start = function (when) {
		heard.push(Math.round(69 + 12 * Math.log2(this.frequency.value / 440)));
		start.call(this, when);
	};
	window.lit = {left: 0, right: 0};
	new MutationObserver(() => {
		lit.left += $$('.sounding.left').length;
		lit.right += $$('.sounding:not(.left)').length;
	}).observe($('#lines'), {subtree: true, attributeFilter: ['class']});
})()`

// inBar returns a point between the staves of an engraved bar, where there is no note.
func (b tab) inBar(index int) proto.Point {
	b.t.Helper()
	at := b.eval(`$$('.backdrop').map((rect) => rect.getBoundingClientRect()).map((r) => [r.right - 4, r.y + r.height / 2])`).Value.Arr()[index].Arr()
	return proto.Point{X: at[0].Num(), Y: at[1].Num()}
}

func (b tab) clickBar(index int) {
	b.t.Helper()
	b.clickAt(b.inBar(index))
}

// longJob is five minutes of music: 150 bars of 4/4.
func longJob(t testing.TB) ReviewJob {
	return notesJob(t, tunes.Tune{Performance: tunes.Generate(1, 36, 84, 300), BPM: 120, Metre: "4/4"})
}

func TestVideoFollowsTheScore(t *testing.T) {
	needBrowser(t)
	style := cheapStyle()
	style.Timing.PauseAt, style.Timing.PauseSeconds = 3, 1
	music := shortMinuet()
	music.Pauses = []score.Pause{{At: 3, Seconds: 1}}
	clip := render.New(style, music)
	job := notesJob(t, tunes.Minuet())
	job.Input, job.IsVideo, job.Performance = film(t, clip), true, music

	b, _ := openReview(t, job)
	b.until(`$('#video').checkVisibility() && $('#sound').value === 'video'`)
	b.eval(listen)
	b.clickBar(2)
	b.until(`Math.abs($('#video').currentTime - %v) < 0.02`, clip.VideoTime(music.BarLines[2]))
	b.set("#speed", 0.5)
	b.click("#play")
	b.until(`lit.left && lit.right && $('#video').playbackRate === 0.5 && heard.length === 0`)
	b.set("#sound", "both")
	b.until(`$('#video').muted && heard.length > 0`)
	b.click("#play")
	b.until(`$('#video').paused && $('#video').currentTime > 0 && !$('.sounding')`)
	b.click("#stop")
	b.until(`$('#video').currentTime === 0`)
}

func TestHandsAreHeardAloneWhenTheVideoCannotPlay(t *testing.T) {
	job := notesJob(t, tunes.OdeToJoy())
	job.IsVideo = true
	if err := os.WriteFile(job.Input, []byte("a container that browsers do not know"), 0o600); err != nil {
		t.Fatal(err)
	}
	b, _ := openReview(t, job)
	b.shows("#notices", "cannot play the video")
	b.eval(listen)
	// In this tune the right hand has the keys from middle C up.
	for hand, inRange := range map[string]string{"left": "key < 60", "right": "key >= 60"} {
		b.set("#sound", hand)
		b.eval(`[heard.length = 0, lit.left = lit.right = 0]`)
		b.clickBar(0)
		b.press(input.Space)
		b.until(`heard.length >= 3 && lit.%s`, hand)
		b.press(input.Home)
		b.shows("#clock", "0:00 /")
		if !b.eval(`heard.every((key) => ` + inRange + `) && !(lit.left && lit.right)`).Value.Bool() {
			t.Errorf("%s hand: heard and lit %s", hand, b.eval(`[heard, lit]`).Value.JSON("", ""))
		}
	}
}

func TestLongScoreFollowsReflowsAndKeepsItsPlace(t *testing.T) {
	job := longJob(t)
	notes := job.Performance.Notes
	notes[slices.IndexFunc(notes, func(n score.Note) bool { return n.Start >= tunes.LeadIn+2*97 })].Confidence = 0.1
	b, _ := openReview(t, job)
	const inView = `((r) => r && r.top >= $('#score').getBoundingClientRect().top && r.bottom <= $('#score').getBoundingClientRect().bottom)`

	b.set("#position", tunes.LeadIn+2*96.5) // random notes leave earlier bars in doubt too
	b.eval(`$('#score').scrollTo(0, 0)`)
	b.click("#next-doubt")
	b.shows("#doubt", "Bar 98: ")
	b.shows("#doubt", "some notes were hard to read")
	b.until(inView + `($('.doubtful.current .backdrop')?.getBoundingClientRect())`)
	b.engraved()
	if drawn, all := b.number(`$$('.line svg').length`), b.number(`$$('.line').length`); drawn >= all {
		t.Errorf("%v of %v lines were engraved; only those near the view should be", drawn, all)
	}

	const place = `$('.measure.current').closest('.line').getBoundingClientRect().top`
	before := b.number(place)
	b.press(input.ArrowRight, input.ArrowUp)
	b.until(`$('.note.selected.corrected')`)
	b.engraved()
	if after := b.number(place); max(after-before, before-after) > 20 {
		t.Errorf("an edit moved its line from %v to %v", before, after)
	}

	lines := b.number(`$$('.line').length`)
	b.click("#zoom-out")
	b.until(`$$('.line').length < %v`, lines)
	b.click("#zoom-in")
	b.resize(700, 900)
	b.until(`$$('.line').length > %v`, lines)

	b.set("#position", 30)
	b.engraved()
	b.eval(`$('#score').scrollTo(0, 1e6)`)
	b.click("#play")
	b.until(inView + `($('.sounding')?.getBoundingClientRect())`)
}

// BenchmarkEdit times a key press until its note is drawn, on a five-minute piece.
func BenchmarkEdit(t *testing.B) {
	b, _ := openReview(t, longJob(t))
	b.set("#position", 150)
	b.press(input.ArrowRight)
	b.engraved()
	keys := []input.Key{input.ArrowUp, input.ArrowDown}
	for i := 0; t.Loop(); i++ {
		b.eval(`void (window.old = $('.note.selected'))`)
		b.press(keys[i%2])
		b.eval(`new Promise((drawn) => {
			const look = () => ($('.line:not(.stale) .note.selected') && !old.isConnected ? drawn() : setTimeout(look, 5));
			look();
		})`)
		t.StopTimer()
		b.engraved()
		t.StartTimer()
	}
}
