package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"strings"

	"vid2score/score"
	"vid2score/score/internal/network"
	"vid2score/score/internal/pulse"
	"vid2score/score/internal/pulse/beat"
	"vid2score/score/internal/pulse/metre"
	"vid2score/score/internal/pulse/onset"
	"vid2score/score/internal/testkit/training"
)

func init() { fits["pulse"] = fitPulse }

// firstGuess is where the fit of the costs starts. These figures are set, not
// fitted, and one stays as it is unless changing it clearly helps. A 0 stays 0.
func firstGuess() *pulse.Model {
	return &pulse.Model{
		Beat: beat.Model{Costs: beat.Costs{Accent: 1, ExactAccent: 0.4, Lingering: 1.2, Habits: [...]beat.Habits{
			beat.Strict:  {Jitter: 0.006, Tail: 6, Pull: 2, Enter: 6, NewTempo: 8, ATempo: 4, Pause: 8, Ornament: 1, Stray: 5},
			beat.Steady:  {Jitter: 0.014, Slip: 0.004, Drift: 0.002, Tail: 6, Pull: 2, Enter: 10, NewTempo: 10, ATempo: 4, Pause: 8, Ornament: 1, Stray: 5},
			beat.Flowing: {Jitter: 0.012, Slip: 0.025, Drift: 0.02, Tail: 4, Pull: 6, Enter: 6, NewTempo: 10, ATempo: 4, Pause: 7, Ornament: 1, Stray: 5},
			beat.Rubato:  {Jitter: 0.012, Slip: 0.06, Drift: 0.08, Tail: 4, Pull: 6, Enter: 6, NewTempo: 8, ATempo: 4, Pause: 5, Ornament: 1, Stray: 5},
		}}},
		BarCosts: metre.Costs{Kind: 0.6, OnBar: 1.2, EndOnBar: 0.2, NewMetre: 50, HalfBar: 25, OddBar: 30, OffBeat: 40, InRubato: 15, Miscount: [3]float64{45, 6, 3}, Stretch: 4, Astray: 3},
		Balance:  pulse.Balance{Timing: 4, Bars: 2},
	}
}

// withNetworks returns a model with the networks that were last fitted.
func withNetworks(model *pulse.Model) (*pulse.Model, error) {
	var rhythms network.Network
	for name, net := range map[string]*network.Network{"accents": &model.Beat.Accents, "rhythms": &rhythms, "metre": &model.Metre} {
		file, err := os.ReadFile(networkPath(name))
		if err != nil {
			return nil, err
		}
		*net = network.MustDecode(file)
	}
	model.Beat.Rhythms = beat.NewRhythms(rhythms)
	return model, nil
}

// fitPulse fits the costs on works that the networks have not heard, since those
// are too sure of the others. The networks then learn again, from every work.
func fitPulse(data corpus) error {
	if err := fitNetworks(data, notHeldOut); err != nil {
		return err
	}
	if err := fitSearches(data); err != nil || data.trial {
		return err
	}
	return fitNetworks(data, func(training.Work) bool { return true })
}

func fitNetworks(data corpus, wanted func(training.Work) bool) error {
	works, err := shelve(data, wanted)
	for name := range courses {
		if err == nil {
			err = fitNetwork(name, works)
		}
	}
	return err
}

func fitSearches(data corpus) error {
	model, err := withNetworks(firstGuess())
	if err != nil {
		return err
	}
	works, err := shelve(data, training.Work.HeldOut)
	if err != nil {
		return err
	}
	fitBeatCosts(model, works)
	fitBarCosts(model, works)
	report(os.Stdout, model, works)
	return writeCosts(model)
}

func writeCosts(model *pulse.Model) error {
	return writeGo("pulse/costs.go", fmt.Sprintf("import (\n%q\n%q\n)\n\nvar beatCosts = %s\n\nvar barCosts = %s\n\nvar balance = %s",
		reflect.TypeFor[beat.Costs]().PkgPath(), reflect.TypeFor[metre.Costs]().PkgPath(),
		costsLiteral(model.Beat.Costs), costsLiteral(model.BarCosts), costsLiteral(model.Balance)))
}

func costsLiteral(costs any) string {
	return strings.NewReplacer("pulse.", "", "]beat.Habits", "]beat.Habits", "beat.Habits", "\n", "}}}", "},\n}}").Replace(fmt.Sprintf("%#v", costs))
}

