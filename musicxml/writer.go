// Package musicxml writes a score as MusicXML 4.0: a piano part on two
// staves or one, or the parts of a band. The same score always gives the same bytes.
//
// It uses no element that is new in 4.0, because MuseScore 3 checks a file
// against the 3.1 schema and calls it invalid otherwise.
package musicxml

import (
	"bufio"
	"embed"
	"errors"
	"io"
	"text/template"

	"vid2score/internal/format/printed"
	"vid2score/score"
)

//go:embed templates
var templateFiles embed.FS

var templates = template.Must(template.ParseFS(templateFiles, "templates/*.tmpl"))

// text is anything that came from outside this package. It escapes itself
// when a template prints it.
type text string

func (t text) String() string { return template.HTMLEscapeString(printed.Text(string(t))) }

// Write writes a score as uncompressed MusicXML.
func Write(w io.Writer, s *score.Score) error { return write(w, s, false) }

// WriteLinked is Write with ids that lead from an engraving back to the score.
// A measure has "b" and its index among the printed bars. A note has "n", its Source, "-" and
// its place in its chain of tied heads, from 0. Only the first part has ids.
func WriteLinked(w io.Writer, s *score.Score) error { return write(w, s, true) }

// writer holds the state of one part. Its first error stops all output.
type writer struct {
	out      *bufio.Writer
	err      error
	score    *score.Score
	id       string
	top      bool  // it is the first part, which alone has the tempo
	staves   []int // those that are printed
	page     *page
	named    map[score.Ticks][]score.Pitch // in the staff and bar being written
	pedal    [][]score.Mark                // by bar
	division score.Ticks                   // the unit of every duration
	cursor   score.Ticks                   // MusicXML's position in the bar
	voice    int                           // of the last note
	octaves  [2]int                        // the open octave line of each staff
	states   [2]staffState                 // at the start of the bar
	linked   bool
	heads    map[int]int // heads written so far, by Source
}

func write(out io.Writer, s *score.Score, linked bool) error {
	if len(s.Bars) == 0 {
		return errors.New("the score has no bars")
	}
	buffer, parts, paper := bufio.NewWriter(out), partList(s), newPage(s)
	w := &writer{out: buffer}
	w.put("opening", struct {
		Title, Composer text
		Page            *page
		Parts           []part
	}{text(s.Title), text(s.Composer), paper, parts})
	for i, own := range s.Parts() {
		own = printed.Fold(own)
		w = &writer{out: buffer, err: w.err, score: own, id: parts[i].ID, staves: printed.Staves(own.Layout), heads: map[int]int{}}
		if w.top = i == 0; w.top {
			w.page, w.linked = paper, linked
		}
		w.pedal = anchoredPedal(own.Bars, w.bottomStaff())
		w.division = w.largestDivision()
		w.put("part", w.id)
		for bar := range own.Bars {
			w.measure(bar)
		}
		w.put("part end", nil)
	}
	if w.put("closing", nil); w.err != nil {
		return w.err
	}
	return buffer.Flush()
}

func (w *writer) bottomStaff() int { return w.staves[len(w.staves)-1] }

// number returns a staff's number in the file.
func (w *writer) number(staff int) int { return staff - w.staves[0] + 1 }

func (w *writer) put(name string, data any) {
	if w.err == nil {
		w.err = templates.ExecuteTemplate(w.out, name, data)
	}
}

// moveTo brings the cursor to a place in the bar.
func (w *writer) moveTo(at score.Ticks) {
	if at < w.cursor {
		w.put("backup", (w.cursor-at)/w.division)
	} else if at > w.cursor {
		w.put("forward", (at-w.cursor)/w.division)
	}
	w.cursor = at
}

// largestDivision returns the longest unit that measures a quarter note and
// every length and place in the score.
func (w *writer) largestDivision() score.Ticks {
	unit := score.Quarter
	for i := range w.score.Bars {
		bar := &w.score.Bars[i]
		unit = printed.GCD(unit, bar.Length)
		for _, staff := range w.staves {
			for _, voice := range bar.Voices(staff) {
				for _, e := range voice {
					unit = printed.GCD(unit, e.Length())
				}
			}
			for _, c := range bar.Clefs[staff] {
				unit = printed.GCD(unit, c.At)
			}
			for _, o := range bar.Octaves[staff] {
				unit = printed.GCD(unit, o.At)
			}
			for _, d := range w.directions(i, staff) {
				unit = printed.GCD(unit, d.at)
			}
		}
	}
	return unit
}
