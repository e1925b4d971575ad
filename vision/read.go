// Package vision reads the notes of a falling-note video.
//
// The video is a window moving over one long piano roll. Sampled frames are
// placed on that roll and blended, which leaves the notes and removes whatever
// does not move with them; notes are then found once each, on the roll.
package vision

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"vid2score/calibrate"
	"vid2score/internal/video"
	"vid2score/score"
)

// ErrNoNotes reports a video that has a keyboard but no notes that could be read.
var ErrNoNotes = errors.New("no falling notes found beside the keyboard; if there are some, check the region with vid2score calibrate")

// Options steer the reading. The zero value detects everything.
type Options struct {
	Profile *calibrate.Profile // of any resolution; nil to detect one
	Keys    calibrate.Keys
	Region  *calibrate.Region // in pixels of the video

	Start, End float64 // seconds of the video; 0 leaves each to the profile
	SwapHands  bool
	KeepRoll   bool // keep a small picture of the roll for WriteRoll

	// Progress is called often, from the goroutine that called Read, with the share done.
	Progress func(share float64)
}

// Reading is what a video shows.
type Reading struct {
	Performance score.Performance
	Profile     calibrate.Profile // as used, with its region and colours filled in
	Warnings    []string

	roll *rollPicture
}

// Read reads the video at path. Its errors do not repeat the path.
func Read(ctx context.Context, path string, options Options) (*Reading, error) {
	if options.Progress == nil {
		options.Progress = func(float64) {}
	}
	source, err := describe(path, options)
	if err != nil {
		return nil, err
	}
	if options.Profile != nil {
		profile, err := source.adopt(*options.Profile)
		if err != nil {
			return nil, err
		}
		reading, err := source.read(ctx, profile)
		if errors.Is(err, ErrNoNotes) {
			source.blind = true
			return source.read(ctx, profile)
		}
		return reading, err
	}
	profile, err := source.calibrate(ctx)
	if err != nil {
		return nil, err
	}
	reading, err := source.read(ctx, profile)
	if errors.Is(err, ErrNoNotes) {
		if other, ok := source.secondGuess(ctx, profile); ok {
			return source.read(ctx, other)
		}
	}
	return reading, err
}

// Calibrate finds the keyboard in the video at path, as Read does.
func Calibrate(ctx context.Context, path string, keys calibrate.Keys) (calibrate.Profile, error) {
	source, err := describe(path, Options{Keys: keys, Progress: func(float64) {}})
	if err != nil {
		return calibrate.Profile{}, err
	}
	return source.calibrate(ctx)
}

// source is a video and the wishes for reading it.
type source struct {
	Options
	path          string
	width, height int
	seconds       float64 // 0 if unknown
	blind         bool    // read frames that show no keyboard too
}

func describe(path string, options Options) (source, error) {
	clip, err := video.Open(path)
	if err != nil {
		return source{}, err
	}
	defer clip.Close()
	if clip.Seconds > 0 && options.Start >= clip.Seconds {
		return source{}, fmt.Errorf("it ends at %s, before the start asked for; give an earlier --start", clockTime(clip.Seconds))
	}
	return source{Options: options, path: path, width: clip.Width, height: clip.Height, seconds: clip.Seconds}, nil
}

// adopt fits a given profile to the video.
func (s source) adopt(profile calibrate.Profile) (calibrate.Profile, error) {
	if err := profile.Validate(); err != nil {
		return profile, fmt.Errorf("the profile cannot be used: %w", err)
	}
	return profile.Scaled(s.width, s.height).WithKeys(s.Keys)
}

// calibrate looks for the keyboard near the start, which is quick, and only then throughout.
func (s source) calibrate(ctx context.Context) (calibrate.Profile, error) {
	const opening = 40 // seconds; longer than the usual title sequence
	profile, err := s.calibrateUpTo(ctx, min(s.Start+opening, s.end()))
	if errors.Is(err, calibrate.ErrNoKeyboard) && s.end() > s.Start+opening {
		return s.calibrateUpTo(ctx, s.end())
	}
	return profile, err
}

func (s source) end() float64 {
	const unknownLength = 600 // seconds
	return min(cmp.Or(s.End, s.seconds, unknownLength), cmp.Or(s.seconds, s.Start+unknownLength))
}

func (s source) calibrateUpTo(ctx context.Context, end float64) (calibrate.Profile, error) {
	frames, err := video.Survey(ctx, s.path, s.Start, end, func() { s.Progress(0) })
	if err != nil {
		return calibrate.Profile{}, err
	}
	profile, err := calibrate.Detect(frames, s.Keys)
	if err != nil {
		return profile, err
	}
	return profile.Scaled(s.width, s.height), nil
}

// secondGuess returns another profile after one showed no notes: the opening
// may have had a keyboard of its own, or the notes may be on the other side.
func (s source) secondGuess(ctx context.Context, first calibrate.Profile) (calibrate.Profile, bool) {
	second, err := s.calibrateUpTo(ctx, s.end())
	moved := max(first.KeyboardTop-second.KeyboardTop, second.KeyboardTop-first.KeyboardTop) > first.Height/50
	if err == nil && (moved || len(first.Lanes) != len(second.Lanes)) {
		return second, true
	}
	room := first.Height - first.KeyboardBottom
	if first.NotesBelow {
		room = first.KeyboardTop
	}
	first.NotesBelow = !first.NotesBelow
	return first, room > first.Height/5
}

// clockTime writes seconds as a player shows them.
func clockTime(seconds float64) string {
	return fmt.Sprintf("%d:%02d", int(seconds)/60, int(seconds)%60)
}
