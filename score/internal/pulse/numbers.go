package pulse

import (
	"math"
	"slices"
)

// apart returns the size of the logarithm of a ratio.
func apart(a, b float64) float64 { return math.Abs(math.Log(a / b)) }

// median returns the middle of one value or more, and leaves them sorted.
func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// mod returns a remainder that is never negative.
func mod[T ~int | ~int64](a, b T) T { return (a%b + b) % b }
