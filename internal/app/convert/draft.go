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
	Written form.Selection    // Score.Played is its notes, unless it is written as a band

	options notate.Options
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
	if d.options = settings.WithPageDefaults(options); !options.Parts {
		if d.Written = d.Written.WithoutDrums(); len(d.Written.Sources) == 0 {
			return Draft{}, errors.New("it holds only drums, which a piano part cannot; add --parts, or move the piano to another channel")
		}
	}
	d.Score, err = notate.Score(d.Written.Performance, d.options)
	return d, err
}

// Warnings tells of the doubts in what is written, and of corrections to what is not.
func (d Draft) Warnings(corrected corrections.Result) []string {
	warnings := append(d.partWarnings(), d.Written.Performance.DoubtWarnings()...)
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
	var lead float64
	if len(d.Written.Lessons) > 0 {
		first := func(notes []score.Note) float64 {
			return slices.MinFunc(notes, func(a, b score.Note) int { return cmp.Compare(a.Start, b.Start) }).Start
		}
		lead = first(d.Written.Performance.Notes) - first(d.Whole.Notes)
	}
	return earlier(d.Score, lead)
}

func earlier(part *score.Score, lead float64) *score.Score {
	s := *part
	s.Played, s.Pedal, s.Timing, s.Others = slices.Clone(sounded(part)), slices.Clone(s.Pedal), slices.Clone(s.Timing), nil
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
	for _, other := range part.Others {
		s.Others = append(s.Others, earlier(other, lead))
	}
	return &s
}
