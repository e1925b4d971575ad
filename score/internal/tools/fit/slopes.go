package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"vid2score/score/internal/network"
)

// dropper switches a share of the columns off for a whole exercise. Dropping single
// values would teach little, since the next row holds much the same.
type dropper struct {
	rng   *rand.Rand
	share float64
}

// gains returns 0 for each column that is dropped, and for the others what makes up for that.
func (d dropper) gains(columns int) []float32 {
	gains := make([]float32, columns)
	for j := range gains {
		if d.rng.Float64() >= d.share {
			gains[j] = float32(1 / (1 - d.share))
		}
	}
	return gains
}

// backwards returns, for each layer but the first, the transposed weights of each tap.
func backwards(net network.Network) [][]network.Matrix {
	back := make([][]network.Matrix, len(net))
	for depth := 1; depth < len(net); depth++ {
		inputs, weights := net[depth-1].Weights.Columns, net[depth].Weights
		for _, tap := range net[depth].Taps(0) {
			t := network.NewMatrix(weights.Columns, inputs)
			for i := range inputs {
				for j, x := range weights.Row(tap.FirstRow + i) {
					t.Values[j*inputs+i] = x
				}
			}
			back[depth] = append(back[depth], t)
		}
	}
	return back
}

// addSlopes carries the slopes of an exercise's outputs back to each weight.
func addSlopes(slopes, net network.Network, back [][]network.Matrix, e exercise, drop dropper) {
	rows := e.features.Rows()
	seen, gains := []network.Matrix{e.features}, [][]float32{drop.gains(e.features.Columns)}
	for i := range rows {
		for j, row := 0, e.features.Row(i); j < len(row); j++ {
			row[j] *= gains[0][j]
		}
	}
	outputs := net.Trace(e.features, func(values network.Matrix) network.Matrix {
		gains, seen = append(gains, drop.gains(values.Columns)), append(seen, network.NewMatrix(rows, values.Columns))
		addWherePositive(seen[len(seen)-1], values, values, gains[len(gains)-1])
		return seen[len(seen)-1]
	})
	above := network.NewMatrix(rows, outputs.Columns)
	e.slopes(outputs, above)
	ones, spread := network.Matrix{Values: slices.Repeat([]float32{1}, rows), Columns: 1}, network.NewMatrix(rows, net[0].Weights.Columns)
	for depth, layer := range slices.Backward(slopes) {
		layer.Biases().AddTransposedProduct(ones, above)
		for i, t := range layer.Taps(rows) {
			own, from, to := above.Slice(t.From, t.To), t.From+t.Offset, t.To+t.Offset
			if layer.Weights.Slice(t.FirstRow, t.FirstRow+seen[depth].Columns).AddTransposedProduct(seen[depth].Slice(from, to), own); depth == 0 {
				return
			}
			spread.Slice(from, to).AddProduct(own, back[depth][i])
		}
		if layer.Reach == 0 {
			above = network.NewMatrix(rows, spread.Columns)
		}
		addWherePositive(above, spread, seen[depth], gains[depth])
		clear(spread.Values)
	}
}

// addWherePositive adds values, times their columns' gains, wherever a test is above 0.
func addWherePositive(sums, values, tests network.Matrix, gains []float32) {
	for i := range sums.Rows() {
		sum, value, test := sums.Row(i)[:len(gains)], values.Row(i)[:len(gains)], tests.Row(i)[:len(gains)]
		for j, gain := range gains {
			bits := int32(math.Float32bits(test[j]))
			sum[j] += math.Float32frombits(math.Float32bits(gain*value[j]) & uint32((-bits&^bits)>>31)) // with no branch to mispredict
		}
	}
}
