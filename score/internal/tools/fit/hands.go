package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/hands"
	"vid2score/score/internal/testkit/tonaltest"
	"vid2score/score/internal/testkit/training"
)

func init() { fits["hands"] = fitHands }

func fitHands(c corpus) error {
	scores, err := c.scores()
	if err != nil {
		return err
	}
	// The rest are generated pop songs, some with the pedal drawn into their notes.
	pools := []*pool[training.Score]{
		{name: string(training.Pop), share: 0.3}, {name: string(training.Classical), share: 0.35}, {name: string(training.Song), share: 0.25},
	}
	for _, s := range scores {
		for _, p := range pools {
			if p.name == string(s.Style) {
				p.add(s, c.fitsOn(s.Work))
			}
		}
	}
	method := rampFit{terms: int(hands.Terms), steps: 12000, stepSize: 0.15, shrinkage: 0.03, hope: 8, fear: -2}
	weights := method.run(func(rng *rand.Rand) lesson { return hands.NewLesson(handsExcerpt(rng, pools)) })
	for _, p := range pools {
		reportHands(p, weights)
	}
	return writeGo("hands/weights.go", fmt.Sprintf("// weights are in the order of terms.go.\nvar weights = Weights{%s}", numberList(weights)))
}

// handsExcerpt returns some notes of a piece, in a nearby key and at another tempo.
func handsExcerpt(rng *rand.Rand, pools []*pool[training.Score]) []score.Note {
	const (
		length      = 120 // notes
		tuneShare   = 0.1 // of the excerpts lose their left hand
		liveShare   = 0.2
		octaveShare = 0.2 // are an octave or two away, as from a video whose octave is guessed
	)
	start := func(notes int) int { return max(rng.IntN(notes+length/2)-length, 0) }
	var notes []score.Note
	if s, ok := drawFrom(rng, pools); ok {
		from := start(len(s.Notes))
		s.Notes = s.Notes[from:min(from+length, len(s.Notes))]
		if rng.Float64() < liveShare {
			notes = s.Play(rng, training.Live(rng)).Notes
		} else {
			take, _ := s.Export(rng)
			notes = take.Notes
		}
	} else {
		notes = tonaltest.PopSong(rng.Uint64(), 0).Played()
		notes = notes[start(len(notes)):]
		notes = notes[:min(length, len(notes))]
	}
	if rng.Float64() < tuneShare {
		notes = slices.DeleteFunc(notes, func(n score.Note) bool { return n.Hand == score.LeftHand })
	}
	shift, stretch := rng.IntN(7)-3, 0.85+0.4*rng.Float64()
	if rng.Float64() < octaveShare {
		shift += [...]int{-12, 12, 12, 24}[rng.IntN(4)]
	}
	for i, n := range notes {
		notes[i].Pitch, notes[i].Start, notes[i].End = n.Pitch+shift, n.Start*stretch, n.End*stretch
	}
	return notes
}

func reportHands(p *pool[training.Score], weights []float64) {
	const mostPieces, mostNotes = 60, 1500
	held, right := p.held[:min(len(p.held), mostPieces)], 0.0
	for _, s := range held {
		s.Notes = s.Notes[:min(len(s.Notes), mostNotes)]
		take, _ := s.Export(rand.New(rand.NewPCG(s.Seed(), 0)))
		right += hands.NewLesson(take.Notes).Accuracy(weights)
	}
	if len(held) > 0 {
		fmt.Printf("hands: %d held-out %s: %.4f of notes right\n", len(held), p.name, right/float64(len(held)))
	}
}
