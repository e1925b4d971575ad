package track_test

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/sound/track"
	"vid2score/internal/testkit/proptest"
	"vid2score/internal/testkit/studio"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func sine(hertz, decibels, seconds float64) studio.Tape {
	tape, peak := make(studio.Tape, int(seconds*track.Rate)), math.Pow(10, decibels/20)
	for i := range tape {
		tape[i] = float32(peak * math.Sin(2*math.Pi*hertz*float64(i)/track.Rate))
	}
	return tape
}

func TestAToneHasItsBinLevelAndTuning(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pitch, cents := float64(rapid.IntRange(57, 88).Draw(t, "pitch")), rapid.Float64Range(-48, 48).Draw(t, "cents")
		decibels := rapid.Float64Range(-70, 0).Draw(t, "decibels")
		tape := sine(440*math.Exp2((pitch-69+cents/100)/12), decibels, 0.8)
		got, err := track.Analyse(&tape)
		if err != nil {
			t.Fatal(err)
		}
		defer got.Close()
		frame := got.Frame(track.FrameAt(0.4))[:]
		peak := slices.Index(frame, slices.Max(frame))
		const betweenBins = 1.8 // decibels that a Hann window loses there, and rounding
		if level := (float64(frame[peak]) - 240) / track.Decibel; math.Abs(level-decibels) > betweenBins {
			t.Errorf("the level is %.1f dB", level)
		}
		if math.Abs(got.Cents()-cents) > 1.5 || math.Abs(got.Bin(pitch)-float64(peak)) > 0.75 || got.Silent() {
			t.Errorf("%.1f cents, peak at bin %d and not %.1f, silent %t", got.Cents(), peak, got.Bin(pitch), got.Silent())
		}
	})
}

func TestALongTrackComesBackFromItsFile(t *testing.T) {
	// The two tones share a place in memory.
	const second = 32 * 256 / track.FrameRate
	long := slices.Concat(sine(500, -6, 3), make(studio.Tape, int((second-3)*track.Rate)), sine(1000, -6, 3))
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	tape := long
	got, err := track.Analyse(&tape)
	if err != nil {
		t.Fatal(err)
	}
	defer got.Close()
	for _, c := range []struct{ seconds, hertz float64 }{{1, 500}, {second + 1, 1000}, {2, 500}, {50, 0}, {-1, 0}, {1e4, 0}} {
		frame := got.Frame(track.FrameAt(c.seconds))[:]
		if hertz := track.BinHertz * float64(slices.Index(frame, slices.Max(frame))); math.Abs(hertz-c.hertz) > track.BinHertz || got.Err() != nil {
			t.Errorf("%.0f Hz at %.0f s, with error %v", hertz, c.seconds, got.Err())
		}
	}
	if left, _ := filepath.Glob(filepath.Join(folder, "*")); len(left) > 0 {
		t.Errorf("a kill would leave %v", left)
	}
	t.Setenv("TMPDIR", filepath.Join(folder, "absent"))
	if _, err := track.Analyse(&long); err == nil || !strings.Contains(err.Error(), "TMPDIR") {
		t.Errorf("with no folder for the file: %v", err)
	}
}
