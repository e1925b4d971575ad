package neural

import (
	"math"
	"math/rand/v2"
)

// Training says what Fit learns, and how.
type Training struct {
	Sizes    []int // of the features, each hidden layer, and the outputs
	Examples int
	// Features writes an example's features, on any scale.
	Features func(example int, features []float32)
	// Gradient replaces an example's outputs by the loss's slope in each. For a
	// yes or no that is Sigmoid(output) less the answer; for a number, output less the answer.
	Gradient func(example int, outputs []float32)

	Epochs, Batch int
	Rate          float64 // Adam's greatest step; 0.002 is a good start
	Decay         float64 // of the weights, as in AdamW; 0.05 is a good start
	Dropout       float64 // share of the features hidden from each example, so that none is leant on
	Seed          uint64
}

// Fit trains a net by AdamW, with a rate that warms up and then falls to zero.
func Fit(t Training) Net {
	random := rand.New(rand.NewPCG(t.Seed, 1))
	net, slope := newNet(t.Sizes), newNet(t.Sizes)
	optimiser := adam{mean: newNet(t.Sizes), square: newNet(t.Sizes)}
	for i, layer := range net {
		for j := range layer.Weights {
			layer.Weights[j] = float32(random.NormFloat64() / math.Sqrt(float64(t.Sizes[i])))
		}
	}
	centre, scale := t.standardisation()
	masks := dropoutMasks(random, t.Sizes[0]+maskChoices, t.Dropout)
	batch := min(t.Batch, t.Examples)
	values, errs := make([]Matrix, len(t.Sizes)), make([]Matrix, len(t.Sizes))
	values[0] = Dense(make([]float32, batch*t.Sizes[0]), t.Sizes[0])
	for i := 1; i < len(net); i++ {
		errs[i] = Dense(make([]float32, batch*t.Sizes[i]), t.Sizes[i])
	}
	steps := t.Epochs * (t.Examples / batch)
	var order []int
	for step := range steps {
		if len(order) < batch {
			order = random.Perm(t.Examples)
		}
		for i, example := range order[:batch] {
			features := values[0].Row(i)
			t.Features(example, features)
			mask := masks[:len(features)]
			if t.Dropout > 0 {
				mask = masks[random.IntN(maskChoices):][:len(features)]
			}
			for j, x := range features {
				features[j] = (x - centre[j]) * scale[j] * mask[j]
			}
		}
		net.forward(values)
		errs[len(net)] = values[len(net)]
		for i, example := range order[:batch] {
			t.Gradient(example, errs[len(net)].Row(i))
		}
		order = order[batch:]
		net.backward(values, errs, slope)
		const warmUp = 0.05
		done := (float64(step) + 0.5) / float64(steps)
		optimiser.step(net, slope, t.Rate*min(done/warmUp, (1-done)/(1-warmUp)), t.Decay)
	}
	net[0].absorb(centre, scale)
	return net
}

// maskChoices is how many overlapping masks one run of random draws gives.
const maskChoices = 1 << 14

func dropoutMasks(random *rand.Rand, length int, dropout float64) []float32 {
	masks := make([]float32, length)
	for i := range masks {
		if dropout == 0 || random.Float64() >= dropout {
			masks[i] = float32(1 / (1 - dropout))
		}
	}
	return masks
}

func newNet(sizes []int) (net Net) {
	for i, size := range sizes[1:] {
		net = append(net, Layer{Weights: make([]float32, sizes[i]*size), Biases: make([]float32, size)})
	}
	return net
}

// standardisation gives each feature a mean of 0 and a deviation of 1. One that
// hardly varies is magnified only so far, or a rare value would swamp the rest.
func (t Training) standardisation() (centre, scale []float32) {
	const leastDeviation, enough = 0.03, 20000
	size := t.Sizes[0]
	features, sums, squares, count := make([]float32, size), make([]float64, size), make([]float64, size), 0.0
	for example := 0; example < t.Examples; example += 1 + t.Examples/enough {
		t.Features(example, features)
		for j, x := range features {
			sums[j] += float64(x)
			squares[j] += float64(x) * float64(x)
		}
		count++
	}
	for j := range size {
		mean := sums[j] / count
		centre = append(centre, float32(mean))
		scale = append(scale, float32(1/math.Sqrt(max(squares[j]/count-mean*mean, leastDeviation*leastDeviation))))
	}
	return centre, scale
}

// absorb makes a layer that took standardised features take them raw.
func (l Layer) absorb(centre, scale []float32) {
	for i := range centre {
		weights := Dense(l.Weights, len(l.Biases)).Row(i)
		for j := range weights {
			weights[j] *= scale[i]
			l.Biases[j] -= weights[j] * centre[i]
		}
	}
}

// backward carries the last of errs back through the layers, and leaves each weight's slope.
func (n Net) backward(values, errs []Matrix, slope Net) {
	for i := len(n) - 1; i >= 0; i-- {
		above := errs[i+1]
		clear(slope[i].Weights)
		clear(slope[i].Biases)
		AddProduct(Dense(slope[i].Weights, above.Cols), values[i].transposed(), above)
		for row := range above.Rows {
			for j, x := range above.Row(row) {
				slope[i].Biases[j] += x
			}
		}
		if i == 0 {
			return
		}
		below := errs[i].Data
		clear(below)
		AddProduct(errs[i], above, Dense(n[i].Weights, above.Cols).transposed())
		for j, x := range values[i].Data {
			active := uint32(-int32(math.Float32bits(x)) >> 31) // all ones unless the unit gave 0
			below[j] = math.Float32frombits(math.Float32bits(below[j]) & active)
		}
	}
}

// adam holds running means of the slopes and of their squares.
type adam struct {
	mean, square Net
	steps        float64
}

func (a *adam) step(net, slope Net, rate, decay float64) {
	const meanMemory, squareMemory = 0.9, 0.99
	a.steps++
	size := float32(rate * math.Sqrt(1-math.Pow(squareMemory, a.steps)) / (1 - math.Pow(meanMemory, a.steps)))
	move := func(values, slopes, mean, square []float32, keep float32) {
		for j, g := range slopes {
			g += 1e-12 // keeps an idle unit's means from becoming denormal, which is slow
			mean[j] += (1 - meanMemory) * (g - mean[j])
			square[j] += (1 - squareMemory) * (g*g - square[j])
			values[j] = keep*values[j] - size*mean[j]/(float32(math.Sqrt(float64(square[j])))+1e-6)
		}
	}
	for i, layer := range net {
		move(layer.Weights, slope[i].Weights, a.mean[i].Weights, a.square[i].Weights, float32(1-rate*decay))
		move(layer.Biases, slope[i].Biases, a.mean[i].Biases, a.square[i].Biases, 1)
	}
}
