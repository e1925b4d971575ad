package track

import (
	"math"
	"math/cmplx"
)

// tuner takes the circular mean of how far spectral peaks lie from a semitone.
type tuner struct{ sum complex128 }

func (t *tuner) add(frame int, power []float32) {
	const (
		stride = 2 * Reach // frames, so that windows do not overlap
		// Lower peaks are too coarse, and higher ones are stretched on a piano.
		lowestBin, highestBin = 200 * windowSamples / Rate, 1500 * windowSamples / Rate
		standsOut             = 10 // times the power just outside a sine's main lobe
		tiny                  = 1e-12
	)
	if frame%stride != 0 {
		return
	}
	for bin := lowestBin; bin < highestBin; bin++ {
		p := power[bin]
		if p <= power[bin-1] || p < power[bin+1] || p < standsOut*max(power[bin-3], power[bin+3])+tiny {
			continue
		}
		// The peak of a parabola through the logarithms.
		left, right := math.Log(float64(p/(power[bin-1]+tiny/2))), math.Log(float64(p/(power[bin+1]+tiny/2)))
		if left+right <= 0 {
			continue
		}
		hertz := (float64(bin) + (left-right)/(left+right)/2) * BinHertz
		t.sum += cmplx.Rect(math.Pow(float64(p), 0.25), 2*math.Pi*12*math.Log2(hertz/440))
	}
}

func (t *tuner) cents() float64 { return 100 * cmplx.Phase(t.sum) / (2 * math.Pi) }
