// Package notesfile saves a performance as JSON, so that it can be notated
// again without reading its video.
package notesfile

import "vid2score/score"

const (
	// Version 2 adds doubts and breaks, 3 an unsure pedal, and 4 parts and a stated length.
	// Notes are written as the first version that holds them, so that earlier releases read them.
	plainVersion, doubtsVersion, pedalVersion, version = 1, 2, 3, 4
	// formatName tells saved notes from the other JSON files beside a video.
	formatName = "vid2score notes"
)

// The stored form is kept apart from the model, which is free to change.
// Times are in seconds, and written time is in quarter notes.
type (
	document struct {
		Format      string    `json:"format"`
		Version     int       `json:"version"`
		Title       string    `json:"title"`
		Composer    string    `json:"composer"`
		Parts       []part    `json:"parts"`
		Notes       []note    `json:"notes"`
		Pedal       []span    `json:"pedal"`
		PedalUnsure bool      `json:"pedal_unsure"`
		BarLines    []float64 `json:"bar_lines"`
		Pauses      []pause   `json:"pauses"`
		Doubts      []doubt   `json:"doubts"`
		Breaks      []float64 `json:"breaks"`
		TempoMap    []anchor  `json:"tempo_map"`
		Metres      []metre   `json:"metres"`
		Keys        []key     `json:"keys"`
		Quarters    float64   `json:"quarters"`
		Swing       bool      `json:"swing"`
	}
	part struct {
		Name    string `json:"name"`
		Program int    `json:"program"`
		Drums   bool   `json:"drums,omitempty"`
	}
	note struct {
		Pitch      int      `json:"pitch"`
		Start      *float64 `json:"start"`
		End        float64  `json:"end"`
		Hand       string   `json:"hand,omitempty"`
		Velocity   int      `json:"velocity,omitempty"`
		Confidence *float64 `json:"confidence,omitempty"` // 1 if absent
		Exact      bool     `json:"exact,omitempty"`
		Part       int      `json:"part,omitempty"` // index into "parts"
	}
	span struct {
		Start float64 `json:"start"`
		End   float64 `json:"end"`
	}
	doubt struct {
		Start float64 `json:"start"`
		End   float64 `json:"end"`
		Cause string  `json:"cause"`
	}
	pause struct {
		At      float64 `json:"at"`
		Seconds float64 `json:"seconds"`
	}
	anchor struct {
		Quarter float64 `json:"quarter"`
		At      float64 `json:"at"`
	}
	metre struct {
		Quarter float64 `json:"quarter"`
		Metre   string  `json:"metre"`
	}
	key struct {
		At     float64 `json:"at"`
		Fifths int     `json:"fifths"`
		Minor  bool    `json:"minor,omitempty"`
	}
)

var handNames = [...]string{score.UnknownHand: "", score.RightHand: "right", score.LeftHand: "left"}
