package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/testkit/tonaltest"
	"vid2score/score/internal/testkit/training"
	"vid2score/score/internal/tonality"
)

func init() { fits["keys"] = fitKeys }

// signed is a piece with its true signatures.
type signed struct {
	bars  []score.Bar
	notes []piece.Note
	whole *tonality.Lesson
	style training.Style
}

func fitKeys(c corpus) error {
	pools, err := signedPools(c)
	if err != nil {
		return err
	}
	method := rampFit{terms: tonality.Terms, steps: 40000, stepSize: 0.3, shrinkage: 0.01, hope: 2, fear: -1}
	weights := method.run(func(rng *rand.Rand) lesson {
		const (
			excerptShare, mostPhrases = 0.3, 10 // clips of tutorials are short
			movedShare                = 0.2     // too few pieces change key to learn from
		)
		s, ok := drawFrom(rng, pools)
		switch chance := rng.Float64(); {
		case !ok:
			song := tonaltest.PopSong(rng.Uint64(), rng.IntN(3))
			return tonality.NewLesson(song.Bars, song.Notes)
		case chance < excerptShare:
			return s.opening(4 * (2 + rng.IntN(mostPhrases-1)))
		case chance < excerptShare+movedShare && s.style == training.Pop:
			return s.withSectionMoved(rng)
		}
		return s.whole
	})
	for _, p := range pools {
		reportKeys(p, weights)
	}
	return writeGo("tonality/weights.go", fmt.Sprintf("// weights are in the order of terms.go.\nvar weights = Weights{%s}", numberList(weights)))
}

func signedPools(c corpus) ([]*pool[signed], error) {
	scores, err := c.scores()
	if err != nil {
		return nil, err
	}
	recordings, err := c.recordings()
	if err != nil {
		return nil, err
	}
	// The rest are generated pop songs, most with a last chorus that is lifted.
	byStyle := map[training.Style]*pool[signed]{
		training.Pop: {name: "pop", share: 0.3}, training.Classical: {name: "classical", share: 0.15}, training.Song: {name: "songs", share: 0.3},
	}
	played := &pool[signed]{name: "played pop", share: 0.2}
	for _, s := range scores {
		if p := byStyle[s.Style]; p != nil {
			p.add(newSigned(s.Style, s.WrittenBars(), s.WrittenNotes()), c.fitsOn(s.Work))
		}
	}
	for _, r := range recordings {
		if r.Style == training.Pop && len(r.Keys) > 0 && len(r.Beats) > 1 {
			bars, notes := onMarkedBeats(r)
			played.add(newSigned(r.Style, bars, notes), c.fitsOn(r.Work))
		}
	}
	return []*pool[signed]{byStyle[training.Pop], byStyle[training.Classical], byStyle[training.Song], played}, nil
}

func newSigned(style training.Style, bars []score.Bar, notes []piece.Note) signed {
	return signed{bars, notes, tonality.NewLesson(bars, notes), style}
}

func (s signed) opening(bars int) *tonality.Lesson {
	if s.bars[0].Pickup() {
		bars++
	}
	return tonality.NewLesson(s.bars[:min(bars, len(s.bars))], s.notes)
}

// withSectionMoved transposes 8 to 24 bars, and their signature with them.
func (s signed) withSectionMoved(rng *rand.Rand) *tonality.Lesson {
	first, semitones := 8+rng.IntN(len(s.bars)), [...]int{-4, -3, -2, -1, 1, 2, 3, 4, 5}[rng.IntN(9)]
	end := min(first+8+4*rng.IntN(5), len(s.bars))
	if first+8 > end {
		return s.whole
	}
	bars, notes := slices.Clone(s.bars), slices.Clone(s.notes)
	for i := first; i < end; i++ {
		bars[i].Key.Fifths += 7 * semitones
	}
	for i, n := range notes {
		if bar := piece.BarAt(bars, n.On); bar >= first && bar < end {
			notes[i].Pitch.MIDI += semitones
		}
	}
	return tonality.NewLesson(bars, notes)
}

// onMarkedBeats writes a recording to the nearest sixteenth, with a quarter to each beat.
func onMarkedBeats(r training.Recording) (bars []score.Bar, notes []piece.Note) {
	var timing score.Timing
	keys := r.Keys
	for i, beat := range r.Beats {
		at := score.Ticks(i) * score.Quarter
		timing = append(timing, score.Anchor{At: at, Seconds: beat.Seconds})
		for len(keys) > 1 && keys[1].Seconds <= beat.Seconds+0.1 {
			keys = keys[1:]
		}
		if i == 0 || beat.Downbeat {
			bars = append(bars, score.Bar{Start: at, Metre: score.Metre{Unit: 4}, Key: score.Key{Fifths: keys[0].Fifths}})
		}
		bars[len(bars)-1].Length += score.Quarter
		bars[len(bars)-1].Metre.Beats++
	}
	place := func(seconds float64) score.Ticks {
		return max(score.Ticks(math.Round(timing.Place(seconds)/float64(piece.Sixteenth))), 0) * piece.Sixteenth
	}
	for _, n := range r.Notes {
		notes = append(notes, piece.Note{Pitch: score.Pitch{MIDI: n.Pitch}, On: place(n.Start), Length: max(place(n.End)-place(n.Start), piece.Sixteenth)})
	}
	slices.SortStableFunc(notes, func(a, b piece.Note) int { return int(a.On - b.On) })
	return bars, notes
}

func reportKeys(p *pool[signed], weights []float64) {
	var right, steady, falseChanges float64
	for _, s := range p.held {
		share, changes := s.whole.Accuracy(weights)
		right += share
		if !slices.ContainsFunc(s.bars, func(bar score.Bar) bool { return bar.Key != s.bars[0].Key }) {
			steady, falseChanges = steady+1, falseChanges+float64(min(changes, 1))
		}
	}
	if len(p.held) > 0 {
		fmt.Printf("keys: %d held-out %s: %.3f of bars right; %.0f of the %.0f in one key get a change\n",
			len(p.held), p.name, right/float64(len(p.held)), falseChanges, steady)
	}
}
