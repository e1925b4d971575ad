// Package planes turns a stream of sound into frames: basic-pitch's opinion of
// each key, and two spectra. A value takes one byte, so that hours of training
// sound can be kept.
package planes

import (
	"context"
	"errors"
	"io"

	"vid2score/internal/sound/transcribe/basicpitch"
)

// A level counts half decibels, up from about 105 dB under a full-scale sine.
const (
	LevelsPerDecibel = 2
	FullScale        = 210
)

// Frame is what is known of one basicpitch.Hop of sound.
type Frame struct {
	Onsets, Notes [basicpitch.Keys]uint8 // probabilities, out of 255
	// Slow is the constant-Q spectrum, which parts low notes but smears them
	// over up to two seconds. Quick has the same bins, from 93 ms of sound.
	Slow, Quick [basicpitch.Bins]uint8
	Bands       [Bands]uint8 // means of Quick, from low to high
	Peak        uint8        // the greatest of Quick
}

// Bands is how many a frame has.
const Bands = 6

// Reader gives mono samples, and io.EOF after the last.
type Reader interface {
	Read(samples []float32) (int, error)
}

// Read passes all the sound's frames to use, a few at a time and in order. The
// slice serves again for the next call.
func Read(ctx context.Context, samples Reader, use func([]Frame)) error {
	const (
		kept = basicpitch.Frames - 2*basicpitch.EdgeFrames
		lead = basicpitch.EdgeFrames * basicpitch.Hop
	)
	model, err := basicpitch.New()
	if err != nil {
		return err
	}
	window, frames, quick := make([]float32, basicpitch.WindowSamples), make([]Frame, kept), newQuickSpectrum()
	for filled, ended := lead, false; ; {
		for !ended && filled < len(window) {
			n, err := samples.Read(window[filled:])
			if ended = errors.Is(err, io.EOF); err != nil && !ended {
				return err
			}
			tame(window[filled : filled+n])
			filled += n
		}
		if err := ctx.Err(); err != nil || filled <= lead {
			return err
		}
		clear(window[filled:])
		model.Run(window)
		count := min(kept, (filled-lead+basicpitch.Hop-1)/basicpitch.Hop)
		for i := range count {
			frames[i].fill(model, basicpitch.EdgeFrames+i)
			quick.fill(&frames[i], window[lead+i*basicpitch.Hop-quickSamples/2:])
		}
		use(frames[:count])
		copy(window, window[kept*basicpitch.Hop:])
		filled -= kept * basicpitch.Hop
	}
}

// tame silences what no recording holds, but a damaged file of floats can: one
// such sample would blank its whole window.
func tame(samples []float32) {
	const wildest = 1 << 16 // some programs write floats on the scale of 16-bit samples
	for i, x := range samples {
		if sane := x > -wildest && x < wildest; !sane {
			samples[i] = 0
		}
	}
}

func (f *Frame) fill(model *basicpitch.Model, frame int) {
	const slowFullScale = 20 // decibels, near the top of the keyboard
	onsets, notes := model.Onsets(frame), model.Notes(frame)
	for key := range basicpitch.Keys {
		f.Onsets[key], f.Notes[key] = uint8(255*onsets[key]+0.5), uint8(255*notes[key]+0.5)
	}
	for bin, decibels := range model.Spectrum(frame) {
		f.Slow[bin] = level(decibels - slowFullScale)
	}
}

func level(decibels float32) uint8 {
	return uint8(min(max(int(FullScale+LevelsPerDecibel*decibels), 0), 255))
}
