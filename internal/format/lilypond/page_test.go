package lilypond

import (
	"os/exec"
	"strings"
	"testing"

	"vid2score/internal/testkit/formattest"
)

func TestLesson(t *testing.T) {
	text := source(t, formattest.Lesson(t))
	formattest.Snapshot(t, "lesson.ly", text)
	if _, err := exec.LookPath("lilypond"); err != nil {
		t.Skip("LilyPond is not installed")
	}
	if _, log, err := compile(t.Context(), []byte(text)); err != nil || strings.TrimSpace(log) != "" {
		t.Errorf("%v\n%s", err, log)
	}
}
