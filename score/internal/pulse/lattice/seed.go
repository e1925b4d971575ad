package lattice

import (
	"math"
	"math/cmplx"
)

const (
	// A seed is a few bars: enough to fix a rate, and likely to hold one tempo.
	longSeed, shortSeed = 48, 14 // onsets
	seedSeconds         = 20.0
	// slowest and fastest bound the lattice, in units a second. Slower music
	// fits a multiple of its rate; fastest is sixteenths at 300 a minute.
	slowest, fastest = 1.5, 20.0
	// blur, in seconds, favours the slowest of the rates that fit alike, by
	// treating even exact onsets as this uncertain.
	blur = 0.005
	// firstJitter, in seconds, admits a good player's onsets to the first fit.
	firstJitter = 0.015
)

// seed returns the lattice at the highest peak in the spectrum of the onsets
// that start at from.
func seed(times []float64, from, size int) Lattice {
	to := from + 1
	for to < min(from+size, len(times)) && times[to]-times[from] < seedSeconds {
		to++
	}
	// The step keeps the ends of the seed within a sixteenth of a turn of the true rate.
	step := 1 / (4 * max(times[to-1]-times[from], 1))
	spectrum := make([]complex128, int((fastest-slowest)/step))
	for _, t := range times[from:to] {
		angle := 2 * math.Pi * (t - times[from])
		phasor, turn := cmplx.Rect(1, angle*slowest), cmplx.Rect(1, angle*step)
		for k := range spectrum {
			spectrum[k] += phasor
			phasor *= turn
		}
	}
	l, best := Lattice{From: from, To: to}, -1.0
	for k, sum := range spectrum {
		rate := slowest + float64(k)*step
		spread := 2 * math.Pi * rate * blur
		if height := cmplx.Abs(sum) * math.Exp(-spread*spread/2); height > best {
			best, l.Unit = height, 1/rate
			l.Origin = times[from] + cmplx.Phase(sum)/(2*math.Pi*rate)
		}
	}
	l.Jitter = min(firstJitter, mostJitter*l.Unit)
	return l
}
