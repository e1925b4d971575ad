package align

import (
	"math"
	"slices"

	"vid2score/internal/sound/track"
	"vid2score/score"
)

const (
	// Semitones from a fundamental up to its partials.
	second, third, fourth, fifth, sixth = 12, 19, 24, 28, 31
	pitches                             = score.HighestKey + sixth + 2
	// riseFrames on each side of an onset hold nearly all of its rise.
	riseFrames = track.Reach - 1
)

// byPitch has a value for each MIDI pitch.
type byPitch [pitches]float32

// ear hears a track in semitones.
type ear struct {
	track    *track.Track
	bands    [pitches]struct{ from, to int } // bins
	apart    [pitches]int                    // semitones to the nearest band that a partial does not spill into
	loudness [math.MaxUint8 + 1]float32      // of each level: the root of its amplitude
}

func newEar(t *track.Track) *ear {
	const halfBand, spill = 0.3, 2 // semitones, bins
	e := &ear{track: t}
	for pitch := score.LowestKey; pitch < pitches; pitch++ {
		from, to := int(math.Round(t.Bin(float64(pitch)-halfBand))), int(math.Round(t.Bin(float64(pitch)+halfBand)))+1
		e.bands[pitch].from, e.bands[pitch].to = min(from, track.Bins), min(to, track.Bins)
		e.apart[pitch] = int(math.Round(max(octave*math.Log2(1+spill/t.Bin(float64(pitch))), 1)))
	}
	for level := range e.loudness {
		e.loudness[level] = float32(math.Pow(10, float64(level)/(40*track.Decibel)))
	}
	return e
}

func (e *ear) semitones(frame int) (loud byPitch) {
	levels := e.track.Frame(frame)
	for pitch, band := range &e.bands {
		var loudest track.Level
		for _, level := range levels[band.from:band.to] {
			loudest = max(loudest, level)
		}
		loud[pitch] = e.loudness[loudest]
	}
	return loud
}

// onsets returns how much more each semitone grows than those beside it, as a
// share of the loudest. A drum or a consonant raises all alike, and counts for nothing.
func (e *ear) onsets(before, after *byPitch) (peaks byPitch) {
	var rise byPitch
	var loudest float32
	for pitch := range rise {
		if after[pitch] > before[pitch] {
			rise[pitch] = after[pitch] - before[pitch]
		}
		if after[pitch] > loudest {
			loudest = after[pitch]
		}
	}
	scale := 1 / loudest
	for pitch := score.LowestKey; pitch < pitches-1; pitch++ {
		if peak := rise[pitch] - (rise[pitch-e.apart[pitch]]+rise[pitch+e.apart[pitch]])/2; peak > 0 {
			peaks[pitch] = peak * scale
		}
	}
	return peaks
}

func (e *ear) onsetsAt(frame int) byPitch {
	before, after := e.semitones(frame-riseFrames), e.semitones(frame+riseFrames)
	return e.onsets(&before, &after)
}

// partials sums a note's. The lower it is, the more of it lies in high ones.
func (peaks *byPitch) partials(pitch int) float32 {
	const treble, bass = 72, 42
	sum := peaks[pitch] + (peaks[pitch+second]+peaks[pitch+third])/2
	if pitch < treble {
		sum += float32(treble-max(pitch, bass)) / (2 * (treble - bass)) * (peaks[pitch+fourth] + peaks[pitch+fifth] + peaks[pitch+sixth])
	}
	return sum
}

// ofLowerNotes sums the partials that notes an octave and a twelfth below have, and this one lacks.
func (peaks *byPitch) ofLowerNotes(pitch int) float32 {
	lower, lowest := pitch-second, pitch-third
	return peaks[lower] + peaks[lower+third] + (peaks[lower+fifth]+peaks[lowest+second]+peaks[lowest+fourth])/2
}

// hears reports whether a note starts at a frame, more clearly than most others could.
func (e *ear) hears(pitch, frame int) bool {
	const (
		faintest = 0.04 // of the loudest semitone
		rivals   = 2    // semitones on each side
	)
	if pitch < score.LowestKey || pitch > score.HighestKey {
		return false
	}
	peaks := e.onsetsAt(frame)
	var others float32
	for apart := 1; apart <= rivals; apart++ {
		others += peaks.partials(pitch-apart) + peaks.partials(min(pitch+apart, score.HighestKey))
	}
	return peaks.partials(pitch) > faintest+others/rivals
}

// salience holds, for each key and frame, the evidence that a note starts there.
type salience [score.HighestKey + 1][]float32

// fill covers the frames from first to last. The partials of lower notes count
// against a note, or else their overtones would pass for it.
func (s *salience) fill(e *ear, first, last int) {
	const against = 0.6
	for pitch := range s {
		s[pitch] = slices.Grow(s[pitch][:0], last-first+1)[:last-first+1]
	}
	var recent [2*riseFrames + 1]byPitch
	for i := range last - first + len(recent) {
		recent[i%len(recent)] = e.semitones(first - riseFrames + i)
		at := i + 1 - len(recent)
		if at < 0 {
			continue
		}
		peaks := e.onsets(&recent[at%len(recent)], &recent[i%len(recent)])
		for pitch := score.LowestKey; pitch <= score.HighestKey; pitch++ {
			s[pitch][at] = peaks.partials(pitch) - against*peaks.ofLowerNotes(pitch)
		}
	}
}
