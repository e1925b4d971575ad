package touch

import (
	"math"
	"slices"
)

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

func clamp(x, low, high float32) float32 {
	switch {
	case x < low:
		return low
	case x > high:
		return high
	default:
		return x
	}
}

func power(decibels float32) float32 { return float32(math.Exp(float64(decibels) * math.Ln10 / 10)) }

// logSeconds squeezes a length of time for a net.
func logSeconds(seconds float64) float32 { return float32(math.Log(min(max(seconds, 0), 3) + 0.05)) }

// average is a weighted mean in the making.
type average struct{ sum, weight float32 }

func (a *average) add(value, weight float32) {
	a.sum += value * weight
	a.weight += weight
}

func (a *average) merge(other average, scale float32) {
	a.sum += other.sum * scale
	a.weight += other.weight * scale
}

// toward returns the mean, with a prior value that counts for so much weight.
func (a average) toward(prior, weight float32) float32 {
	return (a.sum + prior*weight) / (a.weight + weight)
}

func (a average) mean() float32 { return a.toward(0, 1e-6) }

// quantile sorts the values. It is 0 for none.
func quantile(values []float32, share float64) float32 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[int(math.Round(share*float64(len(values)-1)))]
}
