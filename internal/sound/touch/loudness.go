package touch

import (
	"math"

	"vid2score/score"
)

// A note's level means little alone: pianos, rooms and microphones favour some keys and
// partials. So it is compared with the recording's own notes, in three ways.
const (
	ofAllKeys = iota
	ofRegister
	ofSameKey
	comparisons
)

// norms holds the usual level of each partial of each key, by each comparison.
type norms [comparisons][keys][partials]float32

// excess is by how many decibels a note is louder than usual.
type excess struct {
	all, low, high [comparisons]float32 // over its partials
	trust          float32
}

// loudness describes the notes' attacks for the net.
type loudness struct {
	notes     []score.Note
	attacks   []attack
	gained    [][partials]float32
	norms     norms
	excess    []excess
	strikes   [keys]int
	usualBand [bands]float32
	usualKey  float32
}

func newLoudness(notes []score.Note, attacks []attack) *loudness {
	l := &loudness{notes: notes, attacks: attacks, gained: make([][partials]float32, len(notes)), excess: make([]excess, len(notes))}
	var byKey [keys][partials]average
	for i, n := range notes {
		l.strikes[n.Pitch]++
		l.usualKey += float32(n.Pitch) / float32(len(notes))
		for b, level := range attacks[i].band {
			l.usualBand[b] += level / float32(len(notes))
		}
		for k := range partials {
			p := &attacks[i].partials[k]
			l.gained[i][k] = p.gained()
			byKey[n.Pitch][k].add(l.gained[i][k], p.trust())
		}
	}
	l.norms.fill(&byKey)
	for i := range notes {
		l.excess[i] = l.excessOf(i)
	}
	return l
}

func (n *norms) fill(byKey *[keys][partials]average) {
	const register = 9 // semitones
	for k := range partials {
		var all average
		for key := range keys {
			all.merge(byKey[key][k], 1)
		}
		for key := range keys {
			var near average
			for other := max(key-register, 0); other <= min(key+register, keys-1); other++ {
				near.merge(byKey[other][k], 1-abs(float32(other-key))/(register+1))
			}
			n[ofAllKeys][key][k] = all.mean()
			n[ofRegister][key][k] = near.toward(all.mean(), 0.1)
			n[ofSameKey][key][k] = byKey[key][k].toward(n[ofRegister][key][k], 0.1)
		}
	}
}

func (l *loudness) excessOf(i int) (e excess) {
	const lowPartials = 2
	for c := range comparisons {
		var low, high average
		for k := range partials {
			part := &high
			if k < lowPartials {
				part = &low
			}
			// High partials are many, and change most with the touch, but are easily masked.
			part.add(l.gained[i][k]-l.norms[c][l.notes[i].Pitch][k], l.attacks[i].partials[k].trust()*4/float32(k+4))
		}
		all := low
		all.merge(high, 1)
		e.all[c], e.trust = all.toward(0, 0.01), all.weight
		e.low[c], e.high[c] = low.toward(e.all[c], 0.05), high.toward(e.all[c], 0.05)
	}
	return e
}

// appendFeatures describes note i: its partials, its level, that of its neighbours, and its place in the music.
func (l *loudness) appendFeatures(f []float32, i int) []float32 {
	const described = 6 // partials
	n, a, e := l.notes[i], &l.attacks[i], &l.excess[i]
	for k, p := range a.partials[:described] {
		if p.bin == 0 {
			f = append(f, 0, 0, 0, 0, 0, 0)
			continue
		}
		over := func(c int) float32 { return clamp(l.gained[i][k]-l.norms[c][n.Pitch][k], -30, 30) }
		f = append(f, over(ofRegister), over(ofSameKey)*p.trust(), p.trust(), p.own, clamp(p.after-p.before, -6, 30), clamp(p.after-p.floor, -6, 30))
	}
	for b := range bands {
		f = append(f, clamp(a.band[b]-l.usualBand[b], -25, 25), clamp(a.rise[b], -5, 30))
	}
	f = append(append(append(f, e.all[:]...), e.low[:]...), e.high[:]...)
	f = append(f, e.trust, 1/float32(l.strikes[n.Pitch]), float32(n.Pitch), float32(n.Pitch)-l.usualKey, logSeconds(n.End-n.Start))
	return l.appendPlace(l.appendNeighbours(f, i), i)
}

