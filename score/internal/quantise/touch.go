package quantise

import (
	"math"
)

// Times are in seconds.
const (
	// No exporter shortens legato notes by more than this share.
	mostShortening = 0.3
	shorteningStep = 0.01
	// touchSamples is the most notes that the fit looks at.
	touchSamples = 600
	// A release further than this from where the touch puts it is of some other
	// kind, and says nothing about the touch.
	strayRelease = 0.025
	// leastSpread is the error to expect of any release.
	leastSpread = 0.005
	// A touch is mechanical if this share of all releases fall where it says.
	mechanicalShare = 0.6
)

// touch is how early the keys are let go. Sequencers and exporters follow a
// rule, and once that is known the written lengths can be read back exactly.
type touch struct {
	mechanical bool
	fixed      float64 // seconds cut from every note
	share      float64 // of the length that is cut too
	capped     bool    // the share is taken of a quarter note at most
	shortest   float64 // seconds: a video draws no note shorter
	spread     float64 // seconds: the typical error of a release
}

// release returns when the touch lets go of a note that is written from one
// moment to another.
func (t touch) release(from, to, quarterSeconds float64) float64 {
	length := to - from
	if t.capped {
		length = min(length, quarterSeconds)
	}
	return max(to-t.fixed-t.share*length, from+t.shortest)
}

// legato is a note that was let go near the hand's next onset.
type legato struct{ written, early float64 } // seconds

// learnTouch fits a touch to the notes that run up to the next one, and then
// checks it against all notes.
func learnTouch(hands []hand) touch {
	var lengths []float64
	for _, h := range hands {
		for _, o := range h.onsets {
			for _, k := range o.keys {
				lengths = append(lengths, k.seconds())
			}
		}
	}
	if len(lengths) == 0 {
		return touch{}
	}
	const shortestShare = 0.02 // past a few specks, to the length that the short notes share
	shortest := quantile(lengths, shortestShare)
	t := fitTouch(legatoNotes(hands, shortest))
	t.shortest = shortest
	uncapped, _ := t.check(hands)
	t.capped = true
	if capped, _ := t.check(hands); capped > uncapped {
		t.capped = false
	}
	_, explained := t.check(hands)
	t.mechanical = explained >= mechanicalShare
	return t
}

// legatoNotes samples the notes of up to a quarter that lead to the next onset.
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
				stretched := early < -leastSpread && k.seconds() < shortest+2*leastSpread
				if next.at-o.at <= quarter && !stretched && math.Abs(early) < mostShortening*written {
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

func fitTouch(notes []legato) touch {
	best, least := touch{spread: leastSpread}, math.Inf(1)
	errs := make([]float64, len(notes))
	for share := 0.0; share < mostShortening && len(notes) > 0; share += shorteningStep {
		for i, n := range notes {
			errs[i] = n.early - share*n.written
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
			spread := min(max(perMedian*quantile(errs, 0.5), leastSpread), strayRelease/2)
			best, least = touch{fixed: fixed, share: share, spread: spread}, total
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
				_, c := h.exactEnd(i, k, t)
				cost += min(c, mostEndCost)
				if c <= plainEndCost {
					explained++
				}
				count++
			}
		}
	}
	return cost, explained / count
}
