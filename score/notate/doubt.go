package notate

import (
	"cmp"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

const (
	// lowConfidence is where the reader thinks a note as likely false as true.
	lowConfidence = 0.5
	// An onset fits poorly when it is this many jitters from its place,
	strayJitters = 4
	// and at least this many seconds, which an ear would notice.
	leastStray = 0.035
	// A list of doubts is of use only while it is short: it holds the worst bar
	// in every barsPerDoubt, or fewestDoubts in a short piece.
	barsPerDoubt = 10
	fewestDoubts = 3
)

// markDoubts names the bars that most deserve a second look.
func markDoubts(bars []score.Bar, notes []piece.Note, played []score.Note, jitter float64) {
	type doubt struct {
		bar           int
		unclear, late float64 // each note that is past its threshold adds 1 or more
	}
	stray := max(strayJitters*jitter, leastStray)
	doubts := make([]doubt, len(bars))
	for _, n := range notes {
		i := piece.BarAt(bars, n.On)
		doubts[i].bar = i
		// A confidence of 0 is one that nobody has set.
		if c := played[n.Source].Confidence; c > 0 && c < lowConfidence {
			doubts[i].unclear += 2 - c/lowConfidence
		}
		if n.Misfit > stray {
			doubts[i].late += n.Misfit / stray
		}
	}
	doubts = slices.DeleteFunc(doubts, func(d doubt) bool { return d.unclear+d.late == 0 })
	slices.SortStableFunc(doubts, func(a, b doubt) int { return cmp.Compare(b.unclear+b.late, a.unclear+a.late) })
	for _, d := range doubts[:min(len(doubts), max(len(bars)/barsPerDoubt, fewestDoubts))] {
		bars[d.bar].Doubt = "the timing fits the beat poorly"
		if d.unclear >= d.late {
			bars[d.bar].Doubt = "some notes were hard to read"
		}
	}
}
