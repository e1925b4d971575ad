package main

import (
	"math/rand/v2"
	"slices"
	"testing"

	"vid2score/score/internal/hands"
	"vid2score/score/internal/testkit/tonaltest"
	"vid2score/score/internal/tonality"
)

func TestHandsAreLearntFromNothingRepeatably(t *testing.T) {
	fitted := func() []float64 {
		return rampFit{terms: int(hands.Terms), steps: 60, stepSize: 0.15, hope: 8, fear: -2}.run(func(rng *rand.Rand) lesson {
			return hands.NewLesson(handsExcerpt(rng, nil))
		})
	}
	weights := fitted()
	if !slices.Equal(weights, fitted()) {
		t.Error("two fits differ")
	}
	if got := hands.NewLesson(tonaltest.PopSong(1, 0).Played()).Accuracy(weights); got < 0.9 {
		t.Errorf("%.3f of the notes are right, want 0.9", got)
	}
}

func TestChangesOfKeyAreLearntFromNothing(t *testing.T) {
	lessonOf := func(seed uint64) *tonality.Lesson {
		song := tonaltest.PopSong(seed, int(seed%3))
		return tonality.NewLesson(song.Bars, song.Notes)
	}
	lessons := make([]lesson, 60)
	for i := range lessons {
		lessons[i] = lessonOf(uint64(100 + i))
	}
	weights := rampFit{terms: tonality.Terms, steps: 1000, stepSize: 0.3, hope: 2, fear: -1}.run(func(rng *rand.Rand) lesson { return lessons[rng.IntN(len(lessons))] })
	right := 0
	for seed := range uint64(12) {
		if share, changes := lessonOf(seed).Accuracy(weights); share > 0.9 && changes == min(int(seed%3), 1) {
			right++
		}
	}
	if right < 9 {
		t.Errorf("%d of 12 songs get their keys, want 9", right)
	}
}
