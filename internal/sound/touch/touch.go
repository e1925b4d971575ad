// Package touch hears how known notes are played: how hard, with what pedal,
// and whether each sounds at all. It measures each note's partials, and three
// small nets that tools/fittouch has fitted judge the measurements.
package touch

import (
	"embed"
	"math"
	"slices"
	"sync"

	"vid2score/internal/sound/neural"
	"vid2score/internal/sound/track"
	"vid2score/score"
)

const keys = 128 // MIDI numbers

// Nets judge measurements.
type Nets struct {
	Note    neural.Net // a note's features to its Outputs
	Variety neural.Net // a piece's to the log odds that it has more than one velocity
	Pedal   neural.Net // a step's to the log odds that the pedal is down
}

// The outputs of Nets.Note.
const (
	Louder = iota // than the piece's mean, in units of VelocityUnit
	Sounds        // the log likelihood ratio that the note is in the sound
	Outputs
)

// VelocityUnit keeps a net's output near 1.
const VelocityUnit = 10

// Evidence over Confirms says that a note sounds, and under Denies that it does not.
const (
	Confirms = 2
	Denies   = -4
)

//go:embed weights
var weights embed.FS

// Fitted returns the nets that are built in.
var Fitted = sync.OnceValue(func() Nets {
	load := func(name string) neural.Net {
		encoded, _ := weights.ReadFile("weights/" + name)
		net, err := neural.Decode(encoded)
		if err != nil {
			panic(err)
		}
		return net
	}
	return Nets{load("note.bin"), load("variety.bin"), load("pedal.bin")}
})

// Measurements are what a track does at some notes.
type Measurements struct {
	loudness  *loudness
	pedalling *pedalling
	first     float64 // seconds of the first step
}

// Measure takes one note or more, in order of their starts, at the track's times and pitches.
func Measure(t *track.Track, notes []score.Note) *Measurements {
	attacks, first, last := attacksOf(t, notes), notes[0].Start, notes[0].Start
	for _, n := range notes {
		last = max(last, min(n.End, t.Seconds()))
	}
	all := ringingOf(t, notes, attacks, first, int((last-first)/StepSeconds)+1)
	return &Measurements{newLoudness(notes, attacks), newPedalling(all, notes, first), first}
}

// AppendNote appends the features of a note.
func (m *Measurements) AppendNote(f []float32, i int) []float32 {
	return m.loudness.appendFeatures(f, i)
}

// Variety returns the features of the whole.
func (m *Measurements) Variety() []float32 { return m.loudness.variety() }

// Steps returns the number of moments at which the pedal is judged.
func (m *Measurements) Steps() int { return len(m.pedalling.ringing) }

// StepTime returns the seconds of a step.
func (m *Measurements) StepTime(step int) float64 { return m.first + float64(step)*StepSeconds }

// AppendStep appends the features of a step.
func (m *Measurements) AppendStep(f []float32, step int) []float32 {
	return m.pedalling.appendFeatures(f, step)
}

// Touch is how notes were played.
type Touch struct {
	Velocities  []int     // of each note; 0 where all were struck alike
	Evidence    []float32 // for each note, the log likelihood ratio that it sounds
	Pedal       []score.Span
	PedalUnsure bool // its times are too rough to print
}

// Judge turns measurements into a touch.
func (n Nets) Judge(m *Measurements) Touch {
	// A recording's level is its maker's choice, so every piece is given a middling mean.
	const usualVelocity, softest, loudest = 68, 20, 120
	var touch Touch
	// Where the variety may be only the room's, the velocities close up until they give no dynamics.
	const leastVaried = 0.3
	varied := neural.Sigmoid(n.Variety.Apply(m.Variety()).Data[0])
	for outputs := range slices.Chunk(apply(n.Note, len(m.loudness.notes), m.AppendNote), Outputs) {
		touch.Evidence = append(touch.Evidence, outputs[Sounds])
		velocity := clamp(usualVelocity+VelocityUnit*varied*varied*outputs[Louder], softest, loudest)
		if varied < leastVaried {
			velocity = 0
		}
		touch.Velocities = append(touch.Velocities, int(math.Round(float64(velocity))))
	}
	touch.Pedal, touch.PedalUnsure = m.presses(apply(n.Pedal, m.Steps(), m.AppendStep))
	return touch
}

// apply runs a net on examples a few at a time, so that their features are never all in memory.
func apply(net neural.Net, examples int, appendFeatures func([]float32, int) []float32) (outputs []float32) {
	const batch = 64
	var features []float32
	for i := range examples {
		if features = appendFeatures(features, i); (i+1)%batch == 0 || i+1 == examples {
			outputs, features = append(outputs, net.Apply(features).Data...), features[:0]
		}
	}
	return outputs
}
