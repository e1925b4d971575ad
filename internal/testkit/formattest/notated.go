package formattest

import (
	"testing"

	"pgregory.net/rapid"

	"vid2score/score"
	"vid2score/score/notate"
)

// Score draws any notes and notates them, in a given metre or a detected one,
// and perhaps arranged for a learner.
func Score(t *rapid.T) *score.Score {
	metres := []score.Metre{{}, {Beats: 3, Unit: 4}, {Beats: 2, Unit: 2}, {Beats: 6, Unit: 8}, {Beats: 7, Unit: 8}}
	options := notate.Options{Metre: rapid.SampledFrom(metres).Draw(t, "metre"), Chords: rapid.Bool().Draw(t, "chords")}
	if rapid.Bool().Draw(t, "arranged") {
		options.Page = notate.Page{
			Editorial: true, Fingering: true, Names: score.Letters,
			Transpose: rapid.IntRange(-24, 24).Draw(t, "transpose"), Simplify: rapid.Bool().Draw(t, "simplify"),
		}
	}
	s, err := notate.Score(Performance(t), options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// LongScore returns a score of 5,000 notes, for benchmarks.
func LongScore(b *testing.B) *score.Score {
	var p score.Performance
	for i := range 5000 {
		start := float64(i/2) / 4
		p.Notes = append(p.Notes, score.Note{Pitch: 43 + 24*(i%2) + i*5%12, Start: start, End: start + 0.24})
	}
	s, err := notate.Score(p, notate.Options{BPM: 120})
	if err != nil {
		b.Fatal(err)
	}
	return s
}
