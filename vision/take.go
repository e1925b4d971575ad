package vision

import (
	"math"
	"slices"

	"vid2score/vision/internal/detect"
	"vid2score/vision/internal/scroll"
	"vid2score/vision/internal/stitch"
	"vid2score/vision/internal/view"
)

// take is a part of the video in which the roll moves one way. Its frames are
// placed, stitched and searched for notes as they come.
type take struct {
	view     view.View
	frameGap float64
	tracker  *scroll.Tracker
	stitcher *stitch.Stitcher
	reader   *detect.Reader
	lines    detect.Lines
	picture  *rollPicture // nil unless it is wanted

	places []scroll.Place
	// reached is the offset of the roll when the take ended.
	reached float64

	// shapes is set once the take is finished.
	shapes []detect.Shape
}

func newTake(v view.View, frameGap, speed float64, keepRoll bool) *take {
	t := &take{view: v, frameGap: frameGap, tracker: scroll.NewTracker(len(v.Lanes), v.Height, frameGap, speed), reader: detect.NewReader(v)}
	t.lines.Height = v.Height
	if keepRoll {
		t.picture = newRollPicture(v)
	}
	t.stitcher = stitch.New(v, t.tracker.Seen, t.read)
	return t
}

func (t *take) read(strip stitch.Strip) {
	for _, glow := range strip.Glow {
		t.lines.Add(glow)
	}
	for row := range slices.Chunk(strip.Pixels, len(strip.Background)) {
		t.reader.Add(row, strip.Background, strip.Noise)
		if t.picture != nil {
			t.picture.add(row)
		}
	}
}

func (t *take) add(frame *sample, edges *scroll.Edges) {
	place, moved := t.tracker.Add(frame.seconds, edges)
	t.reached = place.Offset
	if !moved {
		frame.release()
		return
	}
	t.places = append(t.places, place)
	t.stitcher.Add(stitch.Frame{Pixels: frame.pixels, Offset: place.Offset, Light: frame.light, Release: frame.release})
}

// following reports whether the roll was in sight in the last frame.
func (t *take) following() bool { return t.places[len(t.places)-1].Measured }

// couldRunAt reports whether a speed may be the roll's. Once it is well known,
// a far other one is that of something else, such as a pointer in a silence.
func (t *take) couldRunAt(speed float64) bool {
	const wellKnown, mostChange = 3, 4 // views that have passed, and times
	ratio := speed / t.tracker.Speed()
	return t.reached < float64(wellKnown*t.view.Height) || max(ratio, 1/ratio) < mostChange
}

// crossingSeconds returns how long a note is in sight.
func (t *take) crossingSeconds() float64 {
	return float64(t.stitcher.VisibleRows()) / t.tracker.Speed()
}

// finish ends the take at a time of the video.
func (t *take) finish(seconds float64) {
	// The last frames of a video fall between samples.
	if unseen := seconds - t.places[len(t.places)-1].Seconds; unseen <= 2*longestStep {
		t.reached += unseen * t.tracker.Speed()
	}
	t.stitcher.Close()
	t.shapes, t.reader = t.reader.Finish(), nil
	reach := t.view.KeyWidth/4 + 1
	for i := range t.shapes {
		s := &t.shapes[i]
		s.Moved = slices.ContainsFunc(t.tracker.Opening[s.Key-t.view.Lanes[0].Key], func(row float64) bool {
			return math.Abs(row-s.From) <= reach || math.Abs(row-s.To) <= reach
		})
	}
}
