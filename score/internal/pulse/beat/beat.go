// Package beat follows an even pulse through the onsets of a piece. It knows
// nothing of bars or of note values: its beat may turn out to be a quarter, an
// eighth or a whole bar of a waltz.
//
// A beam search puts each onset on a slot of the beat. Each reading carries a
// Kalman filter of its phase and tempo, and is scored, in log odds, by how well
// that predicts the onset, how common the rhythm is, and how well the accents
// agree. A new tempo, a pause and a change between strict and free time each
// have a cost.
package beat

import (
	"math"

	"vid2score/score"
	"vid2score/score/internal/network"
	"vid2score/score/internal/pulse/onset"
)

// Slots is the number of places in a beat: enough for eighths and for sixths of it.
const Slots = 24

// Feel says what kind of beat to follow.
type Feel struct {
	Seconds float64 // its usual length; the search finds the exact one, and follows changes
	Parts   int     // its plain division, 2 or 3. Each part is a pulse
	Groups  [2]int  // the parts, 2 or 3, of any levels above, whose accents then help to count the beats
	Swing   bool    // its halves are long and short
	Exact   bool    // Seconds is that of a stretch in strict time, and so likely that of the opening
	Insist  bool    // it must stay near Seconds, however badly that fits
}

// Manner is how strictly time is kept.
type Manner uint8

// A sequencer plays in Strict time, and a player with a metronome in Steady time.
// Without one, a toccata is Flowing and a nocturne is Rubato.
const (
	Strict Manner = iota
	Steady
	Flowing
	Rubato
	manners
)

func (m Manner) live() bool { return m >= Flowing }

// Habits describes a manner. Costs are in log odds.
type Habits struct {
	Jitter   float64 // seconds by which an onset may miss, without moving the next
	Slip     float64 // the share of a beat by which the phase wanders in one beat
	Drift    float64 // the share by which the tempo wanders in one beat
	Tail     float64 // degrees of freedom of the error: the fewer, the likelier a large one
	Pull     float64 // the cost a beat of straying from the Feel's tempo, times the square of the logarithm
	Enter    float64 // the cost of taking up this manner
	NewTempo float64
	ATempo   float64 // the cost of going back to the tempo of the last few bars
	Pause    float64
	Ornament float64 // the cost of an onset that is on no slot, close to another
	Stray    float64 // the same, far from any other
}

// Costs are those of the search.
type Costs struct {
	// Accent is the weight of the accents. If a manner had its own, it would win wherever they are clear.
	Accent float64
	// ExactAccent is their weight for an Exact feel, whose beat a syncopated passage must not move.
	ExactAccent float64
	Lingering   float64 // the weight of that output
	Habits      [manners]Habits
}

// Model is all that is fitted.
type Model struct {
	Accents network.Network // see AccentFeatures
	Rhythms *Rhythms
	Costs   Costs
}

// Music is onsets and their accents, which every Feel shares.
type Music struct {
	model   *Model
	times   []float64
	accents network.Matrix
}

// Hear weighs the accents of one onset or more.
func (m *Model) Hear(onsets []onset.Onset) Music {
	return Music{m, onset.Times(onsets), m.Accents.Run(AccentFeatures(onsets))}
}

// Excerpt returns the onsets from one index up to another.
func (m Music) Excerpt(from, to int) Music {
	m.times, m.accents = m.times[from:to], m.accents.Slice(from, to)
	return m
}

// Track is a beat that was followed.
type Track struct {
	Feel
	// Timing counts each beat as a quarter note, and is even within a swung one.
	Timing score.Timing
	Pulses []float64 // the place of each onset, with any swing taken out
	// Freedom says, for each onset, how far to trust the count of pulses since the last.
	Freedom []Freedom
	Odds    float64 // log odds an onset
	Jitter  float64 // seconds: the usual distance of an onset from its place
	Rubato  float64 // the share of onsets that keep to no metronome
	Share   float64 // of a swung beat, that its first half takes
}

// Freedom is how loosely the wait for an onset was timed.
type Freedom uint8

// A count across a pause or a change of tempo is little more than a guess.
const (
	InTime Freedom = iota
	Loose
	Broken
)

// Pulse returns the length of a pulse on the track's Timing.
func (f Feel) Pulse() score.Ticks { return score.Quarter / score.Ticks(f.Parts) }

// Stated returns the track of a beat that is already known.
func Stated(feel Feel, timing score.Timing, times []float64, jitter float64) Track {
	t := Track{Feel: feel, Timing: timing, Jitter: jitter, Freedom: make([]Freedom, len(times))}
	t.place(times)
	return t
}

func (t *Track) place(times []float64) {
	t.Pulses = make([]float64, len(times))
	for i, seconds := range times {
		beats := t.Timing.Place(seconds) / float64(score.Quarter)
		if whole := math.Floor(beats); t.Share > 0 {
			beats = whole + min((beats-whole)/t.Share, 1)/2 + max(beats-whole-t.Share, 0)/(1-t.Share)/2
		}
		t.Pulses[i] = beats * float64(t.Parts)
	}
}
