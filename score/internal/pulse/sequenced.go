package pulse

import (
	"math"

	"vid2score/score"
	"vid2score/score/internal/pulse/follow"
	"vid2score/score/internal/pulse/lattice"
	"vid2score/score/internal/pulse/metre"
)

// mechanical reports whether a lattice fits a few bars more tightly than any player could.
func mechanical(l lattice.Lattice) bool {
	const mostJitter, leastEvidence = 0.0075, 36.0 // seconds; log odds
	return l.Jitter <= mostJitter && l.Evidence >= leastEvidence && convincing(l) && l.Evidence >= 1.1*float64(l.To-l.From)
}

// sequenced reads music in strict time with changes of tempo. The metre is
// chosen on one steady stretch, and the beat is followed outwards from there.
func (m music) sequenced(l lattice.Lattice) (count, bool) {
	if !mechanical(l) {
		return count{}, false
	}
	part, g, best, ok := m.readPart(l)
	// A hint that misses the longest stretch is the opening tempo, as is a pickup.
	for tries := 0; tries < 3 && l.From > 0 && (m.Pickup != nil || !ok || m.hintOdds(g.quarterSeconds(best.Reading)) < 0); tries++ {
		if l = lattice.Find(m.times[:l.From]); !mechanical(l) {
			break
		}
		part, g, best, ok = m.readPart(l)
	}
	if !ok {
		return count{}, false
	}
	quarter, pace := g.quarterSeconds(best.Reading), m.pace()
	// A step below the beat would not survive a change between eighths and triplets.
	pace = max(pace, quarter*float64(min(best.Metre.Beat(), score.Quarter))/float64(score.Quarter))
	r := m.guided(nearest(routes(best.Metre, quarter, false), pace))
	r.Exact = true
	guide := r.Favour
	r.Favour = func(onset, step int) float64 {
		if i := onset - g.From; i >= 0 && i < len(part.times) {
			miss := metre.Mod(ticks(g.places[i]-best.Downbeat, best.Reading)-score.Ticks(step)*r.step, best.Metre.BarLength())
			return -pinOdds * math.Min(float64(miss), 1)
		}
		if guide != nil {
			return guide(onset, step)
		}
		return 0
	}
	c := m.counted(r, follow.Follow(m.onsets, r.Plan))
	c.runnerUp = best.runnerUp
	return c, true
}

// pinOdds is the cost of each step that disagrees with the steady stretch. It is
// small enough to give way at the stretch's ends, which may overshoot.
const pinOdds = 3.0

func (m music) readPart(l lattice.Lattice) (music, placed, verdict, bool) {
	part := m.part(l)
	g := part.onLattice(l)
	best, ok := part.choose(g, m.metres(), part.drawnLines(g))
	return part, g, best, ok
}
