package sound

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"vid2score/internal/gm"
	"vid2score/internal/sound/transcribe"
	"vid2score/score"
)

type hearer func(context.Context, transcribe.Reader, int) (score.Performance, error)

// stemKind is one of the files that Demucs or Spleeter write.
type stemKind struct {
	name string
	part score.Part
	hear hearer
}

// stemKinds are the pitched ones, from the top of a score down.
func stemKinds() []stemKind {
	const lowestVoice, highestVoice, lowestBass, highestBass = 40, 88, 23, 67
	return []stemKind{
		{"vocals", score.Part{Name: "Vocals", Program: gm.Voice}, transcribe.Line(lowestVoice, highestVoice)},
		{"guitar", score.Part{Name: "Guitar", Program: gm.SteelGuitar}, transcribe.Chords},
		{"piano", score.Part{Name: "Piano"}, transcribe.Notes},
		{"other", score.Part{Name: "Other", Program: gm.ElectricPiano}, transcribe.Chords},
		{"accompaniment", score.Part{Name: "Accompaniment"}, transcribe.Chords},
		{"no_vocals", score.Part{Name: "Accompaniment"}, transcribe.Chords},
		{"bass", score.Part{Name: "Bass", Program: gm.FingeredBass}, transcribe.Line(lowestBass, highestBass)},
	}
}

// StemNames returns the names of the stems that can be heard, less their extensions.
func StemNames() (names []string) {
	for _, kind := range stemKinds() {
		names = append(names, kind.name)
	}
	return names
}

// HearStems hears each source, by its name among StemNames, as a part. It also returns the
// names of those that gave no notes. An error names its stem.
func HearStems(ctx context.Context, stems map[string]Source, progress func(share float64)) (band score.Performance, empty []string, _ error) {
	const bleed = 0.05 // of the loudest stem's level: what is left of the others in one whose instrument never plays
	if err := CanTranscribe(); err != nil {
		return band, nil, err
	}
	kinds := slices.DeleteFunc(stemKinds(), func(kind stemKind) bool { return stems[kind.name] == Source{} })
	levels := make([]float64, len(kinds))
	for i, kind := range kinds {
		var err error
		if levels[i], err = stems[kind.name].level(ctx, func(float64) { progress(0) }); err != nil {
			return band, nil, fmt.Errorf("%s: %w", stems[kind.name].Path, err)
		}
	}
	for i, kind := range kinds {
		p, err := score.Performance{}, ErrNoMusic
		if levels[i] > bleed*slices.Max(levels) {
			p, err = stems[kind.name].hear(ctx, kind.hear, func(share float64) { progress((float64(i) + share) / float64(len(kinds))) })
		}
		if errors.Is(err, ErrNoMusic) {
			empty = append(empty, kind.name)
			continue
		} else if err != nil {
			return band, nil, fmt.Errorf("%s: %w", stems[kind.name].Path, err)
		}
		for _, n := range p.Notes {
			n.Part = len(band.Parts)
			band.Notes = append(band.Notes, n)
		}
		band.Parts, band.Doubts = append(band.Parts, kind.part), append(band.Doubts, p.Doubts...)
	}
	slices.SortStableFunc(band.Notes, func(a, b score.Note) int { return cmp.Compare(a.Start, b.Start) })
	slices.SortStableFunc(band.Doubts, func(a, b score.Doubt) int { return cmp.Compare(a.Start, b.Start) })
	return band, empty, nil
}

// hear gives a stem that is damaged or cut short a doubt, since the others go on without it.
func (s Source) hear(ctx context.Context, hear hearer, progress func(share float64)) (score.Performance, error) {
	r, err := s.analyse(ctx, func(float64) { progress(0) })
	if err != nil {
		return score.Performance{}, err
	}
	defer r.Close()
	p, err := r.transcribe(ctx, s, hear, progress)
	if end := s.Start + r.Seconds(); r.endsEarly {
		p.Doubts = append(p.Doubts, score.Doubt{Span: score.Span{Start: end, End: end}, Cause: "a stem is cut short"})
	} else if r.damaged {
		p.Doubts = append(p.Doubts, score.Doubt{Span: score.Span{Start: s.Start, End: end}, Cause: "a stem is damaged"})
	}
	return p, err
}

// level returns the root mean square of a source's loudest second.
func (s Source) level(ctx context.Context, progress func(share float64)) (loudest float64, _ error) {
	const rate = 8000
	samples, err := s.open(ctx, rate, progress)
	if err != nil {
		return 0, err
	}
	defer samples.Close()
	var squares float64
	for buffer, count := make([]float32, rate), 0; err == nil; {
		var n int
		n, err = samples.Read(buffer)
		for _, x := range buffer[:n] {
			if squares, count = squares+float64(x*x), count+1; squares > loudest {
				loudest = squares
			}
			if count%rate == 0 {
				squares = 0
			}
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return math.Sqrt(loudest / rate), err
}
