package main

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"

	"vid2score/score/internal/network"
)

// exercise is one sequence to learn from.
type exercise struct {
	features network.Matrix
	// slopes sets the slope of the loss in each output, which starts at 0.
	slopes func(outputs, slopes network.Matrix)
}

// course says what network to train, and on what.
type course struct {
	width     int   // of the hidden layers, a multiple of network.Lanes
	reaches   []int // one for each layer that sees its neighbours
	outputs   int
	dropout   float64 // the share of inputs and hidden units that each exercise does without
	steps     int
	exercises int // in each step
	next      func(*rand.Rand) exercise
}

// train fits a network by AdamW, at a rate that warms up and then falls to nothing.
func (c course) train() network.Network {
	const fastest, warmUp, decay = 0.003, 0.03, 0.08
	const workers = 2 // fixed, so that the sums are the same on any number of cores
	rng := rand.New(rand.NewPCG(1, 2))
	net := c.untrained(rng, c.next(rng).features.Columns)
	means, squares := zerosLike(net), zerosLike(net)
	var slopes [workers]network.Network
	for w := range slopes {
		slopes[w] = zerosLike(net)
	}
	for step := range c.steps {
		back := backwards(net)
		inParallel(workers, func(w int) (done struct{}) {
			for i := w; i < c.exercises; i += workers {
				rng := rand.New(rand.NewPCG(uint64(step), uint64(i)))
				addSlopes(slopes[w], net, back, c.next(rng), dropper{rng, c.dropout})
			}
			return done
		})
		done := (float64(step) + 0.5) / float64(c.steps)
		rate := float32(fastest * min(done/warmUp, (1-done)/(1-warmUp)))
		for depth, layer := range net {
			mean, square := means[depth].Weights.Values, squares[depth].Weights.Values
			one, other := slopes[0][depth].Weights.Values, slopes[1][depth].Weights.Values
			for i, weight := range layer.Weights.Values {
				slope := one[i] + other[i] + 1e-12 // keeps the means of an idle unit from becoming denormal, which is slow
				mean[i], square[i], one[i], other[i] = 0.9*mean[i]+0.1*slope, 0.99*square[i]+0.01*slope*slope, 0, 0
				layer.Weights.Values[i] -= rate * (mean[i]/(float32(math.Sqrt(float64(square[i])))+1e-6) + decay*weight)
			}
		}
	}
	return net
}

func (c course) untrained(rng *rand.Rand, inputs int) network.Network {
	layer := func(reach, inputs, outputs int, size float64) network.Layer {
		l := network.Layer{Reach: reach}
		inputs *= len(l.Taps(0))
		l.Weights = network.NewMatrix(inputs+1, (outputs+network.Lanes-1)/network.Lanes*network.Lanes)
		for i := range l.Weights.Values[:inputs*l.Weights.Columns] {
			l.Weights.Values[i] = float32(size * rng.NormFloat64() / math.Sqrt(float64(inputs)))
		}
		return l
	}
	net := network.Network{layer(0, inputs, c.width, 1)}
	for _, reach := range c.reaches {
		net = append(net, layer(reach, c.width, c.width, 0.4))
	}
	return append(net, layer(0, c.width, c.outputs, 0.4))
}

// inParallel returns so many results in order, so that sums of them are the same on any number of cores.
func inParallel[T any](count int, work func(i int) T) []T {
	results := make([]T, count)
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() { results[i] = work(i) })
	}
	group.Wait()
	return results
}

func zerosLike(net network.Network) (zeros network.Network) {
	for _, layer := range net {
		zeros = append(zeros, network.Layer{Reach: layer.Reach, Weights: network.NewMatrix(layer.Weights.Rows(), layer.Weights.Columns)})
	}
	return zeros
}

// yesOrNo returns the slope of the loss in the log odds of an answer.
func yesOrNo(odds float32, yes bool) float32 {
	slope := float32(1 / (1 + math.Exp(-float64(odds))))
	if yes {
		return slope - 1
	}
	return slope
}

// oneOf sets the slopes of the loss, times a weight, in the log odds of rival classes.
func oneOf(odds, slopes []float32, right int, weight float32) {
	network.LogSoftmax(odds)
	for i, x := range odds {
		if x > -12 {
			slopes[i] = weight * float32(math.Exp(float64(x)))
		}
	}
	slopes[right] -= weight
}

func networkPath(name string) string {
	return filepath.Join("score", "internal", "pulse", "weights", name+".gob")
}

func saveNetwork(name string, net network.Network) error {
	file, err := net.Encode()
	if err != nil {
		return err
	}
	return os.WriteFile(networkPath(name), file, 0o644)
}
