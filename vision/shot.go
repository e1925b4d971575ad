package vision

import (
	"cmp"
	"image"
	"math"
	"slices"

	"vid2score/calibrate"
	"vid2score/internal/media/video"
	"vid2score/score"
	"vid2score/vision/internal/lights"
	"vid2score/vision/internal/pose"
	"vid2score/vision/internal/scroll"
	"vid2score/vision/internal/view"
)

// shot is a part of the video with one view of the keyboard, which may drift but is not cut.
type shot struct {
	span    score.Span        // seconds of the video
	profile calibrate.Profile // of the upright picture, at the video's scale
	seen    calibrate.Profile // the same, before the user named its keys
	keysErr error             // why those names do not fit
	given   bool              // the profile is the pass's own
	level   bool              // its keys are
	picture *image.RGBA       // the upright picture, unless frames are upright as they are

	// The rest is at the reduced size at which frames are read.
	halvings   int
	reduced    calibrate.Profile
	view       view.View
	first      pose.Map   // from the upright picture to the shot's first frame
	lock       *pose.Lock // nil for a profile over no visible keys
	probes     *lights.Probes
	lights     *lights.Log
	brightness float64 // of the frame in which the keyboard was found
	usual      float64 // contrast of the keys
	scan       *scan   // nil where no notes are looked for

	mend                    mend
	slant                   pose.Slant
	comb                    pose.Comb
	nextLook                float64 // when those two see another frame
	looks, rechecks         int
	lookedEnough, needsMend bool
	moved, agreed           bool // the view has drifted; a later frame showed the same keyboard
}

// mend is what a shot needs beyond an upright keyboard. It shows only in many frames, so it serves the next pass.
type mend struct {
	lean       *pose.Map // makes the lanes upright
	level      bool      // the notes lean, so a keyboard that is a little off level is not just filmed so
	speed      float64   // of the roll, which dust or sparks hid at first
	interlaced bool
	hueless    bool // notes change hue as they fall, so their views would not agree
}

// reduction returns how often frames can be halved and keep all the detail that reading can use.
func reduction(profile calibrate.Profile) int {
	// Where keys are huge, so are the notes' seams and corners, and fewer rows serve.
	const ampleKey, ampleRows, hugeKey, fewRows, mostPixels, narrowest = 16, 340, 32, 200, 3_000_000, 450
	for halvings := video.HalvingsTo(profile.Width, narrowest); ; halvings-- {
		width, height := profile.Width>>halvings, profile.Height>>halvings
		v, _ := view.New(profile.Scaled(width, height)) // with no room, there is no detail to spare
		ample := v.KeyWidth >= ampleKey && v.Height >= ampleRows || v.KeyWidth >= hugeKey && v.Height >= fewRows
		if ample || halvings == 0 || 4*width*height > mostPixels {
			return halvings
		}
	}
}

// scaled returns a sighting's map and geometry for frames of another size, and a picture to match.
func (s sighting) scaled(from, to, picture image.Point) (pose.Map, lights.Geometry) {
	across, down := float64(picture.X)/float64(s.profile.Width), float64(picture.Y)/float64(s.profile.Height)
	g := lights.Geometry{Front: s.geometry.Front}
	for _, key := range s.geometry.Keys {
		key.Left, key.Right = across*key.Left, across*key.Right
		key.Back, key.Tip = pose.Scale(across, down).Apply(key.Back), pose.Scale(across, down).Apply(key.Tip)
		g.Keys = append(g.Keys, key)
	}
	if s.toFrame == pose.Identity {
		return pose.Identity, g
	}
	return pose.Scale(float64(to.X)/float64(from.X), float64(to.Y)/float64(from.Y)).After(s.toFrame).After(pose.Scale(1/across, 1/down)), g
}

// lockOn starts to follow the keyboard from a frame of the reduced size.
func (s *shot) lockOn(frame *sample, geometry lights.Geometry) {
	p := s.reduced
	keyWidth := view.KeyWidth(p.Lanes)
	// Glow lies on the back of the keys, and hands on their fronts.
	const clearOfGlow, pastTheTips = 0.15, 1.25
	middle := geometry.Keys[len(geometry.Keys)/2]
	row := func(depth float64) int { return int(middle.Back.Y + depth*(middle.Tip.Y-middle.Back.Y)) }
	keys := image.Rect(int(p.Lanes[0].Left), row(clearOfGlow), int(p.Lanes[len(p.Lanes)-1].Right), row(pastTheTips))
	keys.Min.Y, keys.Max.Y = keys.Min.Y-2, keys.Max.Y+2
	s.lock = pose.NewLock(frame.mat, s.first, keys.Intersect(image.Rect(0, 0, p.Width, p.Height)), keyWidth)
	s.brightness = frame.picture().Brightness()
	s.probes = lights.NewProbes(p.Lanes, geometry)
	s.lights = lights.NewLog(s.probes)
}

