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
	answers  []answer
}

// answer is what a network should make of an example. Each uses some of it.
type answer struct {
	yes, delay, force, accompanied float32
	priorOdds                      float32 // which the network's output corrects
	omitted                        float32 // how many like it were left out
}

const featureSteps = 100

func (e *examples) add(features []float32, a answer) {
	packed := make([]int8, len(features))
	for i, x := range features {
		packed[i] = int8(math.RoundToEven(float64(min(max(x*featureSteps, -127), 127))))
	}
	e.features, e.answers = append(e.features, packed), append(e.answers, a)
}

// fit completes a plan, whose sizes start after the features.
func (e *examples) fit(plan neural.Training, gradient func(a *answer, outputs []float32)) neural.Net {
	plan.Sizes = append([]int{len(e.features[0])}, plan.Sizes...)
	plan.Examples, plan.Rate, plan.Decay = len(e.features), 0.002, 0.1
	plan.Features = func(i int, features []float32) {
		for j, x := range e.features[i] {
			features[j] = float32(x) * (1.0 / featureSteps)
		}
	}
	plan.Gradient = func(i int, outputs []float32) { gradient(&e.answers[i], outputs) }
	log.Printf("fitting %v on %d examples", plan.Sizes, plan.Examples)
	return neural.Fit(plan)
}

func truth(yes bool) float32 {
	if yes {
		return 1
	}
	return 0
}

// furthestPeak is how far, in seconds, a note's peak may lie from it. The Sound network learns to move it back.
const furthestPeak = 0.07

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
			found, features := scan(c)
			sounds.addSounds(c, found, features)
			holds.addHolds(found, c.Notes)
		}
		if seed%100 == 99 {
			log.Printf("%d clips", seed+1)
		}
	}
	nets.Sound = sounds.fit(neural.Training{Sizes: []int{256, 96, strikes.Outputs}, Epochs: o.epochs, Batch: 512, Dropout: 0.1}, soundGradient)
	for _, c := range later {
		all := weigh(nets, c)
		for i, note := range match(all, c.Notes, tolerance) {
			company.add(strikes.AppendCompany(nil, all, i), answer{yes: truth(note != nil), priorOdds: all[i].Odds})
		}
	}
	nets.Company = company.fit(neural.Training{Sizes: []int{48, 16, 1}, Epochs: 5, Batch: 128}, oddsGradient)
	nets.Hold = holds.fit(neural.Training{Sizes: []int{96, 32, 1}, Epochs: 16, Batch: 256, Dropout: 0.05}, oddsGradient)
	return nets, nil
}

// The features of one clip after another share their memory.
var scanned []float32

func scan(c clip) (all []strikes.Candidate, features []float32) {
	var scanner strikes.Scanner
	scanned = scanned[:0]
	keep := func(found []strikes.Candidate, features []float32) {
		all, scanned = append(all, found...), append(scanned, features...)
	}
	for frames := range slices.Chunk(c.Frames, basicpitch.Frames) {
		keep(scanner.Add(frames))
	}
	keep(scanner.Finish())
	return all, scanned
}

func weigh(nets strikes.Nets, c clip) []strikes.Candidate {
	all := nets.Weigh(scan(c))
	strikes.Sort(all)
	return all
}

func (e *examples) addSounds(c clip, found []strikes.Candidate, features []float32) {
	// Most candidates are faint and false, so one of every few stands for the rest.
	const faint, every = 0.36, 3
	for i, note := range match(found, c.Notes, furthestPeak) {
		a := answer{accompanied: truth(c.Kind != alone)}
		if note != nil {
			a.yes, a.force = 1, float32(note.Velocity)/127
			a.delay = float32((note.Start - found[i].Seconds) / strikes.DelayUnit)
		} else if found[i].Chance < faint {
			if a.omitted = every - 1; i%every != 0 {
				continue
			}
		}
		e.add(neural.Dense(features, len(features)/len(found)).Row(i), a)
	}
}

func oddsGradient(a *answer, out []float32) {
	out[strikes.OutputOdds] = (1 + a.omitted) * (neural.Sigmoid(a.priorOdds+out[strikes.OutputOdds]) - a.yes)
}

// soundGradient weighs the other outputs lightly beside the odds.
func soundGradient(a *answer, out []float32) {
	oddsGradient(a, out)
	out[strikes.OutputDelay] = 0.3 * a.yes * (out[strikes.OutputDelay] - a.delay)
	out[strikes.OutputForce] = 2 * a.yes * (out[strikes.OutputForce] - a.force)
	out[strikes.OutputAccompanied] = 0.05 * (neural.Sigmoid(out[strikes.OutputAccompanied]) - a.accompanied)
}

// plainEnd is where a note ends on a page with one voice a hand, but for a tune
// held on top. Whether a finger or the pedal holds the rest cannot be heard.
func plainEnd(note score.Note, notes []score.Note) float64 {
	const chord = 0.06 // seconds
	next, onTop := note.End, note.Hand == score.RightHand
	for _, other := range notes {
		if other.Hand != note.Hand || other.Start < note.Start-chord || other.Start > note.End-chord {
			continue
		}
		if onTop = onTop && other.Pitch <= note.Pitch; other.Start > note.Start+chord {
			next = min(next, other.Start)
		}
	}
	if onTop {
		return note.End
	}
	return next
}

// addHolds asks of each true note, at each ending up to its own, whether it is held on.
func (e *examples) addHolds(found []strikes.Candidate, notes []score.Note) {
	const slack = 0.12 // seconds, for uneven timing
	var chosen []strikes.Candidate
	var ends []float64
	for i, note := range match(found, notes, furthestPeak) {
		if note != nil {
			chosen, ends = append(chosen, found[i]), append(ends, plainEnd(*note, notes))
		}
	}
	for i, end := range ends {
		endings := strikes.Endings(chosen, i)
		for j, held := 0, true; held && j+1 < len(endings); j++ {
			held = end > endings[j]+min(slack, (endings[j+1]-endings[j])/2)
			e.add(strikes.AppendHold(nil, chosen, i, endings, j), answer{yes: truth(held)})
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
