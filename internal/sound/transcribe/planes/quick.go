package planes

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"

	"vid2score/internal/sound/transcribe/basicpitch"
)

const quickSamples = 2048

// bandEdges are bins: 110, 440, 1250, 2500 and 5000 Hz lie between the bands.
var bandEdges = [Bands + 1]int{0, 72, 144, 198, 234, 270, basicpitch.Bins}

type quickSpectrum struct {
	fft           *fourier.FFT
	taper, sound  []float64
	coefficients  []complex128
	power, centre []float64 // centre: where each of a frame's bins lies among the transform's
}

func newQuickSpectrum() *quickSpectrum {
	q := &quickSpectrum{
		fft: fourier.NewFFT(quickSamples), taper: window.Hann(slices.Repeat([]float64{4.0 / quickSamples}, quickSamples)),
		sound: make([]float64, quickSamples), power: make([]float64, quickSamples/2+1),
	}
	const lowestHertz = 27.5
	for bin := range basicpitch.Bins {
		q.centre = append(q.centre, lowestHertz*math.Exp2(float64(bin)/12/basicpitch.BinsPerKey)*quickSamples/basicpitch.Rate)
	}
	return q
}

func (q *quickSpectrum) fill(frame *Frame, sound []float32) {
	for i, weight := range q.taper {
		q.sound[i] = weight * float64(sound[i])
	}
	q.coefficients = q.fft.Coefficients(q.coefficients, q.sound)
	for i, c := range q.coefficients {
		q.power[i] = real(c)*real(c) + imag(c)*imag(c)
	}
	const halfBin = 1.0097 // a sixth of a semitone
	for bin, centre := range q.centre {
		below := int(centre)
		power := q.power[below] + (centre-float64(below))*(q.power[below+1]-q.power[below])
		for _, within := range q.power[int(centre/halfBin)+1 : int(centre*halfBin)+1] {
			power = max(power, within)
		}
		frame.Quick[bin] = level(float32(10 / math.Ln10 * math.Log(power+1e-12)))
	}
	for band := range frame.Bands {
		levels, sum := frame.Quick[bandEdges[band]:bandEdges[band+1]], 0
		for _, x := range levels {
			sum += int(x)
		}
		frame.Bands[band] = uint8(sum / len(levels))
	}
	frame.Peak = slices.Max(frame.Quick[:])
}
