package quantise

import (
	"math"
	"sort"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

const (
	// A key that is let go before this share of the way to the next place was
	// only late in leaving the last one.
	lateShare = 0.45
	// Players let go early by about this share of a note.
	earlyShare = 0.08
	// A held note that ends within this share of its length from a bar line ends there.
	barPull = 0.2
	// A beat of more seconds than this is felt in its parts.
	slowestCount = 1.1
	// A note that sounds for this share of the way to the next onset fills it.
	fillShare = 0.7
	// A note that sounds for less than this share of its written length is staccato,
	staccatoShare = 0.45
	// unless it lasts longer than this many seconds.
	longestStaccato = 0.25
	// A note that is this many times shorter or longer than that is plainly staccato or plainly not,
	plainlyShorter = 1.3
	// with these log odds. It takes three such notes to outweigh the two ends of a run.
	crispest, changeOfTouch = 1.0, 1.2
	// leastHold is how many seconds a key must outstay the next onset to be a
	// voice of its own: more than the overlap of any legato.
	leastHold = 0.22
	// leastCovered is how many onsets a note that starts off the beat must be held through.
	leastCovered = 3
)

// freePlaying reads lengths from a player's releases, which say little: keys
// overlap, come up early or leave the work to the pedal. So a note runs to the
// hand's next onset, unless it is plainly held under others or plainly followed
// by silence. Only one chord is held at a time, which keeps to two voices.
type freePlaying struct {
	hand
	pedal     []score.Span
	heldUntil score.Ticks
}

// freeEndings returns the ending of each key of each onset. A player's dots come
// in runs, so one short note gets none, and one longer note in a run keeps its own.
func (h hand) freeEndings(pedal []score.Span) [][]ending {
	playing := freePlaying{hand: h, pedal: pedal}
	ends, crisp := make([][]ending, len(h.onsets)), make([]float64, len(h.onsets)+1)
	for i := range ends {
		ends[i], crisp[i] = playing.endings(i)
	}
	crisp[len(ends)] = math.Inf(-1) // the last run has to end, like any other
	dots := cheapestDots(len(crisp), func(i int, afterDot bool) (plain, dotted float64) {
		if afterDot {
			return changeOfTouch, -crisp[i]
		}
		return 0, changeOfTouch - crisp[i]
	})
	for i := range ends {
		for j := range ends[i] {
			ends[i][j].staccato = ends[i][j].staccato && dots[i]
		}
	}
	return ends
}

// endings returns the ending of each key of onset i, with a dot on those that
// could take one, and the log odds of that dot. Call it in order of onsets.
func (f *freePlaying) endings(i int) (ends []ending, crisp float64) {
	o := f.onsets[i]
	held, heldEnd, movingEnd := make([]bool, len(o.keys)), math.Inf(1), math.Inf(-1)
	for j, k := range o.keys {
		held[j] = o.at >= f.heldUntil && f.holds(i, k)
		if held[j] {
			heldEnd = min(heldEnd, k.End)
		} else {
			movingEnd = max(movingEnd, k.End)
		}
	}
	if !math.IsInf(heldEnd, 0) {
		f.heldUntil = f.heldEnd(i, heldEnd)
	}
	moving, crisp := ending{}, -crispest
	if !math.IsInf(movingEnd, 0) {
		moving, crisp = f.movingEnd(i, movingEnd)
	}
	ends = make([]ending, len(o.keys))
	for j := range ends {
		ends[j] = moving
		if held[j] {
			ends[j] = ending{at: f.heldUntil}
		}
	}
	return ends, crisp
}

// holds reports whether a key of onset i stays down as an outer voice while
// the hand plays on.
func (f *freePlaying) holds(i int, k key) bool {
	if i+1 == len(f.onsets) || k.End < f.seconds(f.onsets[i+1].slot)+leastHold {
		return false
	}
	end := f.heldEnd(i, k.End)
	if end <= f.onsets[i+1].at || end-f.onsets[i].at < quarter {
		return false
	}
	// Between beats, a short hold is a finger that lingers in an arpeggio.
	if on := f.onsets[i].at; on != f.beatAt(on).Start && end-on < half && f.after(end-1) <= i+leastCovered {
		return false
	}
	above, below := f.outer(i, k, end)
	return above || below
}

// heldEnd returns the end of a note of onset i that is held under later ones:
// a bar line or a beat if one is near, else one of those onsets.
func (f *freePlaying) heldEnd(i int, release float64) score.Ticks {
	at := f.meant(i, release)
	bar := f.barAt(at)
	for _, line := range [...]score.Ticks{bar.Start, bar.Start + bar.Length} {
		if float64(distance(line, at)) < barPull*float64(at-f.onsets[i].at) && distance(line, at) < dottedQuarter {
			return max(line, f.onsets[i+1].at)
		}
	}
	end := f.roundToBeat(at)
	next := f.after(at)
	for _, o := range f.onsets[max(next-1, 0):min(next+1, len(f.onsets))] {
		const beatPull = piece.Eighth // how much nearer an onset must be to win over a beat
		if distance(o.at, at)+beatPull < distance(end, at) {
			end = o.at
		}
	}
	return max(end, f.onsets[i+1].at)
}

// movingEnd returns the ending of a note of onset i that gives way to the next,
// and the log odds that it is staccato.
func (f *freePlaying) movingEnd(i int, release float64) (ending, float64) {
	o := f.onsets[i]
	next := score.Ticks(math.MaxInt64)
	if i+1 < len(f.onsets) {
		next = f.onsets[i+1].at
	}
	from := f.seconds(o.slot)
	sounds := f.damped(release)
	beat := f.countAt(o.at)
	// The pedal alone neither ties an upbeat over nor prolongs the last note.
	if o.at != beat.Start || i+1 == len(f.onsets) {
		sounds = max(release, min(sounds, f.swung(beat.End())))
	}
	at := min(f.meant(i, sounds), next)
	end := min(max(f.roundToBeat(at), f.writable(beat.End())), next)
	if next-end < piece.Eighth || next-end <= beat.Length && float64(at-o.at) >= fillShare*float64(next-o.at) {
		end = next
	}
	sounding := sounds - from
	if end-o.at > quarter && sounding < staccatoShare*(f.swung(end)-from) {
		end = min(f.writable(f.pathTo(o.at).cell().End()), end)
	}
	longest := min(staccatoShare*(f.swung(end)-from), longestStaccato)
	crisp := min(max(crispest*math.Log(longest/max(sounding, lingering))/math.Log(plainlyShorter), -crispest), crispest)
	if end-o.at < piece.Eighth {
		return ending{at: end}, min(crisp, 0) // too quick for a dot, but it need not end a run
	}
	return ending{at: end, staccato: crisp > -crispest && end-o.at <= quarter}, crisp
}

// meant returns the place that a release of a note of onset i aims for.
func (f *freePlaying) meant(i int, release float64) score.Ticks {
	at := f.unswung(release)
	return at + min(score.Ticks(earlyShare*float64(at-f.onsets[i].at)), piece.Sixteenth)
}

// countAt returns the beat at a place or, in slow music, the part of it that
// a player counts.
func (f *freePlaying) countAt(at score.Ticks) piece.Span {
	beat := f.beatAt(at)
	if beat.Length > piece.Eighth && f.secondsOf(beat.Start, beat.Length) > slowestCount {
		return beat.PartAt(at)
	}
	return beat
}

// roundToBeat returns the beat that a release at a place stands for.
func (f *freePlaying) roundToBeat(at score.Ticks) score.Ticks {
	beat := f.countAt(max(at, 0))
	if float64(at-beat.Start) < lateShare*float64(beat.Length) {
		return f.writable(beat.Start)
	}
	return f.writable(beat.End())
}

// writable moves a place that falls inside a tuplet on to a slot of it.
func (h hand) writable(at score.Ticks) score.Ticks {
	if d, inside := h.tupletAround(at); inside {
		return at + (d.end-at)%d.step()
	}
	return at
}

// damped returns when a note that is let go at a moment falls silent.
func (f *freePlaying) damped(release float64) float64 {
	i := sort.Search(len(f.pedal), func(i int) bool { return f.pedal[i].End > release })
	if i < len(f.pedal) && f.pedal[i].Start <= release {
		return f.pedal[i].End
	}
	return release
}

func distance(a, b score.Ticks) score.Ticks { return max(a-b, b-a) }
