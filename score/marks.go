package score

// Clef is the treble or the bass clef.
type Clef uint8

// The clefs of piano music.
const (
	Treble Clef = iota
	Bass
)

// ClefChange sets a staff's clef from a place where no note of the staff is
// cut in two.
type ClefChange struct {
	At   Ticks
	Clef Clef
}

// OctaveChange sets the octave line over a staff for notes that start at or
// after a place. Pitches stay as they sound.
type OctaveChange struct {
	At      Ticks // may equal the bar's length, to end a line with the bar
	Octaves int   // 1 is 8va, -1 is 8vb, 0 ends the line
}

// MarkKind says what a Mark is.
type MarkKind uint8

// A dynamic stands between the staves, words above them and pedal marks below.
const (
	Dynamic MarkKind = iota
	Words
	PedalDown
	PedalChange
	PedalUp
	PedalWords // such as "con pedale"
	Crescendo  // a hairpin, which runs to the next HairpinEnd
	Diminuendo
	HairpinEnd
)

// Mark is a direction to the player.
type Mark struct {
	At   Ticks
	Kind MarkKind
	Text string // "pp" to "ff" for a Dynamic; "rit." and the like for Words
}

// ChordKind is a chord type, named as in MusicXML's kind element.
type ChordKind string

// The chord types that are recognised.
const (
	MajorTriad        ChordKind = "major"
	MinorTriad        ChordKind = "minor"
	DiminishedTriad   ChordKind = "diminished"
	AugmentedTriad    ChordKind = "augmented"
	DominantSeventh   ChordKind = "dominant"
	MajorSeventh      ChordKind = "major-seventh"
	MinorSeventh      ChordKind = "minor-seventh"
	DiminishedSeventh ChordKind = "diminished-seventh"
	HalfDiminished    ChordKind = "half-diminished"
	MajorSixth        ChordKind = "major-sixth"
	MinorSixth        ChordKind = "minor-sixth"
	SuspendedSecond   ChordKind = "suspended-second"
	SuspendedFourth   ChordKind = "suspended-fourth"
)

// Tones returns a chord type's notes in semitones above the root: its third, its fifth, then any other.
func (k ChordKind) Tones() []int {
	switch k {
	case MajorTriad:
		return []int{4, 7}
	case MinorTriad:
		return []int{3, 7}
	case DominantSeventh:
		return []int{4, 7, 10}
	case MinorSeventh:
		return []int{3, 7, 10}
	case MajorSeventh:
		return []int{4, 7, 11}
	case DiminishedTriad:
		return []int{3, 6}
	case HalfDiminished:
		return []int{3, 6, 10}
	case DiminishedSeventh:
		return []int{3, 6, 9}
	case SuspendedFourth:
		return []int{5, 7}
	case SuspendedSecond:
		return []int{2, 7}
	case MajorSixth:
		return []int{4, 7, 9}
	case MinorSixth:
		return []int{3, 7, 9}
	case AugmentedTriad:
		return []int{4, 8}
	default:
		return nil
	}
}

// ChordSymbol names the harmony from a place on.
type ChordSymbol struct {
	At   Ticks
	Root Name
	Kind ChordKind
	Bass Name // equal to Root in root position
}
