// Package basicpitch runs Spotify's basic-pitch model, from the weights of its
// npm package: a constant-Q transform, stacked at eight harmonics, and six
// convolutions.
package basicpitch

import (
	"slices"

	"vid2score/internal/sound/neural"
)

// The model's dimensions.
const (
	Rate          = 22050 // samples a second
	Hop           = 256   // samples a frame; frame i is centred on sample i*Hop
	WindowSamples = 2*Rate - Hop
	Frames        = 172 // in a window
	EdgeFrames    = 15  // at each end of a window, not to be trusted
	Keys          = 88
	LowestPitch   = 21 // MIDI number of key 0
	BinsPerKey    = 3
	Bins          = 309 // of the spectrum; bin BinsPerKey*k is key k's fundamental
)

// harmonicShifts are in bins, for half the fundamental and harmonics 1 to 7.
var harmonicShifts = [...]int{-36, 0, 36, 57, 72, 84, 93, 101}

// Model holds the weights and one window's results, so it serves one goroutine.
type Model struct {
	spectrum      *cqt
	scale, offset float32
	// Each head has a hidden layer and an output.
	contour, note, onset [2]*conv
}

// New loads the embedded weights, or returns ErrMissing.
func New() (*Model, error) {
	weights, err := readTensors()
	if err != nil {
		return nil, err
	}
	layer := func(shape convShape, bins int, kernel, biases string) *conv {
		return newConv(shape, bins, weights.get(kernel, shape.frames*shape.bins*shape.in*shape.out), weights.get(biases, shape.out))
	}
	plain := func(shape convShape, bins int, name string) *conv {
		return layer(shape, bins, name+"/Conv2D/ReadVariableOp", name+"/BiasAdd/ReadVariableOp")
	}
	normalised := func(shape convShape, bins int, name string) *conv {
		return layer(shape, bins, name+"/Conv2D_weights", name+"/Conv2D_bn_offset")
	}
	const fine = Keys * BinsPerKey
	model := &Model{
		spectrum: newCQT(weights),
		scale:    weights.get("batch_normalization/FusedBatchNormV3/Scaled", 1)[0],
		offset:   weights.get("batch_normalization/FusedBatchNormV3/Offset", 1)[0],
		contour:  [2]*conv{normalised(convShape{3, 39, 8, 8, 1}, fine, "conv2d_1"), plain(convShape{5, 5, 8, 1, 1}, fine, "contours-reduced")},
		note:     [2]*conv{plain(convShape{7, 7, 1, 32, 3}, fine, "conv2d_2"), plain(convShape{7, 3, 32, 1, 1}, Keys, "conv2d_3")},
		onset:    [2]*conv{normalised(convShape{5, 5, 8, 32, 3}, fine, "conv2d_4"), plain(convShape{3, 3, 33, 1, 1}, Keys, "conv2d_5")},
	}
	return model, weights.err
}

// Run hears one window of WindowSamples.
func (m *Model) Run(window []float32) {
	m.spectrum.run(window)
	m.stackHarmonics()
	m.contour[0].run(neural.Rectify)
	m.contour[0].feed(m.contour[1])
	m.contour[1].run(sigmoids)
	m.contour[1].feed(m.note[0])
	m.note[0].run(neural.Rectify)
	m.note[0].feed(m.note[1])
	m.note[1].run(sigmoids)
	m.onset[0].run(neural.Rectify)
	for frame := range Frames {
		joined, hidden := neural.Dense(m.onset[1].inputAt(frame), m.onset[1].in), neural.Dense(m.onset[0].outputAt(frame), m.onset[0].out)
		for key, sounding := range m.Notes(frame) {
			joined.Row(key)[0] = sounding
			copy(joined.Row(key)[1:], hidden.Row(key))
		}
	}
	m.onset[1].run(sigmoids)
}

// stackHarmonics scales the spectrum to the window's own range, so the model knows nothing of loudness.
func (m *Model) stackHarmonics() {
	least, scale := slices.Min(m.spectrum.decibels.Data), float32(0)
	if span := slices.Max(m.spectrum.decibels.Data) - least; span > 0 {
		scale = m.scale / span
	}
	for frame := range Frames {
		stack, spectrum := m.contour[0].inputAt(frame), m.Spectrum(frame)
		for channel, shift := range harmonicShifts {
			for bin := max(-shift, 0); bin < min(Keys*BinsPerKey, Bins-shift); bin++ {
				stack[bin*len(harmonicShifts)+channel] = (spectrum[bin+shift]-least)*scale + m.offset
			}
		}
		copy(m.onset[0].inputAt(frame), stack)
	}
}

func sigmoids(values []float32) {
	for i, x := range values {
		values[i] = neural.Sigmoid(x)
	}
}

// Spectrum is a frame of the last window, in decibels.
func (m *Model) Spectrum(frame int) []float32 { return m.spectrum.decibels.Row(frame) }

// Notes says, from 0 to 1 for each key, whether it sounds in a frame of the last window.
func (m *Model) Notes(frame int) []float32 { return m.note[1].outputAt(frame) }

// Onsets says likewise whether it starts.
func (m *Model) Onsets(frame int) []float32 { return m.onset[1].outputAt(frame) }
