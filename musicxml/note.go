package musicxml

import (
	"fmt"
	"slices"
	"strconv"

	"vid2score/internal/format/printed"
	"vid2score/score"
)

var (
	longTypes   = map[int]string{1: "whole", 2: "half", 4: "quarter", 8: "eighth", 32: "32nd"}
	accidentals = map[int]string{-3: "triple-flat", -2: "flat-flat", -1: "flat", 0: "natural", 1: "sharp", 2: "double-sharp", 3: "triple-sharp"}
	stems       = map[score.Stem]string{score.StemUp: "up", score.StemDown: "down"}
	beamParts   = map[score.Beam]string{
		score.BeamBegin: "begin", score.BeamContinue: "continue", score.BeamEnd: "end",
		score.ForwardHook: "forward hook", score.BackwardHook: "backward hook",
	}
)

// note is one note element: a head or a rest. Zero fields are left out.
type note struct {
	ID                       string
	Hidden, WholeBar         bool
	Grace, Slashed           bool
	InChord                  bool
	Pitch, RestAt, Unpitched *pitch
	Instrument               string
	Cross                    bool
	Duration                 score.Ticks // in divisions
	Ties                     []string
	Voice, Staff, Dots       int
	Type, Accidental, Stem   string
	Ratio                    *ratio
	Beams                    []beam
	Notations                *notations
	Name                     *lyric
}

// lyric is a note's name. Few programs draw the element notehead-text, and all draw this.
type lyric struct {
	Line int
	Text string
}

type pitch struct {
	Step          string
	Alter, Octave int
}

type ratio struct {
	Actual, Normal int
	Type           string // the value that is counted, if it is not the note's own
}

type beam struct {
	Number int
	Part   string
}

type notations struct {
	TieStop                           bool
	TieStart                          string // its type
	SlurStart, SlurStop               bool
	TupletStart, TupletStop, Unmarked bool
	Staccato, Rolled, Trill           bool
	TrillAccidental, Fermata          string
	Finger                            int
	FingerSide                        string
}

func noteType(unit int) string {
	if name, ok := longTypes[unit]; ok {
		return name
	}
	return strconv.Itoa(unit) + "th"
}

// event writes a rest, or a note for each head. What belongs to the whole
// chord goes on the first.
func (w *writer) event(bar *score.Bar, staff, v int, e printed.Placed) {
	voice := (w.number(staff)-1)*voicesPerStaff + v + 1
	if voice != w.voice && w.cursor <= e.At {
		w.moveTo(0) // Verovio notices a change of voice only after a backup.
	}
	w.moveTo(e.At)
	if e.Tuplet.Simile {
		w.put("words", staffText{printed.Simile, w.number(staff)})
	}
	w.cursor, w.voice = e.At+e.Takes, voice
	n := note{
		Hidden: e.Hidden, WholeBar: e.WholeBar, Grace: e.Grace, Slashed: e.Slashed,
		Duration: e.Takes / w.division, Voice: voice, Staff: w.number(staff), Ratio: tupletRatio(e.Event),
	}
	if !e.WholeBar {
		n.Type, n.Dots = noteType(e.Value.Unit), e.Value.Dots
	}
	marks := chordNotations(bar, e, staff)
	if len(e.Heads) == 0 {
		if !e.Hidden {
			n.RestAt = w.restPosition(bar, staff, v, e)
		}
		w.putNote(n, marks)
		return
	}
	n.Stem = stems[e.Stem]
	for i, part := range e.Beams {
		n.Beams = append(n.Beams, beam{i + 1, beamParts[part]})
	}
	for _, head := range e.Heads {
		w.setHead(&n, head)
		n.Name = w.takeName(e, head)
		marks.Rolled, marks.TieStop = e.Rolled, head.TieStop
		if head.TieStart {
			marks.TieStart = "start"
			if printed.TiesBack(bar, e) {
				marks.TieStart = "let-ring"
			}
		}
		if head.Finger > 0 {
			marks.Finger, marks.FingerSide = head.Finger, [2]string{"above", "below"}[staff]
		}
		w.putNote(n, marks)
		n.InChord, n.Beams, marks = true, nil, notations{}
	}
}

func (w *writer) setHead(n *note, head score.Head) {
	name := head.Pitch.Name
	n.Pitch, n.Accidental, n.Ties = &pitch{name.Letter(), name.Alter(), head.Pitch.Octave()}, "", nil
	if w.score.Part.Drums {
		w.setDrum(n, head.Pitch.MIDI)
	} else if head.Accidental {
		n.Accidental = accidentals[name.Alter()]
	}
	if head.TieStop {
		n.Ties = append(n.Ties, "stop")
	}
	if head.TieStart {
		n.Ties = append(n.Ties, "start")
	}
	if w.linked {
		n.ID = fmt.Sprintf("n%d-%d", head.Source, w.heads[head.Source])
		w.heads[head.Source]++
	}
}

// takeName returns a head's name, on its line of the column. A unison is named once.
func (w *writer) takeName(e printed.Placed, head score.Head) *lyric {
	column := w.named[e.At]
	line := slices.Index(column, head.Pitch)
	if line < 0 || e.Grace || head.TieStop {
		return nil
	}
	column[line].MIDI = -1
	return &lyric{line + 1, printed.NoteName(head.Pitch.Name, w.score.Layout.Names)}
}

func (w *writer) putNote(n note, marks notations) {
	if marks != (notations{}) {
		n.Notations = &marks
	}
	w.put("note", &n)
}

func tupletRatio(e score.Event) *ratio {
	if e.Tuplet.Actual == 0 || e.Grace {
		return nil
	}
	r := &ratio{Actual: e.Tuplet.Actual, Normal: e.Tuplet.Normal}
	if e.Tuplet.Unit != 0 && e.Value != (score.Value{Unit: e.Tuplet.Unit}) {
		r.Type = noteType(e.Tuplet.Unit)
	}
	return r
}

func chordNotations(bar *score.Bar, e printed.Placed, staff int) notations {
	marks := notations{
		TupletStart: e.Tuplet.First && !e.Grace, TupletStop: e.Tuplet.Last && !e.Grace, Unmarked: e.Tuplet.First && e.Tuplet.Unmarked,
		Staccato: e.Staccato, SlurStart: e.SlurStart, SlurStop: e.SlurStop, Trill: e.Trill != 0 && len(e.Heads) > 0,
	}
	if marks.Trill {
		if alter, needed := printed.TrillAccidental(bar, staff, e); needed {
			marks.TrillAccidental = accidentals[alter]
		}
	}
	if e.Fermata {
		marks.Fermata = [2]string{"upright", "inverted"}[staff]
	}
	return marks
}
