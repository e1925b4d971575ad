package basicpitch

import (
	"math"

	"vid2score/internal/sound/neural"
)

const (
	octaveBins = 12 * BinsPerKey
	taps       = 256 // of every kernel, and of the filter between octaves
)

// cqt is a constant-Q transform that applies the top octave's kernels to ever
// more decimated sound.
type cqt struct {
	kernels  neural.Matrix // the real parts, then the imaginary
	lowPass  neural.Matrix
	scale    []float32
	padded   []float32
	halved   []float32
	parts    neural.Matrix
	decibels neural.Matrix
}

func newCQT(weights *tensors) *cqt {
	c := &cqt{
		kernels:  neural.Dense(make([]float32, taps*2*octaveBins), 2*octaveBins),
		lowPass:  spread(neural.Dense(weights.get("cq_t2010v2_1/conv1d_2/ExpandDims_1", taps), 1), productWidth, 2),
		scale:    weights.get("cq_t2010v2_1/Sqrt", Bins),
		padded:   make([]float32, WindowSamples+2*taps),
		halved:   make([]float32, WindowSamples/2+productWidth),
		parts:    neural.Dense(make([]float32, Frames*2*octaveBins), 2*octaveBins),
		decibels: neural.Dense(make([]float32, Frames*Bins), Bins),
	}
	for part, name := range []string{"conv1d", "conv1d_1"} {
		kernels := neural.Dense(weights.get("cq_t2010v2_1/"+name+"/ExpandDims_1", taps*octaveBins), octaveBins)
		for tap := range taps {
			copy(c.kernels.Row(tap)[part*octaveBins:], kernels.Row(tap))
		}
	}
	return c
}

func (c *cqt) run(sound []float32) {
	for lowest, hop := Bins-octaveBins, Hop; hop > 0; lowest, hop = lowest-octaveBins, hop/2 {
		c.octave(sound, lowest, hop)
		sound = c.halve(sound)
	}
}

func (c *cqt) octave(sound []float32, lowest, hop int) {
	const pad = taps / 2
	copy(c.padded[pad:], sound)
	for i := range pad {
		c.padded[pad-1-i], c.padded[pad+len(sound)+i] = sound[1+i], sound[len(sound)-2-i]
	}
	clear(c.parts.Data)
	neural.AddProduct(c.parts, neural.Matrix{Data: c.padded, Rows: Frames, Cols: taps, RowStep: hop, ColStep: 1}, c.kernels)
	for frame := range Frames {
		parts, out := c.parts.Row(frame), c.decibels.Row(frame)
		for i := max(-lowest, 0); i < octaveBins; i++ {
			re, im := float64(parts[i]*c.scale[lowest+i]), float64(parts[octaveBins+i]*c.scale[lowest+i])
			out[lowest+i] = float32(10 * math.Log10(re*re+im*im+1e-10))
		}
	}
}

func (c *cqt) halve(sound []float32) []float32 {
	clear(c.padded)
	copy(c.padded[taps/2-1:], sound)
	length := len(sound) / 2
	rows := (length + productWidth - 1) / productWidth
	clear(c.halved)
	neural.AddProduct(neural.Dense(c.halved[:rows*productWidth], productWidth),
		neural.Matrix{Data: c.padded, Rows: rows, Cols: c.lowPass.Rows, RowStep: 2 * productWidth, ColStep: 1}, c.lowPass)
	return c.halved[:length]
}
