package sound

import (
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/studio"
	"vid2score/score"
)

func TestTouchDelayAndTuning(t *testing.T) {
	const delay, speed = 0.3, 1.015 // 26 cents
	seen := changed(asSeen(study()), func(n *score.Note) { n.Start, n.End = n.Start/speed-delay, n.End/speed-delay })
	p, findings := mustJoin(t, listen(t, wave(t, studySound(), speed)), seen, sure)
	if math.Abs(findings.Delay-delay) > 0.025 || math.Abs(findings.Cents-26) > 7 {
		t.Errorf("found %+v", findings)
	}
	wantStudysTouch(t, p, -delay-0.15)
	if !reflect.DeepEqual(asSeen(p).Notes, seen.Notes) {
		t.Error("more than the velocities changed")
	}
}

func TestAPauseAndAPartKeepTheClock(t *testing.T) {
	const at, pause, intro = 4.49, 3, 20
	cut := int(math.Round(at * studio.Rate))
	source := wave(t, slices.Concat(silence(intro), studySound()[:cut], silence(pause), studySound()[cut:]), 1)
	source.Start, source.End = intro, 60
	seen := changed(asSeen(study()), func(n *score.Note) { n.Start, n.End = n.Start+intro, n.End+intro })
	seen.Pauses = []score.Pause{{At: intro + at, Seconds: pause}}
	p, _ := mustJoin(t, listen(t, source), seen, sure)
	wantStudysTouch(t, p, intro)
	if len(p.Doubts) > 0 {
		t.Errorf("a silent pause is doubted: %v", p.Doubts)
	}
}

func TestOneVelocityGivesNone(t *testing.T) {
	flat := changed(asSeen(study()), func(n *score.Note) { n.Velocity = 90 })
	if p, _ := mustJoin(t, listen(t, wave(t, play(flat), 1)), asSeen(flat), sure); !reflect.DeepEqual(p, asSeen(flat)) {
		t.Errorf("got %+v", p)
	}
}

func TestOnlyAGuessedOctaveFollowsTheSound(t *testing.T) {
	l := listen(t, wave(t, studySound(), 1))
	moved := func(semitones int) score.Performance {
		return changed(asSeen(study()), func(n *score.Note) { n.Pitch += semitones })
	}
	for _, octaves := range []int{-1, 0, 1, 2} {
		p, findings := mustJoin(t, l, moved(-12*octaves), guessed)
		if !findings.OctaveSettled || findings.Octaves != octaves || !reflect.DeepEqual(asSeen(p).Notes, moved(0).Notes) {
			t.Errorf("%d octaves low: found %+v", octaves, findings)
		}
	}
	for want, seen := range map[string]Seen{"12 semitones higher": {moved(-12), sure}, "a semitone lower": {moved(1), guessed}, "16 semitones higher": {moved(-16), guessed}} {
		if _, _, err := l.Join(t.Context(), seen, func() {}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestForeignSoundIsLeftOut(t *testing.T) {
	r := studio.Random(7)
	written, bar := studio.Compose(r, 17)
	for name, c := range map[string]struct {
		source Source
		want   error
	}{
		"silence":      {wave(t, silence(17), 1), ErrSilent},
		"noise":        {wave(t, studio.Noise(r, 17*studio.Rate), 1), ErrOtherMusic},
		"other music":  {wave(t, play(studio.Perform(r, written, bar, 17)), 1), ErrOtherMusic},
		"double speed": {wave(t, studySound(), 2), ErrOtherMusic},
	} {
		seen := Seen{asSeen(study()), func(int) bool { t.Errorf("%s settled the octave", name); return true }}
		if _, _, err := listen(t, c.source).Join(t.Context(), seen, func() {}); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}

func TestSoundJudgesOnlyDoubtfulNotes(t *testing.T) {
	seen := asSeen(study())
	seen.Notes[9].Confidence = 0.3
	unplayed := func(like int, confidence float64) score.Note {
		n := seen.Notes[like]
		n.Pitch, n.Confidence = n.Pitch+1, confidence
		return n
	}
	want := append(slices.Clone(seen.Notes), unplayed(21, 0.9))
	want[9].Confidence = confirmed
	seen.Notes = append(seen.Notes, unplayed(21, 0.9), unplayed(15, 0.3))
	p, findings := mustJoin(t, listen(t, wave(t, studySound(), 1)), seen, sure)
	if findings.Confirmed != 1 || findings.Denied != 1 || !reflect.DeepEqual(asSeen(p).Notes, want) {
		t.Errorf("found %+v, and left %d of %d notes", findings, len(p.Notes), len(want))
	}
}

func TestAMutedHandKeepsItsDoubtfulNotes(t *testing.T) {
	seen := asSeen(study())
	for i := range bars * 2 {
		at := 0.6 + float64(i)
		seen.Notes = append(seen.Notes, score.Note{Pitch: 90 + i%2*4, Start: at, End: at + 0.2, Confidence: 0.3 + 0.7*float64(min(i%5, 1))})
	}
	if _, findings := mustJoin(t, listen(t, wave(t, studySound(), 1)), seen, sure); findings.Denied > 0 {
		t.Errorf("found %+v", findings)
	}
}

func TestAnyPictureKeepsItsSureNotes(t *testing.T) {
	l := listen(t, wave(t, studySound()[:7*studio.Rate], 1))
	rapid.Check(t, func(rt *rapid.T) {
		seen := asSeen(study())
		seen.Notes = append(seen.Notes[:rapid.IntRange(1, 30).Draw(rt, "kept")], rapid.SliceOfN(rapid.Custom(func(rt *rapid.T) score.Note {
			start := rapid.Float64Range(-3, 12).Draw(rt, "start")
			return score.Note{Pitch: rapid.IntRange(0, 127).Draw(rt, "pitch"), Start: start, End: start + rapid.Float64Range(0.001, 100).Draw(rt, "length"), Confidence: 1}
		}), 0, 6).Draw(rt, "others")...)
		seen.Pauses = []score.Pause{{At: rapid.Float64Range(0, 9).Draw(rt, "at"), Seconds: rapid.Float64Range(-1, 1).Draw(rt, "pause")}}
		p, _, err := l.Join(t.Context(), Seen{seen, sure}, func() {})
		if err != nil {
			if strings.Contains(err.Error(), "bug") {
				rt.Fatal(err)
			}
			return
		}
		if !reflect.DeepEqual(asSeen(p).Notes, seen.Notes) {
			rt.Errorf("the notes became %+v", p.Notes)
		}
		for i, down := range p.Pedal {
			if !(down.Start < down.End) || i > 0 && down.Start < p.Pedal[i-1].End {
				rt.Errorf("the pedal is out of order: %v", p.Pedal)
			}
		}
	})
}
