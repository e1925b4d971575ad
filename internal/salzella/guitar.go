package salzella

import (
	"math/rand/v2"
	"sort"

	"vid2score/internal/gm"
	"vid2score/score"
)

// guitar is the filter RhythmGuitar, which plays the surface's chords on a grid.
type guitar struct {
	strum bool // at every mark, and not in a rhythm
	grid  score.Ticks
}

func readGuitar(p properties) Filter {
	return guitar{p.oneOf(p.word("mode"), "mode", "RHYTHM", "STRUM") == 1, p.positiveDuration(p.word("grid"), "grid")}
}

func (g guitar) Most(length score.Ticks) int {
	const largestChord = 13
	return largestChord * int(length/g.grid+1)
}

// Notes strikes each bar and each new chord. A rhythm adds the kicks and snares
// that it hears, or else a pattern that is the same in each bar.
func (g guitar) Notes(w Window, rng *rand.Rand) (notes []Note) {
	const (
		lowestBass, top = 40, 67 // the lowest string, and about the top of an open chord
		onBeat, offBeat = 0.55, 0.3
		velocity        = 84
	)
	drummed, pattern := map[score.Ticks]bool{}, map[score.Ticks]bool{}
	for _, n := range w.Heard {
		if n.Pitch == gm.LowKick || n.Pitch == gm.ElectricSnare {
			drummed[n.On] = true
		}
	}
	var last Harmony
	chordStart := 0 // index of the notes that ring
	for at := w.From; at < w.To; at += g.grid {
		metre := w.Metres[sort.Search(len(w.Metres), func(i int) bool { return w.Metres[i].At > at })-1]
		into, h := (at-metre.At)%metre.Metre.BarLength(), w.Surface.At(at)
		if _, settled := pattern[into]; !settled {
			chance := offBeat
			if into%metre.Metre.Beat() == 0 {
				chance = onBeat
			}
			pattern[into] = rng.Float64() < chance
		}
		if g.strum || at == w.From || into < g.grid || h.Roles != last.Roles || drummed[at] || len(drummed) == 0 && pattern[into] {
			chordStart = len(notes)
			if bass, ok := h.Bass(lowestBass); ok {
				for _, pitch := range append([]int{bass}, h.Under(top)...) {
					notes = append(notes, Note{On: at, Pitch: pitch, Velocity: velocity})
				}
			}
		}
		for i := chordStart; i < len(notes); i++ {
			notes[i].Length = min(at+g.grid, w.To) - notes[i].On
		}
		last = h
	}
	return notes
}
