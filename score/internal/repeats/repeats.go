// Package repeats finds the passages that are played again at once, and writes
// them with repeat signs and first and second endings.
//
// It works on finished bars, and folds only those that would be printed alike,
// so that playing the signs out gives back every note.
package repeats

import "vid2score/score"

// Lengths in bars.
const (
	line           = 4 // the least that a repeat must save
	shortestBody   = 2
	longestPassage = 256
	longestEnding  = 16 // and no longer than the bars that both times share
	mostTimes      = 4
)

// What signs cost the reader, against one for each printed bar.
const (
	signCost   = 1.5
	endingCost = 0.75
	endingBar  = 0.1 // each bar that the eye must jump
)

// passage is a body that is played some times over, the first time with an ending.
type passage struct{ start, body, ending, times int }

// period is the distance from one time to the next.
func (p passage) period() int { return p.body + p.ending }

// resumes returns the first bar that is printed after the repeat sign.
func (p passage) resumes() int { return p.start + p.ending + p.times*p.body }

// end returns the first bar that has none of the passage's signs.
func (p passage) end() int { return p.resumes() + min(p.ending, 1) }

func (p passage) saved() int { return (p.times - 1) * p.body }

func (p passage) gain() float64 {
	return float64(p.saved()) - signCost - endingCost*float64(min(p.ending, 1)) - endingBar*float64(p.ending)
}

// Fold sets the repeat signs of bars that have their notes and marks, but not yet
// their clefs. It returns what Score.Printed holds.
func Fold(bars []score.Bar) []int {
	read := readBars(bars)
	passages := search(read)
	if len(passages) == 0 {
		return nil
	}
	printed, next, i := make([]int, len(bars)), 0, 0
	printUntil := func(end int) {
		for ; i < end; i++ {
			printed[i], next = next, next+1
		}
	}
	for _, p := range passages {
		for printUntil(p.start + p.period()); i < p.resumes(); i++ {
			printed[i] = printed[i-p.period()]
		}
	}
	printUntil(len(bars))
	writeSigns(bars, read, passages)
	return printed
}

// search returns the passages, in order and apart, that together gain the most.
func search(bars []reading) []passage {
	gains, chosen := make([]float64, len(bars)+1), make([]passage, len(bars))
	var matching [longestPassage + 1]int // by period: how many bars from this one on come again
	for start := len(bars) - 1; start >= 0; start-- {
		gains[start] = gains[start+1]
		try := func(p passage) {
			// Of two that gain alike the earlier wins, as it starts where the music does.
			const rounding = 1e-9
			if p.writable(bars) && p.gain()+gains[p.end()] > gains[start]-rounding {
				gains[start], chosen[start] = p.gain()+gains[p.end()], p
			}
		}
		for period := min(longestPassage, len(bars)-1-start); period >= shortestBody; period-- {
			if !bars[start].alike(&bars[start+period]) {
				matching[period] = 0
				continue
			}
			matching[period]++
			for body := max(period-longestEnding, (period+1)/2); body <= min(matching[period], period-1); body++ {
				try(passage{start, body, period - body, 2})
			}
			for times := 2; times <= min(1+matching[period]/period, mostTimes); times++ {
				try(passage{start, period, 0, times})
			}
		}
	}
	var passages []passage
	for i := 0; i < len(bars); i = max(i+1, chosen[i].end()) {
		if chosen[i].times > 0 {
			passages = append(passages, chosen[i])
		}
	}
	return passages
}

// writable refuses a tie that leaves the body, since it would have two places to arrive.
func (p passage) writable(bars []reading) bool {
	last := &bars[p.start+p.body-1]
	return p.saved() >= line && p.end() <= len(bars) && !last.tiedOn && (!last.silent || !bars[p.start].silent)
}
