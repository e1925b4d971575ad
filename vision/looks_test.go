package vision

import (
	"flag"
	"fmt"
	"image/color"
	"math"
	"slices"
	"testing"

	"vid2score/calibrate"
	"vid2score/internal/testkit/render"
	"vid2score/internal/testkit/tunes"
	"vid2score/score"
)

func TestEachLookIsReadExactly(t *testing.T) {
	for name, change := range map[string]func(*render.Style){
		"classic":              func(*render.Style) {},
		"one colour":           func(s *render.Style) { s.Notes.Colouring = render.OneColour },
		"colour by pitch":      func(s *render.Style) { s.Notes.Colouring = render.ByPitch },
		"colour by height":     func(s *render.Style) { s.Notes.Colouring = render.ByHeight },
		"corners only":         func(s *render.Style) { s.Notes.Outline, s.Notes.Rounding = 0, 0.3 },
		"hollow":               func(s *render.Style) { s.Notes.Hollow, s.Notes.Outline, s.Notes.Rounding = true, 0.12, 0 },
		"lettered":             func(s *render.Style) { s.Notes.Lettered, s.Width, s.Height = true, 640, 360 },
		"glowing":              func(s *render.Style) { s.Notes.Glow, s.Notes.Outline, s.Notes.Gap = 0.4, 0, 0.15 },
		"outlined and glowing": func(s *render.Style) { s.Notes.Glow, s.Notes.Gap, s.Notes.BlackShade = 0.55, 0.1, 0 },
		"hollow and glowing":   func(s *render.Style) { s.Notes.Hollow, s.Notes.Outline, s.Notes.Glow = true, 0.12, 0.5 },
		"lettered and glowing": func(s *render.Style) {
			s.Notes.Lettered, s.Notes.Glow, s.Notes.Outline, s.Notes.Gap, s.Width, s.Height = true, 0.5, 0, 0.15, 640, 360
			s.Notes.BlackShade = 0
		},
		"bevelled":           func(s *render.Style) { s.Notes.Bevel, s.Notes.Highlight, s.Notes.Shadow = 0.35, 0.3, 0.1 },
		"numbers and icons":  func(s *render.Style) { s.Background.BarNumbers, s.Background.Icons, s.Effects.Logo = true, true, true },
		"filmed, with dust":  func(s *render.Style) { film(s).Notes.Dust = 0.35 },
		"filmed, with spill": func(s *render.Style) { film(s).Keyboard.Spill, s.Effects.Beam = true, true },
		"filmed, with drift": func(s *render.Style) { film(s).Notes.Drift = 0.2 },
		"translucent":        func(s *render.Style) { s.Notes.Translucency, s.Background.Picture = 0.25, true },
		"colour by height, over a picture": func(s *render.Style) {
			s.Notes.Colouring, s.Background.Picture, s.Background.Detail = render.ByHeight, true, 0.25
		},
		"light background": func(s *render.Style) { s.Background.Colour = color.RGBA{245, 245, 240, 255} },
		"moving picture":   func(s *render.Style) { s.Background.Picture, s.Background.Moving = true, true },
		"rising":           func(s *render.Style) { s.Keyboard.AtTop = true },
		"quick":            func(s *render.Style) { s.FallSeconds, s.FPS = 0.6, 30 },
		"sparks and smoke": func(s *render.Style) { s.Effects = render.Effects{Sparks: true, Smoke: true, Flashes: true} },
		"overlays": func(s *render.Style) {
			s.Effects = render.Effects{Banner: true, Lyrics: true, ProgressBar: true, Watermark: true, Pointer: true}
		},
		"intro and outro": func(s *render.Style) { s.Timing.Intro, s.Timing.Outro, s.Effects.Fades = 3, 2, true },
		"title":           func(s *render.Style) { s.Effects.Title = true },
		"pause":           func(s *render.Style) { s.Timing.PauseAt, s.Timing.PauseSeconds = 5.3, 1.7 },
		"change of speed": func(s *render.Style) { s.Timing.SpeedAt, s.Timing.SpeedFactor = 6, 1.5 },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			style := small()
			change(&style)
			clip := generated(style, 1, 10)
			reading := read(t, encode(t, clip, "a.mp4", render.Encoding{CRF: 20}), Options{})
			checkExact(t, clip.Played(), reading, style.Notes.Colouring == render.ByHand)
			if paused := reading.Performance.VideoTime(9) - 9; math.Abs(paused-style.Timing.PauseSeconds) > 0.06 {
				t.Errorf("the video paused for %v s, not %v", style.Timing.PauseSeconds, paused)
			}
			if len(reading.Warnings) > 0 {
				t.Errorf("warnings: %q", reading.Warnings)
			}
		})
	}
}

// film gives a style real keys and hands, under glowing notes, sparks and smoke.
func film(s *render.Style) *render.Style {
	k := &s.Keyboard
	k.Hands, k.Lights, k.Felt, k.Dim, k.Apron, k.Perspective = true, false, false, 0.3, 0.08, 0.015
	s.Notes.Glow, s.Notes.Outline, s.Notes.Gap, s.Notes.Inset = 0.4, 0, 0.15, 0.15
	s.Background, s.Effects = render.Background{Colour: color.RGBA{A: 255}}, render.Effects{Sparks: true, Smoke: true, Flashes: true}
	return s
}

