package vision

import (
	"cmp"
	"image"
	"math"

	"vid2score/calibrate"
	"vid2score/internal/media/video"
	"vid2score/score"
	"vid2score/vision/internal/lights"
	"vid2score/vision/internal/pose"
	"vid2score/vision/internal/view"
)

const (
	// dimmestKeys is the contrast of the dimmest keyboard.
	dimmestKeys = 12
	// plainFit is the share of keys that lie as a profile says, where it is surely this picture's.
	plainFit = 0.85
	// handPlaced is how far, as a share of a lane, a person may move lanes from their keys to meet the notes.
	handPlaced = 0.5
)

// acquire starts a shot at a frame, or returns nil if it shows no keyboard.
func (p *pass) acquire(frame *sample, anyWayUp bool) *shot {
	ample := p.ample(frame)
	defer ample.release()
	size := ample.picture().Size
	var own sighting
	var sight lights.Sight
	if p.profile != nil {
		own, sight = placed(p.profile.Scaled(size.X, size.Y), ample.picture())
	}
	if p.blind {
		return p.newShot(frame, own, size, true)
	}
	found, ok := findKeyboard(ample.mat, anyWayUp && sight.Fit < plainFit, p.mendAt(frame.seconds).level, p.mirror)
	alike := ok && p.profile != nil && found.toFrame == pose.Identity && agree(own.profile, found.profile, handPlaced)
	switch {
	case alike:
		own.geometry = found.geometry
		return p.newShot(frame, own, size, true)
	case sight.Contrast >= dimmestKeys && (sight.Fit >= plainFit || !ok):
		return p.newShot(frame, own, size, true)
	case ok:
		return p.newShot(frame, found, size, false)
	default:
		return nil
	}
}

// ample returns a frame at a size that shows enough to find its keyboard. The caller releases both.
func (p *pass) ample(frame *sample) *sample {
	return p.halved(frame, video.HalvingsTo(max(frame.mat.Cols(), frame.mat.Rows()), video.AmpleWidth))
}

// placed returns the sighting that a profile claims, and how well a frame bears it out.
func placed(profile calibrate.Profile, frame pose.Picture) (s sighting, best lights.Sight) {
	s = sighting{toFrame: pose.Identity, profile: profile, geometry: lights.Square(profile, false)}
	const fewestLanes = 7 // less is too little to follow
	if view.KeyWidth(profile.Lanes) < view.NarrowestKey || len(profile.Lanes) < fewestLanes {
		return s, best
	}
	for _, upsideDown := range [2]bool{false, true} {
		geometry := lights.Square(profile, upsideDown)
		if sight := lights.NewProbes(profile.Lanes, geometry).Look(frame, pose.Identity); sight.Contrast > best.Contrast {
			s.geometry, best = geometry, sight
		}
	}
	return s, best
}

// newShot takes a sighting that was made in a copy of the frame of some size.
func (p *pass) newShot(frame *sample, found sighting, size image.Point, given bool) *shot {
	s := &shot{span: score.Span{Start: frame.seconds, End: frame.seconds}, given: given, level: found.level || given, mend: p.mendAt(frame.seconds)}
	scale := float64(p.width) / float64(size.X)
	switch {
	case given:
		s.seen = *p.profile
	case found.toFrame == pose.Identity:
		s.seen = found.profile.Scaled(p.width, p.height)
	default:
		s.seen = found.profile.Scaled(int(math.Round(scale*float64(found.profile.Width))), int(math.Round(scale*float64(found.profile.Height))))
		s.picture = found.picture
	}
	s.seen.NotesBelow = s.seen.NotesBelow != p.otherSide
	s.profile, s.keysErr = s.seen.WithKeys(p.Keys)
	if s.keysErr != nil {
		s.profile = s.seen
	}
	s.profile.Start, s.profile.End = p.Start, p.End
	if s.picture == nil {
		s.profile.Region = cmp.Or(p.Region, s.profile.Region)
	}
	halvings := max(reduction(s.profile), p.halvings)
	s.halvings, s.reduced = halvings-p.halvings, s.profile.Scaled(s.profile.Width>>halvings, s.profile.Height>>halvings)

	small := p.halved(frame, s.halvings)
	defer small.release()
	var geometry lights.Geometry
	s.first, geometry = found.scaled(size, small.picture().Size, image.Pt(s.reduced.Width, s.reduced.Height))
	if !p.blind {
		s.lockOn(small, geometry)
	}
	var err error
	s.view, err = view.New(s.reduced)
	if err == nil && p.closely == nil {
		s.scan = newScan(s.view, p.frameGap, p.width*p.height < smallFrame, p.album)
		s.scan.known = s.mend.speed
		s.slant = pose.Slant{Roll: s.view.InFrame(image.Rect(0, 0, s.view.Width, s.view.Height)), KeyWidth: s.view.KeyWidth}
		s.slant.Keys = s.slant.Roll.Max.Y
		if s.reduced.NotesBelow {
			s.slant.Keys = s.slant.Roll.Min.Y
		}
	}
	return s
}

// recheckTimes are the seconds into a shot at which its keyboard is looked for again, until it is found where it was.
var recheckTimes = [...]float64{8, 12, 20}

// recheck guards against a first frame in which hands or a fade hid some keys.
func (p *pass) recheck(s *shot, frame *sample) {
	if s.agreed || s.given || s.moved || s.picture != nil || s.rechecks == len(recheckTimes) || frame.seconds < s.span.Start+recheckTimes[s.rechecks] {
		return
	}
	s.rechecks++
	ample := p.ample(frame)
	defer ample.release()
	var picture image.RGBA
	if video.ToRGBA(ample.mat, &picture) == nil {
		later, err := calibrate.Detect([]image.Image{&picture}, calibrate.Keys{})
		s.agreed = err == nil && confirms(later.Scaled(p.width, p.height), s.seen)
	}
}
