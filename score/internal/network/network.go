// Package network runs small convolutional networks along a sequence, such as
// the onsets or the pulses of a piece.
package network

import (
	"bytes"
	"encoding/gob"
	"math"
	"slices"
)

// Layer has a row of weights for each input of each item that it sees, and a last row of biases.
type Layer struct {
	// Reach, if not 0, makes the layer see the items so far before and after
	// too, and add its result to its input.
	Reach   int
	Weights Matrix
}

// Tap joins the items From up to To with those an Offset away, by some of a layer's rows of weights.
type Tap struct{ From, To, Offset, FirstRow int }

// Taps returns a layer's taps on so many items.
func (l Layer) Taps(items int) []Tap {
	if l.Reach == 0 {
		return []Tap{{To: items}}
	}
	reach, inputs := min(l.Reach, items), l.Weights.Columns
	return []Tap{{reach, items, -reach, 0}, {0, items, 0, inputs}, {0, items - reach, reach, 2 * inputs}}
}

// Network is layers. Each but the first sees only the positive part of its input.
type Network []Layer

// Run returns a row of outputs for each row of features, of which there is at least one.
func (n Network) Run(features Matrix) Matrix {
	var positive Matrix
	return n.Trace(features, func(values Matrix) Matrix {
		positive = Matrix{slices.Grow(positive.Values[:0], len(values.Values))[:len(values.Values)], values.Columns}
		for i, x := range values.Values {
			bits := math.Float32bits(x) // the sign bit masks the rest, with no branch to mispredict
			positive.Values[i] = math.Float32frombits(bits &^ uint32(int32(bits)>>31))
		}
		return positive
	})
}

// Trace is Run for fitting, in which the caller takes the positive part of each layer's result.
func (n Network) Trace(values Matrix, rectified func(Matrix) Matrix) Matrix {
	for depth, layer := range n {
		seen := values
		if depth > 0 {
			seen = rectified(values)
		}
		if layer.Reach == 0 {
			values = NewMatrix(seen.Rows(), layer.Weights.Columns)
		}
		values.AddProduct(Matrix{slices.Repeat([]float32{1}, seen.Rows()), 1}, layer.Biases())
		for _, t := range layer.Taps(seen.Rows()) {
			values.Slice(t.From, t.To).AddProduct(seen.Slice(t.From+t.Offset, t.To+t.Offset), layer.Weights.Slice(t.FirstRow, t.FirstRow+seen.Columns))
		}
	}
	return values
}

// Biases returns the last row of the weights.
func (l Layer) Biases() Matrix { return l.Weights.Slice(l.Weights.Rows()-1, l.Weights.Rows()) }

// LogSigmoid turns log odds into a log probability.
func LogSigmoid(odds float64) float64 { return min(odds, 0) - math.Log1p(math.Exp(-math.Abs(odds))) }

// LogSoftmax turns the log odds of rival classes into log probabilities, in place.
func LogSoftmax(odds []float32) {
	total := LogSum(odds)
	for i := range odds {
		odds[i] -= total
	}
}

// LogSum returns the logarithm of the sum of numbers that are given as logarithms.
func LogSum(logs []float32) float32 {
	const negligible = -12
	top, sum := logs[0], 0.0
	for _, x := range logs {
		if x > top {
			top = x
		}
	}
	for _, x := range logs {
		if x-top > negligible {
			sum += math.Exp(float64(x - top))
		}
	}
	return top + float32(math.Log(sum))
}

// Encode returns the network as a file of weights holds it.
func (n Network) Encode() ([]byte, error) {
	var file bytes.Buffer
	err := gob.NewEncoder(&file).Encode(n)
	return file.Bytes(), err
}

// MustDecode reads weights that are embedded in the program.
func MustDecode(file []byte) (n Network) {
	if err := gob.NewDecoder(bytes.NewReader(file)).Decode(&n); err != nil {
		panic("the built-in weights are damaged; run `make weights`: " + err.Error())
	}
	return n
}
