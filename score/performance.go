// Package score is the model that every stage shares: a Performance is notes
// in seconds, as read from a video or a MIDI file, and a Score is the same
// music in bars, as every writer prints it. Package notate turns one into the
// other.
package score

// Hand says which hand plays a note, and so on which staff it stands.
type Hand uint8

// UnknownHand leaves the choice to the notation.
const (
	UnknownHand Hand = iota
	RightHand
	LeftHand
)

// Staff returns 0 for the upper staff and 1 for the lower.
func (h Hand) Staff() int {
	if h == LeftHand {
		return 1
	}
	return 0
}

// Other returns the opposite hand. An unknown hand stays unknown.
func (h Hand) Other() Hand {
	switch h {
	case RightHand:
		return LeftHand
	case LeftHand:
		return RightHand
	default:
		return UnknownHand
	}
}

// Note is one key press.
type Note struct {
	Pitch      int     // MIDI number; 60 is middle C
	Start, End float64 // seconds
	Hand       Hand
	Velocity   int     // 1 to 127, or 0 where the input has none
	Confidence float64 // 0 to 1: how sure the reader is of this note
	Exact      bool    // a person chose its length, so End is where it is written to end, not a release
	Part       int     // index into Performance.Parts, if it has any
}

// Part is one instrument of a band. The zero Part is the piano of a solo piece.
type Part struct {
	Name    string
	Program int  // General MIDI's, from 0 to 127
	Drums   bool // its notes' pitches are General MIDI's drums
}

// Span is a stretch of time in seconds.
type Span struct{ Start, End float64 }

// Performance is music as played, before any bar line is decided.
type Performance struct {
	Title, Composer string
	Notes           []Note
	Pedal           []Span    // while the sustain pedal is down
	BarLines        []float64 // seconds at which a video draws a bar line; evidence, not proof
	Stated          Stated
	Pauses          []Pause // where a video stood still, in order
	Doubts          []Doubt // in order of their starts
	// Breaks are the seconds, in order, at which a video left its roll for
	// another place or another roll. Like BarLines they are evidence, not proof.
	Breaks []float64
	// PedalUnsure says that the pedal is used, but that the times in Pedal are a
	// guess. The page then has "con pedale" in place of brackets.
	PedalUnsure bool
	// Parts are the instruments that the notes belong to. A piece for piano alone has none.
	Parts []Part
}

// Doubt is a stretch, on the notes' clock, in which notes may be missing or wrong.
type Doubt struct {
	Span
	Cause string // a clause such as "something covers the notes"
}

// Pause is time that a video spent standing still, which note times leave out.
// Seconds is negative where the video jumped ahead.
type Pause struct {
	At      float64 // seconds, on the notes' clock
	Seconds float64
}

// VideoTime returns the moment of the video at which the notes' clock reads t.
func (p Performance) VideoTime(t float64) float64 {
	video := t
	for _, pause := range p.Pauses {
		if pause.At <= t {
			video += pause.Seconds
		}
	}
	return video
}

// Stated is what a MIDI file says about itself. It may be a recorder's
// defaults, so it counts only where the notes agree.
type Stated struct {
	Timing Timing // the file's tempo map, with tick 0 at its start; empty if it has none
	Metres []StatedMetre
	Keys   []StatedKey
	// Length is set for music that was written and not played, such as a program's.
	// Its bars are then exactly as stated, up to this place, and so is Swing.
	Length Ticks
	Swing  bool
}

// StatedMetre is a time signature event.
type StatedMetre struct {
	At    Ticks // on Stated.Timing
	Metre Metre
}

// StatedKey is a key signature event.
type StatedKey struct {
	At  float64 // seconds
	Key Key
}

// IsDrum reports whether one of the performance's notes belongs to a part for drums.
func (p Performance) IsDrum(n Note) bool { return len(p.Parts) > 0 && p.Parts[n.Part].Drums }
