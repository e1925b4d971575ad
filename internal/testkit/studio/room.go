package studio

import (
	"io"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

// Room is a place and the microphone in it.
type Room struct {
	Reverb          float64 // seconds in which the tail falls by 60 dB
	Wet             float64 // decibels of reflected sound over direct
	Colour          float64 // decibels by which the response wanders
	LowCut, HighCut float64 // hertz
	Hiss            float64 // decibels of noise over the sound's level
}

// AnyRoom draws from a studio's close microphone to a telephone in a hall.
func AnyRoom(r *rand.Rand) Room {
	return Room{
		Reverb: logBetween(r, 0.3, 2.6), Wet: pick(r, between(r, -30, -6), between(r, -8, 4), between(r, 0, 12)),
		Colour: between(r, 0, 5), LowCut: pick(r, 25, 50, logBetween(r, 50, 300)),
		HighCut: pick(r, Rate, 7600, logBetween(r, 3500, Rate/2)), Hiss: pick(r, -90, between(r, -60, -35), between(r, -45, -20)),
	}
}

// Record returns the sound as the room's microphone hears it, at the same
// length and with a peak of 0.7.
func (room Room) Record(r *rand.Rand, sound []float32) []float32 {
	response := room.response(r)
	fft := fourier.NewFFT(1 << bits.Len(uint(len(sound)+len(response))))
	padded := make([]float64, fft.Len())
	copy(padded, response)
	filter := fft.Coefficients(nil, padded)
	clear(padded)
	for i, x := range sound {
		padded[i] = float64(x)
	}
	spectrum := fft.Coefficients(nil, padded)
	var octaves [16]float64
	for i := range octaves {
		octaves[i] = gain(room.Colour * r.NormFloat64())
	}
	for i := range spectrum {
		hertz := fft.Freq(i)*Rate + 1
		octave, part := math.Modf(math.Log2(hertz))
		colour := octaves[int(octave)]*(1-part) + octaves[int(octave)+1]*part
		low, high := room.LowCut/hertz, min(hertz/room.HighCut, 10)
		spectrum[i] *= filter[i] * complex(colour/((1+low*low)*(1+math.Pow(high, 32))), 0)
	}
	heard := make([]float32, len(sound))
	for i, x := range fft.Sequence(padded, spectrum)[:len(sound)] {
		heard[i] = float32(x)
	}
	Mix(heard, Noise(r, len(heard)), room.Hiss)
	scale(heard, 0.7/float64(max(slices.Max(heard), -slices.Min(heard), 1e-9)))
	return heard
}

// response is the direct sound, a few early reflections, and a tail that grows dull.
func (room Room) response(r *rand.Rand) []float64 {
	response := make([]float64, int((room.Reverb+0.1)*Rate))
	gap, smooth, energy := int(between(r, 0.003, 0.03)*Rate), 0.0, 0.0
	for i := range response[gap:] {
		age := float64(i) / Rate / room.Reverb
		smooth += (r.NormFloat64() - smooth) / (1 + 6*age)
		response[gap+i] = smooth * gain(-60*age)
	}
	for range 6 {
		response[int(between(r, 0.001, 0.06)*Rate)] += 8 * r.NormFloat64()
	}
	for _, x := range response {
		energy += x * x
	}
	response[0] = math.Sqrt(energy) / gain(room.Wet)
	return response
}

// Compress does what a telephone's recorder or a loud master does: it turns the
// level down at each peak and up again after, and rounds off what is left.
func Compress(r *rand.Rand, sound []float32) {
	threshold, drive := Level(sound)*logBetween(r, 0.3, 2)+1e-9, logBetween(r, 0.1, 0.8)
	attack, release := 1/(Rate*logBetween(r, 0.002, 0.02)), 1/(Rate*logBetween(r, 0.06, 0.6))
	envelope := 0.0
	for i, sample := range sound {
		x := float64(sample) / threshold
		if over := math.Abs(x) - envelope; over > 0 {
			envelope += attack * over
		} else {
			envelope += release * over
		}
		x *= drive / max(envelope, 1)
		sound[i] = float32(0.7 * x / math.Sqrt(1+x*x))
	}
}

// Noise draws from hiss to rumble.
func Noise(r *rand.Rand, samples int) []float32 {
	noise := make([]float32, samples)
	smoothing, hiss, smooth := logBetween(r, 0.01, 1), logBetween(r, 0.003, 0.1), 0.0
	for i := range noise {
		white := r.NormFloat64()
		smooth += smoothing * (white - smooth)
		noise[i] = float32(0.1 * (smooth + hiss*white))
	}
	return noise
}

// Mix adds another sound, at so many decibels over the first one's level.
func Mix(sound, other []float32, decibels float64) {
	level := float32(gain(decibels) * Level(sound) / (Level(other) + 1e-12))
	for i := range min(len(sound), len(other)) {
		sound[i] += level * other[i]
	}
}

// Level is the root mean square.
func Level(sound []float32) float64 {
	sum := 0.0
	for _, x := range sound {
		sum += float64(x) * float64(x)
	}
	return math.Sqrt(sum / float64(max(len(sound), 1)))
}

// Trim cuts a sound to a length, or pads it with silence.
func Trim(sound []float32, samples int) []float32 {
	return append(sound, make([]float32, max(samples-len(sound), 0))...)[:samples]
}

func scale(sound []float32, by float64) {
	for i := range sound {
		sound[i] *= float32(by)
	}
}

// Tape plays a sound back as a decoder would.
type Tape []float32

// Read takes the next samples off the tape.
func (t *Tape) Read(samples []float32) (int, error) {
	if len(*t) == 0 {
		return 0, io.EOF
	}
	n := copy(samples, *t)
	*t = (*t)[n:]
	return n, nil
}
