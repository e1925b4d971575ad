package network

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func TestEveryProductAgreesWithTheDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows, depth, columns := rapid.IntRange(1, 11).Draw(t, "rows"), rapid.IntRange(1, 9).Draw(t, "depth"), Lanes*rapid.IntRange(1, 2).Draw(t, "tiles")
		numbers := func(count int) []float32 {
			return rapid.SliceOfN(rapid.Float32Range(-2, 2), count, count).Draw(t, "values")
		}
		a, b, before := view{numbers(rows * depth), depth, 1}, Matrix{numbers(depth * columns), columns}, numbers(rows*columns)
		if rapid.Bool().Draw(t, "transposed") {
			a.rowStep, a.columnStep = 1, rows
		}
		for kind, add := range products {
			c := Matrix{slices.Clone(before), columns}
			add(c, a, b)
			for at, got := range c.Values {
				want := before[at]
				for k := range depth {
					want += a.values[at/columns*a.rowStep+k*a.columnStep] * b.Row(k)[at%columns]
				}
				if math.Abs(float64(got-want)) > 1e-4 {
					t.Fatalf("product %d gives %g at %d, not %g", kind, got, at, want)
				}
			}
		}
	})
}
