package onset

import (
	"math"

	"vid2score/score"
)

// Cue is one reason to hear an onset as accented, or as unaccented.
type Cue int

// The cues. Lengths of time are logarithms, so that tempo does not matter.
const (
	Thick      Cue = iota // how many notes are struck
	Long                  // how long the longest is held
	GapAfter              // the wait for the next onset
	GapBefore             // the wait since the last
	LeftPlays             // the left hand strikes
	RightPlays            // the right hand strikes
	HeldOver              // a hand holds an earlier note through this onset
	NewHarmony            // the next half second differs from the last
	NewPassage            // the next second and a half differs from the last
	Clash                 // the sounding notes hold a second or seventh
	Loud                  // key velocity
	Pedalled              // the sustain pedal is changed here

	BassGap     // the left hand's wait for its next onset
	BassLong    // how long it holds
	BassLow     // how far it lies below its neighbours
	BassLowest  // it is the lowest note for some way on both sides
	BassNew     // it leaves the notes of its last few onsets
	BassStays   // it leaves them for a note that it then repeats
	BassCadence // it arrives by a falling fifth or a rising semitone

	TuneGap     // the right hand's wait for its next onset
	TuneLong    // how long it holds
	TuneTurns   // it changes direction
	TuneLeapsIn // it arrives by a leap
	TuneLeapsOn // it leaves by a leap
	TuneRepeats // it repeats its last note
	TuneStays   // it arrives at a note that it then repeats

	CueCount
)

// Cues holds each cue relative to the onsets around it: 0 is ordinary.
type Cues [CueCount]float64

const (
	// context is how many onsets on each side set what counts as ordinary:
	// a bar or two.
	context = 12
	// shortest and longest bound a length, in seconds, to what is heard as rhythm.
	shortest, longest = 0.06, 3.0
	// nearHarmony and farHarmony are about a beat and a bar, in seconds.
	nearHarmony, farHarmony = 0.5, 1.5
	// loudStep is the difference in MIDI velocity that makes a clear accent.
	loudStep = 12.0
	// ringsOn is how long, in seconds, a note must outlast an onset to be held
	// through it and not merely legato.
	ringsOn = 0.09
	// pedalLead is how long, in seconds, the pedal may go down before its chord.
	pedalLead = 0.04
)

func describe(onsets []Onset, pedal []score.Span) {
	harmony := NewHarmonies(onsets, Times(onsets))
	var released [2]float64
	for i := range onsets {
		o, c := &onsets[i], &onsets[i].Cues
		if i == 0 {
			released = [2]float64{o.Time, o.Time}
		}
		c[HeldOver] = OneIf(released[0] > o.Time+ringsOn) + OneIf(released[1] > o.Time+ringsOn)
		var held float64
		for _, n := range o.Notes {
			held = max(held, n.End-n.Start)
			c[Loud] = max(c[Loud], float64(n.Velocity)/loudStep)
			o.hands[n.Hand.Staff()].add(n)
			released[n.Hand.Staff()] = max(released[n.Hand.Staff()], n.End)
		}
		c[Thick], c[Long] = math.Log(float64(len(o.Notes))), logLength(held)
		c[GapAfter], c[GapBefore] = c[Long], c[Long]
		if i+1 < len(onsets) {
			c[GapAfter] = logLength(onsets[i+1].Time - o.Time)
		}
		if i > 0 {
			c[GapBefore] = logLength(o.Time - onsets[i-1].Time)
		}
		c[RightPlays], c[LeftPlays] = OneIf(o.hands[0].count > 0), OneIf(o.hands[1].count > 0)
		c[NewHarmony] = harmony.Change(o.Time, nearHarmony)
		c[NewPassage] = harmony.Change(o.Time, farHarmony)
	}
	markClashes(onsets)
	markKeys(onsets)
	markPedal(onsets, pedal)
	all := make([]*Onset, len(onsets))
	for i := range onsets {
		all[i] = &onsets[i]
	}
	centre(all, Thick, Pedalled)
	describeBass(line(all, score.LeftHand))
	describeTune(line(all, score.RightHand))
}

// markPedal credits each press to the chord that it catches. A player lifts the
// pedal as the chord is struck and presses it again just after.
func markPedal(onsets []Onset, pedal []score.Span) {
	const longestLift = 0.5 // seconds; after longer, the lift says nothing of the next press
	if len(onsets) == 0 {
		return
	}
	for k, press := range pedal {
		i := Nearest(onsets, press.Start)
		if k > 0 && press.Start-pedal[k-1].End < longestLift {
			i = Nearest(onsets, pedal[k-1].End)
		} else if i > 0 && onsets[i].Time > press.Start+pedalLead {
			i--
		}
		onsets[i].Cues[Pedalled] = 1
	}
}

// centre subtracts from the cues first to last their means over the context.
func centre(onsets []*Onset, first, last Cue) {
	sums := make([]float64, len(onsets)+1)
	for cue := first; cue <= last; cue++ {
		for i, o := range onsets {
			sums[i+1] = sums[i] + o.Cues[cue]
		}
		for i, o := range onsets {
			from, to := max(i-context, 0), min(i+context+1, len(onsets))
			o.Cues[cue] -= (sums[to] - sums[from]) / float64(to-from)
		}
	}
}

func logLength(seconds float64) float64 { return math.Log(min(max(seconds, shortest), longest)) }
