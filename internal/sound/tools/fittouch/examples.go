package main

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"vid2score/internal/sound/align"
	"vid2score/internal/sound/touch"
	"vid2score/score"
)

// piece is a take as the product would meet it, with the right answers.
type piece struct {
	measured *touch.Measurements
	seen     []score.Note // a note that was not played has no velocity
	pedal    []score.Span
	varied   bool
}

// pieceOf returns nil where the notes are not found in the sound, since the nets then never see it.
func pieceOf(r *rand.Rand, t take) (*piece, error) {
	sound, err := t.analyse(r)
	if err != nil {
		return nil, err
	}
	defer sound.Close()
	match, found := align.Find(sound, asSeen(r, t.Played.Notes))
	if !found || match.Semitones != 0 {
		return nil, nil
	}
	seen := match.Sounded
	slices.SortStableFunc(seen, byStart)
	varied := slices.ContainsFunc(t.Played.Notes, func(n score.Note) bool { return n.Velocity != t.Played.Notes[0].Velocity })
	return &piece{touch.Measure(sound, seen), seen, t.Played.Pedal, varied}, nil
}

func byStart(a, b score.Note) int { return cmp.Compare(a.Start, b.Start) }

// asSeen adds a reader's faults: rough times, lost notes, and false ones.
func asSeen(r *rand.Rand, played []score.Note) (seen []score.Note) {
	const lost = 0.01
	rough, late, falseShare := 0.012*r.Float64(), 0.06*r.Float64()-0.03, 0.08*r.Float64()
	for _, n := range played {
		n.Start += rough * r.NormFloat64()
		n.End = max(n.End+late+2*rough*r.NormFloat64(), n.Start+0.02)
		if r.Float64() >= lost {
			seen = append(seen, n)
		}
		if r.Float64() >= falseShare {
			continue
		}
		switch n.Velocity = 0; r.IntN(3) {
		case 0: // a neighbour's fringe
			n.Pitch += []int{-2, -1, -1, 1, 1, 2}[r.IntN(6)]
		case 1: // a long note cut in two
			n.Start += (0.3 + 0.5*r.Float64()) * (n.End - n.Start)
		default: // a spark, with the length of some other note
			shift := r.Float64() - 0.3
			n.Pitch, n.Start, n.End = n.Pitch+r.IntN(25)-12, n.Start+shift, n.End+shift
		}
		isPlayed := slices.ContainsFunc(played, func(o score.Note) bool { return o.Pitch == n.Pitch && max(o.Start-n.Start, n.Start-o.Start) < 0.1 })
		if !isPlayed && n.Pitch >= score.LowestKey && n.Pitch <= score.HighestKey {
			seen = append(seen, n)
		}
	}
	slices.SortStableFunc(seen, byStart)
	return seen
}

func (p *piece) meanVelocity() float32 {
	var sum, count float32
	for _, n := range p.seen {
		if n.Velocity > 0 {
			sum, count = sum+float32(n.Velocity), count+1
		}
	}
	return sum / count
}

func isDown(pedal []score.Span, at float64) bool {
	return slices.ContainsFunc(pedal, func(s score.Span) bool { return s.Start <= at && at < s.End })
}
