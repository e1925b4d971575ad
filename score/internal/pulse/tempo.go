package pulse

import (
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// lasting says what counts as a new tempo: so many bars in a row that agree with
// each other and differ from the old tempo by a ratio.
type lasting struct {
	bars  int
	ratio float64
}

var (
	strictChange = lasting{bars: 2, ratio: 1.04}
	rubatoChange = lasting{bars: 8, ratio: 1.25}
)

// markTempos sets the tempo on the first bar and wherever it changes for good,
// and marks the clear ritardandos. It is given the timing less its fermatas.
func markTempos(grid *piece.Grid, timing score.Timing, rubato bool) {
	tempos := make([]float64, len(grid.Bars))
	for i, bar := range grid.Bars {
		tempos[i] = barTempo(timing, bar)
	}
	rule := strictChange
	if rubato {
		rule = rubatoChange
	}
	for from := 0; from < len(tempos); {
		to := rule.sectionEnd(tempos, from)
		usual := median(slices.Clone(tempos[from:to]))
		grid.Bars[from].Tempo = max(math.Round(usual), 1)
		markSlowing(grid.Bars[from:], to-from, timing, usual, rubato)
		from = to
	}
}

// barTempo returns the median tempo of a bar's beats.
func barTempo(timing score.Timing, bar score.Bar) float64 {
	var tempos []float64
	for at, beat := bar.Start, min(bar.Metre.Beat(), bar.Length); at < bar.Start+bar.Length; at += beat {
		tempos = append(tempos, tempo(timing, at, beat))
	}
	return median(tempos)
}

// tempo returns the quarter notes a minute over a stretch.
func tempo(timing score.Timing, at, length score.Ticks) float64 {
	return 60 * float64(length) / float64(score.Quarter) / max(timing.Seconds(at+length)-timing.Seconds(at), 1e-6)
}

// sectionEnd returns the first bar after from that has a new tempo, or the number of bars.
func (l lasting) sectionEnd(tempos []float64, from int) int {
	const memory = 16 // bars that define the old tempo
	differs := func(a, b float64) bool { return max(a/b, b/a) > l.ratio }
	for i := from + max(l.bars-1, 1); i+l.bars <= len(tempos); i++ {
		old := median(slices.Clone(tempos[from:min(i, from+memory)]))
		if !differs(tempos[i], old) {
			continue
		}
		next := tempos[i : i+l.bars]
		usual := median(slices.Clone(next))
		if !slices.ContainsFunc(next, func(t float64) bool { return differs(t, usual) || !differs(t, old) }) {
			return i
		}
	}
	return len(tempos)
}

// restless reports whether a tempo map changes in most bars, as a player's does.
func restless(timing score.Timing, m score.Metre) bool {
	bars := (timing[len(timing)-1].At - timing[0].At) / m.BarLength()
	return score.Ticks(len(timing)) > bars+2
}

// markSlowing writes "rit." where the beats of so many bars grow steadily longer
// until they are far below their tempo, and "a tempo" where that tempo returns.
func markSlowing(bars []score.Bar, count int, timing score.Timing, usual float64, rubato bool) {
	fewestBeats, depth := 3, 0.88 // the share of the tempo that the last beat must be under
	if rubato {
		fewestBeats, depth = 5, 0.65 // a player eases every phrase, unasked
	}
	var starts []score.Ticks
	var tempos []float64
	for _, bar := range bars[:count] {
		for at := bar.Start; at < bar.Start+bar.Length; at += bar.Metre.Beat() {
			starts, tempos = append(starts, at), append(tempos, tempo(timing, at, bar.Metre.Beat()))
		}
	}
	for i := 1; i < len(tempos); i++ {
		end := slowingEnd(tempos, i)
		if end-i < fewestBeats || tempos[end-2] > math.Sqrt(depth)*usual || tempos[end-1] > depth*usual {
			continue
		}
		addWords(bars, starts[i], "rit.")
		for end < len(tempos) && tempos[end] < math.Sqrt(depth)*usual {
			end++
		}
		if end < len(tempos) && piece.BarAt(bars, starts[end]) < len(bars)-1 {
			addWords(bars, starts[end], "a tempo")
		}
		i = end
	}
}

// slowingEnd returns the end of the run of beats, from one on, over which the
// tempo keeps falling. A straightened timing falls in steps, so it may rest on a few.
func slowingEnd(tempos []float64, from int) int {
	const rounding, longestStep = 1.005, 3 // a ratio; beats
	end := from
	for i := from; i < len(tempos) && i-end < longestStep && tempos[i] < rounding*tempos[i-1]; i++ {
		if rounding*tempos[i] < tempos[i-1] {
			end = i + 1
		} else if i == from {
			break
		}
	}
	return end
}

func addWords(bars []score.Bar, at score.Ticks, text string) {
	bar := &bars[piece.BarAt(bars, at)]
	bar.Marks = append(bar.Marks, score.Mark{At: at - bar.Start, Kind: score.Words, Text: text})
}
