package salzella

import (
	"math/rand/v2"
	"slices"
	"strings"

	"vid2score/score"
)

// Note is a note in written time, before its track's volume is applied.
type Note struct {
	On, Length      score.Ticks
	Pitch, Velocity int
}

// End returns the place at which the note stops.
func (n Note) End() score.Ticks { return n.On + n.Length }

// Window is the part of a piece that a filter fills.
type Window struct {
	From, To score.Ticks
	Surface  Surface
	Metres   []score.StatedMetre
	Before   *Note  // the track's last note before the window, if any
	Heard    []Note // what the drums among its other inputs play in it
}

// Filter makes notes. All are built in, so a program never runs outside code.
type Filter interface {
	// Notes returns notes that lie within a window, in order.
	Notes(w Window, rng *rand.Rand) []Note
	// Most bounds the notes for a window of a length, and the work of making them.
	Most(length score.Ticks) int
}

type filterKind struct {
	name     string
	harmonic bool   // it reads the surface
	example  string // its own properties
	read     func(properties) Filter
}

// thesisPackage makes a filter's full name.
const thesisPackage = "cz.stepanvolf.salzella.plugin."

func filterKinds() []filterKind {
	return []filterKind{
		{"GeneralMelody", true, "grid: 1x8; structure: 0.6 0.4, UP DOWN; chord: 0.6; relax: 0.8; min: 0; max: 2; low: c5; high: c7;", readMelody},
		{"RhythmGuitar", true, "mode: RHYTHM; grid: 1x8;", readGuitar},
		{"SimpleDrums", false, "loop: 1x1; hihat: 1x8; snare: 1x4 3x4; kick: 0.3; crash: 0.1; variety: 0.1;", readDrums},
	}
}

func (k filterKind) properties() (keys []string) {
	for _, record := range (&reader{text: k.example}).segments()[0] {
		keys = append(keys, record.key.text)
	}
	return keys
}

func (r *reader) filterKind(s segment) filterKind {
	at := slices.IndexFunc(s, func(r record) bool { return r.key.text == "source" })
	if at < 0 {
		r.refuse(s[0].key.Span, `a filter needs a "source", such as source: GeneralMelody;`)
		return filterKind{}
	}
	source, names := properties{r, map[string]record{"source": s[at]}}.word("source"), []string(nil)
	for _, kind := range filterKinds() {
		if names = append(names, kind.name); kind.name == strings.TrimPrefix(source.text, thesisPackage) {
			return kind
		}
	}
	r.refuse(source.Span, "there is no filter %.60q; choose from %s", source.text, strings.Join(names, ", "))
	return filterKind{}
}

// Block is a piece of a program for an editor to offer.
type Block struct {
	Name       string   `json:"name"`
	Text       string   `json:"text"`
	Properties []string `json:"properties"`
}

// Blocks returns a whole segment for each filter, on a track called TRACK.
func Blocks() (blocks []Block) {
	for _, kind := range filterKinds() {
		text, _ := Format("source: " + kind.name + "; input: TRACK; start: 0x1; duration: 4x1;" + kind.example) // a test parses each
		blocks = append(blocks, Block{kind.name, text, kind.properties()})
	}
	return blocks
}
