package corrections

import (
	"cmp"
	"maps"
	"math"
	"reflect"
	"slices"

	"vid2score/internal/app/settings"
	"vid2score/score"
	"vid2score/score/notate"
)

// The methods here derive new corrections from the applied ones, which stay as
// they are and so can be gone back to. A note is an index into Performance.Notes.
// However often a note is edited, it has one correction.

// Add returns the corrections with one more note, and that correction's index.
func (r Result) Add(note score.Note) (Corrections, int) {
	return r.applied.with(none, Note{Now: pressOf(note)})
}

// Change returns the corrections with the set fields of change put in a note,
// and the index of that note's correction.
func (r Result) Change(note int, change Press) (Corrections, int) {
	correction := r.correctionOf(note)
	now := cmp.Or(correction.Now, &Press{})
	correction.Now = &Press{
		Pitch:  cmp.Or(change.Pitch, now.Pitch),
		Start:  cmp.Or(rounded(change.Start), now.Start),
		Length: cmp.Or(rounded(change.Length), now.Length),
		Hand:   cmp.Or(change.Hand, now.Hand),
	}
	return r.applied.with(r.origins[note].correction, correction)
}

// Then returns a result on which a further Add or Change builds on an earlier one's corrections.
func (r Result) Then(c Corrections) Result {
	r.applied = c
	return r
}

// Delete returns the corrections without some notes, each of which is given once.
func (r Result) Delete(notes ...int) Corrections {
	c := r.applied
	var added []int
	for _, note := range notes {
		if index, was := r.origins[note].correction, r.correctionOf(note).Was; was == nil {
			added = append(added, index)
		} else {
			c, _ = c.with(index, Note{Was: was})
		}
	}
	slices.Sort(added)
	for _, index := range slices.Backward(added) {
		c = c.Without(index)
	}
	return c
}

// WithPage returns the corrections with some settings of the page changed. One
// that only says what the options say already is left out.
func (c Corrections) WithPage(changes settings.Values, o notate.Options) Corrections {
	page := settings.Values{}
	maps.Copy(page, c.Page)
	for name, text := range changes {
		page[name] = text
		with, err := Corrections{Page: settings.Values{name: text}}.options(o)
		if err == nil && reflect.DeepEqual(with, o) {
			delete(page, name)
		}
	}
	c.Page = page
	return c
}

// NoteOf returns the note that a correction changed or added, or -1.
func (r Result) NoteOf(correction int) int {
	return slices.IndexFunc(r.origins, func(o origin) bool { return o.correction == correction })
}

// Corrected reports whether a note was changed or added.
func (r Result) Corrected(note int) bool { return r.origins[note].correction != none }

// Without returns the corrections less the note correction of an index.
func (c Corrections) Without(correction int) Corrections {
	c.Notes = slices.Delete(slices.Clone(c.Notes), correction, correction+1)
	return c
}

func (c Corrections) with(index int, correction Note) (Corrections, int) {
	c.Notes = slices.Clone(c.Notes)
	if index == none {
		c.Notes = append(c.Notes, correction)
		return c, len(c.Notes) - 1
	}
	c.Notes[index] = correction
	return c, index
}

func (r Result) correctionOf(note int) Note {
	o := r.origins[note]
	if o.correction != none {
		return r.applied.Notes[o.correction]
	}
	return Note{Was: pressOf(r.read[o.read])}
}

func pressOf(note score.Note) *Press {
	length := max(note.End-note.Start, 1.0/stepsPerSecond)
	return &Press{Pitch: &note.Pitch, Start: rounded(&note.Start), Length: rounded(&length), Hand: HandName(note.Hand)}
}

// stepsPerSecond keeps times short enough to read in the file.
const stepsPerSecond = 10_000

func rounded(seconds *float64) *float64 {
	if seconds == nil {
		return nil
	}
	return new(math.Round(*seconds*stepsPerSecond) / stepsPerSecond)
}
