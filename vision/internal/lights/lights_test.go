package lights

import (
	"image"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"vid2score/calibrate"
	"vid2score/internal/testkit/proptest"
	"vid2score/score"
	"vid2score/vision/internal/pose"
	"vid2score/vision/internal/view"
)

func TestMain(m *testing.M) { proptest.Main(m) }

const (
	width, height = 150, 30
	frameGap      = 0.04
)

func keysFrom(lowest int) calibrate.Profile {
	lanes := calibrate.EvenLanes(calibrate.Keys{Lowest: lowest, Highest: lowest + 24}, 0, width)
	return calibrate.Profile{Width: width, Height: height, KeyboardBottom: height, Lanes: lanes}
}

// frame draws the keys, lit by the notes that sound. A note's velocity, if it has one, dims its light.
func frame(notes []score.Note, seconds float64) pose.Picture {
	p := pose.Picture{Pixels: make([]byte, 3*width*height), Size: image.Pt(width, height)}
	for shade, unlit := range [][]byte{{240, 240, 240}, {20, 20, 20}} {
		for _, lane := range keysFrom(48).Lanes {
			colour := slices.Clone(unlit)
			if i := slices.IndexFunc(notes, func(n score.Note) bool { return n.Pitch == lane.Key && n.Start <= seconds && seconds < n.End }); i >= 0 {
				for channel, lit := range []int{60, 200, 110} {
					colour[channel] = byte(lit + (int(unlit[channel])-lit)*notes[i].Velocity/100)
				}
			}
			for y := 0; y < height*(10-4*shade)/10 && view.Shade(lane.Key) == shade; y++ {
				copy(p.Pixels[3*(y*width+int(lane.Left+0.5)):], slices.Repeat(colour, int(lane.Right+0.5)-int(lane.Left+0.5)))
			}
		}
	}
	return p
}

func record(notes []score.Note, seconds float64) *Record {
	log := NewLog(NewProbes(keysFrom(48).Lanes, Square(keysFrom(48), false)))
	for at := 0.0; at < seconds; at += frameGap {
		log.Add(at, frame(notes, at), pose.Identity)
	}
	return log.Record()
}

func TestEveryLightIsReadToAFrame(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var notes []score.Note
		for i, key := range rapid.SliceOfNDistinct(rapid.IntRange(48, 72), 1, 3, rapid.ID).Draw(t, "keys") {
			start := 0.1 + 0.2*float64(i) + rapid.Float64Range(0, 0.1).Draw(t, "start")
			notes = append(notes, score.Note{Pitch: key, Start: start, End: start + rapid.Float64Range(0.1, 1.2).Draw(t, "length")})
		}
		r := record(notes, 2)
		if !slices.EqualFunc(r.Lights(), notes, func(l Light, n score.Note) bool {
			return l.Key == n.Pitch && math.Abs(r.Span(l).Start-n.Start) < frameGap && math.Abs(r.Span(l).End-n.End) < frameGap
		}) {
			t.Fatalf("read %v as %v", notes, r.Lights())
		}
	})
}

func TestALightThatDimsAndBrightensIsTwoNotes(t *testing.T) {
	notes := []score.Note{{Pitch: 60, Start: 0.2, End: 0.6}, {Pitch: 60, Start: 0.6, End: 0.7, Velocity: 45}, {Pitch: 60, Start: 0.7, End: 1}}
	if got := record(notes, 3).Lights(); len(got) != 2 {
		t.Errorf("got %v", got)
	}
}

func TestComparingNotesWithLights(t *testing.T) {
	var scale []score.Note
	for i := range 12 {
		scale = append(scale, score.Note{Pitch: 50 + i, Start: 0.5 * float64(i+1), End: 0.5*float64(i+1) + 0.4})
	}
	late := slices.Clone(scale)
	for i := range late {
		late[i].Start, late[i].End = late[i].Start+0.16, late[i].End+0.16
	}
	with := func(n score.Note) []score.Note { return append(slices.Clone(scale), n) }
	for name, c := range map[string]struct {
		lit, read       []score.Note
		present         bool
		dark, unmatched int
	}{
		"all agree":      {scale, scale, true, 0, 0},
		"late lights":    {late, scale, true, 0, 0},
		"a missed note":  {scale, scale[1:], true, 0, 1},
		"a false note":   {scale[1:], scale, true, 1, 0},
		"spilt light":    {with(score.Note{Pitch: 52, Start: 0.5, End: 0.9, Velocity: 70}), scale, true, 0, 0},
		"an afterglow":   {with(score.Note{Pitch: 50, Start: 0.9, End: 2, Velocity: 70}), scale, true, 0, 0},
		"no notes found": {scale, nil, true, 0, 12},
		"no lights":      {nil, scale, false, 12, 0},
	} {
		got := record(c.lit, 7).Compare(c.read)
		if got.Present != c.present || len(got.Dark) != c.dark || len(got.Unmatched) != c.unmatched {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestOnlyTheRightProfileFits(t *testing.T) {
	for lowest, fits := range map[int]bool{48: true, 36: true, 50: false, 53: false, 55: false} {
		p := keysFrom(lowest)
		if sight := NewProbes(p.Lanes, Square(p, false)).Look(frame(nil, 0), pose.Identity); sight.Fit >= 0.85 != fits {
			t.Errorf("keys from %d: %+v", lowest, sight)
		}
	}
}
