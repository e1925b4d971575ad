package neural

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"slices"
)

// Net is dense layers with ReLU between them. Its outputs are linear.
type Net []Layer

// Layer has a row of weights for each input.
type Layer struct{ Weights, Biases []float32 }

// Inputs is how many features the net takes.
func (n Net) Inputs() int { return len(n[0].Weights) / len(n[0].Biases) }

// Apply takes the features of any number of examples, one after another, and
// returns a row of outputs for each. Many at once are far quicker than one.
func (n Net) Apply(features []float32) Matrix {
	values := make([]Matrix, len(n)+1)
	values[0] = Dense(features, n.Inputs())
	n.forward(values)
	return values[len(n)]
}

// forward fills values[1:] from values[0], in their own memory if they have any.
func (n Net) forward(values []Matrix) {
	for i, layer := range n {
		out := values[i+1].Data[:0]
		out = slices.Grow(out, values[i].Rows*len(layer.Biases))
		for range values[i].Rows {
			out = append(out, layer.Biases...)
		}
		values[i+1] = Dense(out, len(layer.Biases))
		AddProduct(values[i+1], values[i], Dense(layer.Weights, len(layer.Biases)))
		if i < len(n)-1 {
			Rectify(out)
		}
	}
}

// Rectify sets negative values to zero.
func Rectify(values []float32) {
	for i, x := range values {
		bits := math.Float32bits(x) // the sign bit masks the rest, with no branch to mispredict
		values[i] = math.Float32frombits(bits &^ uint32(int32(bits)>>31))
	}
}

// Sigmoid turns log odds into a probability.
func Sigmoid(x float32) float32 { return float32(1 / (1 + math.Exp(-float64(x)))) }

// Encode returns, for each layer, its counts of inputs and outputs, its weights
// and its biases: all of 32 bits, and little-endian.
func (n Net) Encode() []byte {
	var out []byte
	for _, layer := range n {
		out = binary.LittleEndian.AppendUint32(out, uint32(len(layer.Weights)/len(layer.Biases)))
		out = binary.LittleEndian.AppendUint32(out, uint32(len(layer.Biases)))
		out, _ = binary.Append(out, binary.LittleEndian, slices.Concat(layer.Weights, layer.Biases))
	}
	return out
}

// Decode reads what Encode wrote.
func Decode(encoded []byte) (Net, error) {
	var net Net
	damaged := errors.New("the network's weights are damaged")
	for in := bytes.NewReader(encoded); in.Len() > 0 || net == nil; {
		var size struct{ In, Out uint32 }
		if binary.Read(in, binary.LittleEndian, &size) != nil || size.In == 0 || size.Out == 0 ||
			(uint64(size.In)+1)*uint64(size.Out) > uint64(in.Len()/4) || net != nil && len(net[len(net)-1].Biases) != int(size.In) {
			return nil, damaged
		}
		values := make([]float32, (size.In+1)*size.Out)
		if binary.Read(in, binary.LittleEndian, values) != nil {
			return nil, damaged
		}
		net = append(net, Layer{Weights: values[:size.In*size.Out], Biases: values[size.In*size.Out:]})
	}
	return net, nil
}
