package editor

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"vid2score/internal/app/corrections"
	"vid2score/internal/app/settings"
	"vid2score/score"
	"vid2score/score/notate"
)

// noNote stands for the index of a note, or of its correction, where there is none.
const noNote = -1

// Edit is one step of undo. It speaks of written time and pitch, as the page
// shows them. What it does between repeat signs is done each time through.
type Edit struct {
	Revision int `json:"revision"` // of the sheet that the indices refer to
	// Action is "piece", "page", "bar", "metre", "add", "change", "delete", "revert", "undo" or "redo".
	Action string `json:"action"`

	Piece      corrections.Piece `json:"piece"`      // for piece: replaces all its corrections
	Page       settings.Values   `json:"page"`       // for page: the settings to change
	Correction int               `json:"correction"` // for revert
	Note       int               `json:"note"`       // for change, delete and bar, which starts one there: a Note.Source
	Notes      []int             `json:"notes"`      // several, in place of Note

	// For add and change. A change leaves the unset ones alone.
	Pitch    string  `json:"pitch"` // as in "F#4"
	Hand     string  `json:"hand"`
	Quarters float64 `json:"quarters"` // the length

	// For change.
	Semitones int     `json:"semitones"`
	Later     float64 `json:"later"` // quarter notes to move by

	Time string `json:"time"` // for metre: the one from Bar on, or "" to detect it again

	// For add and metre.
	Bar  int     `json:"bar"`  // index
	Beat float64 `json:"beat"` // as in Note
}

// after returns the corrections that follow an edit, and the indices of those
// that it added or changed for the notes that it names.
func (s state) after(edit Edit, given notate.Options) (_ corrections.Corrections, touched []int, _ error) {
	c := s.corrections
	switch {
	case edit.Action == "piece":
		c.Piece = edit.Piece
		return c, nil, nil
	case edit.Action == "page":
		return c.WithPage(edit.Page, given), nil, nil
	case edit.Action == "add":
		return s.add(edit)
	case edit.Action == "revert" && within(edit.Correction, c.Notes):
		return c.Without(edit.Correction), nil, nil
	case edit.Action == "revert" && within(edit.Correction-len(c.Notes), c.Bars):
		return c.WithoutBarLine(edit.Correction - len(c.Notes)), nil, nil
	case edit.Action == "metre" && within(edit.Bar, s.draft.Score.Bars):
		return s.withMetre(edit.Bar, edit.Time), nil, nil
	}
	notes, named := s.notesOf(edit)
	switch {
	case edit.Action == "bar" && named == 1:
		return s.withBarAt(notes[0].at), nil, nil
	case edit.Action == "change" && named > 0:
		c, touched, err := s.change(edit, notes)
		return c, touched[:min(named, len(touched))], err
	case edit.Action == "delete" && len(notes) == len(s.written):
		return c, nil, errors.New("a score needs at least one note")
	case edit.Action == "delete" && named > 0:
		indices := make([]int, len(notes))
		for i, note := range notes {
			indices[i] = s.noteOf(note.head.Source)
		}
		return s.result.Delete(indices...), nil, nil
	default:
		return c, nil, fmt.Errorf("there is no such edit as %q, or nothing for it to change", edit.Action)
	}
}

func (s state) withMetre(bar int, metre string) corrections.Corrections {
	start := s.draft.Score.Bars[bar].Start
	if metre == "" {
		return s.corrections.WithoutBarLine(s.corrections.BarLineAt(s.draft.Score.Timing.Seconds(start)))
	}
	return s.corrections.WithBarLine(corrections.BarLine{At: s.onset(start), Time: metre})
}

// withBarAt keeps any metre that was set at that place.
func (s state) withBarAt(at score.Ticks) corrections.Corrections {
	if s.corrections.BarLineAt(s.onset(at)) != noNote {
		return s.corrections
	}
	return s.corrections.WithBarLine(corrections.BarLine{At: s.onset(at)})
}

// notesOf returns the notes that an edit names, followed by their repeats.
func (s state) notesOf(edit Edit) (notes []written, named int) {
	sources, heads := edit.Notes, map[int]bool{}
	if len(sources) == 0 {
		sources = []int{edit.Note}
	}
	for _, note := range s.written {
		if slices.Contains(sources, note.head.Source) {
			notes, heads[note.printed] = append(notes, note), true
		}
	}
	named = len(notes)
	for _, note := range s.written {
		if heads[note.printed] && !slices.Contains(sources, note.head.Source) {
			notes = append(notes, note)
		}
	}
	return notes, named
}

