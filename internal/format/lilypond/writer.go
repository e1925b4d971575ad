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

type document struct {
	Title, Composer *heading
	Lanes           []lane
	Staves          []staffLanes // those that are printed
	Letter, A4      bool
	StaffSize       float64
	Suffixes        []chordSuffix

	score  *score.Score
	graces []graceLengths // by bar
	pedal  [][]score.Mark // by bar
}

// Write writes a score as LilyPond source.
func Write(w io.Writer, s *score.Score) error {
	if len(s.Bars) == 0 {
		return errors.New("the score has no bars")
	}
	s = printed.Fold(s)
	title, composer := printed.Headings(s)
	d := &document{
		Title: newHeading(s.Title, title, "center-column"), Composer: newHeading(s.Composer, composer, "right-column"),
		Letter: s.Layout.Paper == score.Letter, A4: s.Layout.Paper == score.A4, StaffSize: printed.StaffSize(s.Layout),
		Suffixes: chordSuffixes(), score: s, graces: measureGraces(s.Bars), pedal: printed.Pedal(s.Bars),
	}
	d.addMarks("signatures", d.signatures)
	for _, staff := range printed.Staves(s.Layout) {
		if err := d.addStaff(staff); err != nil {
			return err
		}
	}
	d.addMarks("dynamicMarks", d.dynamics)
	d.addMarks("pedalMarks", d.pedalMarks)
	d.addChordSymbols()
	out := bufio.NewWriter(w)
	if err := layout.Execute(out, d); err != nil {
		return err
	}
	return out.Flush()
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
