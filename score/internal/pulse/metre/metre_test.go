package metre

import (
	"fmt"
	"testing"

	"vid2score/score"
)

func TestLevelsDivideABarAsItIsCounted(t *testing.T) {
	for _, c := range []struct {
		beats, unit int
		value       score.Ticks
		want        string
	}{
		{4, 4, score.Quarter / 2, "[{8 2} {4 2} {2 2}] true"},
		{3, 4, score.Quarter / 2, "[{6 3} {2 2}] true"},
		{6, 8, score.Quarter / 2, "[{6 2} {3 3}] true"},
		{3, 4, score.Quarter / 3, "[{9 3} {3 3}] true"},
		{7, 8, score.Quarter / 4, "[{14 7} {2 2}] true"},
		{6, 8, score.Quarter, "[] false"},
		{6, 8, score.Quarter / 3, "[] false"},
	} {
		if got := fmt.Sprint(Levels(score.Metre{Beats: c.beats, Unit: c.unit}, c.value)); got != c.want {
			t.Errorf("%d/%d in pulses of %d ticks: %s, want %s", c.beats, c.unit, c.value, got, c.want)
		}
	}
}
