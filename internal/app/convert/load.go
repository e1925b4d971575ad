package convert

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"vid2score/calibrate"
	"vid2score/internal/app/input"
	"vid2score/internal/file/limits"
	"vid2score/vision"
)

var errStill = errors.New("it is a still picture, and the notes are read from their movement; give the video itself")

// Load reads the input's notes, before corrections, and gives them a title.
// It calls progress with the share of a video or sound that has been read.
func (j *Job) Load(ctx context.Context, keepRoll bool, progress func(share float64)) (*input.Music, error) {
	music, err := j.read(ctx, keepRoll, progress)
	if err != nil {
		return nil, err
	}
	p := &music.Performance
	if j.Settings.Tracks != "" {
		if err := input.KeepTracks(p, j.Settings.Tracks); err != nil {
			return nil, err
		}
	}
	p.Title = j.title(p.Title)
	p.Composer = cmp.Or(j.Settings.Composer, j.download.Composer, p.Composer)
	music.Warnings = slices.Concat(j.warnings, music.Warnings)
	return music, limits.CheckNotes(len(p.Notes))
}

func (j *Job) read(ctx context.Context, keepRoll bool, progress func(float64)) (*input.Music, error) {
	s := j.Settings
	switch j.kind {
	case input.StillImage:
		return nil, errStill
	case input.Video:
		return j.readVideo(ctx, keepRoll, progress)
	case input.Sound:
		if j.stems.Files != nil {
			return j.hearStems(ctx, progress)
		}
		listener := j.listen(ctx)
		defer listener.Close()
		return j.hear(ctx, listener, progress)
	default:
		return input.ReadNotes(j.Input, j.kind, input.Selection{Start: s.Start, End: s.End, SwapHands: s.SwapHands, Seed: s.Seed})
	}
}

func (j *Job) readVideo(ctx context.Context, keepRoll bool, progress func(float64)) (*input.Music, error) {
	listener := j.listen(ctx)
	if listener != nil {
		defer listener.Close()
	}
	s := j.Settings
	reading, err := vision.Read(ctx, j.Input, vision.Options{
		Profile: j.Profile, Keys: s.Keys, Region: s.Region, Start: s.Start, End: s.End,
		SwapHands: s.SwapHands, KeepRoll: keepRoll, Progress: progress,
	})
	switch {
	case err == nil && listener == nil:
		return musicOf(reading), nil
	case err == nil:
		return j.withSound(ctx, reading, listener, func() { progress(1) })
	case listener != nil && !keepRoll && (errors.Is(err, vision.ErrNoNotes) || errors.Is(err, calibrate.ErrNoKeyboard)):
		return j.hearInstead(ctx, listener, err, progress)
	default:
		return nil, err
	}
}

func musicOf(reading *vision.Reading) *input.Music {
	ofDoubts := reading.Performance.DoubtWarnings()
	music := &input.Music{
		Performance: reading.Performance,
		Warnings:    slices.DeleteFunc(slices.Clone(reading.Warnings), func(w string) bool { return slices.Contains(ofDoubts, w) }),
		Picture:     &input.Picture{Profile: reading.Profile, Upright: reading.Upright, WriteRoll: reading.WriteRoll},
	}
	if lights := reading.Lights; lights != nil {
		music.Picture.Lights = &input.Lights{Agreement: lights.Agreement, Only: lights.Only}
	}
	return music
}
