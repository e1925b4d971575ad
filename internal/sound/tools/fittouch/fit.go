package main

import (
	"math"

	"vid2score/internal/sound/neural"
	"vid2score/internal/sound/touch"
)

// place is a note or a step of a piece.
type place struct {
	*piece
	index int
}

func placesOf(pieces []*piece, count func(*piece) int) (places []place) {
	for _, p := range pieces {
		for i := range count(p) {
			places = append(places, place{p, i})
		}
	}
	return places
}

// training lays out the features of every example once, since each is visited many times.
func training(examples int, appendFeatures func([]float32, int) []float32, layers ...int) neural.Training {
	width := len(appendFeatures(nil, 0))
	all := make([]float32, 0, examples*width)
	for i := range examples {
		all = appendFeatures(all, i)
	}
	return neural.Training{
		Sizes: append([]int{width}, layers...), Examples: examples, Batch: 128, Rate: 0.002, Decay: 0.2, Seed: 1,
		Features: func(i int, features []float32) { copy(features, all[i*width:]) },
	}
}

func slope(odds float32, yes bool) float32 {
	if yes {
		return neural.Sigmoid(odds) - 1
	}
	return neural.Sigmoid(odds)
}

func fitNote(pieces []*piece) neural.Net {
	notes := placesOf(pieces, func(p *piece) int { return len(p.seen) })
	means, played := map[*piece]float32{}, 0
	for _, p := range pieces {
		means[p] = p.meanVelocity()
	}
	for _, n := range notes {
		played += min(n.seen[n.index].Velocity, 1)
	}
	// With the prior odds given, the net learns only what the sound adds to them.
	prior := float32(math.Log(float64(played) / float64(len(notes)-played)))
	t := training(len(notes), func(f []float32, i int) []float32 { return notes[i].measured.AppendNote(f, notes[i].index) }, 64, 32, touch.Outputs)
	t.Epochs = 16
	t.Gradient = func(i int, outputs []float32) {
		const soundsWeight = 2
		n := notes[i]
		velocity := float32(n.seen[n.index].Velocity)
		outputs[touch.Sounds] = soundsWeight * slope(outputs[touch.Sounds]+prior, velocity > 0)
		outputs[touch.Louder] -= (velocity - means[n.piece]) / touch.VelocityUnit
		if velocity == 0 || !n.varied {
			outputs[touch.Louder] = 0
		}
	}
	return neural.Fit(t)
}

func fitVariety(pieces []*piece) neural.Net {
	t := training(len(pieces), func(f []float32, i int) []float32 { return append(f, pieces[i].measured.Variety()...) }, 1)
	t.Epochs, t.Rate, t.Decay = 300, 0.02, 0.02
	t.Gradient = func(i int, odds []float32) { odds[0] = slope(odds[0], pieces[i].varied) }
	return neural.Fit(t)
}

func fitPedal(pieces []*piece) neural.Net {
	// Neighbouring steps are much alike, so every other one is enough.
	steps := placesOf(pieces, func(p *piece) int { return p.measured.Steps() / 2 })
	t := training(len(steps), func(f []float32, i int) []float32 { return steps[i].measured.AppendStep(f, 2*steps[i].index) }, 48, 24, 1)
	t.Epochs = 8
	t.Gradient = func(i int, odds []float32) {
		odds[0] = slope(odds[0], isDown(steps[i].pedal, steps[i].measured.StepTime(2*steps[i].index)))
	}
	return neural.Fit(t)
}
