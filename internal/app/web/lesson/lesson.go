// Package lesson is one input while its pages are open: it reads the notes in
// the background, again whenever the calibration changes, and keeps the scores
// on disk in step with the corrections.
package lesson

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"vid2score/internal/app/batch"
	"vid2score/internal/app/convert"
	"vid2score/internal/app/input"
	"vid2score/internal/app/settings"
	"vid2score/internal/app/web/editor"
	"vid2score/internal/file/sidecar"
	"vid2score/score/notate"
)

// Desk is what the lessons of one server share.
type Desk struct {
	// Options has the flags, and says where the scores are.
	Options batch.Options
	// Shelved lessons are a library's: their notes are kept, and they get a score unasked.
	Shelved bool

	reading sync.Mutex // one video takes all the cores
	work    sync.WaitGroup
}

// Wait returns when the lessons' contexts have ended and the last scores are written.
func (d *Desk) Wait() { d.work.Wait() }

// State is how far a lesson has come.
type State string

// A lesson is Waiting while another is read.
const (
	Unread  State = "unread"
	Waiting State = "waiting"
	Reading State = "reading"
	Ready   State = "ready"
	Failed  State = "failed"
)

// Status is a State with its details.
type Status struct {
	State State   `json:"state"`
	Share float64 `json:"share"` // of the reading
	Error string  `json:"error,omitempty"`
}

// Busy reports whether the status will change by itself.
func (s Status) Busy() bool { return s.State == Waiting || s.State == Reading }

// Notes is an input that has been read, with what steers its notation.
type Notes struct {
	input.Music                // before corrections
	Notation    notate.Options // corrections go on top of these
	Passes      settings.Passes
	Backing     string // the style to start with, if any
	IsVideo     bool
	IsSound     bool
}

// NotesOf joins music to the job that read it.
func NotesOf(job *convert.Job, music *input.Music) Notes {
	notes := Notes{
		Music: *music, Notation: job.Settings.Notation, Passes: job.Settings.Passes, Backing: job.Settings.Backing,
		IsVideo: job.IsVideo(), IsSound: job.IsSound(),
	}
	if job.Settings.Vary != nil || len(music.Performance.Parts) > 1 && job.WritesParts() {
		notes.Warnings = append(slices.Clone(notes.Warnings),
			"this page shows the notes as they were read, in one piano part; parts and variations are only in the scores beside the input")
	}
	return notes
}

// Open is a lesson that is Ready.
type Open struct {
	Notes
	Editor *editor.Editor
	stamp  string
}

// Lesson may be used from several goroutines.
type Lesson struct {
	Input string
	desk  *Desk
	life  context.Context // the server's, since reading outlasts the request for it

	mutex   sync.Mutex
	flags   settings.Values
	status  Status
	settled chan struct{} // closed when the reading under way ends
	open    *Open
	scores  keeper
}

// New returns a lesson that works in the background until ctx ends.
func (d *Desk) New(ctx context.Context, path string) *Lesson {
	flags := settings.Values{}
	maps.Copy(flags, d.Options.Flags)
	return &Lesson{Input: path, desk: d, life: ctx, flags: flags, status: Status{State: Unread}}
}

// Options returns those of a conversion of the lesson.
func (l *Lesson) Options() batch.Options {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	options := l.desk.Options
	options.Inputs, options.Flags = []string{l.Input}, maps.Clone(l.flags)
	return options
}

// UseProfile has the next reading go by a profile that was just saved, whatever the flags said.
func (l *Lesson) UseProfile(path string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for _, name := range []string{"profile", "keys", "region"} {
		delete(l.flags, name)
	}
	if path != sidecar.Profile(l.Input) {
		l.flags["profile"] = path
	}
}

// prepare returns the job, and a stamp that changes with all that reading depends on.
func (l *Lesson) prepare() (_ *convert.Job, stamp string, _ error) {
	job, err := convert.Prepare(l.Input, l.Options().Flags)
	if err != nil {
		return nil, err.Error(), err
	}
	info, err := os.Stat(l.Input)
	if err != nil {
		return nil, err.Error(), err
	}
	steering := job.Settings
	steering.Profile = "" // its content counts, so that the folder can be moved
	text, err := json.Marshal([]any{l.desk.Options.Build, info.Size(), info.ModTime().UnixNano(), steering, job.Profile, filepath.Base(job.SoundFile())})
	return job, string(text), err
}

// Adopt makes the lesson Ready with notes that were read elsewhere.
func (l *Lesson) Adopt(notes Notes) error {
	_, stamp, _ := l.prepare() // whoever read the notes has met any error
	return l.adopt(notes, stamp)
}

func (l *Lesson) adopt(notes Notes, stamp string) error {
	edits, err := editor.Open(sidecar.Corrections(l.Input), notes.Performance, notes.Notation, notes.Passes)
	if err != nil {
		return err
	}
	l.noteShown()
	l.mutex.Lock()
	if l.open != nil {
		edits.Succeed(l.open.Editor)
	}
	l.open, l.status = &Open{notes, edits, stamp}, Status{State: Ready, Share: 1}
	l.scores.state.Updating = true
	l.mutex.Unlock()
	l.updateScores(pauseAfterChange)
	return nil
}

// Read starts reading, unless that is under way or the notes are up to date.
func (l *Lesson) Read() {
	_, stamp, _ := l.prepare() // reading meets any error again
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.status.Busy() || l.status.State == Ready && l.open.stamp == stamp {
		return
	}
	settled := make(chan struct{})
	l.status, l.settled = Status{State: Waiting}, settled
	l.desk.work.Go(func() {
		defer close(settled)
		if err := l.read(); err != nil {
			l.report(Status{State: Failed, Error: err.Error()})
		}
	})
}

func (l *Lesson) read() error {
	job, stamp, err := l.prepare()
	if err != nil {
		return err
	}
	music := l.shelvedMusic(stamp)
	if music == nil {
		if music, err = l.load(job); err != nil {
			return err
		}
	}
	return l.adopt(NotesOf(job, music), stamp)
}

func (l *Lesson) load(job *convert.Job) (*input.Music, error) {
	if !job.HoldsNotes() {
		l.desk.reading.Lock()
		defer l.desk.reading.Unlock()
	}
	if l.life.Err() != nil {
		return nil, errors.New("vid2score was stopped before it was read")
	}
	l.report(Status{State: Reading})
	return batch.Load(l.life, job, l.desk.Options, func(share float64) { l.report(Status{State: Reading, Share: share}) })
}

func (l *Lesson) report(status Status) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.status.Busy() { // a decoder that was given up may yet call
		l.status = status
	}
}

// Status says how far the lesson has come.
func (l *Lesson) Status() Status {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.status
}

// Await returns the status once no reading is under way, or when ctx ends.
func (l *Lesson) Await(ctx context.Context) Status {
	l.mutex.Lock()
	settled := l.settled
	l.mutex.Unlock()
	if settled != nil {
		select {
		case <-settled:
		case <-ctx.Done():
		}
	}
	return l.Status()
}

// Open returns the notes as last read.
func (l *Lesson) Open() (*Open, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.open == nil {
		return nil, fmt.Errorf("the lesson is not read yet (it is %s); load the page again", l.status.State)
	}
	return l.open, nil
}

// Edit makes an edit, and has the scores on disk follow it.
func (l *Lesson) Edit(edit editor.Edit) (editor.Sheet, error) {
	open, err := l.Open()
	if err != nil {
		return editor.Sheet{}, err
	}
	sheet, err := open.Editor.Do(edit)
	if err == nil {
		l.updateScores(pauseAfterChange)
	}
	return sheet, err
}
