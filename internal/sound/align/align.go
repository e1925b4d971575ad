// Package align finds known notes in a sound track: how late they sound, at
// what pitch, and where the sound is their music at all.
package align

import (
	"math"
	"slices"

	"vid2score/internal/sound/track"
	"vid2score/score"
)

const (
	mostLag   = 43 // frames each way: a second
	mostShift = 24 // semitones each way
	octave    = 12

	// passageSeconds is how often the delay may change, as it does where the sound drifts or was cut.
	passageSeconds = 8
	// ownLagMargin is how much better than the usual delay a passage's own must fit.
	ownLagMargin = 1.5

	// neighbours is the notes on each side that say whether the sound at a note is this music.
	neighbours = 12
	// leastHits is the share of them that must be heard. About a fifth are by chance.
	leastHits = 0.5
	// Of so many shifts and lags, some fit a stretch of any music. So the stretches
	// must hold a share of all notes, and some hits more than they need.
	leastShare, spareHits = 0.3, 5
)

// Match says how notes lie in a track.
type Match struct {
	Semitones   int     // by which the sound is higher
	OctaveClear bool    // no other octave fits nearly as well
	Delay       float64 // seconds by which the sound is mostly later
	// Sounded has the notes at the sound's times and pitches, and Present says
	// for each whether the sound around it is this music.
	Sounded []score.Note
	Present []bool
}

// fits holds how well notes fit at each shift and lag, from the least of each.
type fits [2*mostShift + 1][2*mostLag + 1]float32

// passage is the notes from..to, and their fits.
type passage struct {
	from, to int
	fits     fits
}

// Find takes notes in order of their starts, on the track's clock. It reports
// false where the sound is not their music.
func Find(t *track.Track, notes []score.Note) (Match, bool) {
	ear := newEar(t)
	passages := passagesOf(ear, notes)
	var all fits
	for _, p := range passages {
		for shift := range all {
			for lag, fit := range p.fits[shift] {
				all[shift][lag] += fit
			}
		}
	}
	best := all.bestShift()
	shift, isClear := all.settleOctave(ear, notes, best, peakOf(all[best][:]))
	lag := peakOf(all[shift][:])
	m := Match{Semitones: shift - mostShift, OctaveClear: isClear, Delay: delayOf(all[shift][:], lag), Sounded: slices.Clone(notes)}
	for _, p := range passages {
		delay, byLag := m.Delay, p.fits[shift][:]
		if own := peakOf(byLag); p.to-p.from >= neighbours && byLag[own] > ownLagMargin*byLag[lag] {
			delay = delayOf(byLag, own)
		}
		for i := p.from; i < p.to; i++ {
			n := &m.Sounded[i]
			n.Pitch, n.Start, n.End = n.Pitch+m.Semitones, n.Start+delay, n.End+delay
		}
	}
	present, hits := m.markPresent(ear)
	return m, present >= leastShare*float64(len(notes)) && hits >= leastHits*present+spareHits
}

func passagesOf(ear *ear, notes []score.Note) (passages []*passage) {
	var plane salience
	for from := 0; from < len(notes); {
		p := &passage{from: from, to: from}
		for p.to < len(notes) && notes[p.to].Start < notes[from].Start+passageSeconds {
			p.to++
		}
		first := track.FrameAt(notes[from].Start)
		plane.fill(ear, first-mostLag, track.FrameAt(notes[p.to-1].Start)+mostLag)
		for _, n := range notes[from:p.to] {
			at := track.FrameAt(n.Start) - first
			for pitch := max(n.Pitch-mostShift, score.LowestKey); pitch <= min(n.Pitch+mostShift, score.HighestKey); pitch++ {
				byLag := &p.fits[pitch-n.Pitch+mostShift]
				for lag, fit := range plane[pitch][at:][:len(byLag)] {
					byLag[lag] += fit
				}
			}
		}
		passages, from = append(passages, p), p.to
	}
	return passages
}

func peakOf(values []float32) int { return slices.Index(values, slices.Max(values)) }

func (f *fits) bestShift() int {
	var best [len(f)]float32
	for shift := range f {
		best[shift] = slices.Max(f[shift][:])
	}
	return peakOf(best[:])
}

// delayOf returns the seconds of a peak, between frames.
func delayOf(byLag []float32, peak int) float64 {
	frames := float64(peak - mostLag)
	if peak > 0 && peak < len(byLag)-1 {
		if left, right := byLag[peak]-byLag[peak-1], byLag[peak]-byLag[peak+1]; left+right > 0 {
			frames += float64((left - right) / (left + right) / 2)
		}
	}
	return frames / track.FrameRate
}

// markPresent fills Present, and returns how many notes are, and how many of those are heard.
func (m *Match) markPresent(ear *ear) (present, hits float64) {
	hitsBefore := make([]int, len(m.Sounded)+1)
	for i, n := range m.Sounded {
		hitsBefore[i+1] = hitsBefore[i]
		if ear.hears(n.Pitch, track.FrameAt(n.Start)) {
			hitsBefore[i+1]++
		}
	}
	m.Present = make([]bool, len(m.Sounded))
	for i := range m.Present {
		from, to := max(i-neighbours, 0), min(i+neighbours+1, len(m.Sounded))
		if m.Present[i] = hitsBefore[to]-hitsBefore[from] >= int(math.Ceil(leastHits*float64(to-from))); m.Present[i] {
			present++
			hits += float64(hitsBefore[i+1] - hitsBefore[i])
		}
	}
	return present, hits
}
