package touch

import (
	"math"
	"slices"

	"vid2score/internal/sound/track"
	"vid2score/score"
)

const (
	partials = 10
	// lobe is the bins on each side over which a partial spreads.
	lobe = 2
	// together is the seconds within which the attacks of notes cannot be told apart.
	together = 0.1
)

// bandEdges part a frame, in bins, at about 250, 700, 1500 and 3000 Hz.
var bandEdges = [...]int{8, 35, 100, 210, 420, track.Bins - 40}

const bands = len(bandEdges) - 1

// partial is one overtone of a note, as it was found. Levels are in decibels.
type partial struct {
	bin           int16   // 0 where it lies above the track's range
	before, after float32 // the onset
	floor         float32 // beside it, after the onset
	released      float32 // as the key came up
	own           float32 // the share that is likely this note's, of what starts there
}

// attack is what the sound does as a note starts.
type attack struct {
	partials   [partials]partial
	band, rise [bands]float32 // mean level, and its growth
}

func decibels(level track.Level) float32 { return float32(level) / track.Decibel }

// stretched returns a partial's frequency over the fundamental's. Stiff strings raise it, most in the treble.
func stretched(pitch, n int) float64 {
	stiffness := 3e-4 * math.Exp2(float64(max(pitch, 45)-60)/8.5)
	return float64(n) * math.Sqrt((1+stiffness*float64(n*n))/(1+stiffness))
}

// series holds the bins at which a key's partials are expected.
type series [2 * partials]float32

func attacksOf(t *track.Track, notes []score.Note) []attack {
	var expected [keys]series
	for pitch := range expected {
		fundamental := t.Bin(float64(pitch))
		for k := range expected[pitch] {
			expected[pitch][k] = float32(fundamental * stretched(pitch, k+1))
		}
	}
	attacks := make([]attack, len(notes))
	for i, n := range notes {
		a := &attacks[i]
		a.measure(t, n, &expected[n.Pitch])
		from, to := around(notes, i, together)
		var others [partials]float32
		for j := from; j < to; j++ {
			if j != i {
				addOverlap(&others, &expected[n.Pitch], &expected[notes[j].Pitch])
			}
		}
		for k := range a.partials {
			a.partials[k].own = usualPower(k) / (usualPower(k) + others[k])
		}
	}
	return attacks
}

// around returns the range of the notes that start within some seconds of note i.
// It is cut short in a flood of notes, where the work would otherwise grow as their square.
func around(notes []score.Note, i int, seconds float64) (from, to int) {
	const most = 100
	from, to = i, i+1
	for from > max(i-most, 0) && notes[i].Start-notes[from-1].Start < seconds {
		from--
	}
	for to < min(i+most, len(notes)) && notes[to].Start-notes[i].Start < seconds {
		to++
	}
	return from, to
}

func usualPower(partial int) float32 { return 1 / float32((partial+1)*(partial+1)) }

func addOverlap(power *[partials]float32, own, other *series) {
	j := 0
	for k := range power {
		reach := lobe + own[k]*mistuning
		for j < len(other)-1 && other[j] < own[k]-reach {
			j++
		}
		if apart := abs(other[j]-own[k]) / reach; apart < 1 {
			power[k] += usualPower(j) * (1 - apart*apart)
		}
	}
}

// mistuning is the share of its frequency by which a partial may be off: 12 cents.
const mistuning = 0.007

func (a *attack) measure(t *track.Track, n score.Note, expected *series) {
	at := track.FrameAt(n.Start)
	before, early, late := t.Frame(at-track.Reach), t.Frame(at+1), t.Frame(at+track.Reach-1)
	// A key held for longer has died away, and its frame may no longer be at hand.
	const longestHold = 20 * track.FrameRate
	released := t.Frame(at + int(min(max((n.End-n.Start)*track.FrameRate-1, track.Reach-1), longestHold)))
	for k := range a.partials {
		const beside = 2 * lobe
		reach := expected[k] * mistuning
		from, to := int(expected[k]-reach+0.25), int(expected[k]+reach+0.75)+1
		if to+beside > track.Bins || from < 1 {
			continue
		}
		bin := from + slices.Index(late[from:to], slices.Max(late[from:to]))
		a.partials[k] = partial{
			bin: int16(bin), before: decibels(before[bin]), after: decibels(max(early[bin], late[bin])),
			floor: floorAt(late, bin), released: decibels(released[bin]),
		}
	}
	for b := range bands {
		a.band[b] = meanLevel(early[bandEdges[b]:bandEdges[b+1]])
		a.rise[b] = a.band[b] - meanLevel(before[bandEdges[b]:bandEdges[b+1]])
	}
}

// floorAt returns the level beside a partial, on the side where no other lies.
func floorAt(frame *[track.Bins]track.Level, bin int) float32 {
	below, above := max(bin-lobe-2, 0), bin+lobe+1
	return (decibels(min(frame[below], frame[above+1])) + decibels(min(frame[below+1], frame[above]))) / 2
}

func meanLevel(levels []track.Level) float32 {
	sum := 0
	for _, level := range levels {
		sum += int(level)
	}
	return float32(sum) / float32(track.Decibel*len(levels))
}

// gained returns the level of what the onset added. Old and new sound meet in
// any phase, so a partial that did not grow may still have been struck.
func (p *partial) gained() float32 {
	const leastShare = 0.2
	return p.after + 10*float32(math.Log10(float64(max(1-power(p.before-p.after), leastShare)*max(p.own, leastShare))))
}

// trust weighs a partial as a witness of its note's loudness.
func (p *partial) trust() float32 {
	if p.bin == 0 {
		return 0
	}
	return p.own * p.own * clamp((p.after-p.before)/12, 0.05, 1) * clamp((p.after-p.floor)/12, 0.05, 1)
}
