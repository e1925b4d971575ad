package hands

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
	crowded      // each note after the third
	hollow       // a seventh or more between neighbours, other than an octave
	mixedLengths // neighbours of different lengths in one hand
	cutInGap     // the hands part at a wide interval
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
	leapRight   // the right hand jumps past an octave
	stride      // the left hand goes from bass to chord or back, as in a waltz
	drift       // far from where the hand has been playing
	rushedChord // a new chord straight after the last notes
	handOver    // a line passes to this hand without a break
	rhythmBreak // the time between the hand's notes changes
	pulseMissed // the hand is silent where its next note was due
	rightRests  // the right hand is silent while the left plays
	leftResumes // the left hand comes in after a rest
	leftBegins  // the left hand plays for the first time

	termCount
)

// weights come from TestFit, which says how to find them again.
var weights = [termCount]float64{
	highRegister: 0.68, trebleRegister: 0.83, topVoice: 1.41, solo: 0.59, highSolo: 1.16,
	overBass: 1.24, overPhrase: 0.86, underFigure: -1.31, underPhrase: -1.14,

	pastOctave: 2.00, pastNinth: 1.41, crowded: 1.31, hollow: 1.70, mixedLengths: 2.15,
	cutInGap: -0.73, cutInUnit: 0.61,

	holdingRight: 1.05, holdingLeft: 1.39, outOfReach: 0.63, crossed: 0.41,

	keyChangesHands: 1.18, unlikeRight: 2.63, unlikeLeft: 1.68, leapRight: 0.85, stride: -0.25,
	drift: 1.45, rushedChord: 1.90, handOver: 0.89, rhythmBreak: 0.47, pulseMissed: 1.13,
	rightRests: 0.85, leftResumes: 1.14, leftBegins: 1.47,
}
