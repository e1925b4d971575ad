package transcribe

import (
	"errors"
	"fmt"
	"slices"

	"vid2score/internal/sound/transcribe/planes"
	"vid2score/internal/sound/transcribe/strikes"
)

// ErrNoMusic is wrapped by each of the reasons for hearing no notes.
var (
	ErrNoMusic = errors.New("no piano music is heard")
	ErrSilence = fmt.Errorf("%w: the sound is silent", ErrNoMusic)
	ErrNoise   = fmt.Errorf("%w: the sound is noise, with no clear pitch", ErrNoMusic)
	ErrSpeech  = fmt.Errorf("%w: the sound is speech, or something else that is no piano", ErrNoMusic)
)

const (
	// quietest is the level of the faintest partial that counts as sound.
	quietest = planes.FullScale - 80*planes.LevelsPerDecibel
	// clearPitch, out of 255, is more than the note plane gives for noise.
	clearPitch = 128
	// leastPitched is the share of its frames in which speech has a clear pitch, at the least.
	leastPitched = 0.1

	// Music is a run of so many notes, or all that there are, with so great a mean chance.
	runNotes, fewestNotes = 12, 3
	runChance             = 0.8
)

// census counts frames, to tell what a sound without notes is.
type census struct{ sounding, pitched int }

func (c *census) add(frames []planes.Frame) {
	for i := range frames {
		if frames[i].Peak >= quietest {
			c.sounding++
			if slices.Max(frames[i].Notes[:]) >= clearPitch {
				c.pitched++
			}
		}
	}
}

// refusal is nil for a recording that holds music anywhere, as a lesson does between its talk.
func (c census) refusal(notes []strikes.Candidate) error {
	switch {
	case c.sounding == 0:
		return ErrSilence
	case hasSureRun(notes):
		return nil
	case float64(c.pitched) < leastPitched*float64(c.sounding):
		return ErrNoise
	default:
		return ErrSpeech
	}
}

func hasSureRun(notes []strikes.Candidate) bool {
	run := max(min(runNotes, len(notes)), fewestNotes)
	for first := 0; first+run <= len(notes); first++ {
		var sum float32
		for _, note := range notes[first : first+run] {
			sum += note.Chance
		}
		if sum >= runChance*float32(run) {
			return true
		}
	}
	return false
}
