package touch

import (
	"math"
	"math/bits"
	"slices"

	"vid2score/score"
)

// pedalling describes each step for the net: the ringing around it, how fast
// this piano and room let a sound die at all, and where a player would change.
type pedalling struct {
	ringing []ringing
	music   []moment
	// sums[i] is the ringing of all steps before i*sumStride.
	sums  []ringingSum
	falls [][len(fallShares)]float32 // for each stretch of stretchSteps
}

type ringingSum [len(ages)][measures]struct{ sum, weight float64 }

const (
	sumStride    = 4
	stretchSteps = 128 // six seconds
)

var (
	nearSteps = [...]int{-5, -3, -1, 0, 1, 3}
	// farSteps are ranges over which the ringing is averaged, in units of sumStride.
	farSteps   = [...][2]int{{-4, -1}, {1, 4}, {-14, 14}, {-60, 60}}
	fallShares = [...]float64{0.1, 0.5, 0.9, 0.97}
)

func newPedalling(all []ringing, notes []score.Note, first float64) *pedalling {
	p := &pedalling{ringing: all, music: momentsOf(notes, first, len(all)), sums: make([]ringingSum, 1)}
	for steps := range slices.Chunk(all, sumStride) {
		total := p.sums[len(p.sums)-1]
		for i := range steps {
			for age := range total {
				for m, a := range steps[i][age] {
					total[age][m].sum += float64(a.sum)
					total[age][m].weight += float64(a.weight)
				}
			}
		}
		p.sums = append(p.sums, total)
	}
	var falls []float32
	for from := 0; from < len(all); from += stretchSteps {
		falls = falls[:0]
		for i := max(from-2*stretchSteps, 0); i < min(from+3*stretchSteps, len(all)); i++ {
			fall := all[i][0][1]
			if fall.merge(all[i][1][1], 1); fall.weight > 0.3 {
				falls = append(falls, fall.mean())
			}
		}
		var spread [len(fallShares)]float32
		for i, share := range fallShares {
			spread[i] = quantile(falls, share)
		}
		p.falls = append(p.falls, spread)
	}
	return p
}

func (p *pedalling) appendFeatures(f []float32, step int) []float32 {
	for _, offset := range nearSteps {
		f = p.ringing[min(max(step+offset, 0), len(p.ringing)-1)].appendTo(f)
	}
	for _, span := range farSteps {
		at, last := (step+sumStride/2)/sumStride, len(p.sums)-1
		from, to := &p.sums[min(max(at+span[0], 0), last)], &p.sums[min(max(at+span[1], 0), last)]
		var mean ringing
		for age := range mean {
			for m := range mean[age] {
				mean[age][m] = average{float32(to[age][m].sum - from[age][m].sum), float32(to[age][m].weight - from[age][m].weight)}
			}
		}
		f = mean.appendTo(f)
	}
	return append(append(f, p.falls[step/stretchSteps][:]...), p.music[step][:]...)
}

// appendTo gives each measure, drawn toward a middling value where little bears it out, and how much does.
func (r *ringing) appendTo(f []float32) []float32 {
	const prior = 0.1 // of weight
	middling := [measures]float32{3, 6, 9, -10, 10}
	for age := range r {
		for m, a := range r[age] {
			f = append(f, a.toward(middling[m], prior))
		}
		for _, a := range [...]average{r[age][1], r[age][remaining]} {
			f = append(f, a.weight/(a.weight+3*prior))
		}
	}
	return f
}

// moment says where a step lies among the onsets and bass notes. The last onset
// comes with how new its harmony is, since that is what the pedal is changed for.
type moment [2*len(bassSeconds) + 8]float32

// bassSeconds are the spans, on each side, within which a note must be the lowest to count as a bass.
var bassSeconds = [...]float64{0.03, 0.3, 0.7}

func momentsOf(notes []score.Note, first float64, steps int) []moment {
	moments := make([]moment, steps)
	timeOf := func(step int) float64 { return first + float64(step)*StepSeconds }
	for b, seconds := range bassSeconds {
		starts := []float64{math.Inf(-1)}
		for i, n := range notes {
			from, to := around(notes, i, seconds)
			if !slices.ContainsFunc(notes[from:to], func(o score.Note) bool { return o.Pitch < n.Pitch }) {
				starts = append(starts, n.Start)
			}
		}
		starts = append(starts, math.Inf(1))
		for step := range moments {
			for starts[1] <= timeOf(step) {
				starts = starts[1:]
			}
			moments[step][2*b], moments[step][2*b+1] = logSeconds(timeOf(step)-starts[0]), logSeconds(starts[1]-timeOf(step))
		}
	}
	last, heldUntil := -1, math.Inf(-1)
	var harmony [7]float32
	for step := range moments {
		before := last
		for last+1 < len(notes) && notes[last+1].Start <= timeOf(step) {
			last++
			heldUntil = max(heldUntil, notes[last].End)
		}
		if last != before {
			harmony = harmonyAt(notes, last)
		}
		rest := moments[step][2*len(bassSeconds):]
		rest[copy(rest, harmony[:])] = logSeconds(timeOf(step) - heldUntil)
	}
	return moments
}

// harmonyAt compares the pitch classes before note i's chord with those from it on.
func harmonyAt(notes []score.Note, i int) [7]float32 {
	const seconds, chord, octave = 0.7, 0.05, 12
	var before, after, lowBefore, lowAfter uint16
	var struck float32
	lowest := keys
	from, to := around(notes, i, seconds)
	for _, n := range notes[from:to] {
		classes, low := &after, &lowAfter
		if ago := notes[i].Start - n.Start; ago > chord {
			classes, low = &before, &lowBefore
		} else if ago > -chord {
			struck, lowest = struck+1, min(lowest, n.Pitch)
		}
		*classes |= 1 << (n.Pitch % octave)
		if n.Pitch < 62 {
			*low |= 1 << (n.Pitch % octave)
		}
	}
	count := func(classes uint16) float32 { return float32(bits.OnesCount16(classes)) }
	both := before | after
	clashes := both & (both>>1 | both<<(octave-1))
	return [...]float32{count(after &^ before), count(before &^ after), count(lowAfter &^ lowBefore), count(clashes), min(struck, 6), float32(lowest), float32(math.Log(float64(to - from)))}
}
