package convert

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"vid2score/internal/app/corrections"
	"vid2score/internal/app/settings"
	"vid2score/internal/form"
	"vid2score/score"
	"vid2score/score/notate"
)

// Draft is a score with the notes that it was made from.
type Draft struct {
	Score   *score.Score
	Whole   score.Performance // every note, whether written or not
	Written form.Selection    // Score.Played is its notes
}

// Notate turns notes into a score. A fault in a stage comes back as an error.
func Notate(p score.Performance, options notate.Options, passes settings.Passes) (d Draft, err error) {
	defer catch(&err)
	if len(p.Notes) == 0 {
		return Draft{}, errors.New("there are no notes to write; check that it is the right file")
	}
	// Only a MIDI file has a tempo map, and it keeps that as saved notes. Its author meant every note.
	fromMIDI := len(p.Stated.Timing) > 0
	d.Whole, d.Written = p, form.Everything(p)
	if passes == settings.BestPass || passes != settings.AllPasses && !fromMIDI {
		d.Written = form.Once(p)
	}
	d.Score, err = notate.Score(d.Written.Performance, settings.WithPageDefaults(options))
	return d, err
}

// Warnings tells of the doubts in what is written, and of corrections to what is not.
func (d Draft) Warnings(corrected corrections.Result) []string {
	warnings := d.Written.Performance.DoubtWarnings()
	if aside := corrected.Among(d.Written.LeavesOut); len(aside) == 1 {
		warnings = append(warnings, fmt.Sprintf(
			"the correction %q is in a pass that is left out; it is still saved, and --passes all shows it", aside[0]))
	} else if len(aside) > 1 {
		warnings = append(warnings, fmt.Sprintf(
			"the correction %q and %d more are in passes that are left out; they are still saved, and --passes all shows them", aside[0], len(aside)-1))
	}
	return warnings
}

// sounded returns the notes that the page asks for, as they were played.
func sounded(s *score.Score) []score.Note {
	if s.Arranged != nil {
		return s.Arranged
	}
	return s.Played
}

// forPlayback returns the score with the notes that it sounds, and its clock moved so
// that the time of the passes before it, which a MIDI file would spend in silence, is gone.
func (d Draft) forPlayback() *score.Score {
	s := *d.Score
	s.Played = sounded(d.Score)
	if len(d.Written.Lessons) == 0 {
		return &s
	}
	first := func(notes []score.Note) float64 {
		return slices.MinFunc(notes, func(a, b score.Note) int { return cmp.Compare(a.Start, b.Start) }).Start
	}
	lead := first(d.Score.Played) - first(d.Whole.Notes)
	s.Played, s.Pedal, s.Timing = slices.Clone(s.Played), slices.Clone(s.Pedal), slices.Clone(s.Timing)
	for i := range s.Played {
		s.Played[i].Start -= lead
		s.Played[i].End -= lead
	}
	for i := range s.Pedal {
		s.Pedal[i].Start -= lead
		s.Pedal[i].End -= lead
	}
	for i := range s.Timing {
		s.Timing[i].Seconds -= lead
	}
	return &s
}
