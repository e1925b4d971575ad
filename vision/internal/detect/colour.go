package detect

import (
	"math"
	"math/cmplx"
)

// otherColour is the difference in a channel that tells a note from the one it lies on.
const otherColour = 40

func brightness(rgb [3]uint8) uint8 {
	return uint8((2*uint(rgb[0]) + 5*uint(rgb[1]) + uint(rgb[2])) / 8)
}

// chroma returns a colour's place on the colour wheel: its angle is the hue.
func chroma(rgb [3]uint8) complex128 {
	red, green, blue := float64(rgb[0]), float64(rgb[1]), float64(rgb[2])
	return complex(red-(green+blue)/2, (green-blue)*math.Sqrt(3)/2)
}

// hueDistance is 0 for one hue and 1 for opposite ones. It is less for colours
// that are nearly grey, so a highlight or a shadow changes no hue.
func hueDistance(a, b [3]uint8) float32 {
	first, second := chroma(a), chroma(b)
	size := func(c complex128) float64 { return math.Sqrt(real(c)*real(c) + imag(c)*imag(c)) }
	cosine := real(first*cmplx.Conj(second)) / max(size(first)*size(second), 1)
	return float32(math.Sqrt(max(1-cosine, 0)/2) * min(size(first)/otherColour, size(second)/otherColour, 1))
}

// otherHue reports whether two colours are as unlike as vivid ones 25 degrees apart.
func otherHue(a, b [3]uint8) bool { return hueDistance(a, b) > 0.22 }
