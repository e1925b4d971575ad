package convert

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"vid2score/internal/app/corrections"
	"vid2score/internal/app/input"
	"vid2score/internal/app/settings"
	"vid2score/internal/format/lilypond"
	"vid2score/score"
)

// Pictures of how a video was read. They are asked for like formats, but are no scores.
const (
	Roll    Format = "roll"
	Preview Format = "preview"
)

// Request asks for one input in some formats.
type Request struct {
	Input   string
	Flags   settings.Values
	Formats []Format
}

// Result holds the content of each format that was asked for.
type Result struct {
	Summary Summary
	Files   map[Format][]byte
}

// Progress is a sign of life from a conversion.
type Progress struct {
	Share float64 // of the input that has been read
	Notes int     // set once reading is over; what follows takes time in step with it
}

// Run converts one input.
func Run(ctx context.Context, request Request, progress func(Progress)) (_ Result, err error) {
	defer catch(&err)
	job, err := Prepare(request.Input, request.Flags)
	if err != nil {
		return Result{}, err
	}
	keepRoll := false
	for _, format := range request.Formats {
		keepRoll = keepRoll || format == Roll
		if (format == Roll || format == Preview) && !job.IsVideo() {
			return Result{}, fmt.Errorf("--%s draws what was seen in a video, and this is not one; leave the flag out", format)
		}
	}
	music, err := job.Load(ctx, keepRoll, func(share float64) { progress(Progress{Share: share}) })
	if err != nil {
		return Result{}, err
	}
	progress(Progress{Share: 1, Notes: len(music.Performance.Notes)})
	return job.render(ctx, music, request.Formats)
}

func (j *Job) render(ctx context.Context, music *input.Music, formats []Format) (Result, error) {
	corrected, err := j.correct(music.Performance)
	if err != nil {
		return Result{}, err
	}
	corrected.Options.Parts = j.WritesParts()
	draft, err := Notate(corrected.Performance, corrected.Options, j.Settings.Passes)
	if err != nil {
		return Result{}, err
	}
	warnings := slices.Concat(music.Warnings, draft.Warnings(corrected), corrected.Unmatched,
		checkPickup(corrected.Options, draft.Score), checkTempo(draft.Score.Misfit))
	if draft, err = j.arranged(draft); err != nil {
		return Result{}, err
	}
	result := Result{Summary: j.summarise(music, draft), Files: map[Format][]byte{}}
	result.Summary.Warnings = warnings
	for _, format := range formats {
		var content bytes.Buffer
		var warnings []string
		if (format == Roll || format == Preview) && music.Picture == nil {
			return Result{}, fmt.Errorf("--%s draws what was seen, and no notes were; leave the flag out to take them from the sound", format)
		}
		switch format {
		case Roll:
			err = music.Picture.WriteRoll(&content, draft.Score)
		case Preview:
			err = j.writePreview(&content, *music.Picture, music.Performance)
		case PDF:
			warnings, err = lilypond.Engrave(ctx, &content, draft.Score)
		default:
			err = Write(ctx, &content, format, draft)
		}
		if err != nil {
			return Result{}, err
		}
		result.Files[format] = content.Bytes()
		result.Summary.Warnings = append(result.Summary.Warnings, warnings...)
	}
	return result, nil
}

// correct puts the corrections over the saved settings, and the flags over both.
func (j *Job) correct(p score.Performance) (corrections.Result, error) {
	corrected := j.corrections.Apply(p, j.Settings.Notation)
	p = corrected.Performance
	final, err := j.flags.Over(settings.Settings{Title: p.Title, Composer: p.Composer, Notation: corrected.Options})
	if err != nil {
		return corrected, fmt.Errorf("the flags do not fit its corrections: %w", err)
	}
	corrected.Performance.Title, corrected.Performance.Composer, corrected.Options = final.Title, final.Composer, final.Notation
	return corrected, nil
}

func catch(err *error) {
	if fault := recover(); fault != nil {
		*err = fmt.Errorf("vid2score has a bug that this file brings out (%v); please report it, with the file", fault)
	}
}
