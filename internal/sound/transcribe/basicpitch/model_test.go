package basicpitch

import (
	"encoding/json"
	"errors"
	"math"
	"os"
	"slices"
	"testing"
)

func load(t testing.TB) *Model {
	t.Helper()
	model, err := New()
	if errors.Is(err, ErrMissing) && os.Getenv("VID2SCORE_REQUIRE_MODEL") == "" {
		t.Skip(err)
	}
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// fiveNotes is the window that testdata/reference.cjs makes.
func fiveNotes() []float32 {
	sound, noise := make([]float32, WindowSamples), int64(1)
	for i := range sound {
		noise = noise * 48271 % math.MaxInt32
		sum := 0.01 * (float64(noise)/math.MaxInt32 - 0.5)
		for n, pitch := range []float64{28, 48, 64, 67, 100} {
			age := float64(i)/Rate - 0.3*float64(n)
			for h := 1.0; h <= 4 && age > 0; h++ {
				sum += 0.2 / h * math.Exp(-2*age) * math.Sin(2*math.Pi*h*440*math.Exp2((pitch-69)/12)*age)
			}
		}
		sound[i] = float32(sum)
	}
	return sound
}

func TestThePortAgreesWithThePackage(t *testing.T) {
	model := load(t)
	var reference struct{ Notes, Onsets [5][Keys]float32 }
	if text, err := os.ReadFile("testdata/reference.json"); err != nil || json.Unmarshal(text, &reference) != nil {
		t.Fatalf("the reference cannot be read: %v", err)
	}
	model.Run(slices.Repeat([]float32{0.5}, WindowSamples)) // nothing of an earlier window may remain
	model.Run(fiveNotes())
	var worst float64
	for i, frame := range []int{0, 26, 52, 103, 171} {
		for key := range Keys {
			worst = max(worst, math.Abs(float64(model.Notes(frame)[key]-reference.Notes[i][key])),
				math.Abs(float64(model.Onsets(frame)[key]-reference.Onsets[i][key])))
		}
	}
	if t.Logf("greatest difference: %.5f", worst); !(worst < 0.005) {
		t.Error("the planes are not those of the package")
	}
}

func TestDigitalSilenceHoldsNoOnset(t *testing.T) {
	model := load(t)
	model.Run(make([]float32, WindowSamples))
	if strongest := slices.Max(model.Onsets(Frames / 2)); !(strongest < 0.3) {
		t.Errorf("the strongest onset is %g", strongest)
	}
}

func BenchmarkWindow(b *testing.B) {
	model, window := load(b), fiveNotes()
	for b.Loop() {
		model.Run(window)
	}
}
