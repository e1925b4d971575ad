package lesson

import (
	"context"
	"errors"
	"path/filepath"
	"sync"
	"time"

	"vid2score/internal/app/batch"
	"vid2score/internal/app/ledger"
)

// pauseAfterChange lets the page be drawn, and a run of edits end, before files are written.
const pauseAfterChange = time.Second

// Scores says how the scores on disk stand to the one on the page.
type Scores struct {
	Updating bool     `json:"updating"`
	Current  []string `json:"current,omitempty"`
	Edited   []string `json:"edited,omitempty"` // old, and changed by the user, so never replaced
	Other    []string `json:"other,omitempty"`  // made with other flags, so replaced only on request
	Error    string   `json:"error,omitempty"`
}

// keeper is the part of a lesson that follows its scores.
type keeper struct {
	// These are under the lesson's mutex.
	state   Scores
	cancel  context.CancelFunc // of the latest update
	replace bool               // the user has asked for Scores.Other to be replaced

	writing sync.Mutex
	shown   map[string]bool // the recipes of scores that the page has shown
}

// Scores says how the scores on disk stand.
func (l *Lesson) Scores() Scores {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.scores.state
}

// ReplaceScores also updates the scores that were made with other flags.
func (l *Lesson) ReplaceScores() {
	l.mutex.Lock()
	l.scores.replace = true
	l.mutex.Unlock()
	l.updateScores(0)
}

// updateScores takes the place of any update under way. The last one is finished even when the server stops.
func (l *Lesson) updateScores(pause time.Duration) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(l.life))
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.scores.cancel != nil {
		l.scores.cancel()
	}
	l.scores.cancel, l.scores.state.Updating = cancel, true
	open, replace := l.open, l.scores.replace
	l.desk.work.Go(func() {
		defer cancel()
		select {
		case <-time.After(pause):
		case <-l.life.Done():
		case <-ctx.Done():
			return
		}
		state, err := l.writeScores(ctx, open, replace)
		if err != nil {
			state.Error = err.Error()
		}
		l.mutex.Lock()
		defer l.mutex.Unlock()
		if ctx.Err() == nil {
			l.scores.state = state
		}
	})
}

// noteShown notes, the first time, the recipe of a conversion with the flags that review was given.
func (l *Lesson) noteShown() {
	l.scores.writing.Lock()
	defer l.scores.writing.Unlock()
	if l.scores.shown != nil {
		return
	}
	l.scores.shown = map[string]bool{}
	if scores, err := batch.FindScores(l.Options()); err == nil {
		l.scores.shown[scores.Recipe] = true
	}
}

func (l *Lesson) writeScores(ctx context.Context, open *Open, replace bool) (state Scores, _ error) {
	l.scores.writing.Lock()
	defer l.scores.writing.Unlock()
	if open == nil || ctx.Err() != nil {
		return state, nil
	}
	options := l.Options()
	for _, name := range open.Editor.Flags() {
		delete(options.Flags, name) // on the page, corrections win
	}
	scores, err := batch.FindScores(options)
	if err != nil {
		return state, nil //nolint:nilerr // an input that is gone has no scores to follow it
	}
	l.scores.shown[scores.Recipe] = true
	var stale []string
	for _, entry := range scores.Found {
		switch name := filepath.Base(entry.Path); {
		case entry.Recipe == scores.Recipe && (entry.State == ledger.Edited || entry.State == ledger.Intact && entry.Build == options.Build):
			state.Current = append(state.Current, name)
		case entry.State == ledger.Edited:
			state.Edited = append(state.Edited, name)
		case replace || l.scores.shown[entry.Recipe]:
			stale = append(stale, entry.Path)
		default:
			state.Other = append(state.Other, name)
		}
	}
	if path := scores.FirstPath(); l.desk.Shelved && len(scores.Found) == 0 && path != "" {
		stale = append(stale, path)
	}
	if len(stale) == 0 && !l.desk.Shelved {
		return state, nil
	}
	if err := l.checkFaithful(open); err != nil {
		return state, err
	}
	summary, err := scores.Write(ctx, &open.Music, stale)
	if l.desk.Shelved && summary.Notes > 0 {
		l.shelve(open, summary)
	}
	for i := 0; err == nil && i < len(stale); i++ {
		state.Current = append(state.Current, filepath.Base(stale[i]))
	}
	return state, err
}

// checkFaithful refuses to write a score that would not be the one on the page.
func (l *Lesson) checkFaithful(open *Open) error {
	if _, stamp, _ := l.prepare(); stamp != open.stamp {
		return errors.New("the lesson or its settings have changed since it was read; load the page again")
	}
	if !open.Editor.Saved() {
		return errors.New("the corrections are not saved")
	}
	return nil
}
