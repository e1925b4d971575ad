package pulse

import (
	"math"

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
	// closeOdds is the lead, in log odds, under which a second metre is worth naming.
	closeOdds = 1.5
	// swingOdds favours the reading in which the swung pairs are eighths.
	swingOdds = 3.0
	// cutTimeBPM is the tempo from which four quarters are counted in two.
	cutTimeBPM = 216
)

var commonTime = score.Metre{Beats: 4, Unit: 4}

// clue returns the log odds that evidence besides the notes adds to a reading.
type clue func(metre.Reading) float64

// verdict is the best reading, and any other metre that came close.
type verdict struct {
	metre.Reading
	runnerUp score.Metre
}

func (v verdict) count(g placed) count {
	return count{metre: v.Metre, runnerUp: v.runnerUp, jitter: g.Jitter, swing: g.swung && v.Quarter() == 2*lattice.Division}
}

func (m music) metres() []score.Metre {
	if m.Metre != (score.Metre{}) {
		return []score.Metre{m.Metre}
	}
	return metre.Common[:]
}

// choose weighs every reading of placed onsets that the hints allow.
func (m music) choose(g placed, metres []score.Metre, other clue) (verdict, bool) {
	evidence := metre.NewEvidence(m.onsets, g.places, g.Unit/lattice.Division)
	var readings []metre.Reading
	for _, signature := range metres {
		if g.swung && signature.Compound() {
			continue
		}
		shortest, longest := m.quarters(signature)
		for _, beat := range evidence.Beats(signature, shortest, longest) {
			readings = append(readings, m.readings(evidence, g, metre.Reading{Metre: signature, Beat: beat})...)
		}
	}
	if len(readings) == 0 {
		return verdict{}, false
	}
	for i, r := range readings {
		readings[i].Score += other(r) + m.hintOdds(g.quarterSeconds(r))
		if g.swung && r.Quarter() == 2*lattice.Division {
			readings[i].Score += swingOdds
		}
	}
	return decide(readings), true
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

func (m music) hintOdds(quarterSeconds float64) float64 {
	if m.BPM <= 0 {
		return 0
	}
	return -hintCost * max(math.Abs(math.Log(quarterSeconds*m.BPM/60))-hintSlack, 0)
}

// decide returns the best of some readings. Readings that put the same bar lines
// in doubled or halved values are one opinion, so they pool their odds first.
func decide(readings []metre.Reading) verdict {
	const hopeless = 8.0 // log odds behind the best
	top := math.Inf(-1)
	for _, r := range readings {
		top = max(top, r.Score)
	}
	var likely []metre.Reading
	for _, r := range readings {
		if r.Score >= top-hopeless {
			likely = append(likely, r)
		}
	}
	var v verdict
	var most float64
	for _, r := range likely {
		support := ownShare * math.Exp(r.Score-top)
		for _, other := range likely {
			if r.Passes(other) {
				support += math.Exp(other.Score - top)
			}
		}
		if support > most {
			v.Reading, most = r, support
		}
	}
	second := v.Score - closeOdds
	for _, r := range likely {
		if r.Metre != v.Metre && !r.Passes(v.Reading) && r.Score > second {
			v.runnerUp, second = r.Metre, r.Score
		}
	}
	return v
}

// ownShare is the worth of being exactly right beside that of being acceptable.
var ownShare = 1.0
