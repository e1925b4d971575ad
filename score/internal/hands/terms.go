package hands

import "math"

// A term is one reason for or against a cut. Each is measured on a scale of
// about 0 to 1 and multiplied by its weight.
type term int

const (
	// Where a note given to the left hand stands.
	highRegister   term = iota // above the octave around middle C, not below it
	trebleRegister             // high on the treble staff
	topVoice                   // the highest of the notes that sound
	solo                       // the only note that sounds
	highSolo                   // the same, and high
	overBass                   // far above the lowest note that sounds with it
	overPhrase                 // far above the lowest note of its phrase
	underFigure                // far below the highest note near it
	underPhrase                // far below the highest note of its phrase

	// The shape of a chord in the hands.
	pastOctave   // wider than an octave
	pastNinth    // and wider still
	crowded      // each note after the fifth
	mixedLengths // neighbours of different lengths in one hand
	cutInUnit    // the hands part between notes of one length

	// Notes that are still held.
	holdingRight // the hand plays while it holds a note
	holdingLeft
	outOfReach // the held note is more than an octave away
	crossed    // the hand passes the other hand's held or last note

	// Continuity.
	keyChangesHands // the other hand played this key last
	unlikeRight     // unlike any of the hand's last grips in place, size and length
	unlikeLeft
	stride      // the left hand goes from bass to chord or back, as in a waltz
	drift       // far from where the hand has been playing
	rushedChord // a new chord straight after the last notes
	handOver    // a line passes to this hand without a break
	rhythmBreak // the time between the hand's notes changes
	pulseMissed // the hand is silent where its next note was due
	rightRests  // the right hand is silent while the left plays
	leftResumes // the left hand comes in after a rest
	leftBegins  // the left hand plays for the first time

	firstTable
)

// The finer points are tables, with a term for each bin of some measure. All
// but the first four have a row for the right hand, then one for the left.
const (
	heightInPassage = firstTable             // of a left-hand note over the mean of the notes around
	rankInFigure    = heightInPassage + bins // the share of the notes near it that lie below
	gapAtCut        = rankInFigure + bins    // the interval at which the hands part
	balance         = gapAtCut + bins        // the notes in each hand, from one to three or more
	thumb           = balance + bins         // the pitch of the inner note, where both hands strike
	gapInGrip       = thumb + 2*bins         // between neighbours in one hand
	spanOfGrip      = gapInGrip + 2*bins     // of three notes or more
	sizeOfGrip      = spanOfGrip + 2*bins    // in notes; then the same where the other hand does not strike
	lengthOfGrip    = sizeOfGrip + 2*bins    // against that of the notes around
	moveOfTop       = lengthOfGrip + 2*bins  // since the hand's last grip
	moveOfBottom    = moveOfTop + 2*bins
	quickMove       = moveOfBottom + 2*bins    // the same for the whole hand, where it has little time
	distanceToOther = quickMove + 2*bins       // of a hand that strikes alone
	joint           = distanceToOther + 2*bins // whether the hand rested, just let go or holds on, by whether it strikes

	// Terms is the number of terms.
	Terms = joint + 2*bins
)

// bins is the length of a table's row.
const bins = 10

// intervalBins groups semitones as a hand feels them: a repeat, a step, a third,
// a fourth or fifth, a sixth, a seventh, an octave, a ninth or tenth, and two kinds of leap.
var intervalBins = [...]term{0, 1, 1, 2, 2, 3, 3, 3, 4, 4, 5, 5, 6, 7, 7, 7, 7, 8, 8, 8, 8, 8, 9}

func intervalBin(semitones float64) term {
	return intervalBins[bin(math.Abs(semitones), len(intervalBins))]
}

// bin returns the whole part of x, kept below a count.
func bin(x float64, count int) term {
	if x > 0 { // and so a number
		return term(min(x, float64(count-1)))
	}
	return 0
}

// row returns the start of a hand's row in a table.
func (t term) row(hand int) term { return t + term(hand*bins) }

// Weights holds a cost for each term.
type Weights = [Terms]float64
