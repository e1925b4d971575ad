package pulse

import (
	"cmp"
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/pulse/metre"
)

// givenLine is a user's bar line on a pulse.
type givenLine struct {
	pulse   int
	metre   score.Metre
	opening bool // it ends the first bar, which it moves rather than cuts short
}

func (m *music) givenLines(r reading) (lines []givenLine) {
	for _, line := range m.BarLines {
		k := r.nearest(line.Seconds)
		if r.Swing {
			k -= mod(k+r.first, 2)
		}
		given := givenLine{pulse: k, metre: line.Metre, opening: k < 0}
		if given.opening {
			given.pulse = mod(k, max(int(cmp.Or(line.Metre, m.Metre, commonTime).BarLength()/r.value), 1))
		}
		lines = append(lines, given)
	}
	return lines
}

// pickupEnd returns the pulse of the bar line that the user's pickup leads to.
func (m *music) pickupEnd(r reading) int {
	return int(math.Round(r.Track.Pulses[0]+float64(*m.Pickup)/float64(r.value))) - r.first
}

// pickupOdds counts against a reading in which the user's pickup ends between two pulses.
func (m *music) pickupOdds(r reading) float64 {
	const halfPulseOff = -12.0
	if m.Pickup == nil {
		return 0
	}
	return 2 * halfPulseOff * math.Abs(math.Remainder(r.Track.Pulses[0]+float64(*m.Pickup)/float64(r.value), 1))
}

func (m *music) keepsPickup(r reading) bool {
	steps, end := r.path.Steps, m.pickupEnd(r)
	for i := 1; i < len(steps) && steps[i-1].Pulse < end; i++ {
		if steps[i].Miscounted(steps[i-1]) {
			return false
		}
	}
	return (steps[0].Count+end)%int(steps[0].Metre.BarLength()/r.value) == 0
}

// question puts all that is known besides the notes to the search for bars.
func (m *music) question(r reading, given []givenLine) metre.Question {
	stated, fromFile := m.file.fixedMetre(r)
	q := metre.Question{
		Value: r.value, Freedom: r.freedom, Metres: r.LikelyMetres(r.value), Rules: make([]metre.Rule, len(r.freedom)),
		OnPulse: math.Abs(r.Track.Pulses[0]-float64(r.first)) < 0.25,
	}
	if len(m.drawn) > 0 {
		q.Metres = slices.Clone(metre.Known[:])
	}
	rule := metre.Rule{Metre: cmp.Or(m.Metre, stated), Counted: fromFile}
	if rule.Regular = rule.Metre != (score.Metre{}) || fromFile; rule.Metre != (score.Metre{}) {
		q.Metres = []score.Metre{rule.Metre}
	}
	for _, line := range given {
		if line.metre != (score.Metre{}) && !slices.Contains(q.Metres, line.metre) {
			q.Metres = append(q.Metres, line.metre)
		}
	}
	for k := range q.Rules {
		for rule.BarLine, rule.Cuts, rule.Opening = false, false, false; len(given) > 0 && given[0].pulse <= k; given = given[1:] {
			rule = metre.Rule{Metre: cmp.Or(given[0].metre, rule.Metre), BarLine: true, Cuts: !given[0].opening, Opening: given[0].opening, Regular: true, Counted: true}
		}
		if len(given) > 0 && given[0].opening {
			q.Rules[k] = metre.Rule{Metre: cmp.Or(given[0].metre, rule.Metre), Regular: true, Opening: true}
		} else {
			q.Rules[k] = rule
		}
	}
	drawn, inFile := m.drawnLineOdds(r), m.file.barLineOdds(r)
	q.Favour = func(k int, signature score.Metre) float64 {
		if r.Swing && (signature.Unit > 4 || signature.Compound() || mod(k+r.first, 2) != 0) {
			return math.Inf(-1)
		}
		return drawn(k, signature) + inFile(k, signature)
	}
	return q
}
