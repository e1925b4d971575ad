package web

import (
	"slices"
	"testing"

	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"

	"vid2score/internal/testkit/tunes"
	"vid2score/score"
)

// settled returns the number of edits so far, once those under way are done.
func (b tab) settled() int {
	b.t.Helper()
	b.download("#download-mid") // it waits its turn
	return int(b.number(`fetch('api/sheet').then((response) => response.json()).then(({revision}) => revision)`))
}

func keysRepeatNoButtonAndChangeNoNoteUnseen(t *testing.T, b tab) {
	b.click("#tab-correct")
	b.press(input.Home)
	b.resize(950, 500)
	b.engraved()
	b.click(firstHead)
	b.click("#raise")
	b.until(`$('.note.selected.corrected')`)
	b.press(input.Space)
	b.shows("#play", "Pause")
	b.press(input.ArrowDown, input.Delete, input.Space)
	b.shows("#play", "Play")

	b.press(input.Home, input.Escape, input.ArrowRight)
	b.until(`$('.note.selected') && ($('#score').scrollTop = 1e6) && $('.note.selected').getBoundingClientRect().bottom < 0`)
	b.press(input.ArrowDown)
	b.until(`$('.note.selected').getBoundingClientRect().top > 0`)

	b.click("#half")
	b.until(`Math.round($('#tempo').value) === 66`)
	b.press(input.Enter, input.Space)
	b.shows("#play", "Pause")
	if edits := b.settled(); edits != 2 {
		t.Errorf("%d edits were made; only two buttons were clicked", edits)
	}
}

func TestSeveralNotesAreChosenAndMoved(t *testing.T) {
	tune := tunes.OdeToJoy()
	tune.Notes = slices.DeleteFunc(tune.Notes, func(n score.Note) bool { return n.Hand == score.LeftHand })
	for i := range tune.Notes {
		tune.Notes[i].Hand, tune.Notes[i].Pitch = score.UnknownHand, tune.Notes[i].Pitch-24
	}
	b, _ := openReview(t, notesJob(t, tune))
	b.set("#hands", "right")
	b.shows("#saved", "Saved")
	b.engraved()
	b.press(input.Escape, input.Home, input.ArrowRight)
	b.pressWith(input.ControlLeft, input.ArrowRight, input.ArrowRight, input.ArrowRight)
	b.fact("Chosen", "4 notes")
	b.pressWith(input.ShiftLeft, input.ArrowUp, input.ArrowUp)
	b.until(`$$('.line:not(.stale) .note.selected.corrected').length === 4`)

	b.press(input.Escape, input.Home, input.ArrowRight, input.ArrowRight, input.BracketLeft, input.BracketLeft, input.Period, input.Period)
	b.fact("Place", "bar 1, beat 2.5")
	b.fact("Hand", "right")
	if got := downloadScore(t, b).firstBar(1); len(got) != 4 || !slices.Equal(got[1:], []string{"E4 eighth", "F4 quarter", "G4 quarter"}) {
		t.Errorf("the upper staff starts with %v", got)
	}

	b.engraved()
	second := b.eval(`$$('.line .measure')[1].querySelectorAll('.notehead').values().map((head) => head.getBoundingClientRect())
		.reduce((all, r) => [Math.min(all[0], r.left), Math.min(all[1], r.top), Math.max(all[2], r.right), Math.max(all[3], r.bottom)], [1e6, 1e6, 0, 0])`).Value.Arr()
	b.drag(proto.Point{X: second[0].Num(), Y: second[1].Num()}, proto.Point{X: second[2].Num(), Y: second[3].Num()})
	b.fact("Chosen", "4 notes")
	b.press(input.Delete)
	b.until(`$$('#corrections li').filter((item) => item.textContent.startsWith('delete')).length === 4`)

	b.engraved()
	b.clickBar(4)
	b.shows("#bar-label", "From bar 5")
	b.set("#bar-metre", "2/4")
	b.shows("#corrections", "write 2/4 from")
	b.press(input.ArrowRight, input.ArrowRight)
	b.fact("Place", "bar 5, beat 2")
	b.click("#bar-here")
	b.fact("Place", "bar 6, beat 1")
}
