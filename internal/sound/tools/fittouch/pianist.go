package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"vid2score/internal/testkit/studio"
	"vid2score/score"
)

// pianist plays the studio's music with more kinds of touch and pedalling than the studio does.
type pianist struct {
	*rand.Rand
	bar, seconds float64
	score.Performance
}

func (p *pianist) between(low, high float64) float64 { return low + (high-low)*p.Float64() }
func (p *pianist) chance(share float64) bool         { return p.Float64() < share }
func (p *pianist) oneOf(values ...float64) float64   { return values[p.IntN(len(values))] }

func perform(r *rand.Rand, seconds float64) score.Performance {
	written, bar := studio.Compose(r, seconds)
	p := pianist{r, bar, seconds, studio.Perform(r, written, bar, seconds)}
	const oneVelocity = 0.25
	if p.chance(oneVelocity) {
		velocity := 60 + r.IntN(50)
		for i := range p.Notes {
			p.Notes[i].Velocity = velocity
		}
	} else {
		p.shape()
	}
	p.Pedal = nil
	if p.chance(0.75) {
		p.pedal()
	}
	return p.Performance
}

// shape gives velocities: swells and terraces, a tune over its accompaniment, accents and chance.
func (p *pianist) shape() {
	var (
		mean, swell, terrace = p.between(42, 85), p.between(0, 11), p.oneOf(0, 0, p.between(5, 16))
		voicing, inner       = p.between(0, 18), p.between(0, 8)
		rise, accent         = p.between(-0.1, 0.45), p.between(0, 5)
		uneven               = p.between(2, 8)
		periods, phases      = [...]float64{p.between(2, 6), p.between(6, 30)}, [...]float64{p.between(0, 7), p.between(0, 7)}
		level, levelUntil    float64
	)
	for i, n := range p.Notes {
		if n.Start >= levelUntil {
			level, levelUntil = terrace*p.NormFloat64(), n.Start+p.bar*p.oneOf(1, 2, 4, 4)-0.05
		}
		velocity := mean + level + rise*float64(n.Pitch-62) + accent*math.Log(min(n.End-n.Start, 1.5)/0.3) + uneven*p.NormFloat64()
		for k, period := range periods {
			velocity += swell * (0.5 + 0.5*float64(k)) * math.Sin(phases[k]+2*math.Pi*n.Start/period)
		}
		sounds := func(side int) bool {
			return slices.ContainsFunc(p.Notes, func(o score.Note) bool {
				return o.Start < n.Start+0.04 && o.End > n.Start+0.04 && side*(o.Pitch-n.Pitch) > 0
			})
		}
		if under := sounds(1); under && sounds(-1) {
			velocity -= voicing/2 + inner
		} else if under || n.Hand == score.LeftHand {
			velocity -= voicing / 2
		} else {
			velocity += voicing / 2
		}
		p.Notes[i].Velocity = int(min(max(velocity, 18), 120))
	}
}

// pedal changes with the harmony, in manners that last some bars. Quick notes get less.
func (p *pianist) pedal() {
	dryShare, late := p.oneOf(0, 0, 0.2, 0.5, 0.8), p.between(0.06, 0.3)
	lift, first := p.between(-0.04, 0.07), p.Notes[0].Start
	var span, held float64
	for at := first; at < p.seconds; at += p.bar {
		if span == 0 || p.chance(0.25) {
			span, held = p.bar/p.oneOf(1, 1, 1, 2, 2, 4), p.oneOf(1, 1, 1, p.between(0.4, 0.9))
			span = max(span, p.bar/math.Ceil(p.bar/0.7))
			if p.chance(dryShare) || p.onsetsWithin(at, at+p.bar) > 8*p.bar && p.chance(0.4) {
				held = 0
			}
		}
		for from := at; from < at+p.bar-0.01 && held > 0; from += span {
			start, end := p.onsetNear(from), p.onsetNear(from+span)
			down := score.Span{Start: start + min(late*p.between(0.6, 1.4), span/2), End: start + held*(end-start) + lift + 0.02*p.NormFloat64()}
			if held < 1 && p.chance(0.5) {
				down.Start = start + p.between(0, 0.08)
			}
			last := len(p.Pedal) - 1
			switch {
			case down.End < down.Start+0.1:
			case last >= 0 && (down.Start < p.Pedal[last].End+0.06 || held == 1 && start-p.Pedal[last].End < 0.1 && p.chance(0.2)):
				p.Pedal[last].End = max(down.End, p.Pedal[last].End)
			default:
				p.Pedal = append(p.Pedal, down)
			}
		}
	}
}

func (p *pianist) onsetsWithin(from, to float64) (count float64) {
	last := math.Inf(-1)
	for _, n := range p.Notes {
		if n.Start >= from && n.Start < to && n.Start > last+0.05 {
			count, last = count+1, n.Start
		}
	}
	return count
}

// onsetNear returns the first onset close to a moment, or else the moment.
func (p *pianist) onsetNear(moment float64) float64 {
	for _, n := range p.Notes {
		if math.Abs(n.Start-moment) < 0.2 {
			return n.Start
		}
	}
	return moment
}
