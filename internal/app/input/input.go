// Package input is what every input becomes, whatever it was: a performance,
// what is in doubt about it, and perhaps a picture and sound. It tells the kinds of file
// apart and reads those that hold notes, with no need of OpenCV.
package input

import (
	"image"
	"io"

	"vid2score/calibrate"
	"vid2score/score"
)

// Music is an input that has been read.
type Music struct {
	Performance score.Performance
	Warnings    []string // but not of its Doubts, which count only if their pass is written
	Picture     *Picture // nil unless the notes were seen in a video
	Sound       *Heard   // nil unless there was sound to listen to
}

// Picture is how the notes were seen.
type Picture struct {
	Profile calibrate.Profile
	Upright image.Image // what the profile describes, where the video had to be turned
	Lights  *Lights     // nil where the video has no key lights
	// WriteRoll draws the roll, with the hands and bar lines of a score.
	WriteRoll func(io.Writer, *score.Score) error
}

// Lights says how the notes compare with a video's key lights. Records and reports store it.
type Lights struct {
	Agreement float64 `json:"agreement"`      // 0 to 1
	Only      bool    `json:"only,omitempty"` // there are no falling notes, so the notes were read from the lights
}

// Heard says what an input's sound gave. Records and reports store it.
type Heard struct {
	Unused  string `json:"unused,omitempty"`  // why it gave nothing
	Alone   bool   `json:"alone,omitempty"`   // the notes were heard, not seen
	Stems   bool   `json:"stems,omitempty"`   // and from a folder of stems
	Damaged bool   `json:"damaged,omitempty"` // in part
	File    string `json:"file,omitempty"`    // where it is not in the input itself

	Delay float64 `json:"delay,omitempty"` // seconds after the picture
	Cents int     `json:"cents,omitempty"` // above A = 440 Hz

	Velocities  bool `json:"velocities,omitempty"`
	Pedal       bool `json:"pedal,omitempty"`
	PedalUnsure bool `json:"pedal_unsure,omitempty"`
	Octave      bool `json:"octave,omitempty"` // it settled one that the picture left open

	// The notes that the picture left in doubt, and the sound settled.
	Confirmed int `json:"notes_confirmed,omitempty"`
	Denied    int `json:"notes_denied,omitempty"`
	Added     int `json:"notes_added,omitempty"`
}
