package hands

import (
	"testing"

	"vid2score/score"
)

func TestALowLineIsATuneIfItMovesByStep(t *testing.T) {
	for want, line := range map[score.Hand][]int{
		score.RightHand: {48, 50, 52, 53, 55, 55, 53, 52, 50, 48},
		score.LeftHand:  {48, 55, 52, 55, 47, 55, 50, 55, 48, 52},
	} {
		var notes []score.Note
		for i, pitch := range line {
			notes = append(notes, score.Note{Pitch: pitch, Start: float64(i) / 2, End: float64(i)/2 + 0.45})
		}
		if Assign(notes); notes[0].Hand != want {
			t.Errorf("%v went to hand %v", line, notes[0].Hand)
		}
	}
}
