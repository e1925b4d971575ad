package sound

import (
	"context"
	"errors"

	"vid2score/internal/sound/touch"
	"vid2score/internal/sound/transcribe"
	"vid2score/score"
)

// ErrNoMusic is wrapped by the refusals of speech, noise and silence.
var ErrNoMusic = transcribe.ErrNoMusic

var errNothingInPart = errors.New("no note lies between the start and the end; check --start and --end")

// CanTranscribe returns why this build cannot take notes from sound alone, if it cannot.
func CanTranscribe() error {
	if !transcribe.Available() {
		return transcribe.ErrNoModel
	}
	return nil
}

// Transcribe takes the notes from the sound alone, on the file's clock. It calls progress with the share done.
func (l *Listener) Transcribe(ctx context.Context, progress func(share float64)) (score.Performance, Findings, error) {
	if err := CanTranscribe(); err != nil {
		return score.Performance{}, Findings{}, err
	}
	r, err := l.wait(func() { progress(0) })
	if err != nil {
		return score.Performance{}, Findings{}, err
	}
	if l.source.Start > 0 && l.source.Start >= r.Start+r.Seconds() {
		return score.Performance{}, Findings{}, errNothingInPart
	}
	p, err := r.transcribe(ctx, l.source, transcribe.Notes, progress)
	if err != nil {
		return p, Findings{}, err
	}
	cues := r.cuesOf(p)
	heard := touch.Hear(r.Track, cues.notes())
	heard.PedalUnsure = true // it is judged from the releases, which are themselves guesses here
	cues.giveTouch(&p, heard)
	fillVelocities(p.Notes)
	findings := Findings{Cents: r.Cents(), Damaged: r.damaged}
	if r.endsEarly {
		findings.StopsAt = r.Start + r.Seconds()
	}
	return p, findings, r.Err()
}

// transcribe decodes a part again, at the rate that puts it in tune.
func (r *recording) transcribe(ctx context.Context, part Source, hear hearer, progress func(share float64)) (score.Performance, error) {
	rate := transcribe.Rate(r.Cents())
	samples, err := part.open(ctx, rate, progress)
	if err != nil {
		return score.Performance{}, err
	}
	defer samples.Close()
	p, err := hear(ctx, samples, rate)
	for i := range p.Notes {
		p.Notes[i].Start += part.Start
		p.Notes[i].End += part.Start
	}
	for i := range p.Doubts {
		p.Doubts[i].Start += part.Start
		p.Doubts[i].End += part.Start
	}
	return p, err
}
