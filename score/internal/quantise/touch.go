package quantise

import (
	"math"
	"slices"
)

// Times are in seconds.
const (
	// No exporter shortens legato notes by more than this share.
	mostShortening = 0.3
	shorteningStep = 0.01
	// touchSamples is the most notes that the fit looks at.
	touchSamples = 250
	// A release further than this from where the touch puts it is of some other
	// kind, and says nothing about the touch.
	strayRelease = 0.025
	// leastSpread is the error to expect of any release.
	leastSpread = 0.005
	// A touch is mechanical if its legato releases spread no more than this,
	// which is less than any player's and more than a coarse video's,
	mechanicalSpread = 0.016
	// and this share of all releases fall where it says.
	mechanicalShare = 0.6
	// No renderer stretches its short notes to more than this.
	longestStretch = 0.2
)

const (
	// slurredCost is for a note held to its full length against the touch.
	slurredCost = 2.5
	// stretchedCost is for a note drawn longer than it is.
	stretchedCost = 1.5
	// lengthSpread is the share of a note's length by which its release may be
	// off, because the touch is known only so well.
	lengthSpread = 0.01
)

// deepestCuts are the limits on the cut that are tried, closely enough for one
// to be within a few milliseconds of any exporter's.
var deepestCuts = []float64{math.Inf(1), 0.32, 0.25, 0.2, 0.16, 0.13, 0.105, 0.085, 0.07, 0.057, 0.046, 0.037, 0.03, 0.02}

// touch is how early the keys are let go. Sequencers and exporters follow a
// rule, and once that is known the written lengths can be read back exactly.
type touch struct {
	mechanical bool
	fixed      float64 // seconds cut from every note
	share      float64 // of the length that is cut too
	deepest    float64 // seconds: the most that the share cuts from a long note
	shortest   float64 // seconds: a video draws no note shorter
	spread     float64 // seconds: the typical error of a release
}

// cost returns how badly a release fits a note that is written from one moment
// to another.
func (t touch) cost(k key, from, to float64) float64 {
	return min(t.ruledCost(k, from, to), slurredCost+misfit(k.End-to, t.spreadOf(k)))
}

// ruledCost is the cost for a note that follows the rule.
func (t touch) ruledCost(k key, from, to float64) float64 {
	return t.releaseCost(k, from, to-t.fixed-min(t.share*(to-from), t.deepest))
}

// staccatoCost is the cost for a note with a dot.
func (t touch) staccatoCost(k key, from, to float64) float64 {
	return t.releaseCost(k, from, from+staccatoGate*(to-from)-t.fixed)
}

func (t touch) releaseCost(k key, from, release float64) float64 {
	cost := misfit(k.End-release, t.spreadOf(k))
	if release < from+t.shortest {
		cost = min(cost, stretchedCost+misfit(k.seconds()-t.shortest, t.spreadOf(k)))
	}
	return cost
}

func (t touch) spreadOf(k key) float64 { return math.Hypot(t.spread, lengthSpread*k.seconds()) }

// stretched reports whether a note may be shorter than it was drawn.
func (t touch) stretched(k key) bool { return k.seconds() < t.shortest+strayRelease }

// meant returns the moment to which a note is written, given its release.
func (t touch) meant(from, release float64) float64 {
	return min(from+(release+t.fixed-from)/(1-t.share), release+t.fixed+t.deepest)
}

// legato is a note that was let go near the hand's next onset.
type legato struct{ written, early float64 } // seconds

// learnTouch fits a touch to the notes that run up to the next one, and then
// checks it against all notes.
func learnTouch(hands []hand) touch {
	shortest := shortestLength(hands)
	notes := legatoNotes(hands, shortest)
	best, least := touch{}, math.Inf(1)
	for _, deepest := range deepestCuts {
		t := fitTouch(notes, deepest)
		t.shortest = shortest
		if cost, explained := t.check(hands); cost < least {
			t.mechanical = t.spread <= mechanicalSpread && explained >= mechanicalShare
			best, least = t, cost
		}
	}
	return best
}

// shortestLength returns the length that the shortest notes share, or 0 if it
// is too long to be a renderer's minimum.
func shortestLength(hands []hand) float64 {
	var lengths []float64
	for _, h := range hands {
		for _, o := range h.onsets {
			for _, k := range o.keys {
				lengths = append(lengths, k.seconds())
			}
		}
	}
	const speckShare = 0.005 // of the notes, which may be misread as shorter still
	least := quantile(lengths, speckShare)
	count, _ := slices.BinarySearch(lengths, least+strayRelease)
	if least > longestStretch {
		return 0
	}
	return lengths[count/2]
}

// legatoNotes samples the notes that lead to the next onset.
// It leaves out those that may have been stretched to a video's shortest length.
func legatoNotes(hands []hand, shortest float64) []legato {
	var notes []legato
	for _, h := range hands {
		for i := 0; i+1 < len(h.onsets); i++ {
			o, next := h.onsets[i], h.onsets[i+1]
			to := h.seconds(next.slot)
			written := to - h.seconds(o.slot)
			for _, k := range o.keys {
				early := to - k.End
				stretched := written < shortest+2*leastSpread
				if !stretched && !k.Exact && math.Abs(early) < mostShortening*written {
					notes = append(notes, legato{written, early})
				}
			}
		}
	}
	var sample []legato
	for i := 0; i < len(notes); i += len(notes)/touchSamples + 1 {
		sample = append(sample, notes[i])
	}
	return sample
}

func fitTouch(notes []legato, deepest float64) touch {
	best, least := touch{spread: leastSpread}, math.Inf(1)
	errs := make([]float64, len(notes))
	for share := 0.0; share < mostShortening && len(notes) > 0; share += shorteningStep {
		for i, n := range notes {
			errs[i] = n.early - min(share*n.written, deepest)
		}
		fixed := quantile(errs, 0.5)
		// Where all notes are of one length, a share explains them as well as a
		// fixed cut does, and is the commoner rule.
		total := math.Abs(fixed)
		for i := range errs {
			errs[i] = math.Abs(errs[i] - fixed)
			total += min(errs[i], strayRelease)
		}
		if total < least {
			const perMedian = 1.5 // standard deviations to a median error
			spread := max(perMedian*quantile(errs, 0.5), leastSpread)
			best, least = touch{fixed: fixed, share: share, deepest: deepest, spread: spread}, total
		}
	}
	return best
}

// check returns the total cost of a sample of the releases under a touch, and
// the share of them that it puts on a sixteenth or an onset.
func (t touch) check(hands []hand) (cost, explained float64) {
	count := 0.0
	for _, h := range hands {
		for i := 0; i < len(h.onsets); i += len(h.onsets)/touchSamples + 1 {
			for _, k := range h.onsets[i].keys {
				if k.Exact { // its length was written, and tells nothing of a touch
					continue
				}
				_, c := h.exactEnd(i, k, t)
				_, dotted := h.staccatoEnd(i, k, t)
				c = min(c, dotted+eighthEndCost)
				cost += min(c, mostEndCost) + math.Log(t.spread) // a looser touch fits anything, and pays for it
				if c <= plainEndCost {
					explained++
				}
				count++
			}
		}
	}
	return cost, explained / max(count, 1)
}
