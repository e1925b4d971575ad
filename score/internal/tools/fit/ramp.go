package main

import (
	"math"
	"math/rand/v2"
)

// lesson is an example for a search whose right answer is known.
type lesson interface {
	// Amounts itemises the cheapest answer when each mistake has the given cost.
	Amounts(weights []float64, wrong float64) []float64
}

// rampFit fits the costs of a search by averaged AdaGrad on the ramp loss. Each
// step compares a search drawn towards the truth with one pushed away from it,
// so a truth that the search cannot give does no harm.
type rampFit struct {
	terms, steps        int
	stepSize, shrinkage float64
	hope, fear          float64 // the cost of a mistake in the two searches
}

func (f rampFit) run(draw func(*rand.Rand) lesson) []float64 {
	rng := rand.New(rand.NewPCG(1, 2))
	weights, squares, mean := make([]float64, f.terms), make([]float64, f.terms), make([]float64, f.terms)
	for step := range f.steps {
		l := draw(rng)
		good, bad := l.Amounts(weights, f.hope), l.Amounts(weights, f.fear)
		for i := range weights {
			slope := good[i] - bad[i] + f.shrinkage*weights[i]
			squares[i] += slope * slope
			weights[i] -= f.stepSize * slope / math.Sqrt(squares[i]+1)
			if step >= f.steps/2 {
				mean[i] += weights[i] / float64(f.steps/2)
			}
		}
	}
	return mean
}

// pool is works of one kind, and the share of the lessons that come from it.
type pool[T any] struct {
	name         string
	share        float64
	fitted, held []T
}

func (p *pool[T]) add(work T, fitted bool) {
	if fitted {
		p.fitted = append(p.fitted, work)
	} else {
		p.held = append(p.held, work)
	}
}

// drawFrom returns a work from one of the pools, or false if that pool is empty.
func drawFrom[T any](rng *rand.Rand, pools []*pool[T]) (work T, ok bool) {
	at := rng.Float64()
	for _, p := range pools {
		if at -= p.share; at < 0 && len(p.fitted) > 0 {
			return p.fitted[rng.IntN(len(p.fitted))], true
		}
	}
	return work, false
}
