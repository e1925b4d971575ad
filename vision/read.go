// Package vision reads the notes of a falling-note video.
//
// The video is a window moving over one long piano roll. Sampled frames are
// placed on that roll and blended, which leaves the notes and removes whatever
// does not move with them; notes are then found once each, on the roll. Before
// that, each frame is made upright; after it, the notes are checked against the
// key lights, and every stretch that was not read is accounted for.
package vision

import (
	"context"
	"errors"
	"image"

	"vid2score/calibrate"
	"vid2score/internal/media/video"
	"vid2score/score"
)

// ErrNoNotes reports a video that has a keyboard but no notes that could be read.
var ErrNoNotes = errors.New("no falling notes found beside the keyboard, and no keys that light up; look for a Synthesia-style tutorial of the piece, or if there are notes, check the region with vid2score calibrate")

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
	Warnings    []string          // those of Performance.Doubts among them
	// Upright is set where the video had to be turned. Profile then describes this picture, at another size, and not the frames.
	Upright image.Image
	Lights  *LightCheck // nil where the video has no key lights

	roll []page
}

// LightCheck says how the notes compare with the video's key lights.
type LightCheck struct {
	Agreement float64 // 0 to 1
	Only      bool    // there are no falling notes, so the notes were read from the lights
}

// Read reads the video at path. Its errors do not repeat the path.
func Read(ctx context.Context, path string, options Options) (*Reading, error) {
	if options.Progress == nil {
		options.Progress = func(float64) {}
	}
	clip, err := video.OpenFor(path, video.ReferenceFrames)
	if err != nil {
		return nil, err
	}
	s, err := newSource(path, clip, options)
	if err != nil {
		clip.Close()
		return nil, err
	}
	defer s.close()
	return s.read(ctx)
}

// Calibrate finds the keyboard in the video at path.
func Calibrate(ctx context.Context, path string, keys calibrate.Keys) (calibrate.Profile, error) {
	clip, err := video.Open(path)
	if err != nil {
		return calibrate.Profile{}, err
	}
	defer clip.Close()
	s, err := newSource(path, clip, Options{Progress: func(float64) {}})
	if err != nil {
		return calibrate.Profile{}, err
	}
	return s.survey(ctx, keys)
}
