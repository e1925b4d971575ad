package salzella

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"vid2score/internal/gm"
	"vid2score/score"
)

// drums is the filter SimpleDrums, which makes one loop and repeats it.
type drums struct {
	loop, hihat          score.Ticks
	snares               []score.Ticks
	kick, crash, variety float64
}

func readDrums(p properties) Filter {
	d := drums{
		loop: p.positiveDuration(p.word("loop"), "loop"), hihat: p.positiveDuration(p.word("hihat"), "hihat"),
		kick: p.probability(p.word("kick"), "kick"), crash: p.probability(p.word("crash"), "crash"), variety: p.probability(p.word("variety"), "variety"),
	}
	if d.hihat > d.loop {
		p.refuse(p.word("hihat").Span, "hihat is longer than the loop; shorten it")
	}
	for _, w := range p.words("snare") {
		if d.snares = append(d.snares, p.duration(w, "a snare")); d.snares[len(d.snares)-1] > d.loop {
			p.refuse(w.Span, "this snare comes after the end of the loop; move it, or lengthen the loop")
		}
	}
	return d
}

func (d drums) Most(length score.Ticks) int {
	const atEachHihat = 4
	return int(length/d.loop+1) * (atEachHihat*int(min(d.loop, length)/d.hihat+1) + len(d.snares))
}

func (d drums) Notes(w Window, rng *rand.Rand) (notes []Note) {
	loop := d.oneLoop(min(d.loop, w.To-w.From), rng)
	for start := w.From; start < w.To; start += d.loop {
		for _, n := range loop {
			if n.On += start; n.On < w.To {
				n.Length = min(n.Length, w.To-n.On)
				notes = append(notes, n)
			}
		}
	}
	return notes
}

// oneLoop returns the strokes of the loop, as far as a place.
func (d drums) oneLoop(end score.Ticks, rng *rand.Rand) (loop []Note) {
	const cymbal, drum = 84, 110 // velocities
	strike := func(at score.Ticks, key, velocity int) {
		loop = append(loop, Note{(at + d.loop) % d.loop, d.hihat, key, velocity})
	}
	for at := score.Ticks(0); at < end; at += d.hihat {
		switch varied, coin := rng.Float64() < d.variety, rng.IntN(4); {
		case !varied:
			strike(at, gm.ClosedHat, cymbal)
		case coin == 0: // it is doubled
			strike(at, gm.ClosedHat, cymbal)
			fallthrough
		case coin == 1: // or late, or else left out
			strike(at+d.hihat/2, gm.ClosedHat, cymbal)
		}
		if rng.Float64() < d.kick || at == 0 && d.kick > 0 {
			strike(at, gm.LowKick, drum)
		}
		if rng.Float64() < d.crash {
			strike(at, gm.OpenHat, cymbal)
		}
	}
	for _, at := range d.snares {
		if rng.Float64() < d.variety {
			at += d.hihat / 2 * [...]score.Ticks{-2, -1, 1, 2}[rng.IntN(4)]
		}
		strike(at, gm.ElectricSnare, drum)
	}
	slices.SortFunc(loop, func(a, b Note) int { return cmp.Or(cmp.Compare(a.On, b.On), a.Pitch-b.Pitch) })
	return slices.Compact(loop)
}
