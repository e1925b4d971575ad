package tonality

import (
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// A centre is a key without its spelling: the number of sharps modulo 12,
// plus 12 for a minor key.
type centre int

const centres = 24

func centreOf(k score.Key) centre {
	c := centre(mod12(k.Fifths))
	if k.Minor {
		c += 12
	}
	return c
}

func (c centre) minor() bool { return c >= 12 }

// near spells the centre with a signature from six flats to five sharps away
// from the given one.
func (c centre) near(fifths int) score.Key {
	return score.Key{Fifths: fifths + mod12(int(c)-fifths+6) - 6, Minor: c.minor()}
}

// tonic returns the key note's pitch class: a fifth up for each sharp, and a sixth up for a minor key.
func (c centre) tonic() int { return (7*int(c) + 9*int(c/12)) % 12 }

func mod12(n int) int { return (n%12 + 12) % 12 }

// A scale gives the surprise of each pitch class, counted up from the tonic.
// All costs in this package share its unit, roughly a natural logarithm of odds.
type scale struct {
	surprise [12]float64
	// price is paid for each bar. A minor key has three scales to choose from,
	// and would otherwise explain its relative major's music just as well.
	price float64
}

const (
	triad   = 0.0
	inScale = 0.3 // the scale's other notes
	leaning = 1.9 // chromatic notes that are common in the key
	foreign = 2.5
)

var (
	majorScale    = scale{[12]float64{triad, foreign, inScale, foreign, triad, inScale, leaning, triad, foreign, inScale, foreign, inScale}, 0}
	harmonicMinor = scale{[12]float64{triad, foreign, inScale, triad, foreign, inScale, foreign, triad, inScale, foreign, leaning, inScale}, 0.05}
	naturalMinor  = scale{[12]float64{triad, foreign, inScale, triad, foreign, inScale, foreign, triad, inScale, foreign, inScale, leaning}, 0.15}
	melodicMinor  = scale{[12]float64{triad, foreign, inScale, triad, foreign, inScale, foreign, triad, leaning, inScale, leaning, inScale}, 0.45}
)

func (s *scale) misfit(presence *[12]float64, tonic int) float64 {
	sum := s.price
	for degree, surprise := range s.surprise {
		sum += surprise * presence[(tonic+degree)%12]
	}
	return sum
}

// bassOnTonic is the gain for a bar that stands on the key note.
const bassOnTonic = 0.25

// evidence is what one bar says about the key.
type evidence struct {
	misfit   [centres]float64
	presence [12]float64 // of each pitch class, from 0 to 1
	bass     int         // pitch class on which the bar stands, or none
	rest     int         // that on which it comes to rest, or none if it keeps moving
}

const none = -1

func gather(bars []score.Bar, notes []piece.Note) []evidence {
	all := make([]evidence, len(bars))
	for i := range bars {
		bar, count := &bars[i], 0
		for count < len(notes) && notes[count].On < bar.Start+bar.Length {
			count++
		}
		all[i].bass, all[i].rest = none, none
		if count > 0 {
			all[i].bass, all[i].rest = bassOf(bar, notes[:count])
			all[i].weigh(bar, notes[:count])
		}
		notes = notes[count:]
	}
	return all
}

// bassOf takes the left hand's first note, or else the lowest of the bar's
// first half. A bar comes to rest if nothing starts after its middle, or if it
// ends on a long bass note.
func bassOf(bar *score.Bar, notes []piece.Note) (bass, rest int) {
	middle, last := bar.Start+bar.Length/2, notes[len(notes)-1].On
	low := notes[0]
	for _, n := range notes {
		if n.On < middle && low.Hand != score.LeftHand && n.Pitch.MIDI < low.Pitch.MIDI {
			low = n
		}
	}
	bass = mod12(low.Pitch.MIDI)
	final := notes[slices.IndexFunc(notes, func(n piece.Note) bool { return n.On == last })]
	switch {
	case final.Hand == score.LeftHand && final.Length > score.Quarter:
		return bass, mod12(final.Pitch.MIDI)
	case last <= middle:
		return bass, bass
	default:
		return bass, none
	}
}

// closingNote returns the pitch class on which some bars end, or none.
func closingNote(bars []evidence) int {
	for _, bar := range slices.Backward(bars) {
		if bar.bass != none {
			return bar.rest
		}
	}
	return none
}

func (e *evidence) weigh(bar *score.Bar, notes []piece.Note) {
	var lengths [12]score.Ticks
	for _, n := range notes {
		lengths[mod12(n.Pitch.MIDI)] += n.Length
	}
	// That a note occurs at all says more than how long it lasts.
	for class, length := range lengths {
		e.presence[class] = math.Sqrt(min(float64(length)/float64(bar.Metre.BarLength()), 1))
	}
	for c := range centre(centres) {
		tonic := c.tonic()
		if c.minor() {
			e.misfit[c] = min(harmonicMinor.misfit(&e.presence, tonic), naturalMinor.misfit(&e.presence, tonic), melodicMinor.misfit(&e.presence, tonic))
		} else {
			e.misfit[c] = majorScale.misfit(&e.presence, tonic)
		}
		if e.bass == tonic {
			e.misfit[c] -= bassOnTonic
		}
	}
}

// accidentals returns how much of the bar lies outside a key's signature,
// not counting a minor key's leading note.
func (e *evidence) accidentals(key score.Key) float64 {
	sum := 0.0
	for name := score.Name(key.Fifths + 6); name < score.Name(key.Fifths+11); name++ {
		if !key.Minor || name != key.Tonic()+5 {
			sum += e.presence[name.Class()]
		}
	}
	return sum
}
