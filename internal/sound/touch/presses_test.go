package touch

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func TestNoStatesAreLikelier(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		odds := rapid.SliceOfN(rapid.Float32Range(-3, 3), 1, 9).Draw(t, "odds")
		worth := func(down func(step int) bool) (sum float64) {
			for step, x := range odds {
				if down(step) {
					sum += float64(x)
				}
				if step > 0 && down(step) != down(step-1) {
					sum -= changeCost
				}
			}
			return sum
		}
		best := math.Inf(-1)
		for states := range 1 << len(odds) {
			best = max(best, worth(func(step int) bool { return states>>step&1 == 1 }))
		}
		found := likeliestStates(odds)
		if got := worth(func(step int) bool { return found[step] }); got < best-1e-4 {
			t.Errorf("%v are worth %g, and the best %g", found, got, best)
		}
	})
}

func TestALongPressIsChangedWhereALiftIsLikeliest(t *testing.T) {
	down, odds := slices.Repeat([]bool{true}, 3*longestPress/2), slices.Repeat([]float32{4}, 3*longestPress/2)
	const dip = 2 * longestPress / 3
	odds[dip] = 1
	if changes := changeLongPresses(down, odds); changes != 1 || down[dip] || slices.Index(down, false) < dip-changeSteps {
		t.Errorf("%d changes, the first at step %d", changes, slices.Index(down, false))
	}
}