// shows reports whether a frame of the reduced size has this shot's keyboard, and sets the frame's light.
func (s *shot) shows(frame *sample) bool {
	const (
		fadedTo  = 0.5 // of the usual contrast
		halfLife = 20  // seconds, after which a dimmer keyboard begins to pass for the usual one
	)
	if s.lock == nil {
		return true
	}
	if !s.lock.Follow(frame.mat) {
		return false
	}
	frame.light = s.probes.Look(frame.picture(), s.lock.Pose).Contrast
	return frame.light >= fadedTo*s.usual*math.Exp2(-max(frame.seconds-s.span.End, 0)/halfLife)
}

// add takes a frame that shows the keyboard. It may draw on a pool for an upright copy.
func (s *shot) add(frame *sample, pool *samplePool) {
	const steady = 0.15 // of the usual contrast; in a fade every key looks lit
	s.span.End = frame.seconds
	s.usual = max(s.usual+(frame.light-s.usual)/8, 0.9*frame.light)
	toFrame := s.first
	if s.lock != nil {
		toFrame, s.moved = s.lock.Pose, s.moved || s.lock.Pose != s.first
		if math.Abs(frame.light-s.usual) <= steady*s.usual {
			s.lights.Add(frame.seconds, frame.picture(), toFrame)
		}
	}
	if s.scan == nil {
		frame.release()
		return
	}
	if s.mend.interlaced {
		pose.KeepOneField(frame.picture())
	}
	if s.mend.lean != nil {
		toFrame = toFrame.After(*s.mend.lean)
	}
	if toFrame != pose.Identity {
		upright := pool.like(frame)
		toFrame.Warp(frame.mat, &upright.mat, image.Pt(s.reduced.Width, s.reduced.Height))
		frame.release()
		frame = upright
	}
	if s.mend.hueless {
		scroll.DropHue(frame.picture().Pixels)
	}
	s.lookForMends(frame)
	s.scan.add(frame)
}

func (s *shot) lookForMends(frame *sample) {
	const interval, mostLooks = 0.7, 30
	if frame.seconds < s.nextLook || s.lookedEnough {
		return
	}
	s.nextLook = frame.seconds + interval
	if s.scan.rolling() {
		s.looks++
	}
	s.slant.Add(frame.picture())
	s.comb.Add(frame.picture(), s.slant.Roll)
	if s.slant.Enough() || s.looks >= mostLooks {
		s.lookedEnough = true
		_, s.needsMend = s.furtherMend()
	}
}

// furtherMend returns what the shot needs, and whether that is more than it had.
func (s *shot) furtherMend() (mend, bool) {
	m := s.mend
	m.interlaced = m.interlaced || s.comb.Interlaced()
	if s.scan != nil {
		m.hueless = m.hueless || slices.ContainsFunc(s.scan.takes, func(t *take) bool { return t.Tracker.HuesChange() })
		m.speed = cmp.Or(m.speed, s.scan.lateSpeed())
	}
	switch lean, leans := s.slant.Map(); {
	case leans && !s.level && !m.level:
		m.level = true
	case leans:
		lean = cmp.Or(m.lean, &pose.Identity).After(lean)
		m.lean = &lean
	}
	return m, m != s.mend
}

// outgrown reports whether the view has drifted so far that it is better measured afresh:
// keys have come into sight that have no lane, the picture has another scale, or it was only fading in.
func (s *shot) outgrown(frame *sample) bool {
	const newKeys, mostZoom = 2.5, 1.3
	const fadeSeconds, brightened = 1.5, 2
	if frame.seconds < s.span.Start+fadeSeconds && s.lock != nil && frame.picture().Brightness() > brightened*s.brightness {
		return true
	}
	if !s.moved {
		return false
	}
	p, keyWidth := s.reduced, view.KeyWidth(s.reduced.Lanes)
	inSight := func(x float64) bool {
		return frame.picture().At(s.lock.Pose.Apply(pose.Point{X: x, Y: float64(p.KeyboardTop)})) != nil
	}
	low, high := p.Lanes[0], p.Lanes[len(p.Lanes)-1]
	cutLow := low.Left < keyWidth/2 && (p.OctaveGuessed || low.Key > score.LowestKey)
	cutHigh := high.Right > float64(p.Width)-keyWidth/2 && (p.OctaveGuessed || high.Key < score.HighestKey)
	drift := s.first.Inverse().After(s.lock.Pose)
	zoom := math.Hypot(drift[0], drift[3]) / drift[8]
	return cutLow && inSight(-newKeys*keyWidth) || cutHigh && inSight(float64(p.Width)+newKeys*keyWidth) || max(zoom, 1/zoom) > mostZoom
}

// close ends the shot at a time of the video.
func (s *shot) close(seconds float64) {
	if s.scan != nil {
		s.scan.finish(seconds)
	}
	if s.lock != nil {
		s.lock.Close()
	}
}
