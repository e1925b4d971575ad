package score

import (
	"strconv"
	"strings"
)

// Name is a spelt note without an octave, as its place on the line of fifths:
// C is 0, G is 1, F is -1, F sharp is 6 and B flat is -2.
type Name int

// Step returns the letter as 0 for C up to 6 for B.
func (n Name) Step() int { return floorMod(4*int(n), 7) }

// Letter returns "A" to "G".
func (n Name) Letter() string { return string("CDEFGAB"[n.Step()]) }

// Alter returns the number of sharps, negative for flats.
func (n Name) Alter() int { return (int(n) + 1 - floorMod(int(n)+1, 7)) / 7 }

// Class returns the semitones above C, 0 to 11.
func (n Name) Class() int { return floorMod(7*int(n), 12) }

func (n Name) String() string {
	return n.Letter() + strings.Repeat("#", max(n.Alter(), 0)) + strings.Repeat("b", max(-n.Alter(), 0))
}

// The MIDI numbers of the ends of an 88-key piano.
const (
	LowestKey  = 21
	HighestKey = 108
)

// Pitch is a key of the piano with its spelling.
type Pitch struct {
	MIDI int
	Name Name
}

// Octave returns the written octave, in which middle C and the B sharp above
// the next A are both 4.
func (p Pitch) Octave() int { return (p.MIDI-p.Name.Alter()+12)/12 - 2 }

// Degree returns the height on the staff in steps above C0.
func (p Pitch) Degree() int { return 7*p.Octave() + p.Name.Step() }

func (p Pitch) String() string { return p.Name.String() + strconv.Itoa(p.Octave()) }

// Key is a key signature with its mode.
type Key struct {
	Fifths int // sharps, negative for flats
	Minor  bool
}

// Tonic returns the key note.
func (k Key) Tonic() Name {
	if k.Minor {
		return Name(k.Fifths + 3)
	}
	return Name(k.Fifths)
}

func (k Key) String() string {
	if k.Minor {
		return k.Tonic().String() + " minor"
	}
	return k.Tonic().String() + " major"
}

func floorMod(a, n int) int { return (a%n + n) % n }
