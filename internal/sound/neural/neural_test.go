package neural

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func randomMatrix(random *rand.Rand, rows, cols, rowStep, colStep int) Matrix {
	data := make([]float32, (rows-1)*rowStep+(cols-1)*colStep+1)
	for i := range data {
		data[i] = random.Float32() - 0.5
	}
	return Matrix{data, rows, cols, rowStep, colStep}
}

func TestEveryVectorWidthGivesThePlainProduct(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		rows, cols, inner := 1+random.IntN(20), 1+random.IntN(70), 1+random.IntN(400)
		a := randomMatrix(random, rows, inner, 1+random.IntN(inner), 1+random.IntN(2))
		b := randomMatrix(random, inner, cols, 1+random.IntN(cols), 1+random.IntN(2))
		c := randomMatrix(random, rows, cols, cols+random.IntN(3), 1)
		want := slices.Clone(c.Data)
		for i := range rows {
			for j := range cols {
				for k := range inner {
					want[i*c.RowStep+j] += a.Data[i*a.RowStep+k*a.ColStep] * b.Data[k*b.RowStep+j*b.ColStep]
				}
			}
		}
		for lanes := 4; lanes <= widestLanes; lanes *= 2 {
			got := c
			got.Data = slices.Clone(c.Data)
			addProduct(lanes, got, a, b)
			if !slices.EqualFunc(got.Data, want, func(x, y float32) bool { return math.Abs(float64(x-y)) < 1e-3 }) {
				t.Fatalf("%d lanes: got %v, want %v", lanes, got.Data, want)
			}
		}
	})
}

func TestFitLearnsARingFromUnscaledFeatures(t *testing.T) {
	points := randomMatrix(rand.New(rand.NewPCG(1, 1)), 3000, 2, 2, 1)
	features := func(i int, out []float32) { out[0], out[1] = 500+100*points.Row(i)[0], points.Row(i)[1] }
	inside := func(i int) bool { return math.Hypot(float64(points.Row(i)[0]), float64(points.Row(i)[1])) < 0.4 }
	net := Fit(Training{
		Sizes: []int{2, 16, 8, 1}, Examples: 2000, Features: features, Epochs: 30, Batch: 32, Rate: 0.01,
		Gradient: func(i int, out []float32) {
			if out[0] = Sigmoid(out[0]); inside(i) {
				out[0]--
			}
		},
	})
	wrong, in := 0, make([]float32, 2)
	for i := 2000; i < 3000; i++ {
		if features(i, in); net.Apply(in).Data[0] > 0 != inside(i) {
			wrong++
		}
	}
	if wrong > 50 {
		t.Errorf("%d of 1000 unseen points are wrong", wrong)
	}
	encoded := net.Encode()
	if read, err := Decode(encoded); err != nil || !reflect.DeepEqual(read, net) {
		t.Errorf("the net does not survive encoding: %v", err)
	}
	for _, damaged := range [][]byte{nil, encoded[:len(encoded)-1], encoded[4:]} {
		if _, err := Decode(damaged); err == nil {
			t.Errorf("%d damaged bytes were taken for a net", len(damaged))
		}
	}
}

func BenchmarkProduct(b *testing.B) {
	const rows, cols, inner = 500, 192, 900
	random := rand.New(rand.NewPCG(1, 1))
	x, y, z := randomMatrix(random, rows, inner, inner, 1), randomMatrix(random, inner, cols, cols, 1), randomMatrix(random, rows, cols, cols, 1)
	for lanes := 4; lanes <= widestLanes; lanes *= 2 {
		b.Run(fmt.Sprint(lanes, "-lanes"), func(b *testing.B) {
			for b.Loop() {
				addProduct(lanes, z, x, y)
			}
			b.ReportMetric(2*rows*cols*inner*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOPS")
		})
	}
}
