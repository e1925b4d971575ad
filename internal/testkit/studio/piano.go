// Package studio makes recordings whose notes are known: it composes, plays a
// piano, adds a band, and passes the sound through a room and a codec. Each
// step draws its settings from a random source, so that a model fitted on many
// recordings learns no one piano or room. All sound is mono at Rate.
package studio

import (
	"math"
	"math/rand/v2"
	"slices"

	"vid2score/score"
)

// Rate is in samples a second.
const Rate = 22050

const (
	longestTone   = 6 * Rate
	highestDamped = 88 // keys above have no dampers
	ringOut       = 1  // seconds kept after the last damper falls
)

// Random returns a source that depends on the seed alone.
func Random(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x5eed)) }

func between(r *rand.Rand, low, high float64) float64 { return low + (high-low)*r.Float64() }

// logBetween spreads its draws evenly over ratios.
func logBetween(r *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, r.Float64())
}

func chance(r *rand.Rand, p float64) bool { return r.Float64() < p }

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func gain(decibels float64) float64 { return math.Pow(10, decibels/20) }

func frequency(pitch float64) float64 { return 440 * math.Exp2((pitch-69)/12) }

// Piano is one instrument. It keeps the tones that it has played, so it is not
// safe for concurrent use.
type Piano struct {
	// Sympathy is the share of a blow that the bridge passes to strings that are
	// free to ring, as in a real piano and no sound font. It starts at 0.
	Sympathy float64

	random  *rand.Rand
	layers  int                                             // tones a key, from soft to loud
	strike  func(pitch, layer int, cents float64) []float32 // the undamped tone
	tones   map[[2]int][]float32
	stretch float64 // cents by which the outermost keys lie outward
	mistune float64 // cents, from key to key
	uneven  float64 // decibels, from key to key
	tilt    float64 // decibels an octave
	dynamic float64 // loudness goes as velocity to this power
	damping float64 // seconds in which a damped middle C falls by 1/e
	knock   float64 // the action's noise, against the tone
}

func newPiano(r *rand.Rand, layers int, strike func(pitch, layer int, cents float64) []float32) *Piano {
	return &Piano{
		random: r, layers: layers, strike: strike, tones: map[[2]int][]float32{},
		stretch: between(r, 0, 25), mistune: logBetween(r, 0.5, 6), uneven: between(r, 0, 2.5),
		tilt: between(r, -3, 1), dynamic: between(r, 1.3, 2.2),
		damping: logBetween(r, 0.025, 0.14), knock: logBetween(r, 0.02, 0.7),
	}
}

func (p *Piano) tone(pitch, velocity int) []float32 {
	key := [2]int{pitch, min(velocity*p.layers/120, p.layers-1)}
	if p.tones[key] == nil {
		cents := p.stretch*math.Pow(float64(pitch-64)/44, 3) + p.mistune*p.random.NormFloat64()
		tone := p.strike(pitch, key[1], cents)
		level := gain(p.uneven*p.random.NormFloat64() + p.tilt*float64(pitch-60)/12)
		scale(tone, 0.1*level/(Level(tone[:min(len(tone), Rate/5)])+1e-9))
		fade := tone[len(tone)*3/4:]
		for i := range fade {
			fade[i] *= 1 - float32(i)/float32(len(fade))
		}
		p.tones[key] = tone
	}
	return p.tones[key]
}

// Play sounds a performance, with its velocities and its pedal. A note with no
// velocity is played moderately loud.
func Play(piano *Piano, performance score.Performance) []float32 {
	last := 0.0
	for _, note := range performance.Notes {
		last = max(last, DampedAt(note, performance.Pedal))
	}
	sound := make([]float32, int((last+ringOut)*Rate))
	for _, note := range performance.Notes {
		if note.Velocity == 0 {
			note.Velocity = 80
		}
		damped := DampedAt(note, performance.Pedal)
		if note.Pitch > highestDamped {
			damped = math.Inf(1)
		}
		for _, other := range performance.Notes {
			if other.Pitch == note.Pitch && other.Start > note.Start {
				damped = min(damped, other.Start)
			}
		}
		piano.sound(sound[int(note.Start*Rate):], note, damped-note.Start)
		piano.resonate(sound, note, performance)
		piano.thud(sound[int(note.End*Rate):], 0.004*piano.knock)
	}
	for _, down := range performance.Pedal {
		piano.thud(sound[min(int(down.End*Rate), len(sound)):], 0.02*piano.knock)
	}
	return sound
}

// DampedAt returns when a note's damper falls: at its release, or with the pedal.
func DampedAt(note score.Note, pedal []score.Span) float64 {
	for _, down := range pedal {
		if down.Start <= note.End && note.End < down.End {
			return down.End
		}
	}
	return note.End
}

// resonate lets a note's blow stir some of the strings that were already ringing.
func (p *Piano) resonate(out []float32, blow score.Note, performance score.Performance) {
	const most, seconds = 3, 0.8
	if p.Sympathy == 0 {
		return
	}
	ringing := slices.DeleteFunc(slices.Clone(performance.Notes), func(n score.Note) bool {
		return n.Pitch == blow.Pitch || n.Start > blow.Start-0.08 || DampedAt(n, performance.Pedal) < blow.Start
	})
	for range min(len(ringing), most) {
		note := ringing[len(ringing)-1-p.random.IntN(min(len(ringing), 2*most))]
		level := p.Sympathy * math.Pow(float64(blow.Velocity)/100, p.dynamic) * logBetween(p.random, 0.2, 1)
		tone, into := p.tone(note.Pitch, note.Velocity), out[int(blow.Start*Rate):]
		length := min(len(tone), len(into), int(min(DampedAt(note, performance.Pedal)-blow.Start+p.damping, seconds)*Rate))
		for i := range length {
			into[i] += float32(level) * tone[i] * float32(length-i) / float32(length)
		}
	}
}

func (p *Piano) sound(out []float32, note score.Note, ringing float64) {
	force := float64(note.Velocity) / 100
	level := math.Pow(force, p.dynamic)
	// A soft blow is dull. Layers already hold some of that.
	corner := frequency(float64(note.Pitch)) + 3500*float64(p.layers)*force*force
	smoothing := 1 - math.Exp(-2*math.Pi*corner/Rate)
	fall := math.Exp(-1 / (Rate * p.damping * math.Exp2(float64(60-note.Pitch)/36)))
	p.thud(out, 0.1*level*p.knock)
	tone, smooth := p.tone(note.Pitch, note.Velocity), 0.0
	for i := 0; i < min(len(tone), len(out)) && level > 1e-4; i++ {
		smooth += smoothing * (float64(tone[i]) - smooth)
		out[i] += float32(level * smooth)
		if float64(i) > ringing*Rate {
			level *= fall
		}
	}
}

// thud adds the dull noise of a key, a hammer or the pedal.
func (p *Piano) thud(out []float32, level float64) {
	smoothing, fall := logBetween(p.random, 0.04, 0.25), math.Exp(-1/(Rate*logBetween(p.random, 0.01, 0.04)))
	level *= 3 / math.Sqrt(smoothing)
	var once, twice float64
	for i := range min(len(out), Rate/6) {
		once += smoothing * (2*p.random.Float64() - 1 - once)
		twice += smoothing * (once - twice)
		out[i] += float32(level * twice)
		level *= fall
	}
}
