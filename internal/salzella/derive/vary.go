package derive

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"

	"vid2score/internal/salzella"
	"vid2score/score"
)

// Vary returns a new piece for two hands on the same bars and harmony. An amount of 0 keeps
// every note, and at 1 every bar is new. Bars that were alike stay alike, so the form is kept.
func (p Piece) Vary(amount float64, seed uint64) score.Performance {
	var hands [2][]salzella.Note
	figures := rand.New(rand.NewPCG(seed, 0)).IntN(2) // one kind of left hand for the whole piece
	for i := range p.Bars {
		bar := &p.Bars[i]
		rng := rand.New(rand.NewPCG(seed, p.likeness(bar)))
		right, left := In(bar, p.Hands[0]), In(bar, p.Hands[1])
		newPitches, newRhythm, newLeft := rng.Float64() < amount, rng.Float64() < amount, rng.Float64() < amount
		if len(right) > 0 && (newPitches || newRhythm) {
			old := right
			if right = nil; newPitches && newRhythm {
				right = p.newLine(bar, topLine(old), amount, rng)
			}
			if len(right) == 0 {
				right = p.newPitches(topLine(old), rng)
			}
			endAt(hands[0], right[0].On)
			endAt(right, bar.Start+bar.Length)
			newLeft = newLeft || lowest(right) <= highest(left) && lowest(old) > highest(left) // the hands would meet
		}
		if newLeft && len(right)+len(left) > 0 && !bar.Pickup() {
			left = p.newLeft(bar, len(topLine(left)), figures, lowest(right), i+1 == len(p.Bars))
			endAt(hands[1], bar.Start)
		}
		hands[0], hands[1] = append(hands[0], right...), append(hands[1], left...)
	}
	return p.perform(hands)
}

// likeness is the same for bars with the same notes.
func (p Piece) likeness(bar *score.Bar) uint64 {
	h := fnv.New64a()
	for _, n := range slices.Concat(In(bar, p.Hands[0]), In(bar, p.Hands[1])) {
		fmt.Fprint(h, n.On-bar.Start, n.Pitch, " ")
	}
	return h.Sum64()
}

// endAt cuts short the last few notes, where they ring past a place.
func endAt(notes []salzella.Note, at score.Ticks) {
	const ringing = 32
	for i := max(len(notes)-ringing, 0); i < len(notes); i++ {
		notes[i].Length = min(notes[i].Length, at-notes[i].On)
	}
}

func lowest(notes []salzella.Note) int {
	pitch := score.HighestKey
	for _, n := range notes {
		pitch = min(pitch, n.Pitch)
	}
	return pitch
}

func highest(notes []salzella.Note) (pitch int) {
	for _, n := range notes {
		pitch = max(pitch, n.Pitch)
	}
	return pitch
}

// newLine runs the melody filter on a bar's own constraint, loosened by the amount.
func (p Piece) newLine(bar *score.Bar, line []salzella.Note, amount float64, rng *rand.Rand) []salzella.Note {
	const (
		widestLeap, reach      = 4, 12 // steps; semitones that a bar's line may cover
		leastChord, usualNotes = 0.6, 0.6
	)
	m := p.constraint(bar, line)
	m.Max, m.Low, m.Chord, m.Relax = min(max(m.Max, 2), widestLeap), max(m.Low, m.High-reach), max(m.Chord, leastChord), 1
	for i := range m.Directions {
		if rng.Float64() < amount {
			m.Directions[i] = rng.IntN(3) - 1
		}
		m.Density[i] += amount / 3 * (usualNotes - m.Density[i])
	}
	return m.Notes(salzella.Window{From: bar.Start, To: bar.Start + bar.Length, Surface: p.Surface, Before: &line[0]}, rng)
}