func (s state) add(edit Edit) (c corrections.Corrections, touched []int, err error) {
	whole := s.draft.Score
	pitch, err := score.ParsePitch(edit.Pitch)
	if err == nil {
		err = checkKey(pitch.MIDI - whole.Transposed)
	}
	if err != nil {
		return c, nil, err
	}
	if !within(edit.Bar, whole.Bars) {
		return c, nil, errors.New("there is no such bar")
	}
	bar := &whole.Bars[edit.Bar]
	first, end := beatOf(bar, 0), beatOf(bar, bar.Length)
	if edit.Beat < first || edit.Beat >= end {
		return c, nil, fmt.Errorf("the beat must be at least %.3g and under %.3g in that bar", first, end)
	}
	if edit.Quarters <= 0 {
		return c, nil, errors.New("the note needs a length")
	}
	c = s.corrections
	for i := range whole.Bars {
		if printedIndex(whole, i) != printedIndex(whole, edit.Bar) {
			continue
		}
		at := whole.Bars[i].Start + ticks((edit.Beat-first)*float64(countedUnit(bar)))
		start := s.onset(at)
		var index int
		c, index = s.result.Then(c).Add(score.Note{
			Pitch: pitch.MIDI - whole.Transposed, Start: start, End: start + s.seconds(at, edit.Quarters), Hand: corrections.HandNamed(edit.Hand),
		})
		if i == edit.Bar {
			touched = []int{index}
		}
	}
	return c, touched, nil
}

// onset returns the moment at which to play a note so that it is written at a
// place. Joining the notes that are there keeps a chord whole under swing or rubato.
func (s state) onset(at score.Ticks) float64 {
	// A beat typed as 1.33 misses its triplet by less than this.
	const slack = score.Quarter / 64
	for _, note := range s.written {
		if !note.event.Grace && max(note.at-at, at-note.at) <= slack {
			return s.draft.Score.Played[note.head.Source].Start
		}
	}
	return s.draft.Score.Timing.Seconds(at)
}

func (s state) change(edit Edit, notes []written) (c corrections.Corrections, touched []int, _ error) {
	c = s.corrections
	for _, note := range notes {
		press, err := s.changed(edit, note)
		if err != nil {
			return c, nil, err
		}
		var index int
		c, index = s.result.Then(c).Change(s.noteOf(note.head.Source), press)
		touched = append(touched, index)
	}
	return c, touched, nil
}

func (s state) changed(edit Edit, note written) (corrections.Press, error) {
	change, played := corrections.Press{Hand: edit.Hand}, s.draft.Score.Played[note.head.Source]
	if edit.Pitch != "" {
		pitch, err := score.ParsePitch(edit.Pitch)
		if err != nil {
			return change, err
		}
		edit.Semitones = pitch.MIDI - note.head.Pitch.MIDI
	}
	if edit.Pitch != "" || edit.Semitones != 0 {
		change.Pitch = new(played.Pitch + edit.Semitones)
		if err := checkKey(*change.Pitch); err != nil {
			return change, err
		}
	}
	at := ticks(s.draft.Score.Timing.Place(played.Start))
	if edit.Later != 0 {
		at = note.at + ticks(edit.Later*float64(score.Quarter))
		if change.Start = new(s.onset(at)); *change.Start < 0 {
			return change, errors.New("a note cannot move to before the lesson starts")
		}
		// Its length is held, or the notes round its new place would change it.
		edit.Quarters = cmp.Or(edit.Quarters, quarters(note.length))
	}
	if edit.Quarters != 0 {
		change.Length = new(s.seconds(at, edit.Quarters))
	}
	return change, nil
}

// seconds returns how long a written length lasts at a place.
func (s state) seconds(at score.Ticks, quarters float64) float64 {
	return s.ending(at, at+ticks(quarters*float64(score.Quarter))) - s.draft.Score.Timing.Seconds(at)
}

// ending returns the moment at which something that runs between two places
// ends. It never takes in the silence before a later piece.
func (s state) ending(from, to score.Ticks) float64 {
	bars, timing := s.draft.Score.Bars, s.draft.Score.Timing
	for i := sort.Search(len(bars), func(i int) bool { return bars[i].Start > from }); i < len(bars) && bars[i].Start <= to; i++ {
		if bars[i].Section != nil {
			return timing.Seconds(bars[i].Start - 1)
		}
	}
	return timing.Seconds(to)
}

func checkKey(key int) error {
	if key < score.LowestKey || key > score.HighestKey {
		return errors.New("that note is not on the piano, which runs from A0 to C8")
	}
	return nil
}

func ticks(unrounded float64) score.Ticks { return score.Ticks(math.Round(unrounded)) }

func within[T any](index int, list []T) bool { return index >= 0 && index < len(list) }
