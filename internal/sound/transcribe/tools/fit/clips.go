package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"vid2score/internal/sound/transcribe/planes"
	"vid2score/internal/testkit/studio"
	"vid2score/score"
)

const clipSeconds = 20

// kind is what a clip holds.
type kind string

const (
	alone       kind = "piano"
	accompanied kind = "backing"
	noPiano     kind = "no piano"
)

// kinds repeats from seed to seed.
var kinds = [...]kind{alone, alone, accompanied, alone, alone, alone, accompanied, alone, alone, alone, accompanied, alone, alone, alone, alone, alone, noPiano}

type clip struct {
	Kind   kind
	Notes  []score.Note // as played, but of their written lengths
	Frames []planes.Frame
}

// recorder makes a clip from its seed.
type recorder struct {
	cache  string
	scores []writtenScore
	unseen studio.Bank // if set, the piano of every held-out clip
	banks  map[string]studio.Bank
}

func (rec *recorder) clip(ctx context.Context, seed uint64) (c clip, err error) {
	if rec.cache == "" {
		return rec.record(ctx, seed)
	}
	path := filepath.Join(rec.cache, fmt.Sprint(seed))
	if c, err = readClip(path); !errors.Is(err, fs.ErrNotExist) {
		return c, err
	}
	if c, err = rec.record(ctx, seed); err != nil {
		return c, err
	}
	return c, writeClip(path, c)
}

// stored holds the frames as plain bytes, which gob copies whole.
type stored struct {
	Kind   kind
	Notes  []score.Note
	Frames [][]byte
}

func parts(f *planes.Frame) [][]byte {
	return [][]byte{f.Onsets[:], f.Notes[:], f.Slow[:], f.Quick[:], f.Bands[:]}
}

func readClip(path string) (clip, error) {
	file, err := os.Open(path)
	if err != nil {
		return clip{}, err
	}
	defer file.Close()
	var s stored
	if err := gob.NewDecoder(file).Decode(&s); err != nil {
		return clip{}, fmt.Errorf("%s is damaged, so delete it: %w", path, err)
	}
	c := clip{Kind: s.Kind, Notes: s.Notes, Frames: make([]planes.Frame, len(s.Frames))}
	for i, rest := range s.Frames {
		for _, part := range parts(&c.Frames[i]) {
			rest = rest[copy(part, rest):]
		}
		c.Frames[i].Peak = rest[0]
	}
	return c, nil
}

func writeClip(path string, c clip) error {
	s := stored{Kind: c.Kind, Notes: c.Notes}
	for i := range c.Frames {
		s.Frames = append(s.Frames, append(slices.Concat(parts(&c.Frames[i])...), c.Frames[i].Peak))
	}
	var encoded bytes.Buffer
	if err := gob.NewEncoder(&encoded).Encode(s); err != nil {
		return err
	}
	return errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, encoded.Bytes(), 0o644))
}

func (rec *recorder) record(ctx context.Context, seed uint64) (c clip, err error) {
	r := studio.Random(seed)
	c.Kind = kinds[seed%uint64(len(kinds))]
	var sound []float32
	if c.Kind == noPiano {
		sound, err = otherSound(ctx, r)
	} else {
		sound, err = rec.music(ctx, r, &c, seed)
	}
	if err != nil {
		return c, err
	}
	sound = studio.AnyRoom(r).Record(r, sound)
	if r.Float64() < 0.2 {
		studio.Compress(r, sound)
	}
	if r.Float64() < 0.3 {
		if sound, err = studio.Codec(ctx, r, sound); err != nil {
			return c, err
		}
	}
	tape := studio.Tape(sound)
	return c, planes.Read(ctx, &tape, func(frames []planes.Frame) { c.Frames = append(c.Frames, frames...) })
}

func otherSound(ctx context.Context, r *rand.Rand) ([]float32, error) {
	switch draw := r.Float64(); {
	case draw < 0.65:
		return studio.Speech(ctx, r, clipSeconds)
	case draw < 0.8:
		return studio.Noise(r, clipSeconds*studio.Rate), nil
	default:
		return studio.Band(ctx, r, anyFont(r), nil, 0, clipSeconds)
	}
}

