package sound

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"vid2score/internal/sound/align"
	"vid2score/internal/sound/touch"
	"vid2score/score"
)

// Why sound that decodes may still add nothing to a picture.
var (
	ErrSilent     = errors.New("it is silent")
	ErrOtherMusic = errors.New("the notes of the picture cannot be heard in it")
)

// Findings say what a sound gave.
type Findings struct {
	Delay, Cents float64 // seconds after the picture, and above A = 440 Hz
	Damaged      bool    // a part could not be decoded
	StopsAt      float64 // seconds, where sound alone ends before its file says

	OctaveSettled bool
	Octaves       int // by which that moved the notes up

	Confirmed, Denied, Added int // notes that the picture left in doubt
}

// Seen is what a picture shows.
type Seen struct {
	Performance score.Performance
	// SettleOctave is told by how many octaves the sound is clearly higher. It
	// reports whether the notes are to follow, which they are only if they were a guess.
	SettleOctave func(octaves int) bool
}

// Join returns a picture's performance with what its sound adds. An error says
// why that is nothing. It calls alive while it works.
func (l *Listener) Join(ctx context.Context, seen Seen, alive func()) (_ score.Performance, _ Findings, err error) {
	defer catch(&err)
	r, err := l.wait(alive)
	if err != nil {
		return score.Performance{}, Findings{}, err
	}
	return r.join(ctx, seen, alive)
}

func (r *recording) join(ctx context.Context, seen Seen, alive func()) (score.Performance, Findings, error) {
	if r.Silent() {
		return score.Performance{}, Findings{}, ErrSilent
	}
	p := seen.Performance
	p.Notes = slices.Clone(p.Notes)
	cues := r.cuesOf(p)
	match, found := align.Find(r.Track, cues.notes())
	alive()
	if err := r.Err(); err != nil || !found {
		return p, Findings{}, cmp.Or(err, ErrOtherMusic)
	}
	findings := Findings{Delay: match.Delay, Cents: r.Cents(), Damaged: r.damaged}
	// A quarter tone sharp is also a quarter tone flat of the next key.
	const octave, mostDetuned = 12, 0.65 // semitones
	higher := float64(match.Semitones) + findings.Cents/100
	octaves := int(math.Round(higher / octave))
	inTune := math.Abs(higher-float64(octave*octaves)) < mostDetuned
	findings.OctaveSettled = inTune && match.OctaveClear && seen.SettleOctave(octaves)
	if !inTune || octaves != 0 && !findings.OctaveSettled {
		return p, Findings{}, otherPitch(int(math.Round(higher)))
	}
	findings.Octaves, findings.Cents = octaves, 100*(higher-float64(octave*octaves))
	for i := range p.Notes {
		p.Notes[i].Pitch += octave * octaves
	}
	cues.follow(match)
	heard := touch.Hear(r.Track, cues.notes())
	cues.giveTouch(&p, heard)
	findings.Confirmed, findings.Denied = cues.witness(&p, heard)
	findings.Added = r.fillDoubts(ctx, &p, match.Delay, alive)
	r.doubtPauses(ctx, &p, match.Delay, alive)
	p.Doubts = slices.SortedStableFunc(slices.Values(p.Doubts), func(a, b score.Doubt) int { return cmp.Compare(a.Start, b.Start) })
	fillVelocities(p.Notes)
	return p, findings, nil
}

func otherPitch(semitones int) error {
	direction := "higher"
	if semitones < 0 {
		direction, semitones = "lower", -semitones
	}
	if semitones == 1 {
		return fmt.Errorf("it is a semitone %s than the picture", direction)
	}
	return fmt.Errorf("it is %d semitones %s than the picture", semitones, direction)
}
