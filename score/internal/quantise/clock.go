package quantise

import (
	"math"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

const (
	// leastJitter, in seconds, is the error to expect of any input: a video
	// shows time to about a pixel, and MIDI to a tick.
	leastJitter = 0.005
	// tripletSwing is the share of the beat that a swung eighth takes by default.
	tripletSwing = 2.0 / 3
	// Off-beats between these shares of the beat show how hard a player swings.
	lightestSwing, hardestSwing = 0.55, 0.78
)

// clock converts between written and played time, swing included, and knows
// the bar at any place, past the last one too.
type clock struct {
	bars   []score.Bar
	timing score.Timing
	jitter float64 // seconds
	rubato float64 // the share by which one beat typically differs from the next
	swing  float64 // share of a quarter that its first eighth takes; 0 if straight
}

func newClock(grid piece.Grid, notes []score.Note) *clock {
	c := &clock{bars: grid.Bars, timing: grid.Timing, jitter: max(grid.Jitter, leastJitter)}
	c.rubato = c.measureRubato(notes)
	if grid.Swing {
		c.swing = c.measureSwing(notes)
	}
	return c
}

func (c *clock) measureRubato(notes []score.Note) float64 {
	changes := make([]float64, len(notes))
	for i, n := range notes {
		beat := c.beatAt(max(c.place(n.Start), 0))
		now, next := c.secondsOf(beat.Start, beat.Length), c.secondsOf(beat.End(), beat.Length)
		changes[i] = math.Abs(math.Log(next / now))
	}
	return quantile(changes, 0.5)
}

func (c *clock) measureSwing(notes []score.Note) float64 {
	shares := []float64{tripletSwing}
	for _, n := range notes {
		at := c.place(n.Start)
		share := float64(at-c.beatAt(at).Start) / float64(score.Quarter)
		if share > lightestSwing && share < hardestSwing {
			shares = append(shares, share)
		}
	}
	return quantile(shares, 0.5)
}

// secondsOf returns for how long a stretch of the score is played.
func (c *clock) secondsOf(from, length score.Ticks) float64 {
	return c.timing.Seconds(from+length) - c.timing.Seconds(from)
}

// leeway returns the typical timing error of a strike that has some seconds of
// room around it. A player who bends the beat bends the notes
// inside it as much, but keeps them in order.
func (c *clock) leeway(seconds, room float64) float64 {
	const (
		perRubato = 0.8 // of the change from beat to beat, which an inner note strays by
		roomShare = 0.3 // of the room, which it does not go past
	)
	beat := c.beatAt(max(c.place(seconds), 0))
	return math.Hypot(c.jitter, min(perRubato*c.rubato*c.secondsOf(beat.Start, beat.Length), roomShare*room))
}

// place returns the place of a moment, as if nothing were swung.
func (c *clock) place(seconds float64) score.Ticks {
	return score.Ticks(math.Round(c.timing.Place(seconds)))
}

// swung returns the moment at which a place outside any tuplet is played.
func (c *clock) swung(at score.Ticks) float64 {
	if c.swing > 0 {
		if beat := c.beatAt(at); beat.Length == score.Quarter {
			fromEdge := min(at-beat.Start, beat.End()-at)
			at += score.Ticks((2*c.swing - 1) * float64(fromEdge))
		}
	}
	return c.timing.Seconds(at)
}

// unswung is the inverse of swung.
func (c *clock) unswung(seconds float64) score.Ticks {
	at := c.place(seconds)
	if c.swing > 0 {
		if beat := c.beatAt(at); beat.Length == score.Quarter {
			fromEdge := min(float64(at-beat.Start)/c.swing, float64(beat.End()-at)/(1-c.swing))
			at -= score.Ticks((c.swing - 0.5) * fromEdge)
		}
	}
	return at
}

func (c *clock) barAt(at score.Ticks) *score.Bar {
	bar := &c.bars[piece.BarAt(c.bars, at)]
	past := at - bar.Start - bar.Length
	if past < 0 {
		return bar
	}
	full := bar.Metre.BarLength()
	return &score.Bar{Start: at - past%full, Length: full, Metre: bar.Metre}
}

func (c *clock) beatAt(at score.Ticks) piece.Span { return piece.BeatAt(c.barAt(at), at) }
