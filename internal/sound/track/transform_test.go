package track

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"
)

func noise() []float32 {
	samples, r := make([]float32, windowSamples), rand.New(rand.NewPCG(1, 2))
	for i := range samples {
		samples[i] = float32(r.NormFloat64())
	}
	return samples
}

func TestTransformAgreesWithGonums(t *testing.T) {
	samples, scaled := noise(), make([]float64, windowSamples)
	for i, sample := range samples {
		scaled[i] = 4 * float64(sample) / windowSamples
	}
	want := fourier.NewFFT(windowSamples).Coefficients(nil, window.Hann(scaled))
	for bin, got := range newTransform().power(samples) {
		if want := cmplx.Abs(want[bin]); math.Abs(math.Sqrt(float64(got))-want) > 1e-6 {
			t.Fatalf("bin %d has power %g, want %g", bin, got, want*want)
		}
	}
}

func BenchmarkTransform(b *testing.B) {
	samples, transform := noise(), newTransform()
	for b.Loop() {
		transform.power(samples)
	}
}
