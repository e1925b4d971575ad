package metre

import (
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/network"
	"vid2score/score/internal/pulse/onset"
)

// Evidence is what the network heard at each pulse.
type Evidence struct {
	heard  network.Matrix // the classes as log probabilities
	yes    network.Matrix // for each output after the classes, the log probability of yes
	values [len(Values)][]float32
	silent []int // how many pulses in a row, ending at each, have no onset
}

// unheardOf is the log probability of a note value that the network has no class for.
const unheardOf = -8

// farRest is the number of silent pulses after which nothing can be told of the metre.
const farRest = 12

// Hear runs the network on one pulse or more.
func Hear(net network.Network, m Music) *Evidence {
	e := &Evidence{heard: net.Run(m.Features())}
	e.yes, e.silent = network.NewMatrix(e.Pulses(), Outputs-Classes), slices.Repeat([]int{1}, e.Pulses())
	for _, place := range m.Places {
		e.silent[min(max(PulseAt(place), 0), e.Pulses()-1)] = 0
	}
	for k := range e.Pulses() {
		row := e.heard.Row(k)
		network.LogSoftmax(row[:Classes])
		for v := range Values {
			e.values[v] = append(e.values[v], network.LogSum(row[v*len(Known):][:len(Known)]))
		}
		for output, odds := range row[Classes:Outputs] {
			e.yes.Row(k)[output] = float32(network.LogSigmoid(float64(odds)))
		}
		if k > 0 && e.silent[k] > 0 {
			e.silent[k] += e.silent[k-1]
		}
	}
	return e
}

// Pulses returns their number.
func (e *Evidence) Pulses() int { return e.heard.Rows() }

// says returns the log probability of yes from an output after the classes.
func (e *Evidence) says(k, output int) float64 { return float64(e.yes.Row(k)[output-Classes]) }

// mean averages a figure over the pulses that are not deep in a rest.
func (e *Evidence) mean(figure func(k int) float32) float64 {
	var sum, count float64
	for k := range e.Pulses() {
		heard := onset.OneIf(e.silent[k] < farRest)
		sum, count = sum+heard*float64(figure(k)), count+heard
	}
	return sum / count
}

// ValueOdds returns the mean log probability that the pulse has a note value.
func (e *Evidence) ValueOdds(value score.Ticks) float64 {
	v := slices.Index(Values[:], value)
	if v < 0 {
		return unheardOf
	}
	return e.mean(func(k int) float32 { return e.values[v][k] })
}

// Odds returns the mean log probability of a metre in pulses of a value.
func (e *Evidence) Odds(m score.Metre, value score.Ticks) float64 {
	class, ok := Class(m, value)
	if !ok {
		return math.Inf(-1)
	}
	return e.mean(func(k int) float32 { return e.heard.Row(k)[class] })
}

// LikelyMetres returns those that are heard somewhere in pulses of a value. The
// rest could not win, and would only slow the search.
func (e *Evidence) LikelyMetres(value score.Ticks) (metres []score.Metre) {
	const faint, pulses = -3, 8 // a log probability, and how many pulses must reach it
	for _, m := range Known {
		class, known := Class(m, value)
		heard := 0
		for k := 0; known && k < e.Pulses(); k++ {
			if e.heard.Row(k)[class]-e.values[class/len(Known)][k] > faint {
				heard++
			}
		}
		if m == Known[0] || !known || heard >= min(pulses, e.Pulses()) {
			metres = append(metres, m)
		}
	}
	return metres
}
