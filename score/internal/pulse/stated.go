package pulse

import (
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/pulse/lattice"
	"vid2score/score/internal/pulse/metre"
)

// Log odds for a reading that agrees with a file whose notes lie on its grid.
// Nobody states 3/4 or a tempo of 97 by accident, while 4/4 at 120 may be left
// from a blank project, and many exporters start a pickup on the first bar line.
const (
	statedTempoOdds, defaultTempoOdds = 6.0, 2.0
	statedMetreOdds, defaultMetreOdds = 14.0, 4.0
	statedBarLineOdds, firstNoteOdds  = 6.0, 1.5

	defaultQuarter = 0.5 // seconds
)

// asStated reads music whose notes lie on the grid of the file's tempo map.
func (m music) asStated(stated score.Stated) (count, bool) {
	if len(stated.Timing) < 2 {
		return count{}, false
	}
	// The notes are put in strict time at the map's usual tempo.
	quarter := m.usualQuarter(stated.Timing)
	tick := quarter / float64(score.Quarter)
	even := m
	even.times = make([]float64, len(m.times))
	for i, t := range m.times {
		even.times[i] = stated.Timing.Place(t) * tick
	}
	l, ok := statedLattice(even.times, quarter)
	if !ok {
		return count{}, false
	}
	toTicks := func(g placed, place int) score.Ticks { // on the file's own grid, which a refitted lattice may just miss
		const finest = score.Quarter / 48
		return score.Ticks(math.Round(g.Seconds(place)/tick/float64(finest))) * finest
	}
	agrees := func(g placed, r metre.Reading) bool { return apart(g.quarterSeconds(r), quarter) < sameTempo }
	metres, candidates := statedMetres(stated.Metres), m.metres()
	if len(candidates) > 1 && !slices.Contains(candidates, metres[0].Metre) {
		candidates = append(slices.Clone(candidates), metres[0].Metre)
	}
	s, ok := even.readWith(l, candidates, func(g placed) clue {
		return func(r metre.Reading) float64 {
			if !agrees(g, r) {
				return 0
			}
			return statedOdds(stated.Timing, metres, r.Metre, toTicks(g, r.Downbeat), toTicks(g, g.places[0]))
		}
	})
	if !ok {
		return count{}, false
	}
	c, zero, scale := s.count(), toTicks(s.placed, s.Downbeat), quarter/s.quarterSeconds(s.Reading)
	if agrees(s.placed, s.Reading) {
		scale = 1
	}
	if len(metres) > 1 && scale == 1 && m.Pickup == nil && m.Metre == (score.Metre{}) {
		c.metre, c.runnerUp, zero = metres[0].Metre, score.Metre{}, metres[0].At
		for _, change := range metres[1:] {
			c.changes = append(c.changes, score.StatedMetre{At: change.At - zero, Metre: change.Metre})
		}
	}
	for _, a := range stated.Timing {
		c.timing = extend(c.timing, score.Ticks(math.Round(float64(a.At-zero)*scale)), a.Seconds)
	}
	c.played = restless(c.timing, c.metre)
	return c, len(c.timing) > 1
}

// usualQuarter returns the median length in seconds of a quarter note at the onsets.
func (m music) usualQuarter(timing score.Timing) float64 {
	lengths := make([]float64, len(m.times))
	for i, t := range m.times {
		at := score.Ticks(timing.Place(t))
		lengths[i] = timing.Seconds(at+score.Quarter) - timing.Seconds(at)
	}
	return median(lengths)
}

// statedLattice returns the division of the file's quarter note that fits best,
// as tight as a sequencer or as loose as a player with a metronome.
func statedLattice(times []float64, quarter float64) (lattice.Lattice, bool) {
	const fewOnsets = 12 // too few to be convincing, so being on the grid has to do
	best := lattice.Lattice{Evidence: math.Inf(-1)}
	for _, parts := range []float64{1, 2, 3, 4, 6} {
		for _, jitter := range []float64{0.004, 0.01, 0.022} {
			l := lattice.Lattice{Unit: quarter / parts, Jitter: min(jitter, quarter/parts/8), To: len(times)}
			for _, t := range times {
				l.Evidence += l.Support(t)
			}
			if l.Evidence > best.Evidence {
				best = l
			}
		}
	}
	return best, convincing(best) || len(times) < fewOnsets && best.Evidence > 2*float64(len(times))
}

// statedMetres returns at least one metre. A first bar in a shorter metre of its
// own is a sequencer's way to write a pickup, and is left out.
func statedMetres(metres []score.StatedMetre) []score.StatedMetre {
	if len(metres) == 0 {
		return []score.StatedMetre{{Metre: commonTime}}
	}
	if first := metres[0].Metre.BarLength(); len(metres) > 1 &&
		metres[1].At-metres[0].At <= first && metres[1].At-metres[0].At < metres[1].Metre.BarLength() {
		return metres[1:]
	}
	return metres
}

// statedOdds returns the log odds for a reading whose quarter note is the file's.
func statedOdds(timing score.Timing, metres []score.StatedMetre, read score.Metre, downbeat, firstNote score.Ticks) float64 {
	stated, odds := metres[0], statedTempoOdds
	if len(timing) == 2 && math.Abs(timing.Seconds(score.Quarter)-timing.Seconds(0)-defaultQuarter) < 1e-4 {
		odds = defaultTempoOdds
	}
	deliberate := stated.At > 0 || len(metres) > 1
	switch {
	case read == stated.Metre && (deliberate || read != commonTime):
		odds += statedMetreOdds
	case read == stated.Metre:
		odds += defaultMetreOdds
	}
	switch {
	case metre.Mod(downbeat-stated.At, read.BarLength()) != 0:
		return odds
	case deliberate:
		return odds + statedMetreOdds
	case firstNote == 0 || read != stated.Metre:
		return odds + firstNoteOdds
	default:
		return odds + statedBarLineOdds
	}
}
