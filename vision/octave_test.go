package vision

import (
	"io"
	"testing"

	"vid2score/internal/testkit/render"
)

func TestAGuessedOctaveCanBeSettledOnce(t *testing.T) {
	style := small()
	style.Keyboard.MiddleC, style.Keyboard.CutLeft, style.Keyboard.CutRight = false, 0.4, 0.4
	r := read(t, encode(t, generated(style, 1, 4), "a.mp4", render.Encoding{}), Options{KeepRoll: true})
	note, lowest := r.Performance.Notes[0].Pitch, r.Profile.Lanes[0].Key
	if len(r.Warnings) != 1 || r.SettleOctave(5) || !r.SettleOctave(-1) || r.SettleOctave(1) {
		t.Fatalf("guessed %v, with warnings %q", r.Profile.OctaveGuessed, r.Warnings)
	}
	if r.Performance.Notes[0].Pitch != note-12 || r.Profile.Lanes[0].Key != lowest-12 || len(r.Warnings) > 0 {
		t.Errorf("%d became %+v, with warnings %q", note, r.Performance.Notes[0], r.Warnings)
	}
	if err := r.Profile.Validate(); err != nil {
		t.Error(err)
	}
	if err := r.WriteRoll(io.Discard, nil); err != nil {
		t.Error(err)
	}
}
