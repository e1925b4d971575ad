package touch

import (
	"testing"

	"pgregory.net/rapid"

	"vid2score/score"
)

func TestSectionsAreNeitherEmptyNorLong(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		notes := make([]score.Note, 1)
		for _, wait := range rapid.SliceOf(rapid.SampledFrom([]float64{0, 1, 60, 120, 240, 700})).Draw(t, "waits") {
			notes = append(notes, score.Note{Start: notes[len(notes)-1].Start + wait})
		}
		for len(notes) > 0 {
			count := sectionLength(notes)
			if count == 0 || notes[count-1].Start-notes[0].Start > longestSection {
				t.Fatalf("a section has %d of %v", count, notes)
			}
			notes = notes[count:]
		}
	})
}
