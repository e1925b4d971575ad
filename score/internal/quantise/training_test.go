package quantise

import (
	"flag"
	"math/rand/v2"
	"testing"

	"vid2score/score/internal/piece"
	"vid2score/score/internal/testkit/training"
)

var trainingFolder = flag.String("training", "", "measure on the held-out scores in this folder")

// TestHeldOutScores plays each score as a notation program would, and reads it back on its true beat.
func TestHeldOutScores(t *testing.T) {
	if *trainingFolder == "" {
		t.Skip("needs -training FOLDER")
	}
	scores, err := training.Scores(*trainingFolder)
	if err != nil {
		t.Fatal(err)
	}
	for style, need := range map[training.Style]float64{training.Pop: 0.96, training.Classical: 0.85} {
		var pieces, bars, marked, marks float64
		for _, s := range scores {
			if s.Style != style || !s.HeldOut() {
				continue
			}
			take, grid := s.Export(rand.New(rand.NewPCG(s.Seed(), 1)))
			right, f1, hasMarks := compare(Notes(take.Performance, grid), s)
			if pieces, bars = pieces+1, bars+right; hasMarks {
				marked, marks = marked+1, marks+f1
			}
		}
		t.Logf("%s: %.3f of bars right in %.0f pieces; F1 of marks %.3f in the %.0f that have any", style, bars/pieces, pieces, marks/marked, marked)
		if pieces == 0 || bars < need*pieces {
			t.Errorf("%s: want %.2f of bars", style, need)
		}
	}
}

// compare returns the share of bars with every place and length right, and the
// F1 of staccato dots and arpeggio signs.
func compare(notes []piece.Note, s training.Score) (right, f1 float64, hasMarks bool) {
	bars, sounding, wrong := s.WrittenBars(), map[int]bool{}, map[int]bool{}
	marks := map[[2]bool]float64{} // by whether one is found and whether it is wanted
	for _, n := range notes {
		want := s.Notes[n.Source]
		bar := piece.BarAt(bars, want.On)
		if sounding[bar] = true; n.On != want.On || n.Length != want.Length {
			wrong[bar] = true
		}
		marks[[2]bool{n.Staccato, want.Staccato}]++
		marks[[2]bool{n.Rolled, want.Rolled}]++
	}
	hit, missed, invented := marks[[2]bool{true, true}], marks[[2]bool{false, true}], marks[[2]bool{true, false}]
	return 1 - float64(len(wrong))/float64(len(sounding)), 2 * hit / max(2*hit+missed+invented, 1), hit+missed > 0
}
