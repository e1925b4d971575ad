package main

import (
	"os"
	"reflect"
	"testing"

	"vid2score/internal/sound/transcribe/basicpitch"
	"vid2score/internal/sound/transcribe/planes"
	"vid2score/internal/sound/transcribe/strikes"
	"vid2score/internal/testkit/studio"
	"vid2score/score"
)

func TestANoteGoesToItsClosestCandidateAlone(t *testing.T) {
	found := []strikes.Candidate{{Seconds: 0.96, Key: 39}, {Seconds: 1, Key: 40}, {Seconds: 1.01, Key: 39}, {Seconds: 2.06, Key: 39}}
	notes := []score.Note{{Pitch: 60, Start: 1}, {Pitch: 60, Start: 2}}
	if got := match(found, notes, tolerance); !reflect.DeepEqual(got, []*score.Note{nil, nil, &notes[0], nil}) {
		t.Errorf("got %v", got)
	}
}

func TestOnlyTheTuneIsHeldOverItsOwnHand(t *testing.T) {
	notes := []score.Note{
		{Pitch: 48, End: 3, Hand: score.LeftHand}, {Pitch: 55, Start: 1, End: 2, Hand: score.LeftHand},
		{Pitch: 72, End: 3, Hand: score.RightHand}, {Pitch: 67, End: 3, Hand: score.RightHand}, {Pitch: 64, Start: 1.5, End: 2, Hand: score.RightHand},
	}
	for i, want := range []float64{1, 2, 3, 1.5, 2} {
		if got := plainEnd(notes[i], notes); got != want {
			t.Errorf("pitch %d ends at %g, want %g", notes[i].Pitch, got, want)
		}
	}
}

// shortClip needs no sound font.
func shortClip(t *testing.T) clip {
	t.Helper()
	if !basicpitch.Embedded() && os.Getenv("VID2SCORE_REQUIRE_MODEL") == "" {
		t.Skip(basicpitch.ErrMissing)
	}
	r := studio.Random(1)
	written, bar := studio.Compose(r, 5)
	played := studio.Perform(r, written, bar, 5)
	c, tape := clip{Kind: alone, Notes: withWrittenLengths(played.Notes, written)}, studio.Tape(studio.Play(studio.Modelled(r), played))
	if err := planes.Read(t.Context(), &tape, func(frames []planes.Frame) { c.Frames = append(c.Frames, frames...) }); err != nil {
		t.Fatal(err)
	}
	return c
}

func TestTrainingFromTheCacheLearnsItsClip(t *testing.T) {
	c, rec := shortClip(t), &recorder{cache: t.TempDir()}
	for _, seed := range []string{"/0", "/1"} {
		if err := writeClip(rec.cache+seed, c); err != nil {
			t.Fatal(err)
		}
	}
	if read, err := rec.clip(t.Context(), 1); err != nil || !reflect.DeepEqual(read, c) {
		t.Fatalf("the cache changed the clip; error %v", err)
	}
	nets, err := train(t.Context(), rec, options{clips: 2, epochs: 60})
	if err != nil {
		t.Fatal(err)
	}
	figures := means{}
	figures.addClip(nets, c)
	if f1 := figures["piano: F1 by sound alone"][0]; f1 < 0.9 {
		t.Errorf("F1 is %.2f on the very clip that was learnt", f1)
	}
}
