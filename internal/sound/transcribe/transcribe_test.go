package transcribe

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"runtime"
	"slices"
	"testing"
	"testing/iotest"

	"vid2score/internal/testkit/studio"
	"vid2score/internal/testkit/tunes"
	"vid2score/score"
)

func needModel(t testing.TB) {
	t.Helper()
	if !Available() && os.Getenv("VID2SCORE_REQUIRE_MODEL") == "" {
		t.Skip(ErrNoModel)
	}
}

// unseen is a seed that no training clip has.
const unseen = 1 << 30

var hall = studio.Room{Reverb: 2, Wet: 0, Colour: 2, LowCut: 50, HighCut: 8000, Hiss: -50}

func play(p score.Performance) []float32 {
	return studio.Play(studio.Modelled(studio.Random(unseen)), p)
}

func inHall(sound []float32) []float32 { return hall.Record(studio.Random(unseen), sound) }

func hear(t testing.TB, sound []float32, rate int) []score.Note {
	t.Helper()
	needModel(t)
	tape := studio.Tape(sound)
	heard, err := Notes(t.Context(), &tape, rate)
	if err != nil {
		t.Fatal(err)
	}
	return heard.Notes
}

func same(a score.Note) func(score.Note) bool {
	return func(b score.Note) bool { return a.Pitch == b.Pitch && math.Abs(a.Start-b.Start) <= 0.05 }
}

func wantF1(t *testing.T, played, heard []score.Note, least float64) {
	t.Helper()
	right := 0
	for _, note := range played {
		if slices.ContainsFunc(heard, same(note)) {
			right++
		}
	}
	f1 := 2 * float64(right) / float64(len(played)+len(heard))
	if t.Logf("F1 %.3f: %d right of %d played and %d heard", f1, right, len(played), len(heard)); f1 < least {
		t.Errorf("want F1 of %g", least)
	}
}

// waltz is a bass note and two chords a bar under a tune, with the pedal down through
// each bar. No note is a low partial of one struck with it, which is a known limit.
func waltz(bars int) (p score.Performance) {
	const beat = 0.5
	for bar := range bars {
		start, harmony := 0.3+3*beat*float64(bar), [][]int{{48, 55, 64, 71, 72, 69}, {43, 59, 65, 69, 74, 72}}[bar%2]
		add := func(at float64, pitch int) {
			p.Notes = append(p.Notes, score.Note{Pitch: pitch, Start: start + at*beat, End: start + (at+0.9)*beat})
		}
		add(0, harmony[0])
		for at := range 3 {
			add(float64(at), harmony[3+at])
			if at > 0 {
				add(float64(at), harmony[1])
				add(float64(at), harmony[2])
			}
		}
		p.Pedal = append(p.Pedal, score.Span{Start: start + 0.1, End: start + 3*beat})
	}
	return p
}

func TestAPedalledWaltzInAHallHasNoGhostsAndNoStretchedNotes(t *testing.T) {
	played := waltz(6)
	heard := hear(t, inHall(play(played)), studio.Rate)
	wantF1(t, played.Notes, heard, 0.9)
	stretched := 0
	for _, note := range heard {
		if note.End-note.Start > 0.75 && note.Start < played.Notes[len(played.Notes)-1].Start-0.1 {
			stretched++
		}
		if note.End <= note.Start || note.Confidence <= 0 || note.Confidence > 1 {
			t.Errorf("%+v is not a valid note", note)
		}
	}
	if stretched > 2 {
		t.Errorf("%d of %d notes outlast their beat", stretched, len(heard))
	}
}

func TestHeldChordsAreStruckOnceAndKeepTheirLength(t *testing.T) {
	var played score.Performance
	for i, chord := range [][]int{{48, 64, 67}, {53, 62, 69}, {43, 59, 65}} {
		for _, pitch := range chord {
			played.Notes = append(played.Notes, score.Note{Pitch: pitch, Start: 3 * float64(i), End: 3*float64(i) + 2.9})
		}
	}
	heard := hear(t, inHall(play(played)), studio.Rate)
	wantF1(t, played.Notes, heard, 0.85)
	for _, note := range heard {
		if math.Abs(math.Remainder(note.Start, 3)) > 0.05 || note.End-note.Start < 1.4 {
			t.Errorf("%+v is no part of a held chord", note)
		}
	}
}

func TestRepeatedNotesAreAllHeard(t *testing.T) {
	var played score.Performance
	for i := range 16 {
		played.Notes = append(played.Notes, score.Note{Pitch: 68, Start: 0.2 * float64(i), End: 0.2*float64(i) + 0.15})
	}
	played.Pedal = []score.Span{{Start: 0, End: 3.2}}
	wantF1(t, played.Notes, hear(t, play(played), studio.Rate), 0.9)
}

func TestASharpRecordingKeepsItsPitchesAndItsClock(t *testing.T) {
	// A tape that runs fast is sharp and short. Decoded at Rate(cents), it gives these very samples.
	const cents = 45
	played := waltz(4)
	sound := play(played)
	for i := range played.Notes {
		played.Notes[i].Start /= math.Exp2(cents / 1200.0)
	}
	wantF1(t, played.Notes, hear(t, sound, Rate(cents)), 0.9)
}

