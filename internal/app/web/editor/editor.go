// Package editor is the review page's model: a performance, the corrections
// made to it with their history, and the score that results. Every edit is
// notated again from the timed notes, so the page shows exactly what a later
// conversion writes.
package editor

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"sync"

	"vid2score/internal/app/convert"
	"vid2score/internal/app/corrections"
	"vid2score/internal/app/settings"
	"vid2score/score"
	"vid2score/score/notate"
)

// ErrStale refuses a request that was made for a score that has changed since.
var ErrStale = errors.New("the score was changed in another window; this is how it stands now")

// Editor may be used from several goroutines.
type Editor struct {
	path    string
	read    score.Performance
	options notate.Options
	passes  settings.Passes

	mutex      sync.Mutex
	now        state
	revision   int
	undo, redo []corrections.Corrections
	onDisk     corrections.Corrections // as last loaded or saved
	saveError  error
}

// state is never changed once it is made.
type state struct {
	corrections corrections.Corrections
	result      corrections.Result
	draft       convert.Draft
	written     []written
}

// noteOf returns the index among all the corrected notes of one in the score.
func (s state) noteOf(source int) int { return s.draft.Written.Sources[source] }

// sourceOf is the reverse of noteOf. A note that is not written has none.
func (s state) sourceOf(note int) int {
	if source, written := slices.BinarySearch(s.draft.Written.Sources, note); written {
		return source
	}
	return noNote
}

// Open starts from the corrections file at path, which need not exist yet.
func Open(path string, read score.Performance, options notate.Options, passes settings.Passes) (*Editor, error) {
	saved, err := corrections.Load(path)
	if err != nil {
		return nil, err
	}
	e := &Editor{path: path, read: read, options: options, passes: passes, onDisk: saved}
	e.now, err = e.notate(saved)
	return e, err
}

// Current returns the score, and the corrected performance that it was made from.
func (e *Editor) Current() convert.Draft {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return e.now.draft
}

// Succeed takes over the history of an editor for an earlier reading, and makes that one's sheets stale.
func (e *Editor) Succeed(earlier *Editor) {
	earlier.mutex.Lock()
	defer earlier.mutex.Unlock()
	e.revision, e.undo, e.redo = earlier.revision+1, slices.Clone(earlier.undo), slices.Clone(earlier.redo)
}

// Saved reports whether the file has the corrections as they stand.
func (e *Editor) Saved() bool {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return e.saveError == nil
}

// Flags names the flags whose place the corrections take.
func (e *Editor) Flags() []string {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return e.now.corrections.Flags()
}

// Sheet describes the score for the page.
func (e *Editor) Sheet() Sheet {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return e.sheet(nil)
}

// Do makes an edit and saves it. An edit that fails changes nothing. One that
// cannot be saved stands, so that it can be downloaded, and the sheet says so.
func (e *Editor) Do(edit Edit) (Sheet, error) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if err := e.followFile(); err != nil {
		return Sheet{}, err
	}
	if edit.Revision != e.revision {
		return Sheet{}, ErrStale
	}
	switch edit.Action {
	case "undo":
		return e.travel(&e.undo, &e.redo)
	case "redo":
		return e.travel(&e.redo, &e.undo)
	}
	next, touched, err := e.now.after(edit, e.options)
	if err == nil {
		err = e.moveTo(next, &e.undo)
	}
	if err != nil {
		return Sheet{}, err
	}
	e.redo = nil
	e.save()
	var chosen []int
	for _, correction := range touched {
		if source := e.now.sourceOf(e.now.result.NoteOf(correction)); source != noNote {
			chosen = append(chosen, source)
		}
	}
	return e.sheet(chosen), nil
}

// travel goes to the top of one stack of history, and leaves the present on the other.
func (e *Editor) travel(from, to *[]corrections.Corrections) (Sheet, error) {
	if last := len(*from) - 1; last >= 0 {
		if err := e.moveTo((*from)[last], to); err != nil {
			return Sheet{}, err
		}
		*from = (*from)[:last]
		e.save()
	}
	return e.sheet(nil), nil
}

func (e *Editor) moveTo(c corrections.Corrections, history *[]corrections.Corrections) error {
	next, err := e.notate(c)
	if err != nil {
		return err
	}
	*history = append(*history, e.now.corrections)
	e.now = next
	e.revision++
	return nil
}

func (e *Editor) notate(c corrections.Corrections) (state, error) {
	if err := c.Validate(); err != nil {
		return state{}, err
	}
	result := c.Apply(e.read, e.options)
	draft, err := convert.Notate(result.Performance, result.Options, e.passes)
	if err != nil {
		return state{}, err
	}
	return state{c, result, draft, writtenNotes(draft.Score)}, nil
}

// followFile takes up what another review, or a text editor, has written to
// the file, so that our next save does not wipe it out.
func (e *Editor) followFile() error {
	saved, err := corrections.Load(e.path)
	if err != nil {
		return fmt.Errorf("%w; repair or remove that file", err)
	}
	if sameCorrections(saved, e.onDisk) {
		return nil
	}
	if err := e.moveTo(saved, &e.undo); err != nil {
		return err
	}
	e.onDisk, e.redo = saved, nil
	return nil
}

func (e *Editor) save() {
	e.saveError = corrections.Save(e.path, e.now.corrections)
	if e.saveError == nil {
		e.onDisk = e.now.corrections
	}
}

func sameCorrections(a, b corrections.Corrections) bool {
	return reflect.DeepEqual(a.Piece, b.Piece) && maps.Equal(a.Page, b.Page) && slices.Equal(a.Bars, b.Bars) &&
		(len(a.Notes)+len(b.Notes) == 0 || reflect.DeepEqual(a.Notes, b.Notes))
}
