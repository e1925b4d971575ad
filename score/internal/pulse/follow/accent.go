package follow

import (
	"math"

	"vid2score/score/internal/pulse/onset"
)

// Weights turns an onset's cues into the log odds that it lies on a level of
// the metre and not between its points.
type Weights struct{ Short, Long Level }

// Level holds the weights at one end of onset.Longness.
type Level struct {
	Cues    onset.Cues
	Harmony float64 // for the change of harmony over the level's own length
}

// accents holds how much likelier each onset's cues are at each strength of
// step than they are anywhere, as logarithms.
type accents struct {
	odds      [][]float64 // by strength, then onset
	off       []float64   // between steps
	strengths []int       // by step of the bar: 0 for the weakest
	silent    []float64   // by step of the bar: the log odds that nothing is struck
}

func (a *accents) on(onset, phase int) float64 { return a.odds[a.strengths[phase]][onset] }

// Shares of weakest steps and of downbeats on which no note starts.
const silentStep, silentBar = 0.2, 0.025

func weigh(onsets []onset.Onset, plan Plan) accents {
	times, steps := onset.Times(onsets), plan.Steps()
	harmony := onset.NewHarmonies(onsets, times)
	a := accents{strengths: make([]int, steps), silent: make([]float64, steps)}

	// Row 0 is for onsets between steps; each further row adds a level.
	rows := [][]float64{make([]float64, len(onsets))}
	for level, period := 0, 1; level <= len(plan.Splits); level++ {
		if level > 0 {
			period *= plan.Splits[len(plan.Splits)-level]
		}
		seconds := plan.Seconds * float64(period)
		long, row := onset.Longness(seconds), make([]float64, len(onsets))
		for i := range onsets {
			change := harmony.Change(times[i], seconds)
			odds := func(w *Level) float64 { return onsets[i].Cues.Dot(&w.Cues) + w.Harmony*change }
			row[i] = rows[level][i] + (1-long)*odds(&weights.Short) + long*odds(&weights.Long)
		}
		rows = append(rows, row)
		for phase := 0; phase < steps; phase += period {
			a.strengths[phase] = level
		}
	}

	onSteps := min(max((times[len(times)-1]-times[0])/plan.Seconds/float64(len(times)), 0.1), 0.8)
	shares := make([]float64, len(rows))
	shares[0] = 1 - onSteps
	for phase, strength := range a.strengths {
		shares[strength+1] += onSteps / float64(steps)
		weight := onset.Longness(plan.Seconds) * float64(strength+1) / float64(len(plan.Splits)+1)
		if len(plan.Splits) > 0 {
			weight = float64(strength) / float64(len(plan.Splits))
		}
		a.silent[phase] = (1-weight)*math.Log(silentStep) + weight*math.Log(silentBar)
	}
	normalise(rows, shares)
	a.off, a.odds = rows[0], rows[1:]
	return a
}

// normalise turns scores into log likelihood ratios, given the share of onsets
// that each row should claim. Paths under different plans can then be compared.
func normalise(rows [][]float64, shares []float64) {
	const rounds = 4 // of scaling rows and columns in turn, which converges fast
	totals := make([]float64, len(rows[0]))
	for _, row := range rows {
		for i := range row {
			row[i] = math.Exp(min(max(row[i], -50), 50))
		}
	}
	for range rounds {
		clear(totals)
		for k, row := range rows {
			var sum float64
			for _, x := range row {
				sum += x
			}
			for i := range row {
				row[i] *= float64(len(row)) / sum
				totals[i] += shares[k] * row[i]
			}
		}
		for _, row := range rows {
			for i := range row {
				row[i] /= totals[i]
			}
		}
	}
	for _, row := range rows {
		for i := range row {
			row[i] = math.Log(row[i])
		}
	}
}
