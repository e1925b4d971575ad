package beat

import (
	"math"
	"slices"

	"vid2score/score"
)

// The usual distance, in seconds, of an onset from its place: the least that is
// believed of any input, and that of a player between two anchors.
const leastJitter, rubatoJitter = 0.003, 0.025

// point is a mark as it was played.
type point struct {
	at      score.Ticks
	beats   float64 // with swing
	seconds float64
}

// track turns a reading of all the onsets into a Track.
func (s *search) track(best reading) Track {
	var marks []mark
	for i := best.saved; i >= 0; i = s.marks[i].before {
		marks = append(marks, s.marks[i])
	}
	slices.Reverse(marks)
	if s.Parts == 2 && !s.Swing && !s.Insist {
		s.keepValues(marks)
	}
	t := Track{Feel: s.Feel, Odds: best.odds / float64(len(s.times)), Freedom: make([]Freedom, len(s.times))}
	if s.Swing {
		t.Share = swings[best.swing]
	}
	var run []point
	var squares float64
	for i, m := range marks {
		p := point{score.Ticks(m.slot) * score.Quarter / Slots, float64(m.slot/Slots) + s.places[best.swing][m.slot%Slots], s.times[m.onset]}
		endsRun := i+1 == len(marks) || marks[i+1].broken || marks[i+1].manner != m.manner
		for o := marks[max(i-1, 0)].onset + 1; o <= m.onset; o++ {
			t.Freedom[o] = m.freedom()
		}
		if m.manner.live() {
			t.Rubato += 1 / float64(len(marks))
			if m.slot%Slots == 0 || !s.Swing && (p.at%s.Pulse() == 0 || m.broken || endsRun) {
				t.Timing = Extend(t.Timing, p.at, p.seconds)
			}
		} else if run = append(run, p); endsRun {
			squares += t.straighten(run, best.beat, s.model.Costs.Habits[m.manner].Jitter)
			run = run[:0]
		}
	}
	if len(t.Timing) == 0 {
		t.Timing = Extend(nil, score.Ticks(marks[0].slot)*score.Quarter/Slots, s.times[marks[0].onset])
	}
	if len(t.Timing) == 1 {
		t.Timing = Extend(t.Timing, t.Timing[0].At+score.Quarter, t.Timing[0].Seconds+best.beat)
	}
	if t.Jitter = rubatoJitter; t.Rubato < 0.5 {
		t.Jitter = max(math.Sqrt(squares/(1-t.Rubato)/float64(len(marks))), leastJitter)
	}
	t.place(s.times)
	return t
}

func (m mark) freedom() Freedom {
	switch {
	case m.broken:
		return Broken
	case m.manner.live():
		return Loose
	default:
		return InTime
	}
}

// straighten adds the ends of as few lines as fit some points, so that a steady
// stretch is as exact as all its onsets make it. It returns the sum of the
// squares of the misses.
func (t *Track) straighten(points []point, beat, jitter float64) (squares float64) {
	const (
		neighbours = 6   // so many misses in a row are averaged, so that one stray note bends nothing
		bent       = 1.5 // jitters
	)
	line := fitLine(points, beat)
	var recent, worst float64
	for i, p := range points {
		miss := p.seconds - line(p.beats)
		squares, recent = squares+miss*miss, recent+miss
		if i >= neighbours {
			recent -= points[i-neighbours].seconds - line(points[i-neighbours].beats)
		}
		worst = max(worst, math.Abs(recent)/neighbours)
	}
	if worst > bent*jitter && len(points) > neighbours {
		corner := sharpestCorner(points)
		return t.straighten(points[:corner+1], beat, jitter) + t.straighten(points[corner+1:], beat, jitter)
	}
	for _, p := range [...]point{points[0], points[len(points)-1]} {
		t.Timing = Extend(t.Timing, p.at, line(float64(p.at)/float64(score.Quarter)))
	}
	return squares
}

// fitLine returns the seconds of any number of beats, by least squares. One point takes the given beat.
func fitLine(points []point, beat float64) func(beats float64) float64 {
	var x, y, xx, xy float64
	for _, p := range points {
		x, y = x+p.beats/float64(len(points)), y+p.seconds/float64(len(points))
	}
	for _, p := range points {
		xx, xy = xx+(p.beats-x)*(p.beats-x), xy+(p.beats-x)*(p.seconds-y)
	}
	if len(points) > 1 {
		beat = xy / xx
	}
	return func(beats float64) float64 { return y + beat*(beats-x) }
}

// sharpestCorner returns the inner point that is furthest from the line between the outer two.
func sharpestCorner(points []point) (corner int) {
	first, last, furthest := points[0], points[len(points)-1], -1.0
	for i := 1; i < len(points)-1; i++ {
		miss := math.Abs(points[i].seconds - first.seconds - (last.seconds-first.seconds)*(points[i].beats-first.beats)/(last.beats-first.beats))
		if miss > furthest {
			corner, furthest = i, miss
		}
	}
	return corner
}

// Extend appends an anchor, unless the timing would then not rise strictly.
func Extend(timing score.Timing, at score.Ticks, seconds float64) score.Timing {
	if n := len(timing); n > 0 && (at <= timing[n-1].At || seconds <= timing[n-1].Seconds) {
		return timing
	}
	return append(timing, score.Anchor{At: at, Seconds: seconds})
}
