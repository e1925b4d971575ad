package pulse

import (
	"math"

	"vid2score/score/internal/pulse/lattice"
	"vid2score/score/internal/pulse/metre"
	"vid2score/score/internal/pulse/onset"
)

// sameTempo is the logarithm of a ratio within which two stretches have one tempo.
const sameTempo = 0.01

// mechanical reports whether a lattice fits more tightly, or for longer, than
// any player keeps time.
func mechanical(l lattice.Lattice) bool {
	const (
		tightJitter, tightEvidence = 0.0075, 36.0 // seconds; log odds, of a few bars
		looseJitter, looseEvidence = 0.014, 120.0 // of half a minute or so
	)
	return convincing(l) && (l.Jitter <= tightJitter && l.Evidence >= tightEvidence || l.Jitter <= looseJitter && l.Evidence >= looseEvidence)
}

// readStretch reads the longest steady stretch, or the first where that has
// another tempo and the hints, which describe the opening, fit it.
func (m music) readStretch(l lattice.Lattice) (stretch, bool) {
	const tries = 3 // stretches
	longest, ok := m.part(l.From, l.To).read(l)
	if m.BPM <= 0 && m.Pickup == nil {
		return longest, ok
	}
	for range tries {
		if l.From == 0 {
			break
		}
		earlier := lattice.Find(m.times[:l.From])
		if !mechanical(earlier) {
			break
		}
		l = earlier
	}
	if ok && l.From == longest.From {
		return longest, true
	}
	first, found := m.part(l.From, l.To).read(l)
	if !found {
		return longest, ok
	}
	if !ok {
		return first, true
	}
	own, other := first.quarterSeconds(first.Reading), longest.quarterSeconds(longest.Reading)
	if m.Pickup == nil && (math.Abs(math.Log(own/other)) < sameTempo || m.hintOdds(own) < m.hintOdds(other)) {
		return longest, true
	}
	return first, true
}

// knownSteps returns the seconds of the route's step at each onset that lies in a
// steady stretch. Reading each stretch whole tells a new tempo from a new rhythm.
func (m music) knownSteps(first stretch, r route) []float64 {
	const (
		mostStretches = 16 // which bounds the time taken
		// changeCost is the log odds against each unit of the logarithm of a change
		// of tempo, and reach the greatest ratio that is tried.
		changeCost, reach = 5.0, 1.7
		// sameTempoOdds is for a stretch that fits the old tempo, which is seldom chance.
		sameTempoOdds = 5.0
	)
	known := make([]float64, len(m.times))
	fill := func(s stretch) {
		for i := s.From; i < s.To; i++ {
			known[i] = r.Seconds * s.quarterSeconds(s.Reading) / r.quarterSeconds()
		}
	}
	fill(first)
	m.Hints = Hints{Metre: r.metre}
	gaps := [][2]int{{0, first.From}, {first.To, len(m.times)}}
	for i := 0; i < min(len(gaps), mostStretches); i++ {
		from, to := gaps[i][0], gaps[i][1]
		if from == to {
			continue
		}
		l := lattice.Find(m.times[from:to])
		if l.From, l.To = l.From+from, l.To+from; !mechanical(l) {
			continue
		}
		gaps = append(gaps, [2]int{from, l.From}, [2]int{l.To, to})
		change := func(g placed, read metre.Reading) float64 {
			return math.Abs(math.Log(g.quarterSeconds(read) / r.quarterSeconds()))
		}
		part := m.part(l.From, l.To)
		s, ok := part.readWith(l, m.metres(), func(g placed) clue {
			drawn := part.drawnLines(g)
			return func(read metre.Reading) float64 {
				return drawn(read) - changeCost*change(g, read) + sameTempoOdds*onset.Is(change(g, read) < sameTempo)
			}
		})
		if ok && change(s.placed, s.Reading) < math.Log(reach) {
			fill(s)
		}
	}
	return known
}