func (l *loudness) appendNeighbours(f []float32, i int) []float32 {
	const voice = 8 // semitones
	n := l.notes[i]
	for _, seconds := range [...]float64{0.05, 0.5, 2} {
		var all, inVoice [comparisons]average
		var band average
		from, to := around(l.notes, i, seconds)
		for j := from; j < to; j++ {
			if j == i {
				continue
			}
			nearness := float32(1 - math.Abs(l.notes[j].Start-n.Start)/seconds)
			weight := l.excess[j].trust * nearness
			likeness := max(1-abs(float32(l.notes[j].Pitch-n.Pitch))/voice, 0)
			for c, level := range l.excess[j].all {
				all[c].add(level, weight)
				inVoice[c].add(level, weight*likeness)
			}
			band.add(l.attacks[j].band[bands/2]-l.usualBand[bands/2], nearness)
		}
		for c, own := range l.excess[i].all {
			f = append(f, all[c].toward(own, 0.2), inVoice[c].toward(own, 0.2))
		}
		f = append(f, band.toward(0, 0.1), float32(math.Log1p(float64(band.weight))))
	}
	return f
}

func (l *loudness) appendPlace(f []float32, i int) []float32 {
	const (
		lookBack = 2    // seconds
		chord    = 0.04 // seconds
	)
	n := l.notes[i]
	var struckAbove, struckBelow, heldAbove, heldBelow, neighbour float32
	sinceOnset, sinceStruck, sinceReleased := math.Inf(1), math.Inf(1), math.Inf(1)
	from, to := around(l.notes, i, lookBack)
	for j := from; j < to && l.notes[j].Start < n.Start+chord; j++ {
		other := l.notes[j]
		ago := n.Start - other.Start
		switch struck := ago < chord; {
		case j == i:
		case struck && other.Pitch > n.Pitch:
			struckAbove++
		case struck:
			struckBelow++
		case other.Pitch == n.Pitch:
			sinceStruck, sinceReleased = ago, n.Start-other.End
		case other.End > n.Start+chord && other.Pitch > n.Pitch:
			heldAbove++
		case other.End > n.Start+chord:
			heldBelow++
		}
		if ago >= chord {
			sinceOnset = ago
		} else if other.Pitch == n.Pitch+1 || other.Pitch == n.Pitch-1 {
			neighbour = 1
		}
	}
	return append(f, min(struckAbove, 3), min(struckBelow, 3), min(heldAbove, 2), min(heldBelow, 2), min(struckAbove+heldAbove, 1), neighbour,
		logSeconds(sinceOnset), logSeconds(sinceStruck), logSeconds(sinceReleased))
}

// variety describes how much the levels vary, apart from what the keys themselves
// cause. Errors of measurement vary too, but do not agree from one note to the next.
func (l *loudness) variety() []float32 {
	const trusted, phrase = 0.5, 1.5 // trust, seconds
	var last [keys]*excess
	var steps, swells []float32
	var shared, total average
	for i, n := range l.notes {
		e := &l.excess[i]
		if e.trust < trusted {
			continue
		}
		if before := last[n.Pitch]; before != nil {
			steps = append(steps, abs(e.all[ofSameKey]-before.all[ofSameKey]))
		}
		last[n.Pitch] = e
		var others average
		from, to := around(l.notes, i, phrase)
		for j := from; j < to; j++ {
			if l.notes[j].Pitch != n.Pitch {
				others.add(clamp(l.excess[j].all[ofSameKey], -10, 10), l.excess[j].trust)
			}
		}
		own, swell := clamp(e.all[ofSameKey], -10, 10), others.toward(0, 1)
		swells = append(swells, swell)
		shared.add(own*swell, e.trust)
		total.add(own*own, e.trust)
	}
	squeezed := func(decibels float32) float32 { return float32(math.Log(float64(max(decibels, 0)) + 0.2)) }
	return []float32{
		squeezed(quantile(steps, 0.25)), squeezed(quantile(steps, 0.5)), squeezed(quantile(steps, 0.8)),
		squeezed(quantile(swells, 0.9) - quantile(swells, 0.1)), squeezed(shared.mean()), squeezed(total.mean()),
	}
}
