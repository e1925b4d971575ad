package pulse

import (
	"cmp"
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/pulse/metre"
)

var commonTime = score.Metre{Beats: 4, Unit: 4}

// reading is one way to write the whole piece: a pulse, its note value and its bars.
type reading struct {
	*heardPulse
	value score.Ticks
	path  metre.Path
	odds  float64 // on the notes alone, whatever tempo was asked for
}

func likelierFirst(a, b reading) int { return cmp.Compare(b.odds, a.odds) }

// bpm returns the tempo at which pulses of a value last so many seconds.
func bpm(value score.Ticks, seconds float64) float64 {
	return 60 / seconds * float64(value) / float64(score.Quarter)
}

// usualBPM returns the median tempo.
func (r reading) usualBPM() float64 { return bpm(r.value, median(slices.Clone(r.lengths))) }

// values returns the note values in which a pulse is worth a search: those that
// the network finds likely, and any that a user or a file asks for.
func (m *music) values(p *heardPulse) (values []score.Ticks) {
	const unlikely = 4.0 // log odds behind the best
	if p.Swing {
		return []score.Ticks{piece.Eighth}
	}
	best := math.Inf(-1)
	for _, value := range metre.Values {
		best = max(best, p.ValueOdds(value))
	}
	for plain := piece.SixtyFourth; plain <= score.Whole; plain *= 2 {
		for _, value := range [...]score.Ticks{plain, plain * 2 / 3} {
			r := reading{heardPulse: p, value: value}
			_, fits := metre.Levels(cmp.Or(m.Metre, commonTime), value)
			if slices.Contains(metre.Values[:], value) && p.ValueOdds(value) > best-unlikely || fits && (m.BPM > 0 && m.offHint(r) < hintReach || m.file.odds(r) > 0) {
				values = append(values, value)
			}
		}
	}
	return values
}

// readings searches a pulse in each of its likely note values.
func (m *music) readings(p *heardPulse) (readings []reading) {
	for _, value := range m.values(p) {
		r := reading{heardPulse: p, value: value}
		var ok bool
		given := m.givenLines(r)
		if r.path, ok = p.Search(m.question(r, given), &m.model.BarCosts); m.Pickup != nil && (!ok || !m.keepsPickup(r)) {
			// The notes disagree, so an odd bar must not be left to undo what the user asked.
			given = append([]givenLine{{pulse: m.pickupEnd(r), opening: true}}, given...)
			r.path, ok = p.Search(m.question(r, given), &m.model.BarCosts)
		}
		if ok {
			r.odds = m.model.Balance.odds(r) + m.file.odds(r) + m.pickupOdds(r)
			readings = append(readings, r)
		}
	}
	return readings
}
