package beat

import (
	"math"

	"vid2score/score/internal/network"
	"vid2score/score/internal/pulse/onset"
)

// The accent network answers one question for spans of accentLengths lengths,
// half an octave apart from shortestAccent seconds, in two parts and in three:
// if such spans are a level of the metre and this onset starts one of their
// parts, does it start the span?
const (
	accentLengths  = 10
	shortestAccent = 0.16
	// Lingering is one more output: how a player bends the wait for the onset. It is the
	// logarithm of that wait over its length in the tempo round it, in LingeringUnits.
	Lingering     = 2 * accentLengths
	LingeringUnit = 0.1
	// AccentOutputs is the number of answers.
	AccentOutputs = Lingering + 1
)

// AccentOutput returns the output for spans of so many seconds, in 2 or 3 parts.
func AccentOutput(seconds float64, parts int) int {
	length := min(max(int(math.Round(2*math.Log2(seconds/shortestAccent))), 0), accentLengths-1)
	return (parts-2)*accentLengths + length
}

// AccentFeatures returns the accent network's input, a row for each onset.
func AccentFeatures(onsets []onset.Onset) network.Matrix {
	const usualWait = 0.25 // seconds
	times := onset.Times(onsets)
	harmony := onset.NewHarmonies(onsets, times)
	wait := func(i int) float64 { // from onset i to the next
		if i < 0 || i+1 >= len(times) {
			return 2
		}
		return min(math.Log((times[i+1]-times[i])/usualWait), 2)
	}
	var features network.Matrix
	var row []float64
	for i := range onsets {
		o := &onsets[i]
		row = append(append(row[:0], o.Cues[:]...), wait(i-1), wait(i), math.Tanh(3*(wait(i)-wait(i-1))))
		row = append(o.AppendOuterNotes(o.AppendDegrees(row)), math.Tanh(12*(wait(i)-wait(i-1))))
		for staff := range 2 {
			part := o.Part(staff)
			plays := onset.OneIf(part.Notes > 0)
			row = append(row, plays, onset.OneIf(part.Notes > 1), plays*(part.Held-math.Log(usualWait)))
		}
		for _, seconds := range [...]float64{0.25, 0.9} {
			row = append(row, harmony.Change(o.Time, seconds))
		}
		for _, lag := range [...]int{2, 3, 4, 6, 8, 12, 16} {
			like := o.Like(&onsets[max(i-lag, 0)])
			row = append(row, like.Shape, like.Pitch, math.Tanh(2*(wait(i)-wait(i-lag))))
		}
		features.Append(row, len(onsets))
	}
	return features
}

// MostGrouped bounds the product of a Feel's Groups.
const MostGrouped = 6

// accentOdds returns the log odds that an onset's accent gives to each slot of a group of beats.
func (m Music) accentOdds(i int, feel Feel) (odds [MostGrouped * Slots]float64) {
	weight := m.model.Costs.Accent
	if feel.Exact {
		weight = m.model.Costs.ExactAccent
	}
	starts := func(seconds float64, parts int) (yes, no float64) {
		z, chance := float64(m.accents.Row(i)[AccentOutput(seconds, parts)]), 1/float64(parts)
		yes = network.LogSigmoid(z)
		return weight * (yes - math.Log(chance)), weight * (yes - z - math.Log(1-chance))
	}
	onPulse, offPulse := starts(feel.Seconds/float64(feel.Parts), 2)
	onBeat, offBeat := starts(feel.Seconds, feel.Parts)
	for slot := range Slots {
		odds[slot] = offPulse
		if slot%(Slots/feel.Parts) == 0 {
			odds[slot] = onPulse + offBeat
		}
	}
	odds[0] = onPulse + onBeat
	beats := 1
	for _, parts := range feel.Groups {
		if parts == 0 {
			break
		}
		onGroup, offGroup := starts(feel.Seconds*float64(beats*parts), parts)
		for part := 1; part < parts; part++ {
			copy(odds[part*beats*Slots:], odds[:beats*Slots])
			odds[part*beats*Slots] += offGroup
		}
		odds[0], beats = odds[0]+onGroup, beats*parts
	}
	return odds
}
