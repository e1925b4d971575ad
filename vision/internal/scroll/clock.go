package scroll

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"vid2score/score"
)

const (
	// fewestPlaces tells a stretch at a new speed from the steps into and out of a pause.
	fewestPlaces = 4
	// sameSpeed is the share by which the speeds of two stretches may differ through error alone.
	sameSpeed = 0.04
	// shortestPause is in seconds; less is a recorder's stutter.
	shortestPause = 0.05
)

// Clock turns rows of the roll into seconds of music. The roll is the clock, so
// dropped or repeated frames do no harm; frame times only give its speed.
type Clock struct {
	knots  []knot
	Pauses []score.Pause
}

// knot starts a stretch of the roll that passes at one speed.
type knot struct{ offset, seconds, pace float64 }

// stretch is a run of places that lie on one straight line.
type stretch struct {
	first, last Place
	// lost is set where the roll was out of sight before the stretch, so that
	// only the video's time says how far it lies from the one before.
	lost bool
	// paused is set where it was seen to stand still there, which then explains any delay.
	paused bool

	count, meanOffset, meanSeconds float64
	spread, together               float64 // sums of squares and of products about the means
	pace                           float64 // seconds a row
}

func (s *stretch) add(p Place) {
	if s.count == 0 {
		s.first = p
	}
	s.last = p
	s.count++
	across := p.Offset - s.meanOffset
	s.meanOffset += across / s.count
	s.meanSeconds += (p.Seconds - s.meanSeconds) / s.count
	s.spread += across * (p.Offset - s.meanOffset)
	s.together += across * (p.Seconds - s.meanSeconds)
	if s.spread > 0 {
		s.pace = s.together / s.spread
	}
}

func (s *stretch) seconds(offset float64) float64 {
	return s.meanSeconds + s.pace*(offset-s.meanOffset)
}

// follows reports whether a short stretch carries on at the speed of the one before, or meets it near its end.
func (s *stretch) follows(before stretch) bool {
	const leeway = 1.25 // steps
	step := s.first.Offset - before.last.Offset
	return math.Abs(s.pace/before.pace-1) < sameSpeed ||
		!s.lost && !s.paused && math.Abs(crossing(before, *s)-before.last.Offset) <= leeway*step
}

// NewClock fits a clock to the places of a video whose frames are frameGap
// seconds apart. It reports false if the roll never ran steadily.
func NewClock(places []Place, frameGap float64) (Clock, bool) {
	stretches := straightStretches(places, max(1.5*frameGap+0.02, 4*jitter(places)))
	if len(stretches) == 0 {
		return Clock{}, false
	}
	poolPaces(stretches)
	first := stretches[0]
	c := Clock{knots: []knot{{first.first.Offset, first.seconds(first.first.Offset), first.pace}}}
	removed := 0.0
	for i, next := range stretches[1:] {
		previous := stretches[i]
		at := handover(previous, next)
		now := c.Seconds(at)
		pause := next.seconds(at) - removed - now
		if next.lost && !next.paused {
			now += pause
		} else if math.Abs(pause) >= shortestPause {
			c.Pauses = append(c.Pauses, score.Pause{At: now, Seconds: pause})
			removed += pause
		}
		c.knots = append(c.knots, knot{at, now, next.pace})
	}
	return c, true
}

// Seconds returns the time at which the roll reaches an offset, with pauses left out.
func (c Clock) Seconds(offset float64) float64 {
	k := c.knots[max(sort.Search(len(c.knots), func(i int) bool { return c.knots[i].offset > offset })-1, 0)]
	return k.seconds + k.pace*(offset-k.offset)
}

// jitter returns how many seconds a place usually lies from the line between its neighbours.
func jitter(places []Place) float64 {
	misses := []float64{0}
	for i := 2; i < len(places); i++ {
		if a, b, c := places[i-2], places[i-1], places[i]; b.Measured && c.Measured {
			misses = append(misses, math.Abs(a.Seconds+(c.Seconds-a.Seconds)*(b.Offset-a.Offset)/(c.Offset-a.Offset)-b.Seconds))
		}
	}
	slices.Sort(misses)
	return misses[len(misses)*2/3]
}

// straightStretches cuts the places wherever they leave a straight line by more than slack seconds, for good.
func straightStretches(places []Place, slack float64) []stretch {
	var done []stretch
	var s stretch
	finish := func(lost bool) {
		if s.count >= fewestPlaces || s.count == fewestPlaces-1 && len(done) > 0 && s.follows(done[len(done)-1]) {
			done = append(done, s)
			s.lost, s.paused = false, false
		}
		s = stretch{lost: s.lost || lost, paused: s.paused}
	}
	off := func(p Place) bool { return math.Abs(p.Seconds-s.seconds(p.Offset)) > slack*(1+2/s.count) }
	for i, p := range places {
		switch {
		case !p.Measured:
			finish(true)
		case s.count < 2 || !off(p):
		case i+1 < len(places) && places[i+1].Measured && !off(places[i+1]):
			continue // a stutter that is made up at once
		case s.count == 2:
			finish(false)
			s.add(places[i-1]) // any two places make a line; the second may start a true one
		default:
			finish(false)
		}
		s.paused = s.paused || p.Resumed && s.count < fewestPlaces-1
		s.add(p)
	}
	finish(false)
	return done
}

// poolPaces gives stretches of about the same speed their common one.
func poolPaces(stretches []stretch) {
	byWeight := make([]*stretch, len(stretches))
	for i := range stretches {
		byWeight[i] = &stretches[i]
	}
	slices.SortStableFunc(byWeight, func(a, b *stretch) int { return cmp.Compare(b.spread, a.spread) })
	for len(byWeight) > 0 {
		pace := byWeight[0].pace
		var pool []*stretch
		var spread, together float64
		byWeight = slices.DeleteFunc(byWeight, func(s *stretch) bool {
			// The fewer its places, the less a stretch knows its own speed.
			alike := math.Abs(s.pace-pace) <= pace*sameSpeed*(0.25+2*fewestPlaces/s.count)
			if alike {
				pool, spread, together = append(pool, s), spread+s.spread, together+s.together
			}
			return alike
		})
		for _, s := range pool {
			s.pace = together / spread
		}
	}
}

// handover returns the offset at which one stretch gives way to the next.
func handover(a, b stretch) float64 {
	if a.pace == b.pace {
		return (a.last.Offset + b.first.Offset) / 2
	}
	if b.lost {
		return min(max(crossing(a, b), a.last.Offset), b.first.Offset)
	}
	// A change of speed is noticed late, so the lines may cross some way back.
	return min(max(crossing(a, b), a.meanOffset), b.meanOffset)
}

func crossing(a, b stretch) float64 {
	return a.last.Offset + (b.seconds(a.last.Offset)-a.seconds(a.last.Offset))/(a.pace-b.pace)
}
