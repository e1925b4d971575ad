package pulse

import (
	"math"

	"vid2score/score"
	"vid2score/score/internal/pulse/follow"
	"vid2score/score/internal/pulse/lattice"
	"vid2score/score/internal/pulse/onset"
)

// A swung beat lasts from shortestSwing to longestSwing seconds. Slower
// long-short pairs are heard as three beats or as compound time.
const shortestSwing, longestSwing = 0.24, 0.9

// Shares of a beat: how near an onset must be to be on it, and the range of a
// swung offbeat, from a light 4:3 to short of a dotted 3:1.
const onBeat, earliestLate, latestLate = 0.08, 0.56, 0.72

func (m music) maySwing() bool {
	return m.Metre == (score.Metre{}) || m.Metre.Unit <= 4 && !m.Metre.Compound()
}

// offbeats counts where onsets fall within a beat.
type offbeats struct {
	all, on, third, half, late float64
	lateSum                    float64
}

// add takes an onset's place in beats.
func (o *offbeats) add(beats float64) {
	o.all++
	switch x := beats - math.Floor(beats); {
	case x < onBeat || x > 1-onBeat:
		o.on++
	case x > 0.27 && x < 0.42:
		o.third++
	case x > 0.45 && x < earliestLate:
		o.half++
	case x >= earliestLate && x < latestLate:
		o.late++
		o.lateSum += x
	}
}

// swing reports whether beats are mostly split long-short, with few even pairs
// and few full triplets, and where the short note falls.
func (o *offbeats) swing() (share float64, ok bool) {
	const (
		leastPairs   = 6
		leastLate    = 0.15 // of all onsets
		leastPlain   = 0.75 // of all onsets: those on the beat or late
		mostTriplets = 0.27 // of the late ones
		mostEven     = 0.25 // of the late ones
	)
	ok = o.late >= max(leastPairs, leastLate*o.all) && o.on >= leastLate*o.all && o.on+o.late >= leastPlain*o.all &&
		o.third <= mostTriplets*o.late && o.half <= mostEven*o.late
	return o.lateSum / max(o.late, 1), ok
}

// straightened looks for a swung beat among the multiples of a lattice's unit.
func straightened(times []float64, l lattice.Lattice) (placed, bool) {
	for units := math.Ceil(shortestSwing / l.Unit); units*l.Unit <= longestSwing; units++ {
		for phase := range int(units) {
			origin, beat := l.Origin+float64(phase)*l.Unit, units*l.Unit
			var o offbeats
			for _, t := range times {
				o.add((t - origin) / beat)
			}
			if share, ok := o.swing(); ok {
				l.Origin, l.Unit = origin, beat
				return straighten(times, l, share), true
			}
		}
	}
	return placed{}, false
}

// straighten places onsets on the eighths of a lattice of swung beats.
func straighten(times []float64, beats lattice.Lattice, share float64) placed {
	// The offbeats pulled the lattice towards them, so it is fitted again without.
	var line lattice.Line
	for _, t := range times {
		if x := (t - beats.Origin) / beats.Unit; math.Abs(x-math.Round(x)) < 0.1 {
			line.Add(math.Round(x), t)
		}
	}
	origin, beat := line.Solve(beats.Unit)
	even := make([]float64, len(times))
	for i, t := range times {
		x := (t - origin) / beat
		even[i] = origin + beat*(math.Floor(x)+follow.Straight(x-math.Floor(x), share))
	}
	eighths := beats
	eighths.Origin, eighths.Unit = origin, beat/2
	g := place(even, eighths)
	g.swung = share
	return g
}

// prefersSwing chooses between a swung reading and one without. Where they agree
// on the beat, the other is in triplets or compound time. Compound time stands
// unless the pairs are not two to one, or are syncopated.
func (m music) prefersSwing(swung, plain stretch) bool {
	const (
		tripletSlack = 0.02 // of a beat
		// clearLead, in log odds, is more than dotted rhythms gain when they are
		// misheard as swing, which hides their finest notes.
		clearLead = 7
	)
	beat := 2 * swung.Unit
	beats := func(t float64) float64 { return (t - swung.Origin) / beat }
	pairs := plain.Unit * float64(plain.Beat) / lattice.Division / beat // in a beat of the plain reading
	fits := math.Abs(pairs-1) < tripletSlack || math.Abs(pairs-2) < tripletSlack && !plain.Metre.Compound()
	if !fits || math.Abs(math.Remainder(beats(plain.Seconds(plain.Downbeat)), 1)) > onBeat {
		return swung.Score > plain.Score+clearLead
	}
	if m.hintOdds(swung.quarterSeconds(swung.Reading)) < m.hintOdds(plain.quarterSeconds(plain.Reading)) {
		return false
	}
	return !plain.Metre.Compound() || math.Abs(swung.swung-2.0/3) > tripletSlack || m.anticipates(beats)
}

// anticipates reports whether a fair share of the late offbeats stand in for the
// next beat: their hand does not play on it. Dances in 6/8 hardly ever do that.
func (m music) anticipates(beats func(seconds float64) float64) bool {
	const leastShare = 0.1
	var late, early float64
	for _, hand := range []score.Hand{score.RightHand, score.LeftHand} {
		last := 0.0 // the place in beats of the hand's last onset
		for i := range m.onsets {
			if !m.onsets[i].Plays(hand) {
				continue
			}
			at := beats(m.times[i])
			if beat := math.Floor(last); last-beat >= earliestLate && last-beat < latestLate {
				late++
				early += onset.Is(at > beat+1+onBeat)
			}
			last = at
		}
	}
	return early > leastShare*late
}

// swings reports whether the quarter notes of a timing are swung.
func swings(times []float64, timing score.Timing, beat score.Ticks) bool {
	var o offbeats
	for _, t := range times {
		o.add(timing.Place(t) / float64(beat))
	}
	_, ok := o.swing()
	return ok
}
