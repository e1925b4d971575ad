// Package network runs small convolutional networks along a sequence, such as
// the onsets or the pulses of a piece. It is plain Go, as all notation is.
package network

import (
	"bytes"
	"encoding/gob"
	"math"
)

// Lanes is the number of outputs that are summed at once. Every layer has a multiple of it.
const Lanes = 8

// Matrix holds a row of values for each item of a sequence.
type Matrix struct {
	Values  []float32
	Columns int
}

// NewMatrix returns zeros.
func NewMatrix(rows, columns int) Matrix { return Matrix{make([]float32, rows*columns), columns} }

// Rows returns the number of rows.
func (m Matrix) Rows() int { return len(m.Values) / m.Columns }

// Row returns one row, which is not a copy.
func (m Matrix) Row(i int) []float32 { return m.Values[i*m.Columns : (i+1)*m.Columns] }

// Append adds a row, of about so many in all.
func (m *Matrix) Append(row []float64, rows int) {
	if m.Values == nil {
		m.Values = make([]float32, 0, rows*len(row))
	}
	m.Columns = len(row)
	for _, x := range row {
		m.Values = append(m.Values, float32(x))
	}
}

// Times returns the product with a matrix whose columns are a multiple of Lanes.
// It skips the zeros of m, which are about half of it.
func (m Matrix) Times(other Matrix) Matrix {
	type term struct {
		value  float32
		offset int32
	}
	product, terms := NewMatrix(m.Rows(), other.Columns), make([]term, m.Columns)
	for i := range m.Rows() {
		count := 0
		for k, x := range m.Row(i) {
			terms[count] = term{x, int32(k * other.Columns)}
			count += int((math.Float32bits(x)&math.MaxInt32 + math.MaxInt32) >> 31) // 1 unless x is 0, with no branch to mispredict
		}
		for j := 0; j < other.Columns; j += Lanes {
			var a, b, c, d, e, f, g, h float32
			columns := other.Values[j:]
			for _, t := range terms[:count] {
				w, x := (*[Lanes]float32)(columns[t.offset:]), t.value
				a, b, c, d = a+x*w[0], b+x*w[1], c+x*w[2], d+x*w[3]
				e, f, g, h = e+x*w[4], f+x*w[5], g+x*w[6], h+x*w[7]
			}
			*(*[Lanes]float32)(product.Row(i)[j:]) = [Lanes]float32{a, b, c, d, e, f, g, h}
		}
	}
	return product
}

// Layer has a row of weights for each input, and a last row of biases.
type Layer struct {
	// Reach, if not 0, makes the layer see the items so far before and after
	// too, and add its result to its input.
	Reach   int
	Weights Matrix
}

// Offsets returns the items that the layer sees, counted from the one in hand.
func (l Layer) Offsets() []int {
	if l.Reach == 0 {
		return []int{0}
	}
	return []int{-l.Reach, 0, l.Reach}
}

// Network is layers. Each but the first sees only the positive part of its input.
type Network []Layer

// Run returns a row of outputs for each row of features, of which there is at least one.
func (n Network) Run(features Matrix) Matrix { return n.Trace(features, func(Matrix) {}) }

// Trace is Run that shows what each layer's weights are multiplied by, for fitting them.
func (n Network) Trace(values Matrix, show func(Matrix)) Matrix {
	for depth, layer := range n {
		seen := layer.gather(values, depth > 0)
		show(seen)
		result := seen.Times(layer.Weights)
		if layer.Reach > 0 {
			for i, x := range values.Values {
				result.Values[i] += x
			}
		}
		values = result
	}
	return values
}

func (l Layer) gather(values Matrix, rectify bool) Matrix {
	if rectify {
		positive := NewMatrix(values.Rows(), values.Columns)
		for i, x := range values.Values {
			bits := math.Float32bits(x)
			positive.Values[i] = math.Float32frombits(bits &^ uint32(int32(bits)>>31))
		}
		values = positive
	}
	seen, offsets := NewMatrix(values.Rows(), l.Weights.Rows()), l.Offsets()
	for i := range values.Rows() {
		row := seen.Row(i)
		for k, offset := range offsets {
			if i+offset >= 0 && i+offset < values.Rows() {
				copy(row[k*values.Columns:], values.Row(i+offset))
			}
		}
		row[len(row)-1] = 1
	}
	return seen
}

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
