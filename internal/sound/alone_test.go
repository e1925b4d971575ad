package sound

import (
	"math"
	"os"
	"slices"
	"testing"

	"vid2score/score"
)

func needModel(t *testing.T) {
	if err := CanTranscribe(); err != nil && os.Getenv("VID2SCORE_REQUIRE_MODEL") == "" {
		t.Skip(err)
	}
}

// matches counts the notes that the study has, played at a speed.
func matches(notes []score.Note, speed float64) (count int) {
	for _, n := range notes {
		if slices.ContainsFunc(study().Notes, func(s score.Note) bool { return s.Pitch == n.Pitch && math.Abs(s.Start/speed-n.Start) < 0.05 }) {
			count++
		}
	}
	return count
}

func TestAPartOfADetunedSoundAlone(t *testing.T) {
	needModel(t)
	const speed, played = 0.977, 32 // 40 cents flat
	source := wave(t, studySound(), speed)
	source.Start, source.End = 4.5, 12.7
	p, findings, err := listen(t, source).Transcribe(t.Context(), func(float64) {})
	if right := matches(p.Notes, speed); err != nil || right < played*4/5 || len(p.Notes) > played*5/4 || math.Abs(findings.Cents+40) > 7 {
		t.Fatalf("%d of %d notes are right; found %+v, %v", right, len(p.Notes), findings, err)
	}
	if first, last := p.Notes[1].Velocity, p.Notes[len(p.Notes)-2].Velocity; last < first+15 || len(p.Pedal) > 0 && !p.PedalUnsure {
		t.Errorf("velocities go from %d to %d, and the pedal is %v", first, last, p.Pedal)
	}
}

func TestSoundFillsOnlyAStretchInDoubt(t *testing.T) {
	needModel(t)
	hole := score.Span{Start: 4.4, End: 6.4}
	seen := asSeen(study())
	seen.Notes = slices.DeleteFunc(seen.Notes, func(n score.Note) bool { return n.Start > hole.Start && n.Start < hole.End })
	l := listen(t, wave(t, studySound(), 1))
	if _, findings := mustJoin(t, l, seen, sure); findings.Added > 0 {
		t.Errorf("with no doubt: %+v", findings)
	}
	seen.Doubts = []score.Doubt{{Span: hole, Cause: "frames are missing"}}
	p, findings := mustJoin(t, l, seen, sure)
	added := slices.DeleteFunc(p.Notes, func(n score.Note) bool { return n.Confidence >= doubtful })
	if findings.Added != len(added) || matches(added, 1) < 6 || len(added) > 9 || len(p.Doubts) != 2 {
		t.Errorf("found %+v, added %+v, with doubts %v", findings, added, p.Doubts)
	}
}

func TestAPauseThroughWhichThePianoPlaysIsDoubted(t *testing.T) {
	needModel(t)
	pause := score.Pause{At: 4.45, Seconds: 4}
	seen := asSeen(study())
	seen.Notes = slices.DeleteFunc(seen.Notes, func(n score.Note) bool { return n.Start > pause.At && n.Start < pause.At+pause.Seconds })
	seen = changed(seen, func(n *score.Note) {
		if n.Start > pause.At {
			n.Start, n.End = n.Start-pause.Seconds, n.End-pause.Seconds
		}
	})
	seen.Pauses = []score.Pause{pause}
	if p, _ := mustJoin(t, listen(t, wave(t, studySound(), 1)), seen, sure); !inDoubt(p, pause.At) {
		t.Errorf("the doubts are %v", p.Doubts)
	}
}

func TestABandsNotesAreNotAdded(t *testing.T) {
	seen, stretch := asSeen(study()), score.Span{End: 17}
	seen.Doubts = []score.Doubt{{Span: score.Span{Start: 4, End: 8}}}
	band := changed(seen, func(n *score.Note) { n.Pitch = 30 }).Notes
	if got := unseen(seen, slices.Concat(seen.Notes, band[16:24]), stretch); len(got) != 8 {
		t.Errorf("%d of the 8 notes within the doubt were added", len(got))
	}
	if got := unseen(seen, slices.Concat(seen.Notes, band), stretch); len(got) > 0 {
		t.Errorf("%d notes of a band that plays throughout were added", len(got))
	}
}
