package training

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// Export plays a score by rule, as a notation program does: every note sounds
// for one share of its length, a staccato note for half, and a roll runs from
// the beat upward, through one hand or through both.
func (s Score) Export(rng *rand.Rand) (Take, piece.Grid) {
	gate := [...]float64{1, 0.95, 0.85 + 0.15*rng.Float64()}[rng.IntN(3)]
	jitter, rollStep, bothHands := 0.001+0.003*rng.Float64(), 0.03+0.03*rng.Float64(), rng.IntN(2) == 0
	take := s.Play(rng, Manner{Faster: 0.06 * rng.NormFloat64()})
	for from, to := 0, 0; from < len(s.Notes); from = to {
		for to < len(s.Notes) && s.Notes[to].On == s.Notes[from].On {
			to++
		}
		chord := slices.Clone(s.Notes[from:to])
		for i := range chord {
			if bothHands {
				chord[i].Hand = score.RightHand
			}
		}
		for i, n := range chord {
			played, share := &take.Notes[from+i], gate
			if n.Staccato {
				share = 0.5
			}
			sounds := share * (played.End - played.Start)
			played.End = played.Start + sounds + jitter*rng.NormFloat64()
			played.Start += min(rollStep*rolledBelow(chord, n), sounds/2) + jitter*rng.NormFloat64()
			played.End = max(played.End, played.Start+shortestPress)
		}
	}
	return take, piece.Grid{Bars: s.WrittenBars(), Timing: take.Timing, Jitter: jitter}
}

// WrittenBars returns the bars with their signatures and no notes. A short bar
// in mid-piece gets a metre of its own, since only a pickup may be short.
func (s Score) WrittenBars() []score.Bar {
	bars := make([]score.Bar, len(s.Bars))
	for i, bar := range s.Bars {
		metre := bar.Metre
		if full := metre.BarLength(); bar.Length > full || bar.Length < full && i > 0 {
			for bar.Length%(score.Whole/score.Ticks(metre.Unit)) != 0 && metre.Unit < 64 {
				metre.Unit *= 2
			}
			metre.Beats = int((bar.Length*score.Ticks(metre.Unit)-1)/score.Whole) + 1
		}
		bars[i] = score.Bar{Start: bar.Start, Length: bar.Length, Metre: metre, Key: score.Key{Fifths: bar.Fifths}}
	}
	return bars
}

// WrittenNotes returns the notes as the stages hand them on, not yet spelt.
func (s Score) WrittenNotes() []piece.Note {
	notes := make([]piece.Note, len(s.Notes))
	for i, n := range s.Notes {
		notes[i] = piece.Note{
			Source: i, Pitch: score.Pitch{MIDI: n.Pitch}, Hand: n.Hand, On: n.On, Length: max(n.Length, 0), Staccato: n.Staccato, Rolled: n.Rolled,
		}
	}
	slices.SortStableFunc(notes, func(a, b piece.Note) int { return cmp.Or(cmp.Compare(a.On, b.On), a.Pitch.MIDI-b.Pitch.MIDI) })
	return notes
}
