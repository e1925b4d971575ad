package main

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"

	"vid2score/score/internal/pulse/network"
)

// exercise is one sequence to learn from.
type exercise struct {
	features network.Matrix
	// slopes sets the slope of the loss in each output, which starts at 0.
	slopes func(outputs, slopes network.Matrix)
}

// course says what network to train, and on what.
type course struct {
	width     int   // of the hidden layers
	reaches   []int // one for each layer that sees its neighbours
	outputs   int
	steps     int
	exercises int // in each step
	next      func(*rand.Rand) exercise
}

// train fits a network by AdamW, at a rate that warms up and then falls to nothing.
func (c course) train() network.Network {
	const fastest, warmUp, decay = 0.004, 0.03, 0.08
	rng := rand.New(rand.NewPCG(1, 2))
	net := c.untrained(rng, c.next(rng).features.Columns)
	means, squares := zerosLike(net), zerosLike(net)
	for step := range c.steps {
		slopes := inParallel(c.exercises, func(i int) [][]float32 {
			return slopesOf(net, c.next(rand.New(rand.NewPCG(uint64(step), uint64(i)))))
		})
		done := (float64(step) + 0.5) / float64(c.steps)
		rate := fastest * min(done/warmUp, (1-done)/(1-warmUp))
		for depth, layer := range net {
			for i := range layer.Weights.Values {
				mean, square := &means[depth][i], &squares[depth][i]
				slope := float32(1e-12) // keeps the means of an idle unit from becoming denormal, which is slow
				for _, own := range slopes {
					slope += own[depth][i]
				}
				*mean, *square = 0.9**mean+0.1*slope, 0.99**square+0.01*slope*slope
				weight := &layer.Weights.Values[i]
				*weight -= float32(rate) * (*mean/(float32(math.Sqrt(float64(*square)))+1e-6) + decay**weight)
			}
		}
	}
	return net
}

func (c course) untrained(rng *rand.Rand, inputs int) network.Network {
	layer := func(reach, inputs, outputs int, size float64) network.Layer {
		l := network.Layer{Reach: reach}
		inputs *= len(l.Offsets())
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

func zerosLike(net network.Network) (zeros [][]float32) {
	for _, layer := range net {
		zeros = append(zeros, make([]float32, len(layer.Weights.Values)))
	}
	return zeros
}

// slopesOf carries the slopes of a exercise's outputs back to each weight.
func slopesOf(net network.Network, l exercise) [][]float32 {
	slopes := make([][]float32, len(net))
	var seen []network.Matrix
	outputs := net.Trace(l.features, func(m network.Matrix) { seen = append(seen, m) })
	above := network.NewMatrix(outputs.Rows(), outputs.Columns)
	l.slopes(outputs, above)
	for depth := len(net) - 1; ; depth-- {
		if slopes[depth] = transposed(seen[depth]).Times(above).Values; depth == 0 {
			return slopes
		}
		above = slopesBelow(net[depth], seen[depth], above)
	}
}

func slopesBelow(layer network.Layer, seen, above network.Matrix) network.Matrix {
	weights, offsets := layer.Weights, layer.Offsets()
	weights.Values = weights.Values[:len(weights.Values)-weights.Columns] // less the biases
	spread := above.Times(transposed(weights))
	below := network.NewMatrix(above.Rows(), spread.Columns/len(offsets))
	if layer.Reach > 0 {
		copy(below.Values, above.Values)
	}
	for row := range above.Rows() {
		for k, offset := range offsets {
			if row+offset < 0 || row+offset >= above.Rows() {
				continue
			}
			target, inputs, slopes := below.Row(row+offset), seen.Row(row)[k*below.Columns:], spread.Row(row)[k*below.Columns:]
			for i := range target {
				active := uint32(-int32(math.Float32bits(inputs[i])) >> 31) // all ones unless the unit gave 0
				target[i] += math.Float32frombits(math.Float32bits(slopes[i]) & active)
			}
		}
	}
	return below
}

func transposed(m network.Matrix) network.Matrix {
	rows := m.Rows()
	t := network.NewMatrix(m.Columns, rows)
	for i := range rows {
		for j, x := range m.Row(i) {
			t.Values[j*rows+i] = x
		}
	}
	return t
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
