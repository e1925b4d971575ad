package planes

import (
	"math"
	"os"
	"slices"
	"testing"

	"vid2score/internal/sound/transcribe/basicpitch"
	"vid2score/internal/testkit/studio"
)

// trickle gives few samples at a time, as a pipe may.
type trickle struct{ studio.Tape }

func (t *trickle) Read(samples []float32) (int, error) {
	return t.Tape.Read(samples[:min(len(samples), 999)])
}

func read(t *testing.T, sound []float32) (all []Frame) {
	t.Helper()
	if !basicpitch.Embedded() && os.Getenv("VID2SCORE_REQUIRE_MODEL") == "" {
		t.Skip(basicpitch.ErrMissing)
	}
	if err := Read(t.Context(), &trickle{sound}, func(frames []Frame) { all = append(all, frames...) }); err != nil {
		t.Fatal(err)
	}
	return all
}

func TestEveryHopOfSoundHasAFrame(t *testing.T) {
	const window = (basicpitch.Frames - 2*basicpitch.EdgeFrames) * basicpitch.Hop
	for _, samples := range []int{0, 1, window, window + 1, window + 3700, 2*window - 1} {
		if got, want := len(read(t, make([]float32, samples))), (samples+basicpitch.Hop-1)/basicpitch.Hop; got != want {
			t.Errorf("%d samples gave %d frames, want %d", samples, got, want)
		}
	}
}

func TestAToneSeveralWindowsInShowsAtItsTimeKeyAndLevel(t *testing.T) {
	const start, key = 430, 69 - basicpitch.LowestPitch
	sound := make([]float32, (start+60)*basicpitch.Hop)
	for i := start * basicpitch.Hop; i < len(sound); i++ {
		sound[i] = float32(0.1 * math.Sin(2*math.Pi*440*float64(i)/basicpitch.Rate))
	}
	frames := read(t, sound)
	steady := frames[start+30]
	for name, spectrum := range map[string][]uint8{"slow": steady.Slow[:], "quick": steady.Quick[:]} {
		if bin := slices.Index(spectrum, slices.Max(spectrum)); bin != key*basicpitch.BinsPerKey {
			t.Errorf("the %s spectrum peaks in bin %d", name, bin)
		}
	}
	if decibels := (int(steady.Peak) - FullScale) / LevelsPerDecibel; decibels < -22 || decibels > -19 {
		t.Errorf("the level is %d dB, want -20", decibels)
	}
	halfway := slices.IndexFunc(frames, func(f Frame) bool { return f.Peak >= steady.Peak-6*LevelsPerDecibel })
	if halfway < start-1 || halfway > start+1 || steady.Notes[key] < 100 {
		t.Errorf("the tone starts in frame %d, want %d, and its key sounds at %d of 255", halfway, start, steady.Notes[key])
	}
}
