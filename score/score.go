package score

import "fmt"

// Score is one part, by default a piano's on a grand staff, and any others below it.
type Score struct {
	Title, Composer string
	Swing           bool // straight eighths are played long-short
	Bars            []Bar
	Timing          Timing
	// Played holds the performance's notes in their own order, each with its
	// hand decided. Head.Source is an index into it.
	Played   []Note
	Pedal    []Span
	RunnerUp Metre // a metre that fitted almost as well, if any
	// OtherTempo is that of a reading in doubled or halved values that fitted almost as well, or 0.
	OtherTempo float64
	Misfit     *TempoMisfit // set where the tempo that was asked for fits the notes badly

	// Printed gives, for each of Bars, its index among the bars on the page. Bars
	// are in played order, so a repeated one has the index of its first time, and
	// only that one has marks, clefs and accidentals. Nil means that all are printed.
	Printed []int
	// Arranged is what to sound in place of Played, where the bars are transposed,
	// simplified or for one hand. A note that they leave out has no head.
	Arranged   []Note
	Transposed int // semitones
	Layout     Layout

	Part Part
	// Others are the parts below this one. Each has notes of its own, on bars with
	// the same signatures and repeat signs. A drum's head has its key as Pitch.MIDI.
	Others []*Score
}

// Parts returns the score itself, and then its Others.
func (s *Score) Parts() []*Score { return append([]*Score{s}, s.Others...) }

// TempoMisfit compares two tempos, in quarter notes a minute.
type TempoMisfit struct {
	Asked, Fitting float64
	Obeyed         bool // the score is at Asked all the same, since a metre was given too
}

// Bar is one bar of both staves. Places inside it count from its start.
type Bar struct {
	Start  Ticks // the first bar starts at 0
	Length Ticks // that of the metre; only a pickup, which opens a piece, is shorter
	Metre  Metre
	Key    Key
	Tempo  float64 // quarter notes a minute to print here, or 0
	Marks  []Mark  // in order of place
	Chords []ChordSymbol
	Doubt  string // why the bar deserves a second look, or ""

	// Section is set where a second or later piece starts. Bars are numbered on through it.
	Section *Section
	Repeat  Repeat

	// Clefs holds each staff's changes of clef. The first bar has one at 0.
	Clefs [2][]ClefChange
	// Octaves holds each staff's starts and ends of octave lines.
	Octaves [2][]OctaveChange

	voices [2][][]Event
}

// Section is what a later piece has of its own, beyond the signatures and tempo
// of its first bar. The silence before it passes in the last tick of the bar before.
type Section struct {
	Start float64 // seconds, of its first note
	Swing bool    // as Score.Swing is for the first piece
}

// AddVoice adds a voice to staff 0 (upper) or 1. It is the only way to put
// notes in a bar, and refuses events that do not fill the bar exactly.
func (b *Bar) AddVoice(staff int, events []Event) error {
	var total Ticks
	for _, e := range events {
		if e.WholeBar {
			total += b.Length
		} else {
			total += e.Length()
		}
	}
	if total != b.Length {
		return fmt.Errorf("a voice of %d ticks does not fill a bar of %d", total, b.Length)
	}
	b.voices[staff] = append(b.voices[staff], events)
	return nil
}

// Voices returns the one to four voices of a staff. A tie that leaves the bar
// arrives in the voice of the same index.
func (b *Bar) Voices(staff int) [][]Event { return b.voices[staff] }

// Pickup reports whether the bar is shorter than its metre.
func (b *Bar) Pickup() bool { return b.Length < b.Metre.BarLength() }

// BarNumber returns the printed number of Bars[i]. An opening pickup is bar 0.
func (s *Score) BarNumber(i int) int {
	if s.Printed != nil {
		i = s.Printed[i]
	}
	if s.Bars[0].Pickup() {
		return i
	}
	return i + 1
}

// Event is a note, a chord or, with no heads, a rest.
type Event struct {
	Heads    []Head // from low to high
	Value    Value
	Tuplet   Tuplet
	Grace    bool // takes no time; leads into the next event that does
	WholeBar bool // a rest that fills the bar whatever the metre; Value is unused
	Hidden   bool // a rest that only keeps a second voice in step
	Rolled   bool
	Fermata  bool
	Staccato bool
	Stem     Stem
	Beams    []Beam // the eighth-note beam first

	Trill               int // semitones from the top head up to the trill's other note, or 0
	SlurStart, SlurStop bool
}

// Length returns the time that the event takes. It is 0 for a grace note, and
// for a whole-bar rest, whose length is the bar's.
func (e Event) Length() Ticks {
	switch {
	case e.Grace || e.WholeBar:
		return 0
	case e.Tuplet.Actual == 0:
		return e.Value.Length()
	default:
		return e.Value.Length() * Ticks(e.Tuplet.Normal) / Ticks(e.Tuplet.Actual)
	}
}

// Head is one note head.
type Head struct {
	Pitch             Pitch
	Accidental        bool // the alteration, or a natural, is printed
	TieStart, TieStop bool
	Source            int // index into Score.Played
	Finger            int // 1 for the thumb up to 5, or 0 where none is printed
}

// Stem is the direction of a stem.
type Stem uint8

// AutoStem leaves the direction to the engraving program.
const (
	AutoStem Stem = iota
	StemUp
	StemDown
)

// Beam is the part that an event takes in one beam.
type Beam uint8

// A hook is a partial beam that touches one stem.
const (
	BeamBegin Beam = iota
	BeamContinue
	BeamEnd
	ForwardHook
	BackwardHook
)
