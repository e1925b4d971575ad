package basicpitch

import (
	"embed"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"strings"
)

//go:embed model
var files embed.FS

const manifestFile, weightsFile = "model/model.json", "model/group1-shard1of1.bin"

// ErrMissing is what a build made without `make` gives.
var ErrMissing = errors.New("this build lacks the basic-pitch model, which hears notes in sound; build vid2score with `make`, which fetches it")

// Embedded says whether this build holds the model.
func Embedded() bool {
	_, noManifest := fs.Stat(files, manifestFile)
	_, noWeights := fs.Stat(files, weightsFile)
	return noManifest == nil && noWeights == nil
}

// tensors are the weights by their names in the TensorFlow.js graph.
type tensors struct {
	values map[string][]float32
	err    error // the first tensor that was not as expected
}

func readTensors() (*tensors, error) {
	if !Embedded() {
		return nil, ErrMissing
	}
	text, _ := files.ReadFile(manifestFile)
	data, _ := files.ReadFile(weightsFile)
	var graph struct {
		WeightsManifest [1]struct {
			Weights []struct {
				Name  string
				Shape []int
			}
		}
	}
	if err := json.Unmarshal(text, &graph); err != nil {
		return nil, damaged(err.Error())
	}
	read := &tensors{values: map[string][]float32{}}
	for _, tensor := range graph.WeightsManifest[0].Weights {
		size := 1
		for _, length := range tensor.Shape {
			size *= length
		}
		if size < 0 || 4*size > len(data) {
			return nil, damaged("its weights are cut short")
		}
		values := make([]float32, size) // whole numbers are as wide, and are never asked for
		for i := range values {
			values[i] = math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:]))
		}
		read.values[strings.TrimPrefix(tensor.Name, "StatefulPartitionedCall/model_1/")], data = values, data[4*size:]
	}
	return read, nil
}

func (t *tensors) get(name string, size int) []float32 {
	if len(t.values[name]) == size {
		return t.values[name]
	}
	if t.err == nil {
		t.err = damaged("it lacks " + name)
	}
	return make([]float32, size)
}

func damaged(cause string) error {
	return fmt.Errorf("this build's basic-pitch model is damaged: %s; build vid2score again with `make clean build`", cause)
}
