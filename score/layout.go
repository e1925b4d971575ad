package score

// Layout is how a score is put on paper. The zero value leaves all to the engraving program.
type Layout struct {
	Paper     Paper
	StaffSize float64   // the height of a staff in points, or 0
	Names     NoteNames // printed under the notes
	Only      Hand      // the one staff to print, or UnknownHand for both
}

// Paper is a size of paper.
type Paper string

// The sizes of paper.
const (
	A4     Paper = "a4"
	Letter Paper = "letter"
)

// NoteNames is a way to name notes.
type NoteNames string

// Solfege has a fixed do: do is always C.
const (
	Letters NoteNames = "letters"
	Solfege NoteNames = "solfege"
)

// Repeat holds the repeat signs of a printed bar.
type Repeat struct {
	Start  bool // a repeated passage starts with the bar
	Times  int  // where the bar ends with a repeat sign, how often the passage is played; else 0
	Ending int  // 1 or 2 in every bar of a first or second ending
}
