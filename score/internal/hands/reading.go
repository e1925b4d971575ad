package hands

import "math"

// The hands, as indices.
const (
	right = iota
	left
)

// settling is the share of the way to each new grip that a hand's resting
// place moves: it follows the last four or five.
const settling = 0.25

// grip is the part of a chord that one hand takes.
type grip struct {
	count      int
	low, high  float64 // pitches
	start, end float64 // seconds; the end is that of the longest note
	firstEnd   float64 // that of the shortest
	logLength  float64
}

func (g *grip) middle() float64 { return (g.low + g.high) / 2 }

// distance returns how far the hand moves between two grips, in semitones.
func (g *grip) distance(to *grip) float64 {
	return (math.Abs(g.low-to.low) + math.Abs(g.high-to.high)) / 2
}

// sharing is a chord cut in two.
type sharing struct {
	lower cut
	grips [2]grip
}

func (s *sharing) hand(k int) int { return int(s.lower >> k & 1) }

func (c *chord) share(lower cut) sharing {
	s := sharing{lower: lower}
	for k := range c.notes {
		n, g := &c.notes[k], &s.grips[s.hand(k)]
		if g.count == 0 {
			g.low, g.start, g.end, g.logLength = n.pitch, c.start, n.End, n.logLength
		}
		if g.count == 0 || n.End < g.firstEnd {
			g.firstEnd = n.End
		}
		g.count++
		g.high = n.pitch
		if n.End > g.end {
			g.end, g.logLength = n.End, n.logLength
		}
	}
	return s
}

// track is what one hand has done lately.
type track struct {
	grips [4]grip // the latest first
	place float64 // the pitch around which it has been playing
	until float64 // when it lets go of its last key
}

func (t *track) begun() bool { return t.grips[0].count > 0 }

// jointAt says how the hand stands at a moment: 0 after a long rest, 1 after a
// short one, 2 as it lets go, 3 as it lets go of one key and holds another, 4 while it holds on.
func (t *track) jointAt(now float64) term {
	const earlyRelease = 0.2 // of the time since it struck
	last := &t.grips[0]
	switch slack := max(earlyRelease*(now-last.start), together); {
	case t.until < now-max(slack, moment):
		return 0
	case t.until < now-slack:
		return 1
	case t.until < now+together:
		return 2
	case last.firstEnd < now+together:
		return 3
	default:
		return 4
	}
}

// reading is one way to share the chords so far.
type reading struct {
	cost   float64
	hands  [2]track
	recent uint64 // a bit a note, set for the left hand; bit 0 is the latest
}

// handBack returns the hand of an earlier note; 0 is the latest.
func (r *reading) handBack(notes int) int { return int(r.recent >> notes & 1) }

func (r reading) then(c *chord, lower cut) reading {
	s := c.share(lower)
	for k := range c.notes {
		r.recent = r.recent<<1 | uint64(s.hand(k))
	}
	for hand, g := range s.grips {
		if g.count == 0 {
			continue
		}
		t := &r.hands[hand]
		if !t.begun() {
			t.place = g.middle()
		}
		t.place += settling * (g.middle() - t.place)
		t.until = max(t.until, g.end)
		copy(t.grips[1:], t.grips[:])
		t.grips[0] = g
	}
	return r
}

// among reports whether one of the others has the same recent past.
func (r *reading) among(others []reading) bool {
	for i := range others {
		if (others[i].recent^r.recent)&(1<<mergeNotes-1) == 0 {
			return true
		}
	}
	return false
}
