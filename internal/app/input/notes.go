package input

import (
	"errors"
	"io"
	"slices"

	"vid2score/internal/file/safefile"
	"vid2score/internal/format/midi"
	"vid2score/internal/format/notesfile"
	"vid2score/internal/salzella"
	"vid2score/score"
)

// Selection is the part of a file's notes that is wanted. The zero value is all of them, as they are.
type Selection struct {
	Start, End float64 // seconds; an End of 0 is the file's end
	SwapHands  bool
	Seed       uint64 // of a program
}

// ReadNotes reads a file of a kind that HoldsNotes.
func ReadNotes(path string, kind Kind, wanted Selection) (*Music, error) {
	music, err := safefile.Read(path, func(r io.Reader) (m Music, err error) {
		switch kind {
		case MIDI:
			m.Performance, m.Warnings, err = midi.Read(r)
		case Program:
			var text string
			if text, err = salzella.ReadText(r); err == nil {
				m.Performance, err = RunProgram(text, wanted.Seed)
			}
		default:
			m.Performance, err = notesfile.Read(r)
		}
		return m, err
	})
	if err != nil {
		return nil, err
	}
	if err := wanted.trim(&music.Performance); err != nil {
		return nil, err
	}
	if wanted.SwapHands {
		music.swapHands()
	}
	return &music, nil
}

// RunProgram returns the notes of a Salzella program.
func RunProgram(text string, seed uint64) (score.Performance, error) {
	program, err := salzella.Parse(text)
	if err != nil {
		return score.Performance{}, err
	}
	return program.Run(seed)
}

func (s Selection) trim(p *score.Performance) error {
	if s.Start == 0 && s.End == 0 {
		return nil
	}
	p.Notes = slices.DeleteFunc(p.Notes, func(note score.Note) bool {
		at := p.VideoTime(note.Start)
		return at < s.Start || s.End != 0 && at >= s.End
	})
	p.Stated.Length = 0 // or the bars that are cut off would stay, as rests
	p.Doubts = slices.DeleteFunc(p.Doubts, func(doubt score.Doubt) bool {
		seen := p.VideoSpan(doubt.Span)
		return seen.End < s.Start || s.End != 0 && seen.Start >= s.End
	})
	if len(p.Notes) == 0 {
		return errors.New("no note lies between the start and the end; check --start and --end")
	}
	return nil
}

func (m *Music) swapHands() {
	notes := m.Performance.Notes
	if !slices.ContainsFunc(notes, func(note score.Note) bool { return note.Hand != score.UnknownHand }) {
		m.Warnings = append(m.Warnings, "the file does not say which hand plays what, so --swap-hands has no effect")
	}
	for i := range notes {
		notes[i].Hand = notes[i].Hand.Other()
	}
}
