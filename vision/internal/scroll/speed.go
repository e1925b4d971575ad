package scroll

import "math"

// speedometer keeps the running speed of the roll: steady against a recorder's
// jitter, yet quick to follow a real change.
type speedometer struct {
	speed    float64 // rows a second
	frameGap float64

	first, last Place // of the present stretch at one speed
	running     bool
	stopped     bool    // the last frame was in a pause
	odd         float64 // the speed of the last step, if it did not fit; else 0
}

// stop ends the stretch, at a pause.
func (s *speedometer) stop() { s.running, s.stopped, s.odd = false, true, 0 }

func (s *speedometer) add(p Place) {
	s.stopped = false
	if !s.running || !p.Measured {
		s.first, s.last, s.running, s.odd = p, p, true, 0
		return
	}
	rows, seconds := p.Offset-s.last.Offset, p.Seconds-s.last.Seconds
	switch step := rows / seconds; {
	case s.fits(rows, seconds, s.speed):
		// A short stretch says little, so it only nudges the speed.
		const settled = 2.0 // seconds
		span := p.Seconds - s.first.Seconds
		s.speed += ((p.Offset-s.first.Offset)/span - s.speed) * min(span/settled, 1)
		s.odd = 0
	case s.odd > 0 && s.fits(rows, seconds, s.odd) && (s.odd > s.speed) == (step > s.speed):
		s.speed, s.first, s.odd = (step+s.odd)/2, s.last, 0
	default:
		s.first, s.odd = p, step
	}
	s.last = p
}

func (s *speedometer) fits(rows, seconds, speed float64) bool {
	return math.Abs(rows-speed*seconds) <= 1.2*speed*s.frameGap+1
}