func anyFont(r *rand.Rand) string { return studio.Fonts[r.IntN(len(studio.Fonts))] }

func (rec *recorder) music(ctx context.Context, r *rand.Rand, c *clip, seed uint64) ([]float32, error) {
	heldOut := seed >= firstHeldOut
	written, bar := studio.Compose(r, clipSeconds)
	if len(rec.scores) > 0 && r.Float64() < 0.55 {
		written, bar = excerpt(r, rec.scores, heldOut)
	}
	if seed%sparseEvery == 0 {
		written = sparse(r, written)
	}
	played := studio.Perform(r, written, bar, clipSeconds-0.5)
	piano, err := rec.piano(ctx, r, heldOut)
	if err != nil {
		return nil, err
	}
	piano.Sympathy = max(0.35*r.Float64()-0.07, 0)
	c.Notes = withWrittenLengths(played.Notes, written)
	sound := studio.Trim(studio.Play(piano, played), clipSeconds*studio.Rate)
	var other []float32
	if c.Kind == accompanied {
		other, err = studio.Band(ctx, r, anyFont(r), played.Notes, bar, clipSeconds)
		studio.Mix(sound, other, 12*r.Float64()-8)
	} else if r.Float64() < 0.05 {
		other, err = studio.Speech(ctx, r, clipSeconds*r.Float64())
		studio.Mix(sound, other, 15*r.Float64()-10)
	}
	return sound, err
}

// withWrittenLengths undoes the player's articulation, since a page wants the composer's lengths.
func withWrittenLengths(played, written []score.Note) (notes []score.Note) {
	if len(played) == 0 {
		return nil
	}
	lead := played[0].Start - slices.MinFunc(written, func(a, b score.Note) int { return cmp.Compare(a.Start, b.Start) }).Start
	for _, note := range played {
		distance := func(n score.Note) float64 {
			return math.Abs(n.Start+lead-note.Start) + math.Abs(float64(n.Pitch-note.Pitch))
		}
		source := slices.MinFunc(written, func(a, b score.Note) int { return cmp.Compare(distance(a), distance(b)) })
		note.End = note.Start + source.End - source.Start
		notes = append(notes, note)
	}
	return notes
}

const sparseEvery = 7 // of the clips

// sparse makes a beginner's piece: one hand, a bare tune, or only a few bars.
func sparse(r *rand.Rand, notes []score.Note) []score.Note {
	omitted := []score.Hand{score.LeftHand, score.LeftHand, score.RightHand, score.UnknownHand}[r.IntN(4)]
	bare, end := r.Float64() < 0.6, 3+25*r.Float64()
	return slices.DeleteFunc(slices.Clone(notes), func(n score.Note) bool {
		above := func(other score.Note) bool {
			return other.Hand == n.Hand && other.Start == n.Start && other.Pitch > n.Pitch
		}
		return n.Hand == omitted || n.Start > end || bare && slices.ContainsFunc(notes, above)
	})
}

func (rec *recorder) piano(ctx context.Context, r *rand.Rand, heldOut bool) (*studio.Piano, error) {
	if heldOut && rec.unseen != nil {
		return studio.Sampled(r, rec.unseen), nil
	}
	// The first two fonts have by far the best pianos.
	font, program := studio.Fonts[[]int{0, 0, 0, 1, 1, 1, 1, 1, 2, 3}[r.IntN(10)]], 0
	switch draw := r.Float64(); {
	case draw < 0.3:
		return studio.Modelled(r), nil
	case draw < 0.38: // tutorials also use an electric grand, a honky-tonk, electric pianos and a harpsichord
		font, program = studio.Fonts[0], 2+r.IntN(5)
	}
	name := fmt.Sprint(font, program)
	if rec.banks[name] == nil {
		bank, err := studio.FontBank(ctx, font, program)
		if err != nil {
			return nil, err
		}
		rec.banks[name] = bank
	}
	return studio.Sampled(r, rec.banks[name]), nil
}