var (
	lookCount = flag.Int("looks", 12, "how many random looks to read")
	firstLook = flag.Int("first-look", 100, "the seed of the first of them")
)

// Random looks pile several troubles on each other, down to four pixels a key,
// so a few notes may go wrong in each.
func TestRandomLooksAreReadWell(t *testing.T) {
	const worst, leastMean = 0.9, 0.98
	scores := make([]float64, *lookCount)
	t.Run("seed", func(t *testing.T) {
		for seed := range scores {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				t.Parallel()
				style := render.Random(uint64(*firstLook + seed))
				clip := generated(style, uint64(seed), 8)
				path := encode(t, clip, "a.mp4", render.Encoding{CRF: 20 + seed%4*3})
				keys := calibrate.Keys{Lowest: style.Keyboard.Lowest, Highest: style.Keyboard.Highest}
				c := compare(clip.Played(), read(t, path, Options{Keys: keys}).Performance.Notes)
				scores[seed] = c.f1()
				if c.f1() < worst {
					t.Errorf("F1 is %.3f: missed %v and added %v in %+v", c.f1(), c.missed, c.extra, style)
				}
			})
		}
	})
	mean := 0.0
	for _, f1 := range scores {
		mean += f1 / float64(len(scores))
	}
	t.Logf("mean F1 %.3f of %.3f", mean, slices.Sorted(slices.Values(scores)))
	if mean < leastMean {
		t.Errorf("the mean F1 is under %v", leastMean)
	}
}

func TestAwkwardMusic(t *testing.T) {
	note := func(pitch int, start, end float64, hand score.Hand) score.Note {
		return score.Note{Pitch: pitch, Start: start, End: end, Hand: hand}
	}
	var figure []score.Note
	for i := range 40 {
		figure = append(figure, note(72+4*(i%2), 2+float64(i)/6, 2.12+float64(i)/6, score.RightHand))
		if i%4 == 0 {
			figure = append(figure, note(48, 2+float64(i)/6, 2.5+float64(i)/6, score.LeftHand))
		}
	}
	for name, notes := range map[string][]score.Note{
		"a figure that repeats":        figure,
		"a chord three screens long":   append([]score.Note{note(55, 9, 15, score.LeftHand), note(74, 9, 15, score.RightHand), note(77, 15, 16, score.RightHand)}, figure...),
		"a long silence":               append([]score.Note{note(55, 16, 17, score.LeftHand), note(74, 16.5, 17, score.RightHand)}, figure...),
		"a short note over a long one": append([]score.Note{note(64, 4, 6, score.LeftHand), note(64, 4.8, 5.05, score.RightHand)}, figure...),
		"three semitones":              append([]score.Note{note(60, 3, 4, score.LeftHand), note(61, 3, 4, score.LeftHand), note(62, 3, 4, score.LeftHand), note(66, 5, 6, score.RightHand), note(67, 5, 6, score.RightHand), note(68, 5, 6, score.RightHand)}, figure...),
		"notes from the first frame":   append([]score.Note{note(55, 0.1, 1, score.LeftHand), note(74, 0.2, 0.6, score.RightHand), note(77, 0.7, 1.5, score.RightHand)}, figure...),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			clip := render.New(small(), score.Performance{Notes: notes})
			checkExact(t, notes, read(t, encode(t, clip, "a.mp4", render.Encoding{}), Options{}), true)
		})
	}
}

func TestTheShortPaleNotesOfLivePlaying(t *testing.T) {
	style := small()
	style.Notes.Outline, style.Notes.Gap, style.Notes.Highlight = 0, 0.1, 0.25
	clip := render.New(style, tunes.Improvise(1, 48, 84, 8, tunes.Touch{Voices: 2, Shortest: 0.035}))
	c := compare(clip.Played(), read(t, encode(t, clip, "a.mp4", render.Encoding{CRF: 20}), Options{}).Performance.Notes)
	if slices.ContainsFunc(c.missed, func(n score.Note) bool { return n.End-n.Start < 0.09 }) || c.f1() < 0.97 {
		t.Errorf("missed %v and added %v", c.missed, c.extra)
	}
}

func TestNotesThatLeaveTheKeyboard(t *testing.T) {
	clip := generated(small(), 2, 8)
	reading := read(t, encode(t, clip, "a.mp4", render.Encoding{Args: []string{"-vf", "reverse"}}), Options{})
	end := (math.Ceil(clip.Seconds()*small().FPS) - 1) / small().FPS
	want := clip.Played()
	for i, n := range want {
		want[i].Start, want[i].End = end-n.End, end-n.Start
	}
	checkExact(t, want, reading, true)
}

func TestDrawnBarLinesAreFound(t *testing.T) {
	style, tune := small(), tunes.OdeToJoy()
	style.Keyboard.Lowest = 36
	got := read(t, encode(t, render.New(style, tune.Performance), "a.mp4", render.Encoding{}), Options{}).Performance.BarLines
	want := tune.BarLines
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 0.03 }) {
		t.Errorf("got %.2f, want %.2f", got, want)
	}
}
