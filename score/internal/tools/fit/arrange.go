package main

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/testkit/sample"
	"vid2score/score/internal/testkit/training"
)

// forMetre returns an excerpt to learn the metre from. It makes up for what the
// data is short of: beginners' arrangements, odd metres, counterpoint and pushed chords.
func (l library) forMetre(rng *rand.Rand) take {
	const fewestNotes = 16
	seconds := 20 + 70*rng.Float64()
	if rng.IntN(8) == 0 {
		l = l[min(1, len(l)-1):][:1] // the classical scores
	}
	t := l.excerpt(rng, seconds)
	switch kind := rng.IntN(25); {
	case t.live:
	case kind < 5:
		if easy := t.forBeginners(rng); len(easy.Notes) >= fewestNotes {
			return easy
		}
	case kind == 6:
		return pushedSong(rng)
	case kind == 5:
		for range 40 {
			if t = l.excerpt(rng, seconds); t.bars[len(t.bars)/2].Metre.Beats%2 == 1 && t.bars[len(t.bars)/2].Metre.Beats%3 != 0 {
				break
			}
		}
	}
	return t
}

// varied changes what has no bearing on the bars, so that the few works are not learnt by heart.
func (t take) varied(rng *rand.Rand) take {
	const fewestNotes = 16
	dropped, shift, longer := 0.4*rng.Float64()*rng.Float64(), rng.IntN(13)-6, math.Exp(0.15*rng.NormFloat64())
	if rng.IntN(2) == 0 {
		dropped = 0
	}
	blurred, notes := 0.5*max(rng.Float64()*3-2, 0), t.Notes
	t.Notes = nil
	for i, n := range notes {
		if rng.Float64() >= dropped || len(t.Notes)+len(notes)-i <= fewestNotes {
			n.Pitch, n.End = n.Pitch+shift, n.Start+(n.End-n.Start)*longer*math.Exp(blurred*rng.NormFloat64())
			t.Notes = append(t.Notes, n)
		}
	}
	if rng.IntN(8) == 0 {
		splitByRegister(t.Notes)
	}
	return t
}

// pushed strikes the notes of some strong beats early, in the right hand or in both, as pop does.
func pushed(s training.Score, rng *rand.Rand) training.Score {
	early, share := score.Quarter/2>>rng.IntN(2), 0.3+0.7*rng.Float64()
	both := rng.IntN(3) == 0 && early == score.Quarter/2
	s.Notes = slices.Clone(s.Notes)
	for _, bar := range s.Bars[1:] {
		for _, at := range [...]score.Ticks{bar.Start, bar.Start + bar.Length/2} {
			if bar.Length != score.Whole || bar.Metre.Compound() || rng.Float64() > share || both && at == bar.Start && rng.IntN(2) == 0 {
				continue
			}
			for i := range s.Notes {
				switch n := &s.Notes[i]; {
				case n.Hand == score.LeftHand && !both:
				case n.On == at:
					n.On, n.Length = n.On-early, n.Length+early
				case n.On < at && n.On+n.Length <= at:
					n.Length = min(n.Length, at-early-n.On)
				}
			}
		}
	}
	s.Notes = slices.DeleteFunc(s.Notes, func(n training.Note) bool { return n.Length <= 0 || n.On < 0 })
	slices.SortStableFunc(s.Notes, func(a, b training.Note) int { return cmp.Compare(a.On, b.On) })
	return s
}

// pushedSong returns a generated song, in which chords often come ahead of their bars.
func pushedSong(rng *rand.Rand) take {
	const bars = 16
	m := score.Metre{Beats: 4, Unit: 4}
	song := sample.Pop(rng.Uint64(), m, 70+80*rng.Float64(), bars)
	t := take{Performance: song.Performance, timing: song.Truth}
	for bar := range score.Ticks(bars) {
		t.bars = append(t.bars, training.Bar{Start: bar * score.Whole, Length: score.Whole, Metre: m})
	}
	return t.between(song.Truth.Seconds(score.Ticks(rng.Int64N(int64(score.Whole)))), math.Inf(1))
}

// forBeginners keeps the tune's quarters or eighths, over a chord or a bass note once or twice a bar.
func (t take) forBeginners(rng *rand.Rand) take {
	const together = 0.04 // seconds
	m, quarter := t.usual()
	units := [2]score.Ticks{score.Quarter / 2, m.BarLength()}
	if !m.Compound() && quarter < 0.7 && rng.IntN(3) > 0 {
		units[0] = score.Quarter
	}
	if m.Beats%2 == 0 && rng.IntN(2) == 0 {
		units[1] /= 2
	}
	chords := rng.IntN(2) == 0
	kept := slices.DeleteFunc(slices.Clone(t.Notes), func(n score.Note) bool {
		const early = score.Quarter / 12
		_, into, _ := t.position(score.Ticks(t.timing.Place(n.Start)) + early)
		return into%units[n.Hand.Staff()] > 2*early || slices.ContainsFunc(t.Notes, func(other score.Note) bool {
			outer := other.Pitch > n.Pitch && n.Hand == score.RightHand || other.Pitch < n.Pitch && n.Hand == score.LeftHand && !chords
			return outer && other.Hand == n.Hand && math.Abs(other.Start-n.Start) < together
		})
	})
	for i, n := range kept {
		until := n.Start + quarter*float64(units[n.Hand.Staff()])/float64(score.Quarter)*0.93
		kept[i].End = max(n.End, until)
	}
	t.Notes = kept
	return t
}
