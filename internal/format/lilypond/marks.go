package lilypond

import (
	"fmt"
	"slices"

	"vid2score/internal/format/printed"
	"vid2score/score"
)

// mark is something in a silent lane: a command that comes before the music at
// its place, or a sign that hangs from it.
type mark struct {
	at            score.Ticks
	command, sign string
}

// addMarks adds a silent lane, unless it would be empty.
func (d *document) addMarks(name string, marksOf func(bar int) []mark) {
	used := false
	d.addLane(name, "", func(i int) []string {
		marks := marksOf(i)
		used = used || len(marks) > 0
		return d.space(i, marks)
	})
	if !used {
		d.Lanes = d.Lanes[:len(d.Lanes)-1]
	}
}

// space fills bar i with skips between its marks.
func (d *document) space(i int, marks []mark) []string {
	slices.SortStableFunc(marks, func(a, b mark) int { return int(a.at - b.at) })
	var words []string
	for at, end := score.Ticks(0), d.score.Bars[i].Length; ; {
		signs := ""
		for ; len(marks) > 0 && marks[0].at <= at; marks = marks[1:] {
			signs += marks[0].sign
			if marks[0].command != "" {
				words = append(words, marks[0].command)
			}
		}
		if at == end {
			if signs != "" {
				words = append(words, "<>"+signs)
			}
			return words
		}
		next := end
		if len(marks) > 0 {
			next = min(marks[0].at, end)
		}
		words = append(append(words, d.graces[i].pad(at, 0)...), "s"+duration(next-at)+signs)
		at = next
	}
}

// newPiece starts a line, with no warning of its signatures after the final bar line before it.
const newPiece = `\break \once \set Staff.printKeyCancellation = ##f` +
	` \once \set Staff.explicitKeySignatureVisibility = #end-of-line-invisible` +
	` \once \set Staff.explicitClefVisibility = #end-of-line-invisible` +
	` \once \override Staff.TimeSignature.break-visibility = #end-of-line-invisible`

// signatures returns what both staves share.
func (d *document) signatures(i int) []mark {
	bars := d.score.Bars
	bar := &bars[i]
	var marks []mark
	if bar.Section != nil {
		marks = append(marks, mark{command: newPiece})
	}
	if i > 1 && bars[i-1].Pickup() { // LilyPond does not count a pickup
		marks = append(marks, mark{command: fmt.Sprintf(`\set Score.currentBarNumber = #%d`, d.score.BarNumber(i))})
	}
	newKey, newMetre := printed.NewSignatures(bars, i)
	if newKey && !d.Drums {
		mode := `\major`
		if bar.Key.Minor {
			mode = `\minor`
		}
		marks = append(marks, mark{command: `\key ` + noteName(bar.Key.Tonic()) + " " + mode})
	}
	if newMetre {
		marks = append(marks, mark{command: `\time ` + bar.Metre.String()})
	}
	if bar.Pickup() {
		marks = append(marks, mark{command: `\partial ` + duration(bar.Length)})
	}
	if printed.FinalBarAfter(bars, i) && bar.Repeat.Times == 0 {
		marks = append(marks, mark{at: bar.Length, command: `\bar "|."`})
	} else if printed.DoubleBarAfter(bars, i) {
		marks = append(marks, mark{at: bar.Length, command: `\bar "||"`})
	}
	return marks
}

var (
	clefCommands      = map[score.Clef]string{score.Treble: `\clef treble`, score.Bass: `\clef bass`}
	lowerClefCommands = map[score.Clef]string{score.Treble: `\clef "treble_8"`, score.Bass: `\clef "bass_8"`}
)

// staffMarks returns a staff's clefs and octave lines, and the words over the top staff.
func (d *document) staffMarks(i, staff int) []mark {
	bar := &d.score.Bars[i]
	var marks []mark
	switch opening := printed.OpeningClef(d.score, staff); {
	case i > 0 || d.Drums:
	case printed.SoundsLower(d.score.Part):
		marks = append(marks, mark{command: lowerClefCommands[opening]})
	default:
		marks = append(marks, mark{command: clefCommands[opening]})
	}
	for _, c := range bar.Clefs[staff] {
		if c.At == 0 && printed.SecondEndingAt(d.score.Bars, i) {
			marks = append(marks, mark{command: `\set Staff.forceClef = ##t`})
		}
		if i > 0 || c.At > 0 {
			marks = append(marks, mark{at: c.At, command: clefCommands[c.Clef]})
		}
	}
	for _, o := range bar.Octaves[staff] {
		marks = append(marks, mark{at: o.At, command: fmt.Sprintf(`\ottava #%d`, o.Octaves)})
	}
	if staff != printed.Staves(d.score.Layout)[0] {
		return marks
	}
	tempo := when(printed.SwingAt(d.score, i) && d.Prefix == "", " "+quote(printed.Swing))
	if bar.Tempo > 0 {
		beat, perMinute := printed.Metronome(bar)
		tempo += fmt.Sprintf(" %s = %d", valueName(beat), perMinute)
	}
	if tempo != "" {
		marks = append(marks, mark{command: `\tempo` + tempo})
	}
	for _, m := range bar.Marks {
		if m.Kind == score.Words {
			marks = append(marks, mark{at: m.At, sign: `^\markup \italic ` + quote(m.Text)})
		}
	}
	return marks
}

var hairpinSigns = map[score.MarkKind]string{score.Crescendo: `\<`, score.Diminuendo: `\>`, score.HairpinEnd: `\!`}

func (d *document) dynamics(i int) []mark {
	var marks []mark
	for _, m := range d.score.Bars[i].Marks {
		switch {
		case hairpinSigns[m.Kind] != "":
			marks = append(marks, mark{at: m.At, sign: hairpinSigns[m.Kind]})
		case m.Kind == score.Dynamic && printed.IsStandardDynamic(m.Text):
			marks = append(marks, mark{at: m.At, sign: `\` + m.Text})
		case m.Kind == score.Dynamic:
			marks = append(marks, mark{at: m.At, sign: italic(m.Text)})
		}
	}
	return marks
}

func italic(text string) string { return `-\markup \italic ` + quote(text) }

var pedalSigns = map[score.MarkKind]string{
	score.PedalDown: `\sustainOn`, score.PedalChange: `\sustainOff\sustainOn`, score.PedalUp: `\sustainOff`,
}

func (d *document) pedalMarks(i int) []mark {
	var marks []mark
	for _, m := range d.pedal[i] {
		// LilyPond ends the last bracket itself, and warns of a sign after the last note.
		if m.At < d.score.Bars[i].Length {
			marks = append(marks, mark{at: m.At, sign: pedalSigns[m.Kind]})
		}
	}
	for _, m := range d.score.Bars[i].Marks {
		if m.Kind == score.PedalWords {
			marks = append(marks, mark{at: m.At, sign: italic(m.Text)})
		}
	}
	return marks
}
