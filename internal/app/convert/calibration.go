package convert

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"image"
	"image/png"
	"io"

	"vid2score/calibrate"
	"vid2score/internal/app/input"
	"vid2score/internal/media/video"
	"vid2score/score"
	"vid2score/vision"
)

// ErrNoPicture is the answer to calibrating sound, a MIDI file or saved notes.
var ErrNoPicture = errors.New("it holds no picture, so there is nothing to calibrate; give a video or a still image")

// HasPicture reports whether the input is a video or a still image.
func (j *Job) HasPicture() bool { return j.IsVideo() || j.kind == input.StillImage }

// Calibration is a detected keyboard, with the files that show it.
type Calibration struct {
	Profile       calibrate.Profile
	JSON, Preview []byte
}

// Detect finds the keyboard of a video or a still image, whatever profile is saved.
func (j *Job) Detect(ctx context.Context, withPreview bool) (_ Calibration, err error) {
	defer catch(&err)
	profile, err := j.detect(ctx)
	if err != nil {
		return Calibration{}, err
	}
	profile = j.steer(profile)
	var text, picture bytes.Buffer
	if err = profile.Validate(); err == nil {
		err = calibrate.WriteProfile(&text, profile)
	}
	if err == nil && withPreview {
		err = j.writePreview(&picture, input.Picture{Profile: profile}, score.Performance{})
	}
	return Calibration{profile, text.Bytes(), picture.Bytes()}, err
}

// steer returns a profile with the job's region, start and end in it.
func (j *Job) steer(profile calibrate.Profile) calibrate.Profile {
	profile.Region = cmp.Or(j.Settings.Region, profile.Region)
	profile.Start, profile.End = cmp.Or(j.Settings.Start, profile.Start), cmp.Or(j.Settings.End, profile.End)
	return profile
}

func (j *Job) detect(ctx context.Context) (calibrate.Profile, error) {
	if j.IsVideo() {
		return vision.Calibrate(ctx, j.Input, j.Settings.Keys)
	}
	if !j.HasPicture() {
		return calibrate.Profile{}, ErrNoPicture
	}
	still, err := input.Still(j.Input)
	if err != nil {
		return calibrate.Profile{}, err
	}
	return calibrate.Detect([]image.Image{still}, j.Settings.Keys)
}

func (j *Job) writePreview(w io.Writer, seen input.Picture, p score.Performance) (err error) {
	frame := seen.Upright
	if frame == nil {
		if frame, err = j.typicalFrame(seen.Profile, p); err != nil {
			return err
		}
	}
	return png.Encode(w, calibrate.Preview(frame, seen.Profile))
}

// typicalFrame returns a frame from the middle of the music, clear of title cards.
func (j *Job) typicalFrame(profile calibrate.Profile, p score.Performance) (image.Image, error) {
	if !j.IsVideo() {
		return input.Still(j.Input)
	}
	clip, err := video.Open(j.Input)
	if err != nil {
		return nil, err
	}
	defer clip.Close()
	moment := (profile.Start + min(cmp.Or(profile.End, clip.Seconds), clip.Seconds)) / 2
	if len(p.Notes) > 0 {
		moment = p.VideoTime(p.Notes[len(p.Notes)/2].Start)
	}
	return clip.FrameAt(moment)
}

// KeyRange names the ends of a keyboard as --keys takes them, such as "A0-C8".
func KeyRange(p calibrate.Profile) string {
	return calibrate.Keys{Lowest: p.LowestKey, Highest: p.HighestKey}.String()
}