func TestLevelAndWildSamplesDoNotMatter(t *testing.T) {
	played := waltz(3)
	sound := inHall(play(played))
	for i := range sound {
		sound[i] /= 100
	}
	sound[20000], sound[50000] = float32(math.NaN()), float32(math.Inf(1))
	wantF1(t, played.Notes, hear(t, sound, studio.Rate), 0.85)
}

// drumBeat is a kick, which has a pitch, and a snare by turns.
func drumBeat(samples int) []float32 {
	sound, hiss := make([]float32, samples), studio.Random(unseen)
	for i := range sound {
		beat, age := math.Modf(float64(i) / studio.Rate / 0.37)
		body := math.Sin(2 * math.Pi * (22*age + 2*(1-math.Exp(-12*age))))
		if int(beat)%2 == 1 {
			body = 0.5*math.Sin(2*math.Pi*70*age) + 0.4*hiss.NormFloat64()
		}
		sound[i] = float32(body * math.Exp(-7*age))
	}
	return sound
}

func TestDrumsAreNotNotes(t *testing.T) {
	played := waltz(5)
	sound := play(played)
	studio.Mix(sound, drumBeat(len(sound)), 0)
	wantF1(t, played.Notes, hear(t, sound, studio.Rate), 0.85)
}

// talk is syllables of a buzz that glides in pitch, as a voice does.
func talk(samples int) []float32 {
	sound, phase := make([]float32, samples), 0.0
	for i := range sound {
		seconds := float64(i) / studio.Rate
		phase += 2 * math.Pi * (150 + 25*math.Sin(5*seconds) + 15*math.Sin(13*seconds)) / studio.Rate
		for harmonic := 1.0; harmonic <= 8; harmonic++ {
			sound[i] += float32(0.2 * max(math.Sin(22*seconds)+0.5, 0) * math.Sin(harmonic*phase) / harmonic)
		}
	}
	return sound
}

func TestSoundWithoutAPianoIsRefusedWithItsReason(t *testing.T) {
	needModel(t)
	const samples = 5 * studio.Rate
	for name, c := range map[string]struct {
		sound []float32
		want  error
	}{
		"nothing": {nil, ErrSilence},
		"silence": {make([]float32, samples), ErrSilence},
		"a blip":  {[]float32{1}, ErrNoMusic},
		"noise":   {studio.Noise(studio.Random(unseen), samples), ErrNoise},
		"talk":    {talk(samples), ErrSpeech},
		"drums":   {drumBeat(samples), ErrNoMusic},
	} {
		tape := studio.Tape(c.sound)
		if heard, err := Notes(t.Context(), &tape, studio.Rate); !errors.Is(err, c.want) || !errors.Is(err, ErrNoMusic) {
			t.Errorf("%s: got %d notes and %v, want %v", name, len(heard.Notes), err, c.want)
		}
	}
}

func TestTalkBeforeTheMusicAddsNoNotes(t *testing.T) {
	const seconds = 6
	played := waltz(3)
	sound := append(talk(seconds*studio.Rate), play(played)...)
	for i := range played.Notes {
		played.Notes[i].Start += seconds
	}
	wantF1(t, played.Notes, hear(t, sound, studio.Rate), 0.9)
}

// reader adapts a function.
type reader func([]float32) (int, error)

func (r reader) Read(samples []float32) (int, error) { return r(samples) }

func TestAFailedOrCancelledReadingEndsWithItsCause(t *testing.T) {
	needModel(t)
	broken := reader(func([]float32) (int, error) { return 0, iotest.ErrTimeout })
	if _, err := Notes(t.Context(), broken, studio.Rate); !errors.Is(err, iotest.ErrTimeout) {
		t.Errorf("a failed read gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	endless := reader(func(samples []float32) (int, error) { cancel(); return len(samples), nil })
	if _, err := Notes(ctx, endless, studio.Rate); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gave %v", err)
	}
}

// looped plays a sound so many times, and calls back before each.
func looped(sound []float32, times int, starting func()) Reader {
	var tape studio.Tape
	return reader(func(samples []float32) (int, error) {
		if len(tape) == 0 {
			if times--; times < 0 {
				return 0, io.EOF
			}
			starting()
			tape = sound
		}
		return tape.Read(samples)
	})
}

func TestMemoryDoesNotGrowWithTheSound(t *testing.T) {
	needModel(t)
	var heaps []int64
	_, err := Notes(t.Context(), looped(play(waltz(6)), 9, func() {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		heaps = append(heaps, int64(stats.HeapAlloc))
	}), studio.Rate)
	// The last minute's frames alone would take 4 MB, and its samples more.
	if grown := heaps[len(heaps)-1] - heaps[2]; err != nil || grown > 1<<20 {
		t.Errorf("the heap grew by %d bytes in a minute; error %v", grown, err)
	}
}

func BenchmarkNotes(b *testing.B) {
	needModel(b)
	const loops = 3
	sound := inHall(play(tunes.Generate(1, 36, 96, 20)))
	for b.Loop() {
		if _, err := Notes(b.Context(), looped(sound, loops, func() {}), studio.Rate); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.N*loops*len(sound))/studio.Rate/b.Elapsed().Seconds(), "times-real-time")
}
