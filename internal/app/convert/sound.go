package convert

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"vid2score/internal/app/input"
	"vid2score/internal/media/audio"
	"vid2score/internal/sound"
	"vid2score/score"
	"vid2score/vision"
)

// IsSound reports whether the input is a sound file, whose notes are to be heard.
func (j *Job) IsSound() bool { return j.kind == input.Sound }

// SoundFile returns the file with the input's sound, or "" where it has none or that is ignored.
func (j *Job) SoundFile() string { return j.soundFile }

// part returns the seconds of the input that are read. An end of 0 is its end.
func (j *Job) part() (start, end float64) {
	if j.Profile == nil {
		return j.Settings.Start, j.Settings.End
	}
	return cmp.Or(j.Settings.Start, j.Profile.Start), cmp.Or(j.Settings.End, j.Profile.End)
}

// listen returns nil where there is no sound to listen to.
func (j *Job) listen(ctx context.Context) *sound.Listener {
	if j.soundFile == "" {
		return nil
	}
	start, end := j.part()
	return sound.Listen(ctx, sound.Source{Path: j.soundFile, Start: start, End: end})
}

// soundRecipe is what a video's score depends on outside the video and its settings.
func (j *Job) soundRecipe() (recipe []any) {
	if j.soundFile == "" || !j.IsVideo() {
		return nil
	}
	if !audio.Available() {
		return []any{"no ffmpeg"}
	}
	if info, err := os.Stat(j.soundFile); err == nil && j.soundFile != j.Input {
		return []any{info.Name(), info.Size(), info.ModTime().UnixNano()}
	}
	return nil
}

// withSound adds its sound to a reading. Whatever is wrong with the sound, the reading stands.
func (j *Job) withSound(ctx context.Context, reading *vision.Reading, listener *sound.Listener, alive func()) (*input.Music, error) {
	p, findings, err := listener.Join(ctx, sound.Seen{Performance: reading.Performance, SettleOctave: reading.SettleOctave}, alive)
	music := musicOf(reading)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, audio.ErrNoSound):
	case err != nil:
		music.Sound = &input.Heard{Unused: err.Error()}
	default:
		music.Performance, music.Sound = p, j.heard(p, findings)
	}
	return music, nil
}

func (j *Job) heard(p score.Performance, f sound.Findings) *input.Heard {
	heard := &input.Heard{
		Damaged: f.Damaged,
		Delay:   math.Round(1000*f.Delay) / 1000, Cents: int(math.Round(f.Cents)),
		Velocities: slices.ContainsFunc(p.Notes, func(n score.Note) bool { return n.Velocity > 0 }),
		Pedal:      len(p.Pedal) > 0, PedalUnsure: p.PedalUnsure,
		Octave: f.OctaveSettled, Confirmed: f.Confirmed, Denied: f.Denied, Added: f.Added,
	}
	if j.soundFile != j.Input {
		heard.File = j.soundFile
	}
	return heard
}

// hear takes the notes from the sound alone.
func (j *Job) hear(ctx context.Context, listener *sound.Listener, progress func(float64)) (*input.Music, error) {
	p, findings, err := listener.Transcribe(ctx, progress)
	if errors.Is(err, sound.ErrNoMusic) {
		return nil, fmt.Errorf("%w; give a recording of a piano, or choose its part with --start and --end", err)
	} else if err != nil {
		return nil, err
	}
	music := &input.Music{Performance: p, Sound: j.heard(p, findings)}
	music.Sound.Alone = true
	if findings.StopsAt > 0 {
		music.Warnings = append(music.Warnings, fmt.Sprintf(
			"the sound stops at %s, before the file says it ends, and so does the score; fetch it again for the rest", score.ClockTime(findings.StopsAt)))
	} else if findings.Damaged {
		music.Warnings = append(music.Warnings, "a part of the sound is damaged, so notes may be missing; fetch the file again")
	}
	if j.Settings.SwapHands {
		music.Warnings = append(music.Warnings, "sound does not say which hand plays what, so --swap-hands has no effect")
	}
	return music, nil
}

// hearInstead turns to the sound of a video whose picture gave no notes, for the reason unseen.
func (j *Job) hearInstead(ctx context.Context, listener *sound.Listener, unseen error, progress func(float64)) (*input.Music, error) {
	music, err := j.hear(ctx, listener, progress)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, audio.ErrNoSound):
		return nil, unseen
	case err != nil:
		return nil, fmt.Errorf("%w. Nor does its sound give notes: %w", unseen, err)
	}
	music.Warnings = append(music.Warnings, fmt.Sprintf("the notes were taken from the sound, since the picture gave none: %v", unseen))
	return music, nil
}