// newPitches keeps a line's rhythm, and moves about half of its notes to a neighbour of the same kind.
func (p Piece) newPitches(line []salzella.Note, rng *rand.Rand) []salzella.Note {
	const near = 4 // semitones
	for i, n := range line {
		h, role := p.Surface.At(n.On), salzella.InScale
		if h.Is(n.Pitch, salzella.InChord) && n.Length >= score.Quarter {
			role = salzella.InChord
		}
		neighbours := h.Pitches(role, max(n.Pitch-near, score.LowestKey), min(n.Pitch+near, score.HighestKey))
		if neighbours = slices.DeleteFunc(neighbours, func(pitch int) bool { return pitch == n.Pitch }); len(neighbours) > 0 && rng.IntN(2) == 0 {
			line[i].Pitch = neighbours[rng.IntN(len(neighbours))]
		}
	}
	return line
}

// newLeft plays each chord of a bar under a ceiling, about as busily as so many notes did.
func (p Piece) newLeft(bar *score.Bar, busy, figures, ceiling int, last bool) (notes []salzella.Note) {
	const highestRoot, lowestRoot, octave = 51, 28, 12
	beat, end := bar.Metre.Beat(), bar.Start+bar.Length
	step := beat
	switch beats := int(bar.Length / beat); {
	case last || busy <= beats/2:
		step = bar.Length
	case busy > beats && bar.Metre.Compound():
		step = beat / 3
	case busy > beats:
		step = beat / 2
	}
	for at := bar.Start; at < end; {
		h := p.Surface.At(at)
		until := min(h.To, end)
		root, ok := h.Bass(max(min(highestRoot, ceiling-octave-1)-octave+1, lowestRoot))
		fifth, top := h.Fifth(root), root+octave
		if third := h.Pitches(salzella.InChord, root+1, root+octave); ok && root >= highestRoot-4 { // high enough to be clear
			top = third[0]
		}
		figure := [...][][]int{{{root}, {fifth}, {top}, {fifth}}, {{root}, {fifth, top}}}[figures]
		if step >= until-at {
			figure = [][]int{{root, fifth, top}}
		} else if bar.Metre.Beats%3 == 0 && (step < beat) == bar.Metre.Compound() {
			figure = [...][][]int{{{root}, {fifth}, {top}}, {{root}, {fifth, top}, {fifth, top}}}[figures]
		}
		for k := 0; ok && at < until; k, at = k+1, at+step {
			for _, pitch := range slices.Compact(slices.Sorted(slices.Values(figure[k%len(figure)]))) {
				notes = append(notes, salzella.Note{On: at, Length: min(step, until-at), Pitch: pitch})
			}
		}
		at = until
	}
	return notes
}

// perform states the piece's bars, keys and tempo marks, and keeps strictly to them.
func (p Piece) perform(hands [2][]salzella.Note) score.Performance {
	stated := score.Stated{Timing: score.Timing{{}}, Metres: p.metres(), Length: p.Length(), Swing: p.Swing}
	var tempo float64
	for i, bar := range p.Bars {
		start := stated.Timing[i].Seconds
		tempo = cmp.Or(bar.Tempo, tempo)
		stated.Timing = append(stated.Timing, score.Anchor{At: bar.Start + bar.Length, Seconds: start + 60/tempo*float64(bar.Length)/float64(score.Quarter)})
		if i == 0 || bar.Key != p.Bars[i-1].Key {
			stated.Keys = append(stated.Keys, score.StatedKey{At: start, Key: bar.Key})
		}
	}
	played, share := score.Performance{Title: p.Title, Composer: p.Composer, Stated: stated}, 0.5
	if p.Swing {
		share = 2.0 / 3
	}
	for staff, notes := range hands {
		for _, n := range notes {
			played.Notes = append(played.Notes, score.Note{
				Pitch: n.Pitch, Start: stated.Timing.Seconds(p.Swung(n.On, share)), End: stated.Timing.Seconds(p.Swung(n.End(), share)),
				Hand: [...]score.Hand{score.RightHand, score.LeftHand}[staff], Confidence: 1, Exact: true,
			})
		}
	}
	slices.SortStableFunc(played.Notes, func(a, b score.Note) int { return cmp.Compare(a.Start, b.Start) })
	return played
}
