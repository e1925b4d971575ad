package pulse

import (
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/pulse/metre"
)

// Distances from a hinted tempo are logarithms of ratios.
const (
	// hintSlack is how far off a tempo that a user tapped may be, and hintCost the
	// odds against each unit beyond that: enough to settle three against four.
	hintSlack, hintCost = 0.07, 30.0
	// Beyond nearHint, a tempo is not the one that the user meant, unless it moves all the time.
	nearHint = 0.15
	// hintReach is half an octave, within which some note value always lies.
	hintReach = 0.36
	// clearlyBetter is the lead, in odds, by which a tempo overrules one that is near the hint.
	clearlyBetter = 4.0
	// faintAccents is the margin, for each pulse, under which the notes hardly bear any bars out.
	faintAccents = 0.5
	// The leads under which another tempo, and another metre, are worth naming.
	closeRival, closeMetre = 2.0, math.Ln2
)

// offHint returns how far a reading is from the hinted tempo, which may be
// that of its opening or its usual one.
func (m *music) offHint(r reading) float64 {
	const opening = 24 // onsets
	first := bpm(r.value, median(slices.Clone(r.lengths[:min(opening, len(r.lengths))])))
	if r.Rubato > 0.5 {
		return apart(r.usualBPM(), m.BPM)
	}
	return min(apart(first, m.BPM), apart(r.usualBPM(), m.BPM))
}

// hintHolds reports whether some pulse plainly bears the hinted tempo out, so that no other need be sought.
func (m *music) hintHolds(pulses []*heardPulse) bool {
	const likely = -1.0 // log probability of the note value
	return slices.ContainsFunc(pulses, func(p *heardPulse) bool {
		return slices.ContainsFunc(metre.Values[:], func(value score.Ticks) bool {
			return m.offHint(reading{heardPulse: p, value: value}) < hintSlack && p.ValueOdds(value) > likely
		})
	})
}

// nearestHint returns the best reading once each has paid for its distance from any hinted tempo.
func (m *music) nearestHint(readings []reading) (best reading) {
	lead := math.Inf(-1)
	for i, r := range readings {
		odds := r.odds
		if m.BPM > 0 {
			odds -= hintCost * max(m.offHint(r)-hintSlack, 0)
		}
		if odds > lead || i == 0 {
			best, lead = r, odds
		}
	}
	return best
}

// choose returns the best reading near the hinted tempo, or the best of all if
// that fits badly and the user has not insisted by giving the metre too.
func (m *music) choose(readings []reading) (reading, *score.TempoMisfit) {
	slices.SortStableFunc(readings, likelierFirst)
	best := readings[0]
	if m.BPM == 0 {
		return best, nil
	}
	hinted := m.nearestHint(readings)
	near := m.offHint(hinted) < nearHint
	// Halved or doubled values are the user's to choose, and a tempo that moves is too vague to overrule them.
	sameBeat := math.Abs(math.Remainder(math.Log2(hinted.usualBPM()/best.usualBPM()), 1)) < samePulse
	if near && (sameBeat || best.odds-hinted.odds < clearlyBetter) || best.Rubato > 0.5 || len(m.times) < fewOnsets {
		return hinted, nil
	}
	misfit := &score.TempoMisfit{Asked: m.BPM, Fitting: math.Round(best.usualBPM()), Obeyed: m.Metre != (score.Metre{})}
	if !misfit.Obeyed {
		return best, misfit
	}
	if i := slices.IndexFunc(readings, func(r reading) bool { return m.offHint(r) < nearHint }); !near && i >= 0 {
		return readings[i], misfit
	}
	return hinted, misfit
}

// fewOnsets is too few to be sure of any tempo.
const fewOnsets = 12

// otherTempo returns the opening tempo of a close rival in doubled or halved values, or 0.
func (m *music) otherTempo(best reading, readings []reading, opening float64) float64 {
	for _, r := range readings {
		octaves := math.Log2(r.usualBPM() / best.usualBPM())
		if m.BPM == 0 && best.odds-r.odds < closeRival && math.Abs(math.Abs(octaves)-1) < samePulse {
			return math.Round(opening * math.Exp2(math.Round(octaves)))
		}
	}
	return 0
}

// otherMetre returns a close rival that groups the notes in threes where the
// best does not, or the other way round.
func (m *music) otherMetre(best reading, readings []reading) (rival score.Metre) {
	if m.Metre != (score.Metre{}) {
		return rival
	}
	own := best.path.Steps[len(best.path.Steps)/2].Metre
	lead := best.Evidence.Odds(own, best.value) - closeMetre
	if median(best.Margins(best.path, best.value)) < faintAccents { // the metre was chosen only for being common
		lead = math.Inf(-1)
	}
	for _, r := range readings {
		for _, other := range metre.Known {
			differs := (other.Beats%3 == 0) != (own.Beats%3 == 0) || other.Compound() != own.Compound()
			allowed := r.heardPulse == best.heardPulse && (m.BPM == 0 || r.value == best.value)
			if odds := r.Evidence.Odds(other, r.value); differs && allowed && odds > lead {
				rival, lead = other, odds
			}
		}
	}
	return rival
}
