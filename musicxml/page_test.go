package musicxml

import (
	"strings"
	"testing"

	"vid2score/internal/testkit/formattest"
	"vid2score/score"
)

func TestLesson(t *testing.T) {
	formattest.Snapshot(t, "lesson.musicxml", written(t, Write, formattest.Lesson(t)))
}

func TestOneHandHasOneStaff(t *testing.T) {
	for _, hand := range []score.Hand{score.LeftHand, score.RightHand} {
		s := formattest.Showcase()
		s.Layout.Only = hand
		text := written(t, Write, s)
		for _, kept := range []string{"<staves>1<", "<metronome>", "<pedal ", "<dynamics>"} {
			if !strings.Contains(text, kept) {
				t.Errorf("hand %d has no %s", hand, kept)
			}
		}
		if strings.Contains(text, "<staff>2<") || strings.Contains(text, `<clef number="2"`) {
			t.Errorf("hand %d names a second staff", hand)
		}
	}
}
