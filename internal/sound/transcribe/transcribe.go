// Package transcribe hears the notes of a piano in a recording. The sound is
// streamed, and only its candidate notes are kept. See docs/hearing.md.
package transcribe

import (
	"context"
	"math"

	"vid2score/internal/sound/transcribe/basicpitch"
	"vid2score/internal/sound/transcribe/planes"
	"vid2score/internal/sound/transcribe/strikes"
	"vid2score/score"
)

// ErrNoModel is what Notes gives in a build made without `make`.
var ErrNoModel = basicpitch.ErrMissing

// Available says whether this build can hear notes.
func Available() bool { return basicpitch.Embedded() }

// Reader gives mono samples, and io.EOF after the last.
type Reader = planes.Reader

// Rate returns the rate at which to decode a recording that is so many cents
// sharp. The model takes every rate for its own, which brings the pitch to A440.
func Rate(cents float64) int { return int(math.Round(basicpitch.Rate * math.Exp2(cents/1200))) }

// Notes returns the notes that are heard, in order, with no hands or velocities.
// A note ends where its key is probably released, whatever the pedal does.
// Sound without a piano gives an error that wraps ErrNoMusic.
func Notes(ctx context.Context, samples Reader, rate int) (score.Performance, error) {
	nets, err := strikes.Fitted()
	if err != nil {
		return score.Performance{}, err
	}
	var (
		scanner    strikes.Scanner
		candidates []strikes.Candidate
		heard      census
	)
	err = planes.Read(ctx, samples, func(frames []planes.Frame) {
		heard.add(frames)
		candidates = append(candidates, nets.Weigh(scanner.Add(frames))...)
	})
	if err != nil {
		return score.Performance{}, err
	}
	candidates = append(candidates, nets.Weigh(scanner.Finish())...)
	strikes.Sort(candidates)
	nets.Review(candidates)
	chosen := strikes.Choose(candidates, strikes.LeastChance)
	if err := heard.refusal(chosen); err != nil {
		return score.Performance{}, err
	}
	notes, stretch := nets.Notes(chosen), basicpitch.Rate/float64(rate)
	for i := range notes {
		note := &notes[i]
		note.Start, note.End = note.Start*stretch, note.End*stretch
		// The notation doubts what is under a half. Few kept notes have so poor a
		// chance, yet two in five are wrong up to 0.7, whose square is that half.
		note.Confidence *= note.Confidence
	}
	return score.Performance{Notes: notes}, nil
}
