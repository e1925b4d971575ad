package expression

import (
	"slices"

	"vid2score/score"
)

// Lengths in bars.
const (
	pedalExample = 2 // that show how the pedal goes on
	pedalHabit   = 6 // that must be pedalled alike
)

// PedalSimile puts "ped. sim." in place of the brackets of bars that are all
// pedalled as the two before them. The bars are the printed ones.
func PedalSimile(bars []score.Bar) {
	for from := 0; from < len(bars); {
		habit, to := pedalOf(&bars[from]), from+1
		for to < len(bars) && slices.Equal(pedalOf(&bars[to]), habit) {
			to++
		}
		if to-from >= pedalHabit && len(habit) > 0 && habit[0] == (score.Mark{Kind: score.PedalChange}) {
			// The last bar keeps its bracket, to show where the habit ends.
			last := to - 1
			if to == len(bars) {
				last = to
			}
			for i := from + pedalExample; i < last; i++ {
				bars[i].Marks = slices.DeleteFunc(bars[i].Marks, isPedal)
			}
			marks := &bars[from+pedalExample].Marks
			*marks = slices.Insert(*marks, 0, score.Mark{Kind: score.PedalUp}, score.Mark{Kind: score.PedalWords, Text: "ped. sim."})
		}
		from = to
	}
}

func isPedal(m score.Mark) bool {
	return m.Kind == score.PedalDown || m.Kind == score.PedalChange || m.Kind == score.PedalUp
}

// pedalOf returns a bar's pedal marks, with a first press as good as a change.
func pedalOf(bar *score.Bar) (marks []score.Mark) {
	for _, m := range bar.Marks {
		if m.Kind == score.PedalDown {
			m.Kind = score.PedalChange
		}
		if isPedal(m) {
			marks = append(marks, m)
		}
	}
	return marks
}
