package lilypond

import (
	"errors"
	"io"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/formattest"
	"vid2score/internal/testkit/proptest"
	"vid2score/score"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func source(t rapid.TB, s *score.Score) string {
	var text strings.Builder
	if err := Write(&text, s); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestShowcase(t *testing.T) {
	formattest.Snapshot(t, "showcase.ly", source(t, formattest.Showcase()))
}

func TestFailures(t *testing.T) {
	if err := Write(&formattest.FullDisk{}, formattest.Showcase()); !errors.Is(err, formattest.ErrFull) {
		t.Errorf("a full disk gave %v", err)
	}
	if Write(io.Discard, &score.Score{}) == nil {
		t.Error("a score with no bars was written")
	}
}

func BenchmarkWrite(b *testing.B) {
	s := formattest.LongScore(b)
	for b.Loop() {
		source(b, s)
	}
}
