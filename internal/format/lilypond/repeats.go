package lilypond

import (
	"fmt"

	"vid2score/internal/format/printed"
	"vid2score/score"
)

// repeatBraces returns what stands before and after bar i in every lane, so
// that \unfoldRepeats works on the source too.
func repeatBraces(bars []score.Bar, i int) (before, after string) {
	sign := bars[i].Repeat
	if sign.Start {
		last := i
		for last+1 < len(bars) && bars[last].Repeat.Times == 0 {
			last++
		}
		before = fmt.Sprintf(`\repeat volta %d { `, bars[last].Repeat.Times)
	}
	opens, closes := printed.EndingAt(bars, i)
	before += when(opens && sign.Ending == 1, `} \alternative { `) + when(opens, "{ ")
	return before, when(closes || sign.Times > 0, " }") + when(closes && sign.Ending == 2, " }")
}
