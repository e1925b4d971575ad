// Package lilypond writes a score as LilyPond source, and has the lilypond
// program engrave that as a PDF.
//
// The source is a set of lanes that run side by side from the first bar to the
// last: one for each voice, and silent ones that carry signatures, clefs and
// marks. A tie thus never leaves its voice, and a mark can fall inside a note.
package lilypond

import (
	"bufio"
	_ "embed"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/template"
	"unicode/utf8"

	"vid2score/internal/format/printed"
	"vid2score/score"
)

//go:embed score.ly.tmpl
var layoutText string

// LilyPond is full of braces, so the template's actions stand in brackets.
var layout = template.Must(template.New("score").Delims("[[", "]]").Parse(layoutText))

var (
	staffNames = [2]string{"upper", "lower"}
	// voiceNames are words because a LilyPond name cannot hold a digit.
	voiceNames = [...]string{"One", "Two", "Three", "Four"}
)

// lane is one variable of the source.
type lane struct {
	Name, Mode string
	Bars       []string
}

type staffLanes struct {
	Name  string
	Lanes []string
}

// sheet is what the template prints.
type sheet struct {
	Title, Composer *heading
	Letter, A4      bool
	StaffSize       float64
	Indent          int // millimetres, for the parts' names
	Suffixes        []chordSuffix
	Parts           []*document
	Named           bool // some part has note names
}

// document is the lanes of one part.
type document struct {
	Prefix string // sets its lanes' names apart from those of the parts above
	Name   string // quoted, or "" for a solo piano
	Drums  bool
	Lanes  []lane
	Staves []staffLanes // those that are printed

	score  *score.Score
	graces []graceLengths // by bar
	pedal  [][]score.Mark // by bar
}

// Write writes a score as LilyPond source.
func Write(w io.Writer, s *score.Score) error {
	const plainIndent, letterWidth, longestName = 8, 2, 20 // millimetres; characters
	if len(s.Bars) == 0 {
		return errors.New("the score has no bars")
	}
	title, composer := printed.Headings(s)
	all := sheet{
		Title: newHeading(s.Title, title, "center-column"), Composer: newHeading(s.Composer, composer, "right-column"),
		Letter: s.Layout.Paper == score.Letter, A4: s.Layout.Paper == score.A4, StaffSize: printed.StaffSize(s.Layout),
		Indent: plainIndent, Suffixes: chordSuffixes(),
	}
	var parts []*score.Score
	for _, part := range s.Parts() {
		parts = append(parts, printed.Fold(part))
	}
	graces := measureGraces(parts)
	for i, part := range parts {
		d := &document{Prefix: prefix(i), Drums: part.Part.Drums, score: part, graces: graces, pedal: printed.Pedal(part.Bars)}
		if printed.NamesParts(s) {
			name := printed.PartName(part.Part)
			d.Name, all.Indent = quote(name), max(all.Indent, plainIndent+letterWidth*min(utf8.RuneCountInString(name), longestName))
		}
		if err := d.addLanes(); err != nil {
			return err
		}
		all.Parts, all.Named = append(all.Parts, d), all.Named || d.Has("upperNames") || d.Has("lowerNames")
	}
	out := bufio.NewWriter(w)
	if err := layout.Execute(out, all); err != nil {
		return err
	}
	return out.Flush()
}

// prefix is letters, because a LilyPond name cannot hold a digit. The first part has none.
func prefix(part int) string {
	const letters = 26
	if part == 0 {
		return ""
	}
	return "part" + strings.Repeat("Z", part/letters) + string(rune('A'+part%letters))
}

func (d *document) addLanes() error {
	d.addMarks("signatures", d.signatures)
	for _, staff := range printed.Staves(d.score.Layout) {
		if err := d.addStaff(staff); err != nil {
			return err
		}
	}
	d.addMarks("dynamicMarks", d.dynamics)
	d.addMarks("pedalMarks", d.pedalMarks)
	d.addChordSymbols()
	return nil
}

func (d *document) addStaff(staff int) error {
	name, voices := staffNames[staff], 0
	for i := range d.score.Bars {
		voices = max(voices, len(d.score.Bars[i].Voices(staff)))
	}
	if voices > len(voiceNames) {
		return errors.New("the score has more than four voices on a staff")
	}
	d.addMarks(name+"Marks", func(i int) []mark { return d.staffMarks(i, staff) })
	lanes := []string{name + "Marks"}
	for v := range voices {
		d.addVoice(name+voiceNames[v], staff, v)
		lanes = append(lanes, name+voiceNames[v])
	}
	if d.score.Layout.Names != "" {
		d.addNames(name+"Names", staff)
	}
	d.Staves = append(d.Staves, staffLanes{name, lanes})
	return nil
}

// Has tells the template whether a lane is in use.
func (d *document) Has(name string) bool {
	return slices.ContainsFunc(d.Lanes, func(l lane) bool { return l.Name == name })
}

// addLane writes a bar to a line, with a bar check and the bar's number.
func (d *document) addLane(name, mode string, words func(bar int) []string) {
	l := lane{Name: name, Mode: mode}
	for i := range d.score.Bars {
		before, after := repeatBraces(d.score.Bars, i)
		l.Bars = append(l.Bars, before+strings.Join(words(i), " ")+" |"+after+" % "+strconv.Itoa(d.score.BarNumber(i)))
	}
	d.Lanes = append(d.Lanes, l)
}
