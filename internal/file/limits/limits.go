// Package limits states the largest input that is accepted. Each limit is far
// above what users bring, and is checked before memory is taken for the input.
package limits

import "fmt"

const (
	// FrameSide is the longest side of a frame, in pixels. 8K video has 7680.
	FrameSide = 8192
	// FramePixels is the largest area of a frame: that of 8K video, and a margin.
	FramePixels = 8192 * 4608
	// Seconds is the longest video or performance. Compilations last an hour or two.
	Seconds = 12 * 60 * 60
	// SoundSeconds is the most sound that is listened to, which takes time in step with it.
	SoundSeconds = 4 * 60 * 60
	// Notes is the most notes in one piece. A long sonata has 30,000.
	Notes = 500_000
	// Parts is the most instruments in one piece. An orchestra has 30.
	Parts = 128
	// MIDIBytes is the largest MIDI file. That sonata takes 300 kB.
	MIDIBytes = 32 << 20
	// JSONBytes is the largest file of saved notes or corrections, and holds Notes notes.
	JSONBytes = 128 << 20
	// SettingsBytes is the largest profile or settings file. A profile takes 10 kB.
	SettingsBytes = 1 << 20
)

// CheckFrame refuses a picture that is too large.
func CheckFrame(width, height int) error {
	if width > FrameSide || height > FrameSide || width*height > FramePixels {
		return fmt.Errorf("the picture is %dx%d pixels, over the limit of 8K (%d a side, %d million in all); scale it down",
			width, height, FrameSide, FramePixels/1_000_000)
	}
	return nil
}

// CheckLength refuses a video or performance that is too long.
func CheckLength(seconds float64) error {
	if seconds > Seconds {
		return fmt.Errorf("it lasts %.1f hours, over the limit of %d; cut it into parts", seconds/3600, Seconds/3600)
	}
	return nil
}

// CheckNotes refuses a piece with too many notes.
func CheckNotes(count int) error {
	if count > Notes {
		return fmt.Errorf("it has more notes than the limit of %d; cut it into parts", Notes)
	}
	return nil
}

// CheckParts refuses a piece with too many instruments.
func CheckParts(count int) error {
	if count > Parts {
		return fmt.Errorf("it has %d parts, over the limit of %d; export only those that you need", count, Parts)
	}
	return nil
}

// CheckSize refuses a file of more than limit bytes, which is whole mebibytes.
func CheckSize(size, limit int64) error {
	if size > limit {
		return fmt.Errorf("the file is larger than the limit of %d MB for its kind; check that it is the right one", limit>>20)
	}
	return nil
}
