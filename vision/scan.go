package vision

import (
	"slices"

	"vid2score/vision/internal/cover"
	"vid2score/vision/internal/roll"
	"vid2score/vision/internal/scroll"
	"vid2score/vision/internal/stitch"
	"vid2score/vision/internal/view"
)

const (
	// viewsOfANote is in how many sampled frames each note should show. Small
	// frames are noisier and cost little, and a picture is harder to remove.
	viewsOfANote, viewsInNoise = 6.5, 9.0
	smallFrame                 = 500_000 // pixels
	// keptWhileSearching is how many frames wait for the keyboard, or the speed, to be found.
	keptWhileSearching = 8
	// confirmingFrames follow the first that show a speed, in case it is that of a repeating figure.
	confirmingFrames = 2
)

// take is a take of the roll, with its picture where that is wanted.
type take struct {
	*roll.Take
	picture  *rollPicture
	last     float64 // seconds of the video at its last frame, moving or not
	stirred  float64 // since when things had been moving before it
	speed    float64 // at its start
	vanished bool    // the roll went away while the keyboard stayed
}

// upright is a frame of the roll, and what covers it.
type upright struct {
	*sample
	cover, lasting *cover.Mask // now; and in the frame before too
}

// scan follows the roll through the upright frames of a shot, and cuts it into
// takes wherever it turns round, jumps or is out of sight for long.
type scan struct {
	view     view.View
	frameGap float64 // seconds
	small    bool    // the video's frames are
	album    *album
	known    float64 // the speed, where an earlier pass found it late

	covers    cover.Finder
	covered   *cover.Mask // in the last frame
	edges     scroll.Edges
	finder    *scroll.Finder
	waiting   []upright     // frames that are in no take yet
	stillAt   float64       // the last frame in which nothing moved, or that a take had
	contrary  int           // frames in a row that moved against the take
	motion    scroll.Motion // that the waiting frames show
	confirmed int           // by so many
	current   *take
	takes     []*take
}

func newScan(v view.View, frameGap float64, small bool, pictures *album) *scan {
	return &scan{view: v, frameGap: frameGap, small: small, album: pictures, finder: scroll.NewFinder(v.Height, frameGap)}
}

func (s *scan) rolling() bool { return s.current != nil }

// moving reports whether the roll was seen to move in the last frame.
func (s *scan) moving() bool {
	return s.rolling() && s.current.Following() && !s.current.Tracker.Paused()
}

// step returns the seconds until the next frame that is worth a look, while the roll is followed.
func (s *scan) step() float64 {
	views := viewsOfANote
	if s.small || s.current.Stitcher.Busy() {
		views = viewsInNoise
	}
	return min(s.current.CrossingSeconds()/views, roll.LongestStep)
}

// lateSpeed returns the speed of the first take, if notes had been falling for a good while when that was found.
func (s *scan) lateSpeed() float64 {
	if len(s.takes) == 0 {
		return 0
	}
	t, height := s.takes[0], float64(s.view.Height)
	nearTheKeys := func(rows []float64) bool { return len(rows) > 0 && slices.Min(rows) < height/2 }
	if t.View.Leaving || (t.Places[0].Seconds-t.stirred)*t.speed < height || !t.Travelled() || !slices.ContainsFunc(t.Tracker.Opening, nearTheKeys) {
		return 0
	}
	return t.speed
}

// finish ends the scan at a time of the video.
func (s *scan) finish(seconds float64) {
	if s.confirmed > 0 {
		s.startTake()
	}
	s.endTake(seconds)
	s.keepWaiting(0)
}

