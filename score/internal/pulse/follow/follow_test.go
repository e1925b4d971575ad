package follow

import (
	"math"
	"testing"

	"vid2score/score"
	"vid2score/score/internal/pulse/onset"
)

func TestQuickLogIsCloseToLog(t *testing.T) {
	for x := 1e-6; x < 1e6; x *= 1.013 {
		if miss := quickLog(x) - math.Log(x); math.Abs(miss) > 0.006 {
			t.Fatalf("quickLog(%v) is off by %v", x, miss)
		}
	}
}

func TestAWaltzIsFollowedAsItSlows(t *testing.T) {
	var p score.Performance
	now, beat := 0.0, 0.4
	for i := 2; i < 50; i++ { // from a pickup
		pitches := []int{55, 60, 64}
		if i%3 == 0 {
			pitches = []int{36 + 7*(i/3%2)}
		}
		for _, pitch := range pitches {
			p.Notes = append(p.Notes, score.Note{Pitch: pitch, Start: now, End: now + 0.9*beat, Hand: score.LeftHand})
		}
		now, beat = now+beat, beat*1.012
	}
	marks := Follow(onset.Group(p), Plan{Seconds: 0.5, Splits: []int{3}, Parts: 2}).Marks
	if len(marks) != 48 {
		t.Fatalf("%d of 48 onsets are on steps", len(marks))
	}
	for i, mark := range marks {
		if want := (Mark{Onset: i, Step: i + 2, InBar: (i + 2) % 3}); mark != want {
			t.Fatalf("got %+v, want %+v", mark, want)
		}
	}
}
