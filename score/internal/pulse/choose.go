package pulse

import (
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/pulse/lattice"
	"vid2score/score/internal/pulse/metre"
)

const (
	// hintSlack is how far off, as a logarithm, a tempo that a user tapped may be.
	hintSlack = 0.07
	// hintCost is the log odds against each unit of logarithm beyond that: enough
	// to settle three against four whatever the notes say.
	hintCost = 90.0
	// hintReach is the ratio beyond which a tempo is not near the hint at all.
	hintReach = 1.42
	// swingOdds favours the reading in which the swung pairs are eighths.
	swingOdds = 3.0
	// oddMetreOdds is against fives and sevens, which also lack the head start
	// that the weights give each common metre.
	oddMetreOdds = -1.0
)

var commonTime = score.Metre{Beats: 4, Unit: 4}

// clue returns the log odds that evidence besides the notes adds to a reading.
type clue func(metre.Reading) float64

func (m music) metres() []score.Metre {
	if m.Metre != (score.Metre{}) {
		return []score.Metre{m.Metre}
	}
	return metre.Common[:]
}

// choose weighs every reading of placed onsets that the hints allow.
func (m music) choose(g placed, metres []score.Metre, other clue) (stretch, bool) {
	evidence := metre.NewEvidence(m.onsets, g.places, g.Unit/lattice.Division)
	evidence.Passage = m.passage
	var readings []metre.Reading
	for _, signature := range metres {
		if g.swung > 0 && signature.Compound() {
			continue
		}
		shortest, longest := m.quarters(signature)
		for _, beat := range evidence.Beats(signature, shortest, longest) {
			readings = append(readings, m.readings(evidence, g, metre.Reading{Metre: signature, Beat: beat})...)
		}
	}
	if len(readings) == 0 {
		return stretch{}, false
	}
	for i, r := range readings {
		readings[i].Score += other(r) + m.tempoOdds(g.quarterSeconds(r))
		if len(metres) > 1 && slices.Contains(metre.Odd[:], r.Metre) {
			readings[i].Score += oddMetreOdds
		}
		if g.swung > 0 && r.Quarter() == 2*lattice.Division {
			readings[i].Score += swingOdds
		}
	}
	best, runnerUp := metre.Decide(readings)
	return stretch{g, best, runnerUp}, true
}

// quarters returns the range of seconds that a quarter note may last.
func (m music) quarters(signature score.Metre) (shortest, longest float64) {
	switch {
	case m.BPM > 0:
		return 60 / m.BPM / hintReach, 60 / m.BPM * hintReach
	case signature.Unit < 4:
		return metre.ShortestQuarter * float64(signature.Unit) / 4, metre.LongestQuarter
	default:
		return metre.ShortestQuarter, metre.LongestQuarter
	}
}

// readings scores each downbeat for a metre and beat, or the one that the pickup fixes.
func (m music) readings(evidence *metre.Evidence, g placed, r metre.Reading) []metre.Reading {
	if m.Pickup == nil {
		return evidence.Readings(r.Metre, r.Beat)
	}
	r.Downbeat = g.places[0] + int(math.Round(float64(*m.Pickup)/float64(score.Quarter)*r.Quarter()))
	r.Score = evidence.Score(r)
	return []metre.Reading{r}
}

// tempoOdds favours the tempo that was hinted at or, with no hint, one that reads easily.
func (m music) tempoOdds(quarterSeconds float64) float64 {
	const slowBPM, fastBPM, cost = 54.0, 190.0, 7.0 // the cost is log odds for each unit of logarithm beyond them
	if m.BPM > 0 {
		return m.hintOdds(quarterSeconds)
	}
	bpm := 60 / quarterSeconds
	return -cost * math.Log(max(slowBPM/bpm, bpm/fastBPM, 1))
}

func (m music) hintOdds(quarterSeconds float64) float64 {
	if m.BPM <= 0 {
		return 0
	}
	return -hintCost * max(apart(quarterSeconds, 60/m.BPM)-hintSlack, 0)
}
