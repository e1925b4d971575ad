package voices

import (
	"cmp"
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// Costs are in semitones of melodic leap.
const (
	crossingCost = 14 // for a voice on the wrong side of one that sounds with it
	entryCost    = 7  // for a voice that starts after a silence
	innerCost    = 9  // for each chord in a third or fourth voice
	widestLeap   = 12 // wider leaps cost no more: basses make them all the time
	beamWidth    = 12 // readings that are followed at once
)

// rank orders the voices from top to bottom.
var rank = [Most]int{0, 3, 1, 2}

// reading is one way to share out the chords so far.
type reading struct {
	last   [Most]*chord // of each voice
	cost   float64
	voice  int // of the newest chord
	before *reading
}

// search returns the voice of each chord, by a beam search for smooth lines
// that do not cross.
func search(bars []score.Bar, chords []*chord) []int {
	shared := sharedBars(bars, chords)
	beam := []reading{{}}
	for _, c := range chords {
		open := 1
		for bar := piece.BarAt(bars, c.on); bar <= piece.BarAt(bars, c.end-1); bar++ {
			if shared[bar] {
				open = Most
			}
		}
		beam = advance(beam, c, open)
	}
	voices := make([]int, len(chords))
	for i, r := len(chords)-1, &beam[0]; i >= 0; i, r = i-1, r.before {
		voices[i] = r.voice
	}
	return voices
}

// sharedBars marks the bars in which two chords sound at once.
func sharedBars(bars []score.Bar, chords []*chord) []bool {
	shared := make([]bool, len(bars))
	var until score.Ticks
	for _, c := range chords {
		if c.on < until {
			for bar := piece.BarAt(bars, c.on); bar <= piece.BarAt(bars, min(c.end, until)-1); bar++ {
				shared[bar] = true
			}
		}
		until = max(until, c.end)
	}
	return shared
}

// advance returns the best readings that put a chord in one of the first open voices.
func advance(beam []reading, c *chord, open int) []reading {
	next := make([]reading, 0, len(beam)*open)
	for i := range beam {
		for voice, last := range beam[i].last[:open] {
			if last != nil && last.end > c.on {
				continue
			}
			r := reading{beam[i].last, beam[i].cost + beam[i].costOf(c, voice), voice, &beam[i]}
			r.last[voice] = c
			r.forgetSilent(c.on)
			if same := slices.IndexFunc(next, func(other reading) bool { return other.last == r.last }); same < 0 {
				next = append(next, r)
			} else if r.cost < next[same].cost {
				next[same] = r
			}
		}
	}
	slices.SortStableFunc(next, func(a, b reading) int { return cmp.Compare(a.cost, b.cost) })
	return slices.Clone(next[:min(len(next), beamWidth)])
}

// forgetSilent drops the voices that have long been silent, so that readings
// which differ only in the past become one.
func (r *reading) forgetSilent(now score.Ticks) {
	for voice, last := range r.last {
		if last != nil && last.end+score.Whole < now {
			r.last[voice] = nil
		}
	}
}

func (r *reading) costOf(c *chord, voice int) float64 {
	cost := entryCost + widestLeap/2.0
	if last := r.last[voice]; last != nil {
		cost = min(math.Abs(c.height()-last.height()), widestLeap)
		if last.end < c.on {
			cost = cost/2 + entryCost
		}
	}
	if voice >= 2 {
		cost += innerCost
	}
	for other, sounding := range r.last {
		if sounding != nil && sounding.end > c.on {
			if rise := c.height() - sounding.height(); rise != 0 && (rise > 0) != (rank[voice] < rank[other]) {
				cost += crossingCost
			}
		}
	}
	return cost
}