// fitBeatCosts fits the habits of rubato on recordings, then all the others on scores and on steadier recordings.
func fitBeatCosts(model *pulse.Model, works library) {
	const liveTakes, otherTakes, seconds = 100, 25, 35
	rng := rand.New(rand.NewPCG(3, 4))
	var live, others []pursuit
	for _, s := range works {
		for i := range liveTakes {
			t := s.whole(i * s.size() / liveTakes)
			from := t.Notes[rng.IntN(len(t.Notes))/2].Start - 0.02
			if p, ok := newPursuit(model, t.between(from, from+seconds), rng); ok && t.live && t.Style == training.Classical {
				live = append(live, p)
			} else if ok && i%(liveTakes/otherTakes) == 0 {
				others = append(others, p)
			}
		}
	}
	merit := func(pursuits []pursuit) func() float64 {
		return func() float64 { return meanOf(len(pursuits), func(i int) float64 { return pursuits[i].followed() }) }
	}
	costs := &model.Beat.Costs
	climb(merit(live), 0.003, &costs.Accent, &costs.Habits[beat.Flowing], &costs.Habits[beat.Rubato])
	climb(merit(append(others, live[:len(live)/8]...)), 0.003, &costs.ExactAccent, &costs.Habits[beat.Strict], &costs.Habits[beat.Steady])
}

// pursuit is a beat to follow, and the true pulse of each onset that is on one.
type pursuit struct {
	music  beat.Music
	feel   beat.Feel
	onsets []int
	pulses []float64
}

func newPursuit(model *pulse.Model, t take, rng *rand.Rand) (pursuit, bool) {
	onsets := onset.Group(t.Performance)
	value, levels := t.pulseFor(0.28, onset.Times(onsets))
	if len(levels) == 0 || levels[len(levels)-1].Parts > 3 {
		return pursuit{}, false
	}
	_, quarter := t.usual()
	p := pursuit{music: model.Beat.Hear(onsets), feel: beat.Feel{Parts: levels[len(levels)-1].Parts}}
	p.feel.Seconds, p.feel.Exact = quarter*float64(value)/float64(score.Quarter)*float64(p.feel.Parts), t.Style != training.Classical || !t.live
	if !p.feel.Exact {
		p.feel.Seconds, p.feel.Groups = p.feel.Seconds*math.Exp(0.05*rng.NormFloat64()), pulse.Groups(levels, p.feel.Parts)
	}
	for i, o := range onsets {
		pulses := math.Round((t.timing.Place(o.Time) - float64(t.bars[0].Start)) / float64(value))
		at := t.bars[0].Start + score.Ticks(pulses)*value
		if seconds := t.timing.Seconds(at); int(pulses)%p.feel.Parts == 0 && math.Abs(seconds-o.Time) < 0.05 && onset.Nearest(onsets, seconds) == i {
			p.onsets, p.pulses = append(p.onsets, i), append(p.pulses, pulses)
		}
	}
	return p, len(p.onsets) > 2*stride
}

// stride is how many beats must be counted right at a time.
const stride = 4

// followed returns the share of strides that start on a pulse and are as long as they should be.
func (p pursuit) followed() (share float64) {
	const near = 0.2 // pulses
	got := p.music.Follow(p.feel).Pulses
	for i, o := range p.onsets[stride:] {
		from := got[p.onsets[i]]
		share += onset.OneIf(math.Abs(math.Remainder(from, 1)) < near && math.Abs(got[o]-from-(p.pulses[i+stride]-p.pulses[i])) < near)
	}
	return share / float64(len(p.onsets)-stride)
}

// fitBarCosts fits the costs of bars, and the balance between readings, on whole
// works: blind, and with hints as a user would give them.
func fitBarCosts(model *pulse.Model, works library) {
	const takes = 300
	type trial struct {
		take
		hearing pulse.Hearing
	}
	var trials []trial
	for _, s := range works {
		count := int(s.share * takes)
		trials = append(trials, inParallel(count, func(i int) trial {
			t := s.whole(i * s.size() / count)
			return trial{t, model.Listen(t.Performance, []pulse.Hints{{}, t.hints(), {BPM: t.hints().BPM}}[i%3])}
		})...)
	}
	climb(func() float64 {
		return meanOf(len(trials), func(i int) float64 {
			lines, bars := trials[i].agreement(trials[i].hearing.Grid())
			return (lines + bars) / 2
		})
	}, 0.002, &model.BarCosts, &model.Balance)
}