func (s *scan) add(next *sample) {
	frame := s.findCover(next)
	if s.rolling() && frame.seconds-s.current.last > max(2*roll.LongestStep, 0.4*s.current.CrossingSeconds()) {
		s.finish(s.current.last)
		s.finder = scroll.NewFinder(s.view.Height, s.frameGap)
	}
	s.findEdges(frame)
	s.finder.Add(frame.seconds, &s.edges)
	if s.rolling() || !s.finder.Restless() {
		s.stillAt = frame.seconds
	}
	var motion scroll.Motion
	found := false
	if !s.rolling() || !s.current.Following() {
		motion, found = s.finder.Motion()
	}
	if !found && len(s.takes) == 0 && s.known > 0 && s.finder.Restless() {
		motion, found = scroll.Motion{Speed: s.known, Frames: len(s.waiting) + 1}, true
	}
	if s.rolling() && s.follow(frame, motion, found) {
		return
	}
	s.waiting = append(s.waiting, frame)
	if s.rolling() {
		return
	}
	s.keepWaiting(keptWhileSearching + confirmingFrames)
	switch {
	case found:
		s.motion = motion
	case s.confirmed > 0:
		s.motion.Frames++
	default:
		return
	}
	s.confirmed++
	if s.confirmed > confirmingFrames {
		s.startTake()
	}
}

// follow gives a frame to the take, or else ends the take if it must. One strange frame may be a flash.
func (s *scan) follow(frame upright, motion scroll.Motion, found bool) bool {
	// Things that move against a take for so long show that it was following something else, such as a drifting background.
	const contraryFrames = 3
	t := s.current
	s.contrary++
	if !found || !motion.Reverse {
		s.contrary = 0
	}
	if found && !motion.Reverse && t.CouldRunAt(motion.Speed) {
		t.Tracker.Expect(motion.Speed)
	}
	switch {
	case s.contrary >= contraryFrames:
		s.endTake(t.last)
	case t.Tracker.Recognises(frame.seconds, &s.edges):
		s.keepWaiting(0)
		s.addToTake(frame)
		return true
	case len(s.waiting) > 0:
		t.vanished = true
		s.endTake((t.last + s.waiting[0].seconds) / 2)
	}
	return false
}

// findCover takes the frames in order of time.
func (s *scan) findCover(next *sample) upright {
	frame := upright{sample: next, cover: s.covers.Find(s.view, next.picture().Pixels)}
	frame.lasting, s.covered = frame.cover.And(s.covered), frame.cover
	return frame
}

func (s *scan) findEdges(frame upright) { s.edges.Find(s.view, frame.picture().Pixels, frame.lasting) }

// addToTake needs the frame's edges to have been found.
func (s *scan) addToTake(frame upright) {
	s.current.last = frame.seconds
	s.current.Add(frame.seconds, stitch.Frame{Pixels: frame.picture().Pixels, Light: frame.light, Cover: frame.cover, Release: frame.release}, &s.edges)
	if frame.cover != nil {
		s.covers.NotesPassOver(frame.cover, s.current.InSight())
	}
}

// keepWaiting lets all but the latest frames go.
func (s *scan) keepWaiting(count int) {
	for len(s.waiting) > count {
		s.waiting[0].release()
		s.waiting = slices.Delete(s.waiting, 0, 1)
	}
}

func (s *scan) endTake(seconds float64) {
	if s.rolling() {
		s.current.Finish(seconds)
	}
	s.current, s.contrary = nil, 0
}

// startTake begins to follow the roll, from the frames that waited.
func (s *scan) startTake() {
	motion := s.motion
	s.keepWaiting(motion.Frames)
	s.confirmed = 0
	if motion.Reverse {
		s.view = s.view.Reversed()
		s.finder, s.covers, s.covered = scroll.NewFinder(s.view.Height, s.frameGap), cover.Finder{}, nil
		for i, frame := range s.waiting {
			s.waiting[i] = s.findCover(frame.sample)
		}
	}
	t := &take{Take: roll.NewTake(s.view, s.frameGap, motion.Speed), stirred: s.stillAt, speed: motion.Speed}
	if s.album != nil {
		t.picture = s.album.newPicture(s.view)
		t.OnStrip = t.picture.add
	}
	s.current, s.takes = t, append(s.takes, t)
	for _, frame := range s.waiting {
		s.findEdges(frame)
		t.Tracker.LearnScenery(&s.edges)
	}
	for _, frame := range s.waiting {
		s.findEdges(frame)
		s.addToTake(frame)
	}
	s.waiting = nil
}
