package training

import (
	"math"
	"math/rand/v2"

	"vid2score/score"
)

// Manner is a way to play a score. The zero Manner is exact, at the written tempo.
type Manner struct {
	Faster    float64 // the logarithm of the tempo as a multiple of the written one
	Jitter    float64 // seconds: the standard deviation of each note's start
	Detached  float64 // each note is cut short by up to this share of its length
	Staccato  float64 // a staccato note is cut short by this share
	RollStep  float64 // seconds between the notes of a rolled chord, from the beat upward
	Swing     float64 // the share of a quarter note that its first eighth takes, or 0
	Rubato    float64 // how far the tempo wanders and phrases slow: 1 is a Romantic's
	Fermatas  float64 // the chance that a phrase ends in a held beat
	Slowings  float64 // the chance that a phrase ends in a ritardando
	OneTempo  bool    // later tempo marks are ignored
	HideHands bool    // notes have no hand, as in a video of one colour
}

// Sequenced returns a manner in which a notation program might play, as a video shows it.
func Sequenced(rng *rand.Rand) Manner {
	return Manner{
		Faster: 0.06 * rng.NormFloat64(), Jitter: 0.001 + 0.006*rng.Float64(), Detached: 0.2 * rng.Float64(),
		Staccato: 0.45 + 0.15*rng.Float64(), RollStep: 0.02 + 0.04*rng.Float64(),
	}
}

// Live returns a manner in which a pianist might play.
func Live(rng *rand.Rand) Manner {
	m := Sequenced(rng)
	m.Jitter, m.Detached, m.Rubato = 0.007+0.008*rng.Float64(), 0.2+0.3*rng.Float64(), 0.2+0.8*rng.Float64()
	return m
}

// Take is a score as it was played once. Notes[i] is the score's Notes[i].
type Take struct {
	score.Performance
	Timing score.Timing // on the score's own ticks, before swing and jitter
}

// Play plays a score from second 1, with no velocities and no pedal.
func (s Score) Play(rng *rand.Rand, m Manner) Take {
	take := Take{Timing: s.timing(rng, m)}
	take.Notes = make([]score.Note, len(s.Notes))
	for from, to := 0, 0; from < len(s.Notes); from = to {
		for to < len(s.Notes) && s.Notes[to].On == s.Notes[from].On {
			to++
		}
		chord := s.Notes[from:to]
		together := m.Rubato * m.Jitter * rng.NormFloat64() // a player's hands err as one
		for i, n := range chord {
			start, end := take.Timing.Seconds(s.swung(n.On, m.Swing)), take.Timing.Seconds(s.swung(n.On+n.Length, m.Swing))
			cut := m.Detached * rng.Float64()
			if n.Staccato {
				cut = max(cut, m.Staccato)
			}
			end -= cut * (end - start)
			start += together + m.Jitter*rng.NormFloat64() + min(m.RollStep*rolledBelow(chord, n), (end-start)/2)
			note := score.Note{Pitch: n.Pitch, Start: start, End: max(end, start+shortestPress), Confidence: 1}
			if !m.HideHands {
				note.Hand = n.Hand
			}
			take.Notes[from+i] = note
		}
	}
	return take
}

const shortestPress = 0.02 // seconds

// rolledBelow counts the notes of its hand that a rolled note waits for.
func rolledBelow(chord []Note, n Note) (count float64) {
	for _, other := range chord {
		if n.Rolled && other.Rolled && other.Hand == n.Hand && other.Pitch < n.Pitch {
			count++
		}
	}
	return count
}

// swung moves a place as swing does. Triplets stay where they are.
func (s Score) swung(at score.Ticks, share float64) score.Ticks {
	into := (at + s.Lead()) % score.Quarter
	if share == 0 || into%(score.Quarter/8) != 0 {
		return at
	}
	eighths := 2 * float64(into) / float64(score.Quarter)
	return at - into + score.Ticks((min(eighths, 1)*share+max(eighths-1, 0)*(1-share))*float64(score.Quarter))
}

// Lead returns what the first bar lacks of its metre: 0 unless it is a pickup.
func (s Score) Lead() score.Ticks { return max(s.Bars[0].Metre.BarLength()-s.Bars[0].Length, 0) }

// BPM returns the opening tempo. Where none is stated, it is one at which the
// notes come at a usual rate.
func (s Score) BPM() float64 {
	const usualOnsets, slowest, fastest = 230.0, 60.0, 150.0 // all a minute
	if len(s.Tempos) > 0 {
		return s.Tempos[0].BPM
	}
	onsets := 1.0
	for i, n := range s.Notes[1:] {
		if n.On != s.Notes[i].On {
			onsets++
		}
	}
	last := s.Bars[len(s.Bars)-1]
	return min(max(usualOnsets/onsets*float64(last.Start+last.Length)/float64(score.Quarter), slowest), fastest)
}

// timing has an anchor at each beat and at each tempo mark.
func (s Score) timing(rng *rand.Rand, m Manner) score.Timing {
	const phraseBars = 4
	timing := score.Timing{{Seconds: 1}}
	bpm, marks, drift := s.BPM(), s.Tempos, 0.0
	for i, bar := range s.Bars {
		closes := (i+1)%phraseBars == 0
		held, slowed := closes && rng.Float64() < m.Fermatas, 0.0
		if closes && rng.Float64() < m.Slowings {
			slowed = 0.15 + 0.45*rng.Float64()
		}
		for at, end := bar.Start, bar.Start+bar.Length; at < end; {
			for ; len(marks) > 0 && marks[0].At <= at && !m.OneTempo; marks = marks[1:] {
				bpm = marks[0].BPM
			}
			next := end - (end-at-1)/bar.Metre.Beat()*bar.Metre.Beat()
			if len(marks) > 0 && marks[0].At > at {
				next = min(next, marks[0].At)
			}
			drift = 0.85*drift + 0.045*rng.NormFloat64()
			longer := m.Rubato*(drift+0.05*rng.NormFloat64()) + slowed*float64(next-bar.Start)/float64(bar.Length) - m.Faster
			if closes && next == end {
				longer += m.Rubato * 0.4 * rng.Float64()
			}
			seconds := 60 / bpm * float64(next-at) / float64(score.Quarter) * math.Exp(longer)
			if held && next == end && !s.strikesWithin(at, end) {
				seconds *= 1.6 + 2*rng.Float64()
			}
			timing, at = append(timing, score.Anchor{At: next, Seconds: timing[len(timing)-1].Seconds + seconds}), next
		}
	}
	return timing
}

func (s Score) strikesWithin(after, before score.Ticks) bool {
	for _, n := range s.Notes {
		if n.On > after {
			return n.On < before
		}
	}
	return false
}
