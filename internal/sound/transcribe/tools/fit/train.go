package main

import (
	"cmp"
	"context"
	"log"
	"math"
	"slices"

	"vid2score/internal/sound/neural"
	"vid2score/internal/sound/transcribe/basicpitch"
	"vid2score/internal/sound/transcribe/strikes"
	"vid2score/score"
)

// examples keeps a feature in a byte, since there are a thousand million.
type examples struct {
	features [][]int8
	answers  [][strikes.Outputs]float32
}

const featureSteps = 100

func (e *examples) add(features []float32, answers [strikes.Outputs]float32) {
	packed := make([]int8, len(features))
	for i, x := range features {
		packed[i] = int8(math.RoundToEven(float64(min(max(x*featureSteps, -127), 127))))
	}
	e.features, e.answers = append(e.features, packed), append(e.answers, answers)
}

func (e *examples) fit(epochs int, gradient func(answers *[strikes.Outputs]float32, outputs []float32), sizes ...int) neural.Net {
	log.Printf("fitting %d features to %v on %d examples", len(e.features[0]), sizes, len(e.features))
	return neural.Fit(neural.Training{
		Sizes: append([]int{len(e.features[0])}, sizes...), Examples: len(e.features),
		Features: func(i int, features []float32) {
			for j, x := range e.features[i] {
				features[j] = float32(x) * (1.0 / featureSteps)
			}
		},
		Gradient: func(i int, outputs []float32) { gradient(&e.answers[i], outputs) },
		Epochs:   epochs, Batch: 512, Rate: 0.002, Decay: 0.1,
	})
}

func truth(yes bool) float32 {
	if yes {
		return 1
	}
	return 0
}

// laterEvery picks the clips for the Company network. The Sound network never
// sees them, or the other would learn to trust it too far.
const laterEvery = 6

func train(ctx context.Context, rec *recorder, o options) (nets strikes.Nets, err error) {
	var sounds, company, holds examples
	var later []clip
	for seed := range o.clips {
		c, err := rec.clip(ctx, uint64(seed))
		if err != nil {
			return nets, err
		}
		if seed%laterEvery == 0 {
			later = append(later, c)
		} else {
			sounds.addSounds(c)
		}
		if seed%100 == 99 {
			log.Printf("%d clips", seed+1)
		}
	}
	nets.Sound = sounds.fit(o.epochs, soundGradient, 256, 96, strikes.Outputs)
	var weighed [][]strikes.Candidate
	for _, c := range later {
		all := weigh(nets, c)
		for i, note := range match(all, c.Notes, tolerance) {
			company.add(strikes.AppendCompany(nil, all, i), [strikes.Outputs]float32{truth(note != nil), all[i].Odds})
		}
		weighed = append(weighed, all)
	}
	nets.Company = company.fit(8, func(answers *[strikes.Outputs]float32, out []float32) {
		out[0] = neural.Sigmoid(answers[1]+out[0]) - answers[0]
	}, 48, 16, 1)
	for i, all := range weighed {
		nets.Review(all)
		holds.addHolds(strikes.Choose(all, strikes.LeastChance), later[i].Notes)
	}
	nets.Hold = holds.fit(12, func(answers *[strikes.Outputs]float32, out []float32) {
		out[0] = neural.Sigmoid(out[0]) - answers[0]
	}, 64, 32, 1)
	return nets, nil
}

func scan(c clip) ([]strikes.Candidate, []float32) {
	var scanner strikes.Scanner
	found, features := scanner.Add(c.Frames)
	found, features = slices.Clone(found), slices.Clone(features)
	last, lastFeatures := scanner.Finish()
	return append(found, last...), append(features, lastFeatures...)
}

func weigh(nets strikes.Nets, c clip) []strikes.Candidate {
	all := nets.Weigh(scan(c))
	strikes.Sort(all)
	return all
}

func (e *examples) addSounds(c clip) {
	const furthestPeak = 0.07 // seconds; the network moves a peak to its strike
	found, features := scan(c)
	for i, note := range match(found, c.Notes, furthestPeak) {
		answers := [strikes.Outputs]float32{strikes.OutputAccompanied: truth(c.Kind != alone)}
		if note != nil {
			answers[strikes.OutputOdds] = 1
			answers[strikes.OutputDelay] = float32((note.Start - found[i].Seconds) / strikes.DelayUnit)
			answers[strikes.OutputForce] = float32(note.Velocity) / 127
		}
		e.add(neural.Dense(features, len(features)/len(found)).Row(i), answers)
	}
}

func soundGradient(answers *[strikes.Outputs]float32, out []float32) {
	isNote := answers[strikes.OutputOdds]
	out[strikes.OutputOdds] = neural.Sigmoid(out[strikes.OutputOdds]) - isNote
	out[strikes.OutputDelay] = 0.3 * isNote * (out[strikes.OutputDelay] - answers[strikes.OutputDelay])
	out[strikes.OutputForce] = 2 * isNote * (out[strikes.OutputForce] - answers[strikes.OutputForce])
	out[strikes.OutputAccompanied] = 0.05 * (neural.Sigmoid(out[strikes.OutputAccompanied]) - answers[strikes.OutputAccompanied])
}

// addHolds asks of each true note, at each ending up to its own, whether it is held on.
func (e *examples) addHolds(chosen []strikes.Candidate, notes []score.Note) {
	const legato = 0.12 // seconds by which a finger may overlap the next
	for i, note := range match(chosen, notes, tolerance) {
		endings := strikes.Endings(chosen, i)
		for j, held := 0, note != nil; held && j+1 < len(endings); j++ {
			held = note.End > endings[j]+min(legato, (endings[j+1]-endings[j])/2)
			e.add(strikes.AppendHold(nil, chosen, i, endings, j), [strikes.Outputs]float32{truth(held)})
		}
	}
}

// match gives each candidate its note or nil, the closest pairs first.
func match(found []strikes.Candidate, notes []score.Note, seconds float64) []*score.Note {
	type pair struct {
		candidate, note int
		apart           float64
	}
	var pairs []pair
	for i, c := range found {
		for j := range notes {
			if apart := math.Abs(notes[j].Start - c.Seconds); notes[j].Pitch == basicpitch.LowestPitch+c.Key && apart <= seconds {
				pairs = append(pairs, pair{i, j, apart})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.apart, b.apart) })
	matched, taken := make([]*score.Note, len(found)), make([]bool, len(notes))
	for _, p := range pairs {
		if matched[p.candidate] == nil && !taken[p.note] {
			matched[p.candidate], taken[p.note] = &notes[p.note], true
		}
	}
	return matched
}
