package onset

import (
	"slices"
	"testing"

	"vid2score/score"
)

func TestSpreadChordsAreOneOnsetAndRunsAreMany(t *testing.T) {
	var p score.Performance
	for i, start := range []float64{1.02, 1, 1.045, 2, 2.05, 2.1} {
		p.Notes = append(p.Notes, score.Note{Pitch: 60 + i, Start: start, End: start + 0.5})
	}
	if got := Times(Group(p)); !slices.Equal(got, []float64{1.01, 2, 2.05, 2.1}) {
		t.Errorf("the onsets are at %v", got)
	}
}

func TestAnAlbertiBassMarksItsChangesOfChord(t *testing.T) {
	var p score.Performance
	for i, pitch := range slices.Repeat([]int{48, 55, 52, 55, 48, 55, 52, 55, 47, 53, 50, 53, 47, 53, 50, 53}, 3) {
		start := 0.25 * float64(i)
		p.Notes = append(p.Notes, score.Note{Pitch: pitch, Start: start, End: start + 0.2, Hand: score.LeftHand})
	}
	p.Pedal = []score.Span{{Start: 4.1, End: 6.02}, {Start: 6.2, End: 8}} // changed just after each chord
	onsets := Group(p)
	for _, cue := range []Cue{NewPassage, BassNew, BassLowest, Pedalled} {
		if change, within := onsets[24].Cues[cue], onsets[27].Cues[cue]; change <= max(within, 0) {
			t.Errorf("cue %d is %.2f at a change of chord and %.2f within one", cue, change, within)
		}
	}
}
