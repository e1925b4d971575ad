package quantise

import "math"

// Times are in seconds.
const (
	// Keys that go down within this many jitters of each other are one strike.
	togetherJitters = 2.5
	// widestStrike caps that window, below the speed of the fastest runs.
	widestStrike = 0.03
	// widestGap is the longest wait between notes of one ornament or rolled chord.
	widestGap = 0.14
	// usualGap is the wait past which an ornament or a roll grows unlikely.
	usualGap = 0.08
	// fastestWritten, 14 notes a second, is as fast as music is commonly written.
	fastestWritten = 0.07
	// longestGrace is how long a grace note may be held.
	longestGrace = 0.2
	// lingering is how long a finger may stay down after the next has played
	// without meaning to hold its note.
	lingering = 0.03

	mostStrikes = 7   // in one ornament or rolled chord
	mostKeys    = 128 // looked at in one strike: any more are repeats

	ornamentCost = 2.5 // for having grace notes or a roll at all
	graceCost    = 1.8 // for each grace note
	rollCost     = 1.2 // for each step of a rolled chord
	scaleCost    = 3.0 // more, where that step goes down or by a second, as a legato line would
	wholeTone    = 2   // semitones
)

// strike is the keys that one hand puts down at once.
type strike struct {
	keys    []key
	seconds float64 // the moment that it stands for
	leeway  float64 // the typical error of that moment
	// otherEnd is the far end of a roll that passes between the hands at this strike.
	otherEnd *rollEnd
}

// strikesByHand groups each hand's notes into strikes. Hands that play
// together are given their common moment, so that both choose one place.
func strikesByHand(keys [2][]key, c *clock) [2][]strike {
	window := min(togetherJitters*c.jitter, widestStrike)
	right, left := strikesOf(keys[0], window), strikesOf(keys[1], window)
	for r, l := 0, 0; r < len(right) && l < len(left); {
		switch gap := right[r].seconds - left[l].seconds; {
		case math.Abs(gap) <= window:
			right[r].seconds -= gap / 2
			left[l].seconds += gap / 2
			r, l = r+1, l+1
		case gap < 0:
			r++
		default:
			l++
		}
	}
	setLeeways(right, c)
	setLeeways(left, c)
	linkRolls(right, left)
	return [2][]strike{right, left}
}

func setLeeways(strikes []strike, c *clock) {
	for i := range strikes {
		// The wider gap counts: the narrower may be that of a ragged chord.
		s := &strikes[i]
		room := max(s.seconds-strikes[max(i-1, 0)].seconds, strikes[min(i+1, len(strikes)-1)].seconds-s.seconds)
		s.leeway = c.leeway(s.seconds, room)
	}
}

func strikesOf(keys []key, window float64) []strike {
	var strikes []strike
	for len(keys) > 0 {
		count, sum := 0, 0.0
		for ; count < len(keys) && keys[count].Start-keys[0].Start <= window; count++ {
			sum += keys[count].Start
		}
		strikes = append(strikes, strike{keys: keys[:count], seconds: sum / float64(count)})
		keys = keys[count:]
	}
	return strikes
}

// leadsInto reports whether a key is a grace note of a later strike: short,
// and either let go in time or a neighbour that could not be meant to stay.
func (k key) leadsInto(main strike) bool {
	if k.Exact || k.trill > 0 || k.Start >= main.keys[0].Start {
		return false
	}
	neighbour, repeated, mainEnd := false, false, 0.0
	for _, m := range main.keys[:min(len(main.keys), mostKeys)] {
		neighbour = neighbour || max(k.Pitch-m.Pitch, m.Pitch-k.Pitch) <= wholeTone
		repeated = repeated || k.Pitch == m.Pitch && k.End < m.Start+lingering
		mainEnd = max(mainEnd, m.End)
	}
	if repeated {
		return true
	}
	endsFirst := k.End < (main.seconds+mainEnd)/2
	return k.seconds() <= longestGrace && (k.End <= main.seconds || endsFirst && (neighbour || k.End < main.seconds+lingering))
}

// joinCosts returns the cost of writing a strike at the same place as the one
// after it, as part of a ragged chord and as part of an ornament or roll. Main
// is the last strike to be written there.
func joinCosts(s, next, main strike) (asChord, asOrnament float64) {
	never := math.Inf(1)
	gap := next.seconds - s.seconds
	if gap > widestGap+s.leeway {
		return never, never
	}
	usual := usualGap + s.leeway
	slowness, graces := gap*gap/(usual*usual), false
	for _, k := range s.keys {
		if k.leadsInto(main) {
			graces = true
		} else if k.End < main.seconds {
			return never, never
		}
	}
	if graces {
		return never, graceCost + slowness
	}
	asOrnament = rollCost + slowness
	if next.keys[0].Pitch-s.keys[len(s.keys)-1].Pitch <= wholeTone {
		asOrnament += scaleCost
	}
	return gap * gap / (2 * s.leeway * s.leeway), asOrnament
}

// onset is everything that one hand starts at one written place.
type onset struct {
	slot
	misfit float64 // seconds
	graces []key   // in order of playing
	keys   []key   // in order of playing; never empty
}

func newOnset(at slot, strikes []strike, c *clock) onset {
	main, written := strikes[len(strikes)-1], c.seconds(at)
	o := onset{slot: at, misfit: max(strikes[0].seconds-written, written-main.seconds, 0)}
	for _, s := range strikes {
		if s.otherEnd != nil {
			o.misfit = min(o.misfit, math.Abs(s.otherEnd.seconds-written))
		}
		for _, k := range s.keys {
			if k.leadsInto(main) {
				o.graces = append(o.graces, k)
			} else {
				o.keys = append(o.keys, k)
			}
		}
	}
	return o
}
