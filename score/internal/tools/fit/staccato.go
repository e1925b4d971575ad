package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"vid2score/score/internal/piece"
	"vid2score/score/internal/quantise"
	"vid2score/score/internal/testkit/training"
)

func init() { fits["staccato"] = fitStaccato }

// fitStaccato finds, by logistic regression, when an engraver writes a dot and
// when a shorter note and a rest.
func fitStaccato(c corpus) error {
	const mostNotes, penalty = 1200, 0.5
	// Tutorials are mostly pop, and songs are accompaniments only.
	shares := map[training.Style]float64{training.Pop: 1, training.Classical: 0.3}
	scores, err := c.scores()
	if err != nil {
		return err
	}
	var choices []choice
	for _, s := range scores {
		if !c.fitsOn(s.Work) || shares[s.Style] == 0 {
			continue
		}
		s.Notes = s.Notes[:min(len(s.Notes), mostNotes)]
		take, first := s.Play(rand.New(rand.NewPCG(s.Seed(), 0)), training.Manner{Staccato: 0.5}), len(choices)
		quantise.StaccatoCases(take.Performance, piece.Grid{Bars: s.WrittenBars(), Timing: take.Timing},
			func(source int) bool { return s.Notes[source].Staccato },
			func(cues [quantise.CueCount]float64, dot bool) {
				choices = append(choices, choice{options: [][]float64{cues[:], make([]float64, len(cues))}, right: []bool{dot, !dot}})
			})
		// A figure that is repeated a hundred times is not a hundred decisions.
		for i := first; i < len(choices); i++ {
			choices[i].weight = shares[s.Style] / math.Sqrt(float64(len(choices)-first))
		}
	}
	weights := fit(choices, slices.Repeat([]float64{penalty}, int(quantise.CueCount)))
	return writeGo("quantise/weights.go", "// staccatoWeights are the log odds of a dot that each Cue adds.\n"+
		fmt.Sprintf("var staccatoWeights = [CueCount]float64{%s}", numberList(weights)))
}

// numberList writes weights as the elements of a Go literal, twelve to a line.
func numberList(weights []float64) string {
	text := "\n"
	for line := range slices.Chunk(weights, 12) {
		for _, w := range line {
			text += fmt.Sprintf("%.2f, ", math.Round(100*w)/100+0)
		}
		text += "\n"
	}
	return text
}
