package transcribe

// The nets of package strikes know only the piano, and were taught to pass over a voice or a
// bass. So any other instrument, once it is alone in a stem, is read from the planes themselves.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"vid2score/internal/sound/transcribe/basicpitch"
	"vid2score/internal/sound/transcribe/planes"
	"vid2score/score"
)

const (
	// Probabilities, out of 255.
	clearOnset, stillSounds = 128, 77
	// shortestFrames is 80 ms. Anything shorter is a slide or a blip.
	shortestFrames = 7
	// bleed is how far under a stem's loud passages the other instruments' traces lie.
	bleed = 30 * planes.LevelsPerDecibel
)

type keyPlane = [][basicpitch.Keys]uint8

// stem is the planes of a recording, with its quiet frames blank.
type stem struct {
	onsets, notes keyPlane
	rate          int
}

func readStem(ctx context.Context, samples Reader, rate int) (*stem, error) {
	s := &stem{rate: rate}
	var peaks []uint8
	err := planes.Read(ctx, samples, func(frames []planes.Frame) {
		for i := range frames {
			s.onsets, s.notes, peaks = append(s.onsets, frames[i].Onsets), append(s.notes, frames[i].Notes), append(peaks, frames[i].Peak)
		}
	})
	if err != nil || len(peaks) == 0 {
		return s, cmp.Or(err, ErrSilence)
	}
	loud := int(slices.Sorted(slices.Values(peaks))[len(peaks)*49/50])
	for i, peak := range peaks {
		if int(peak) < max(loud-bleed, quietest) {
			clear(s.onsets[i][:])
			clear(s.notes[i][:])
		}
	}
	return s, nil
}

// strikes reports whether a key's onset plane has a clear peak at a frame.
func (s *stem) strikes(frame, key int) bool {
	const radius = 3
	own := s.onsets[frame][key]
	for other := max(frame-radius, 0); other <= min(frame+radius, len(s.onsets)-1) && own >= clearOnset; other++ {
		if rival := s.onsets[other][key]; rival > own || rival == own && other < frame {
			return false
		}
	}
	return own >= clearOnset
}

// add cuts a stretch in which a key sounds at each strike within it.
func (s *stem) add(notes []score.Note, key, from, to int) []score.Note {
	seconds := func(frame int) float64 { return float64(frame) * basicpitch.Hop / float64(s.rate) }
	for frame := from + shortestFrames; frame <= to; frame++ {
		if frame == to || frame-from >= shortestFrames && to-frame >= shortestFrames && s.strikes(frame, key) {
			var sum float64
			for _, sounding := range s.notes[from:frame] {
				sum += float64(sounding[key])
			}
			confidence := min(sum/float64(frame-from)/(2*stillSounds), 1)
			notes, from = append(notes, score.Note{Pitch: basicpitch.LowestPitch + key, Start: seconds(from), End: seconds(frame), Confidence: confidence}), frame
		}
	}
	return notes
}

func heard(notes []score.Note) (score.Performance, error) {
	if len(notes) == 0 {
		return score.Performance{}, ErrNoMusic
	}
	slices.SortStableFunc(notes, func(a, b score.Note) int { return cmp.Compare(a.Start, b.Start) })
	return score.Performance{Notes: notes}, nil
}

// Chords is like Notes for an instrument other than the piano that plays several notes at once.
func Chords(ctx context.Context, samples Reader, rate int) (score.Performance, error) {
	const lead, swelling = 4, 3 * shortestFrames // frames by which an onset may come first; that a note with none must last
	s, err := readStem(ctx, samples, rate)
	if err != nil {
		return score.Performance{}, err
	}
	var notes []score.Note
	for key := range basicpitch.Keys {
		var to int
		for from := 0; from < len(s.notes); from = max(to, from+1) {
			var strongest uint8
			for to = from; to < len(s.notes) && s.notes[to][key] >= stillSounds; to++ {
				strongest = max(strongest, s.notes[to][key])
			}
			start, struck := from, false
			for frame := max(from-lead, 0); frame < min(from+shortestFrames, to) && to > from && !struck; frame++ {
				if struck = s.strikes(frame, key); struck {
					start = frame
				}
			}
			if struck || to-from >= swelling && strongest >= clearPitch {
				notes = s.add(notes, key, start, to)
			}
		}
	}
	return heard(notes)
}

// Line returns a hearer like Notes for a single line between two pitches, such as a voice or a bass.
func Line(lowest, highest int) func(context.Context, Reader, int) (score.Performance, error) {
	return func(ctx context.Context, samples Reader, rate int) (score.Performance, error) {
		s, err := readStem(ctx, samples, rate)
		if err != nil {
			return score.Performance{}, err
		}
		var notes []score.Note
		path := s.likeliestLine(lowest-basicpitch.LowestPitch, highest-basicpitch.LowestPitch)
		for from, to := 0, 0; from < len(path); from = to {
			for to < len(path) && path[to] == path[from] {
				to++
			}
			if path[from] != rest {
				notes = s.add(notes, path[from], from, to)
			}
		}
		return heard(notes)
	}
}

const rest = basicpitch.Keys

// likeliestLine returns a key or rest for each frame, by Viterbi's method. A new note
// costs less at an onset, and a key gains from its octave, which would otherwise be its rival.
func (s *stem) likeliestLine(lowest, highest int) []int {
	const (
		change, atOnset = 4.0, 3.0 // log odds
		overtone        = 0.3
	)
	var odds [rest + 1]float64
	for key := range rest {
		odds[key] = math.Inf(-1)
	}
	from := make([][rest + 1]uint8, len(s.notes))
	for frame, sounding := range s.notes {
		best := slices.Index(odds[:], slices.Max(odds[:]))
		lead := odds[best] - change
		step := func(key int, bonus, gain float64) {
			if from[frame][key] = uint8(key); lead+bonus > odds[key] && key != best {
				odds[key], from[frame][key] = lead+bonus, uint8(best)
			}
			odds[key] += gain
		}
		for key := lowest; key <= highest; key++ {
			own := float64(sounding[key])
			if key+12 < rest {
				own += overtone * float64(min(sounding[key+12], sounding[key]))
			}
			step(key, atOnset*float64(s.onsets[frame][key])/math.MaxUint8, math.Log((own+1)/stillSounds))
		}
		step(rest, 0, 0)
	}
	path, at := make([]int, len(from)), slices.Index(odds[:], slices.Max(odds[:]))
	for frame := len(path) - 1; frame >= 0; frame-- {
		path[frame], at = at, int(from[frame][at])
	}
	return path
}
