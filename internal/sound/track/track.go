// Package track holds the spectrogram of a sound track, and its tuning. It is
// made before the notes are known, while the picture is still being read, and
// waits in a temporary file so that memory does not grow with its length.
package track

import (
	"errors"
	"io"
	"math"
)

const (
	// Rate is the samples a second that Analyse takes. It holds the top key's fundamental.
	Rate = 11025
	// windowSamples, 139 ms, parts semitones from about middle C up, and still parts quick notes.
	windowSamples = 1536
	hopSamples    = 256

	// FrameRate is frames a second. Frame n is centred n/FrameRate after the first sample.
	FrameRate = float64(Rate) / hopSamples
	// Reach is the frames on each side of a moment whose windows hold it.
	Reach = windowSamples / hopSamples / 2
	// Bins is the length of a frame.
	Bins = windowSamples / 2
	// BinHertz is the step between bins.
	BinHertz = float64(Rate) / windowSamples
)

// Level is power in steps of half a decibel. A full-scale sine has 240, and silence 0.
type Level = uint8

const (
	// Decibel is one decibel as a difference of levels.
	Decibel   = 2
	fullScale = 240
	// quietest is 80 dB under full scale: what stays below it is dither and hum.
	quietest = fullScale - 80*Decibel
)

// Reader gives mono samples, and io.EOF after the last.
type Reader interface {
	Read(samples []float32) (int, error)
}

// Track is a spectrogram. It is not safe for concurrent use.
type Track struct {
	spool
	tuner   tuner
	loudest Level
}

// Analyse reads samples at Rate to their end. Close the result.
func Analyse(samples Reader) (*Track, error) {
	t := &Track{}
	if err := t.fill(samples); err != nil {
		t.Close()
		return nil, err
	}
	return t, nil
}

func (t *Track) fill(samples Reader) error {
	const readSamples = 32 * hopSamples
	transform := newTransform()
	pending := make([]float32, windowSamples/2, windowSamples+readSamples)
	for ended := false; !ended; {
		n, err := samples.Read(pending[len(pending):][:readSamples])
		pending = pending[:len(pending)+n]
		if ended = errors.Is(err, io.EOF); ended {
			pending = append(pending, make([]float32, windowSamples/2)...)
		} else if err != nil {
			return err
		}
		used := 0
		for ; used+windowSamples <= len(pending); used += hopSamples {
			t.add(transform.power(pending[used:]))
		}
		pending = pending[:copy(pending, pending[used:])]
		if t.err != nil {
			return t.err
		}
	}
	return nil
}

func (t *Track) add(power []float32) {
	t.tuner.add(t.frames, power)
	frame, loudest := t.extend(), t.loudest
	for bin, p := range power {
		frame[bin] = levelOf(p)
		loudest = max(loudest, frame[bin])
	}
	t.loudest = loudest
}

// levelOf reads the logarithm off the bits of the float, which is right within 0.13 dB.
func levelOf(power float32) Level {
	const levelsInOctave, one, middleOfError = 10 * Decibel * math.Ln2 / math.Ln10, 127, 0.043
	octaves := float32(math.Float32bits(power))/(1<<23) - (one - middleOfError)
	return Level(min(max(int32(fullScale+0.5+levelsInOctave*octaves), 0), math.MaxUint8))
}

// Silent reports whether nothing in the track could be heard.
func (t *Track) Silent() bool { return t.loudest < quietest }

// Seconds returns the track's length.
func (t *Track) Seconds() float64 { return float64(t.frames) / FrameRate }

// Cents returns how far the tuning lies above A = 440 Hz, from -50 to 50.
func (t *Track) Cents() float64 { return t.tuner.cents() }

// Bin returns where a MIDI pitch lies in a frame, in the track's tuning.
func (t *Track) Bin(pitch float64) float64 {
	return 440 / BinHertz * math.Exp2((pitch-69+t.Cents()/100)/12)
}

// FrameAt returns the number of the frame nearest to a moment.
func FrameAt(seconds float64) int { return int(math.Round(seconds * FrameRate)) }
