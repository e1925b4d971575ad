package studio

import (
	"math"
	"math/rand/v2"
)

// scaleDesign is what a piano's maker chose, in its middle register.
type scaleDesign struct {
	stiffness  float64 // the inharmonicity coefficient
	strikeAt   float64 // share of the string's length
	rolloff    float64 // partials fall as their number to this power
	brightness float64 // hertz above which the hammer excites little
	board      float64 // hertz below which the sound board radiates little
	sustain    float64 // seconds in which the aftersound falls by 1/e
	unison     float64 // cents between one key's strings
	ragged     float64 // decibels, from partial to partial
}

// Modelled returns a piano of stiff, slightly mistuned strings. It needs no
// sound font, and each draw is another instrument.
func Modelled(r *rand.Rand) *Piano {
	design := scaleDesign{
		stiffness: logBetween(r, 2e-4, 6e-4), strikeAt: between(r, 0.1, 0.14), rolloff: between(r, 0.3, 1.2),
		brightness: logBetween(r, 900, 4000), board: logBetween(r, 70, 250), sustain: logBetween(r, 1.2, 3.5),
		unison: logBetween(r, 0.4, 4), ragged: between(r, 2.5, 7),
	}
	return newPiano(r, 1, func(pitch, _ int, cents float64) []float32 {
		return design.strike(r, float64(pitch)+cents/100)
	})
}

func (d scaleDesign) strike(r *rand.Rand, pitch float64) []float32 {
	tone := make([]float32, longestTone)
	stiffness := d.stiffness * math.Exp2((max(pitch, 45)-60)/8.5)
	for n := 1.0; n <= 48; n++ {
		hertz := n * frequency(pitch) * math.Sqrt((1+stiffness*n*n)/(1+stiffness))
		if hertz > 0.45*Rate {
			break
		}
		level := (0.1 + math.Abs(math.Sin(math.Pi*n*d.strikeAt))) * math.Pow(n, -d.rolloff) * gain(d.ragged*r.NormFloat64())
		high, low := hertz/d.brightness, d.board/hertz
		level /= (1 + high*high) * (1 + low*low)
		lasting := d.sustain * math.Exp2((60-pitch)/20) / (1 + math.Pow(hertz/2500, 1.5)) * logBetween(r, 0.6, 1.5)
		// The prompt sound dies quickly and leaves the aftersound, with which it beats.
		phase := 2 * math.Pi * r.Float64()
		ring(tone, hertz, phase, level, lasting*between(r, 0.12, 0.35))
		ring(tone, hertz*math.Exp2(d.unison*r.NormFloat64()/1200), phase+r.NormFloat64(), level*between(r, 0.15, 0.5), lasting)
	}
	attack := tone[:int(Rate*between(r, 0.002, 0.006)*math.Exp2((60-pitch)/24))]
	for i := range attack {
		attack[i] *= float32(i) / float32(len(attack))
	}
	return tone
}

// ring adds a sine wave that falls by 1/e in the given seconds.
func ring(out []float32, hertz, phase, level, seconds float64) {
	step, fall := 2*math.Pi*hertz/Rate, math.Exp(-1/(seconds*Rate))
	feedback, loss := 2*fall*math.Cos(step), fall*fall
	now, before := level*math.Sin(phase), level*math.Sin(phase-step)/fall
	audible := int(seconds * Rate * math.Log(max(level/1e-4, 1)))
	for i := range out[:min(audible, len(out))] {
		out[i] += float32(now)
		now, before = feedback*now-loss*before, now
	}
}
