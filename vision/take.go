package vision

import (
	"vid2score/vision/internal/detect"
	"vid2score/vision/internal/scroll"
	"vid2score/vision/internal/stitch"
	"vid2score/vision/internal/view"
)

// take is a part of the video in which the roll moves one way. Frames are
// placed and stitched as they come, while another goroutine finds the notes.
type take struct {
	view     view.View
	frameGap float64
	tracker  *scroll.Tracker
	stitcher *stitch.Stitcher

	full, empty chan stitch.Strip
	detected    chan struct{}

	places []scroll.Place
	// reached is the offset of the roll when the take ended.
	reached float64

	// These are set once the take is finished.
	shapes  []detect.Shape
	lines   []float64
	picture *rollPicture
}

func newTake(v view.View, frameGap, speed float64, keepRoll bool) *take {
	// A view's worth of strips can wait, since notes are found a view at a time.
	queue := v.Height/stitch.StripRows + 1
	t := &take{
		view: v, frameGap: frameGap, tracker: scroll.NewTracker(len(v.Lanes), v.Height, frameGap, speed),
		full: make(chan stitch.Strip, queue), empty: make(chan stitch.Strip, queue), detected: make(chan struct{}),
	}
	for range queue {
		t.empty <- stitch.Strip{}
	}
	if keepRoll {
		t.picture = newRollPicture(v)
	}
	t.stitcher = stitch.New(v, t.tracker.Seen, t.pass)
	go t.detect()
	return t
}

func (t *take) pass(strip stitch.Strip) {
	spare := <-t.empty
	spare.Pixels, spare.Background = append(spare.Pixels[:0], strip.Pixels...), append(spare.Background[:0], strip.Background...)
	spare.Noise = strip.Noise
	t.full <- spare
}

func (t *take) detect() {
	defer close(t.detected)
	reader := detect.NewReader(t.view)
	for strip := range t.full {
		for pixels := strip.Pixels; len(pixels) > 0; pixels = pixels[len(strip.Background):] {
			reader.Add(pixels[:len(strip.Background)], strip.Background, strip.Noise)
			if t.picture != nil {
				t.picture.add(pixels[:len(strip.Background)])
			}
		}
		t.empty <- strip
	}
	t.shapes, t.lines = reader.Finish()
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
	close(t.full)
	<-t.detected
}
