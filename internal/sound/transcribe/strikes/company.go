package strikes

import (
	"math"
	"sort"
)

const (
	together = 0.035 // seconds within which notes are one chord
	moment   = 0.3   // seconds within which they are one figure
	passage  = 6.0   // seconds within which the instrument, the touch and the key stay alike
	reach    = 36    // semitones within which notes share partials that matter
)

// within returns those that lie no further than so many seconds from a time.
func within(all []Candidate, at, seconds float64) []Candidate {
	first := sort.Search(len(all), func(i int) bool { return all[i].Seconds >= at-seconds })
	return all[first:sort.Search(len(all), func(i int) bool { return all[i].Seconds > at+seconds })]
}

// mean is a weighted one that leans to zero while it has seen little.
type mean struct{ sum, weight float32 }

func (m *mean) add(value, weight float32) { m.sum, m.weight = m.sum+value*weight, m.weight+weight }
func (m mean) value() float32             { return m.sum / (m.weight + 0.3) }
func (m mean) amount() float32            { return m.weight / (m.weight + 4) }

// AppendCompany describes how a weighed candidate stands among the others. A
// ghost is fainter than the notes around it, comes with the same real note each
// time, or lies in a register or a passage where little else is sure.
func AppendCompany(out []float32, all []Candidate, i int) []float32 {
	c := &all[i]
	out = append(out, min(max(c.Odds/10, -1), 1), c.Chance, c.force, c.accompanied)
	out = appendRegister(out, c.Key)
	var chord, earlier, later [2*reach + 1]float32
	var onKey, inRegister, inClass, anywhere, band, touch, touchNow, touchOnKey, levelOnKey, struckWith mean
	var previous, next *Candidate
	near := within(all, c.Seconds, passage)
	for j := range near {
		other := &near[j]
		if other == c {
			continue
		}
		interval, delay := other.Key-c.Key, other.Seconds-c.Seconds
		anywhere.add(other.Chance, 1)
		band.add(other.accompanied, 1)
		touch.add(other.force-c.force, other.Chance)
		if interval%12 == 0 {
			inClass.add(1, other.Chance)
		}
		if -5 <= interval && interval <= 5 {
			inRegister.add(other.Chance, 1)
		}
		if interval == 0 {
			onKey.add(other.Chance, 1)
			touchOnKey.add(other.force-c.force, other.Chance)
			levelOnKey.add(levelOver(other, c), other.Chance)
			if other.Chance > 0.3 && delay < 0 {
				previous = other
			} else if other.Chance > 0.3 && next == nil {
				next = other
			}
		}
		if math.Abs(delay) > moment || interval < -reach || interval > reach {
			continue
		}
		touchNow.add(other.force-c.force, other.Chance)
		into := &later
		if math.Abs(delay) <= together {
			into = &chord
			struckWith.add(other.force-c.force, other.Chance)
		} else if delay < 0 {
			into = &earlier
		}
		into[reach+interval] = max(into[reach+interval], other.Chance)
	}
	for _, interval := range relatives {
		out = append(out, chord[reach+interval])
	}
	out = append(append(out, earlier[reach-12:reach+13]...), later[reach-12:reach+13]...)
	for _, m := range [...]mean{onKey, inRegister, anywhere, band, touch, touchNow, touchOnKey, levelOnKey, struckWith} {
		out = append(out, m.value(), m.amount())
	}
	out = append(out, inClass.weight/(touch.weight+1), anywhere.weight/(anywhere.weight+150))
	return appendEchoes(appendRepeat(appendRepeat(out, c, previous), c, next), near, c)
}

func levelOver(a, b *Candidate) float32 { return loudness(b.levels[0]).of(a.levels[0]) }

func appendRepeat(out []float32, c, repeat *Candidate) []float32 {
	if repeat == nil {
		return append(out, 0, 0, 0, 0, 0, 0)
	}
	gap := math.Abs(repeat.Seconds - c.Seconds)
	return append(out, repeat.Chance, float32(math.Exp(-gap/0.08)), float32(math.Exp(-gap/0.3)), float32(math.Exp(-gap/1.5)),
		repeat.force-c.force, levelOver(repeat, c))
}

// appendEchoes looks at the other places where the candidate's chord mates are
// struck, and tells how sure its own key is there. Music repeats itself.
func appendEchoes(out []float32, near []Candidate, c *Candidate) []float32 {
	var below, octaveBelow, above mean
	for _, mate := range within(near, c.Seconds, together) {
		if mate.Key == c.Key || mate.Chance < 0.5 {
			continue
		}
		for _, again := range near {
			if again.Key != mate.Key || again.Seconds == mate.Seconds || again.Chance < 0.5 {
				continue
			}
			var there float32
			for _, other := range within(near, again.Seconds, together) {
				if other.Key == c.Key {
					there = other.Chance
				}
			}
			switch {
			case mate.Key == c.Key-12:
				octaveBelow.add(there, 1)
			case mate.Key < c.Key:
				below.add(there, 1)
			default:
				above.add(there, 1)
			}
		}
	}
	return append(out, below.value(), below.amount(), octaveBelow.value(), octaveBelow.amount(), above.value(), above.amount())
}
