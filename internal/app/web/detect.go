package web

import (
	"cmp"
	"context"
	"errors"
	"image"

	"vid2score/calibrate"
	"vid2score/score"
	"vid2score/vision"
)

const (
	// trialSeconds of music show both hands, and are read without a long wait.
	trialSeconds = 15
	// guessedTop is the share of the frame above a typical keyboard.
	guessedTop = 0.8
)

// startingProfile returns what the calibration page opens on, with a notice if that is only a guess.
func startingProfile(ctx context.Context, job CalibrateJob, frames *footage) (profile calibrate.Profile, notice string) {
	if job.Profile != nil {
		return job.Profile.Scaled(frames.size.X, frames.size.Y), ""
	}
	profile, err := detect(ctx, job, frames)
	if err == nil {
		return profile, ""
	}
	return guess(frames.size, job.Keys), whyNotDetected(err) + " Drag the yellow handles to the keyboard's ends and top edge, and choose its range."
}

func whyNotDetected(err error) string {
	if errors.Is(err, calibrate.ErrNoKeyboard) {
		return "No keyboard was found."
	}
	return "Detection failed: " + err.Error() + "."
}

func detect(ctx context.Context, job CalibrateJob, frames *footage) (calibrate.Profile, error) {
	if frames.still != nil {
		return calibrate.Detect([]image.Image{frames.still}, job.Keys)
	}
	profile, err := vision.Calibrate(ctx, job.Input, job.Keys)
	if err != nil {
		return profile, err
	}
	// The region and the colours come only from reading notes. Where the trial
	// finds none, both stay automatic.
	start := max(frames.seconds-trialSeconds, 0) / 2
	trial, err := vision.Read(ctx, job.Input, vision.Options{Profile: &profile, Start: start, End: start + trialSeconds})
	if err == nil {
		// At full width, the region does not cut off a keyboard that is then dragged wider.
		profile.Region = &calibrate.Region{Top: trial.Profile.Region.Top, Right: profile.Width, Bottom: trial.Profile.Region.Bottom}
		profile.Colours = trial.Profile.Colours
	}
	return profile, nil
}

func guess(size image.Point, keys calibrate.Keys) calibrate.Profile {
	keys = cmp.Or(keys, calibrate.Keys{Lowest: score.LowestKey, Highest: score.HighestKey})
	return calibrate.Profile{
		Width: size.X, Height: size.Y, LowestKey: keys.Lowest, HighestKey: keys.Highest,
		KeyboardTop: int(guessedTop * float64(size.Y)), KeyboardBottom: size.Y,
		Lanes: calibrate.EvenLanes(keys, 0, float64(size.X)),
	}
}
