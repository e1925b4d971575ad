// Package calibrate finds the keyboard in frames of a falling-note video and
// describes it in a Profile.
package calibrate

// Profile says where the keyboard and the notes are in a video. Positions are
// pixels of the upright frame, of the size that Width and Height give.
type Profile struct {
	Version int `json:"version"`
	Width   int `json:"width"`
	Height  int `json:"height"`

	// LowestKey and HighestKey are the MIDI numbers of the outermost whole keys.
	LowestKey  int `json:"lowest_key"`
	HighestKey int `json:"highest_key"`
	// OctaveGuessed is set where nothing in the picture settled the octave.
	OctaveGuessed bool `json:"octave_guessed,omitempty"`

	KeyboardTop    int `json:"keyboard_top"`
	KeyboardBottom int `json:"keyboard_bottom"`
	// NotesBelow is set where the notes are under the keyboard, not over it.
	NotesBelow bool `json:"notes_below,omitempty"`

	// Lanes has one entry a key from low to high, keys cut by the frame included.
	Lanes []Lane `json:"lanes"`
	// Region bounds the notes. Where it is nil, the part that scrolls is used.
	Region *Region `json:"region,omitempty"`
	// Colours tie note colours to hands. Where empty, they are learnt from the video.
	Colours []HandColour `json:"colours,omitempty"`

	// Start and End bound the music in seconds of the video; an End of 0 is its end.
	Start float64 `json:"start,omitempty"`
	End   float64 `json:"end,omitempty"`
}

// Lane is the column in which a key's notes move, measured at the edge of the
// keyboard that faces them. A white key's lane has the full width of the key,
// so it overlaps the lanes of its black neighbours.
type Lane struct {
	Key   int     `json:"key"` // MIDI number
	Left  float64 `json:"left"`
	Right float64 `json:"right"`
}

// Region is a rectangle of the frame; Right and Bottom lie outside it.
type Region struct {
	Left   int `json:"left"`
	Top    int `json:"top"`
	Right  int `json:"right"`
	Bottom int `json:"bottom"`
}

// HandColour is the colour of one hand's notes.
type HandColour struct {
	Hand string   `json:"hand"` // "right" or "left"
	RGB  [3]uint8 `json:"rgb"`
}

// IsBlack reports whether a MIDI number is a black key.
func IsBlack(key int) bool {
	switch key % 12 {
	case 1, 3, 6, 8, 10:
		return true
	default:
		return false
	}
}
