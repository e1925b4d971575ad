package pulse

import (
	"math"
	"sort"

	"vid2score/score"
)

// A stretch between anchors is held when it takes this many times as long as
// the music on both sides of it, and longer by at least leastHold seconds.
const (
	sequencedHold, playedHold = 1.45, 2.3
	leastHold                 = 0.35
)

// holds finds the fermatas. The notes that lead up to one are in tempo, so the
// timing gains an anchor at the held onset.
func (m music) holds(timing score.Timing, r route) (score.Timing, []score.Ticks) {
	ratio := playedHold
	if r.Jitter > 0 {
		ratio = sequencedHold
	}
	rate := func(i int) float64 { // seconds a tick after anchor i
		return (timing[i+1].Seconds - timing[i].Seconds) / float64(timing[i+1].At-timing[i].At)
	}
	var result score.Timing
	var fermatas []score.Ticks
	for i, a := range timing {
		result = extend(result, a.At, a.Seconds)
		if i == 0 || i+2 >= len(timing) {
			continue
		}
		next, around := timing[i+1], max(rate(i-1), rate(i+1))
		if rate(i) < ratio*around || (rate(i)-around)*float64(next.At-a.At) < leastHold {
			continue
		}
		held, part := m.longestWait(a.Seconds, next.Seconds), r.step/score.Ticks(2*r.Parts)
		at := min(a.At+part*score.Ticks(math.Round((held-a.Seconds)/rate(i-1)/float64(part))), next.At-part)
		result, fermatas = extend(result, at, held), append(fermatas, at)
	}
	return result, fermatas
}

// longestWait returns the moment of the onset, from one onset up to another, that waits longest for the next.
func (m music) longestWait(from, to float64) float64 {
	held, longest := from, 0.0
	for i := sort.SearchFloat64s(m.times, from); i+1 < len(m.times) && m.times[i] < to; i++ {
		if wait := m.times[i+1] - m.times[i]; wait > longest {
			held, longest = m.times[i], wait
		}
	}
	return held
}
