package pulse

import (
	"math"

	"vid2score/score"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/pulse/beat"
)

// The wait after an onset is held when it takes this many times as long as the
// music on both sides of it, and longer by at least leastHold seconds.
const (
	strictHold, rubatoHold = 1.45, 2.3
	leastHold              = 0.35
)

// markFermatas finds the held onsets. Each keeps the tempo until just before
// the next, so that its notes' lengths read as usual. It returns the timing
// with the holds taken out.
func (m *music) markFermatas(grid *piece.Grid, b barring) (steady score.Timing) {
	const finest = score.Quarter / 12
	ratio, old := strictHold, grid.Timing
	if b.rubato {
		ratio = rubatoHold
	}
	quarters := func(from, to score.Ticks) float64 { return float64(to-from) / float64(score.Quarter) }
	place := func(t float64) score.Ticks { return finest * score.Ticks(math.Round(old.Place(t)/float64(finest))) }
	var timing score.Timing
	var held float64 // seconds so far
	add := func(at score.Ticks, seconds float64) {
		timing, steady = beat.Extend(timing, at, seconds), beat.Extend(steady, at, seconds-held)
	}
	rest, last := old, len(m.times)-1
	for i, t := range m.times[:last] {
		from, to := place(t), place(m.times[i+1])
		var quarter float64 // seconds, of the slower side
		if i > 0 {
			quarter = old.Seconds(from) - old.Seconds(from-score.Quarter)
		}
		if i+1 < last {
			quarter = max(quarter, old.Seconds(to+score.Quarter)-old.Seconds(to))
		}
		if quarter == 0 || quarter > beat.WidestRatio*b.quarter { // no side is in tempo
			quarter = b.quarter
		}
		written, played := quarter*quarters(from, to), old.Seconds(to)-old.Seconds(from)
		if from < 0 || played < ratio*written || played-written < leastHold {
			continue
		}
		for ; len(rest) > 0 && rest[0].At <= to; rest = rest[1:] {
			if rest[0].At < from {
				add(rest[0].At, rest[0].Seconds)
			}
		}
		release := to - min(piece.Sixteenth, (to-from)/2)
		add(from, old.Seconds(from))
		add(release, old.Seconds(from)+quarter*quarters(from, release))
		held += played - written
		if add(to, old.Seconds(to)); len(rest) == 0 {
			add(to+finest, old.Seconds(to)+quarter*quarters(0, finest))
		}
		grid.Fermatas = append(grid.Fermatas, from)
	}
	for _, a := range rest {
		add(a.At, a.Seconds)
	}
	grid.Timing = timing
	return steady
}
