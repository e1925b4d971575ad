// Package strikes is our own fitted stage on top of basic-pitch. Every peak of
// an onset plane is a candidate, and three small networks say in turn whether
// it sounds like a piano's key being struck, whether it fits among the others,
// and how long the key is held.
package strikes

import (
	"vid2score/internal/sound/transcribe/basicpitch"
	"vid2score/internal/sound/transcribe/planes"
)

const (
	frameSeconds = float64(basicpitch.Hop) / basicpitch.Rate
	// A candidate is described by so many frames before and after it.
	framesBefore, framesAfter = 48, 360
	// faintestOnset, out of 255, leaves 98 notes in 100 a candidate. Below it, peaks multiply and notes hardly do.
	faintestOnset = 56
	peakRadius    = 3 // frames
)

// traceFrames are the ages at which a candidate's decay is kept.
var traceFrames = [...]int{3, 6, 9, 13, 18, 24, 31, 40, 52, 66, 84, 106, 134, 170, 216, 276, 356}

// Candidate is a moment at which a key may have been struck.
type Candidate struct {
	Seconds float64
	Key     int     // from the piano's lowest
	Odds    float32 // the logarithm of those of its being a note
	Chance  float32 // the same as a probability; until it is weighed, the peak's height

	force, accompanied float32 // the first network's guesses, 0 to 1
	sounding, levels   [len(traceFrames)]uint8
}

// Scanner finds the candidates in a stream of frames. Its zero value is ready.
type Scanner struct {
	frames   []planes.Frame // from framesBefore before the next to be scanned
	scanned  int
	found    []Candidate
	features []float32
}

// Add returns the candidates that the new frames complete, in order, and the
// features of their sound. Both slices serve again for the next call.
func (s *Scanner) Add(frames []planes.Frame) ([]Candidate, []float32) {
	if s.frames == nil {
		s.frames = make([]planes.Frame, framesBefore)
	}
	s.frames, s.found, s.features = append(s.frames, frames...), s.found[:0], s.features[:0]
	ready := max(len(s.frames)-framesBefore-framesAfter, 0)
	for i := range ready {
		for key := range basicpitch.Keys {
			if at := (view{frames: s.frames[i:], key: key}); at.isPeak() {
				s.found = append(s.found, at.candidate(float64(s.scanned+i)*frameSeconds))
				s.features = at.appendFeatures(s.features)
			}
		}
	}
	s.frames, s.scanned = append(s.frames[:0], s.frames[ready:]...), s.scanned+ready
	return s.found, s.features
}

// Finish is Add for the silence after the end.
func (s *Scanner) Finish() ([]Candidate, []float32) { return s.Add(make([]planes.Frame, framesAfter)) }

// view is the frames around one key at one moment.
type view struct {
	frames []planes.Frame
	key    int
}

func (v view) at(age int) *planes.Frame { return &v.frames[framesBefore+age] }

func (v view) isPeak() bool {
	height := v.at(0).Onsets[v.key]
	if height < faintestOnset {
		return false
	}
	for age := 1; age <= peakRadius; age++ {
		if v.at(-age).Onsets[v.key] >= height || v.at(age).Onsets[v.key] > height {
			return false
		}
	}
	return true
}

func (v view) candidate(seconds float64) Candidate {
	c := Candidate{Seconds: seconds, Key: v.key, Chance: float32(v.at(0).Onsets[v.key]) / 255}
	for i, age := range traceFrames {
		frame, sum := v.at(age), 0
		for _, partial := range partials[:3] {
			sum += int(around(&frame.Quick, v.key*basicpitch.BinsPerKey+partial))
		}
		c.sounding[i], c.levels[i] = frame.Notes[v.key], uint8(sum/3)
	}
	return c
}
