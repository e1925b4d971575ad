package track

import (
	"math"
	"math/cmplx"
)

// transform gives the power spectrum of a window. It is a Stockham FFT of the even
// and odd samples as one complex signal, of length 4*4*4*4*3. It takes a third
// of the time of gonum's, which was most of what a minute of sound costs.
type transform struct {
	taper         [windowSamples]float64
	roots, halves [Bins]complex128 // of unity: the Bins'th, and the first half of the windowSamples'th
	work          [2][Bins]complex128
	powers        [Bins]float32
}

func newTransform() *transform {
	t := &transform{}
	for i := range t.taper {
		// Hann's window, scaled so that a full-scale sine has power 1.
		t.taper[i] = (1 - math.Cos(2*math.Pi*float64(i)/(windowSamples-1))) / windowSamples
	}
	for i := range Bins {
		t.roots[i], t.halves[i] = cmplx.Rect(1, -2*math.Pi*float64(i)/Bins), cmplx.Rect(1, -math.Pi*float64(i)/Bins)
	}
	return t
}

// power returns that of each bin, for the window at the start of samples. The next call overwrites it.
func (t *transform) power(samples []float32) []float32 {
	window, from, to := (*[windowSamples]float32)(samples), &t.work[0], &t.work[1]
	for i := range from {
		from[i] = complex(t.taper[2*i]*float64(window[2*i]), t.taper[2*i+1]*float64(window[2*i+1]))
	}
	for stride := 1; stride < Bins/3; stride *= 4 {
		t.byFours(to, from, stride)
		from, to = to, from
	}
	byThrees(from)
	for bin, z := range from {
		mirrored := cmplx.Conj(from[(Bins-bin)%Bins])
		c := z + mirrored + t.halves[bin]*turned(z-mirrored)
		t.powers[bin] = float32(real(c)*real(c) + imag(c)*imag(c))
	}
	return t.powers[:]
}

// turned returns z times -i.
func turned(z complex128) complex128 { return complex(imag(z), -real(z)) }

func (t *transform) byFours(to, from *[Bins]complex128, stride int) {
	const quarter = Bins / 4
	for i := range quarter {
		a, b, c, d := from[i], from[i+quarter], from[i+2*quarter], from[i+3*quarter]
		even, odd, evenGap, oddGap := a+c, b+d, a-c, turned(b-d)
		group := i &^ (stride - 1)
		at := i + 3*group
		to[at] = even + odd
		to[at+stride] = t.roots[group] * (evenGap + oddGap)
		to[at+2*stride] = t.roots[2*group] * (even - odd)
		to[at+3*stride] = t.roots[3*group] * (evenGap - oddGap)
	}
}

func byThrees(z *[Bins]complex128) {
	const third = Bins / 3
	sine := math.Sqrt(3) / 2
	for i := range third {
		a, sum, gap := z[i], z[i+third]+z[i+2*third], turned(z[i+third]-z[i+2*third])
		middle, side := a-complex(real(sum)/2, imag(sum)/2), complex(sine*real(gap), sine*imag(gap))
		z[i], z[i+third], z[i+2*third] = a+sum, middle+side, middle-side
	}
}
