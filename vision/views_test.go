package vision

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"vid2score/calibrate"
	"vid2score/internal/testkit/render"
	"vid2score/internal/testkit/tunes"
)

// edited returns a clip of awkward music that stays in sight.
func edited(style render.Style, seed uint64, seconds float64) *render.Clip {
	lowest, highest := style.KeysInSight()
	return render.New(style, tunes.Generate(seed, lowest, highest, seconds))
}

// inEarnest returns the warnings that are about more than the octave.
func inEarnest(r *Reading) []string {
	return slices.DeleteFunc(slices.Clone(r.Warnings), func(w string) bool { return strings.Contains(w, "octave") })
}

func TestEachViewIsReadExactly(t *testing.T) {
	faceCam := render.Cover{Left: 0.5, Top: 0.05, Width: 0.35, Height: 0.4, Lively: true}
	for name, edit := range map[string]render.Edit{
		"a narrow cover":        {Cover: render.Cover{Left: 0.3, Top: 0.2, Width: 0.09, Height: 0.5}},
		"turned a little":       {Turn: -2},
		"turned a lot":          {Turn: 20},
		"sideways":              {Quarters: 1},
		"sideways, other way":   {Quarters: 3},
		"upside down":           {Quarters: 2},
		"mirrored":              {Mirror: true},
		"keystone":              {Keystone: 0.2},
		"a roll that recedes":   {Recede: 0.3},
		"hand-held":             {Sway: 0.012, Turn: 1, Keystone: 0.05},
		"a slow zoom":           {Zoom: 0.15},
		"a slow pan":            {Pan: -0.08},
		"a cut to another zoom": {CutAt: 5.2, CutZoom: 0.25},
		"a cut by three keys":   {CutAt: 5.2, CutPan: 3.0 / 52},
		"a face cam":            {Cover: faceCam},
		"a wandering face cam":  {Cover: render.Cover{Left: 0.2, Top: 0.1, Width: 0.3, Height: 0.35, Lively: true, Drift: 0.1}},
		"an end screen":         {Cover: render.Cover{Left: 0.15, Top: 0.2, Width: 0.6, Height: 0.45, From: 5}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			style := render.Classic()
			style.Width, style.Height, style.FPS, style.FallSeconds, style.Edit = 640, 300, 15, 2, edit
			if edit.Turn > 10 { // it is drawn smaller to fit, and should keep the others' width of key
				style.Width, style.Height = 1024, 576
			}
			clip := edited(style, 1, 7)
			reading := read(t, encode(t, clip, "a.mp4", render.Encoding{CRF: 20}), Options{})
			checkExact(t, clip.Played(), reading, true)
			if len(reading.Warnings) > 0 || reading.Lights == nil || reading.Lights.Agreement < 0.98 {
				t.Errorf("warnings %q, lights %+v", reading.Warnings, reading.Lights)
			}
		})
	}
}

var (
	editCount = flag.Int("edits", 6, "how many random looks with moving views and overlays to read")
	firstEdit = flag.Int("first-edit", 300, "the seed of the first of them")
)

// readEdited returns the F1 of a random look, and whether it was warned of or refused.
func readEdited(t *testing.T, seed uint64) (f1 float64, warned bool) {
	style := render.Edited(seed)
	clip := edited(style, seed, 8)
	path := encode(t, clip, "a.mp4", render.Encoding{CRF: 20 + int(seed%4)*3})
	reading, err := Read(t.Context(), path, Options{Keys: calibrate.Keys{Lowest: style.Keyboard.Lowest, Highest: style.Keyboard.Highest}})
	if err != nil {
		t.Logf("refused: %v", err)
		return 0, true
	}
	c := compare(clip.Played(), reading.Performance.Notes)
	t.Logf("F1 %.3f, warnings %q", c.f1(), reading.Warnings)
	return c.f1(), len(inEarnest(reading)) > 0
}

func TestRandomEditsAreReadWellOrWarnedOf(t *testing.T) {
	const worstInSilence, leastMean = 0.95, 0.97
	scores := make([]float64, *editCount)
	t.Run("seed", func(t *testing.T) {
		for i := range scores {
			t.Run(fmt.Sprint(*firstEdit+i), func(t *testing.T) {
				t.Parallel()
				var warned bool
				scores[i], warned = readEdited(t, uint64(*firstEdit+i))
				if scores[i] < worstInSilence && !warned {
					t.Errorf("F1 is %.3f, with no warning", scores[i])
				}
			})
		}
	})
	mean := 0.0
	for _, f1 := range scores {
		mean += f1 / float64(len(scores))
	}
	t.Logf("mean F1 %.4f", mean)
	if mean < leastMean {
		t.Errorf("the mean F1 is under %v", leastMean)
	}
}
