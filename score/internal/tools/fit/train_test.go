package main

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"vid2score/score/internal/network"
)

// echo asks whether the item two before has a positive feature.
func echo(rng *rand.Rand) (e exercise) {
	for range 20 {
		e.features.Append([]float64{rng.NormFloat64(), 0}, 20)
	}
	e.slopes = func(outputs, slopes network.Matrix) {
		for i := 2; i < outputs.Rows(); i++ {
			slopes.Row(i)[0] = yesOrNo(outputs.Row(i)[0], e.features.Row(i - 2)[0] > 0)
		}
	}
	return e
}

func TestTrainingLearnsFromNeighboursRepeatably(t *testing.T) {
	c := course{width: 32, reaches: []int{1, 1}, outputs: 1, dropout: 0.02, steps: 600, exercises: 3, next: echo}
	net := c.train()
	file, err := net.Encode()
	if err != nil || !reflect.DeepEqual(network.MustDecode(file), c.train()) {
		t.Fatalf("a second run differs from the first as it was saved: %v", err)
	}
	wrong, rng := 0, rand.New(rand.NewPCG(9999, 0))
	for range 20 {
		features := echo(rng).features
		for i, outputs := 2, net.Run(features); i < features.Rows(); i++ {
			if outputs.Row(i)[0]*features.Row(i - 2)[0] < 0 {
				wrong++
			}
		}
	}
	if wrong > 36 {
		t.Errorf("%d of 360 answers are wrong", wrong)
	}
}

func TestClimbFindsATopAndLeavesZeros(t *testing.T) {
	costs := struct {
		One  float64
		More [2]float64
	}{1, [2]float64{8, 0}}
	climb(func() float64 {
		return -math.Abs(math.Log(costs.One/5)) - math.Abs(math.Log(costs.More[0]/2)) + costs.More[1]
	}, 0.001, &costs)
	if math.Abs(costs.One-5) > 0.8 || math.Abs(costs.More[0]-2) > 0.3 || costs.More[1] != 0 {
		t.Errorf("got %v", costs)
	}
}
