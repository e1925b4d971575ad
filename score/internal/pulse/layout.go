package pulse

import (
	"math"

	"vid2score/score"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/pulse/beat"
)

// barring is the beat and the metres, before they are cut into bars.
type barring struct {
	timing  score.Timing // tick 0 is some bar line
	metre   score.Metre
	changes []score.StatedMetre // later metres, each from a bar line, which cuts short any bar that it meets
	quarter float64             // its usual seconds
	jitter  float64
	swing   bool
	rubato  bool // the tempo moves all the time, so that only large changes are marked
}

// earliness, in seconds, is how far ahead of its place the first onset may be.
const earliness = 0.04

// layOut cuts a barring into bars, of which the first starts at tick 0.
func (m *music) layOut(b barring) piece.Grid {
	first := m.firstPlace(b)
	for len(b.changes) > 0 && b.changes[0].At <= first { // metres that end before any note
		first -= b.changes[0].At
		b = b.from(b.changes[0].At)
		b.metre, b.changes = b.changes[0].Metre, b.changes[1:]
	}
	start, length := m.firstBar(b.metre, first)
	b = b.from(start)
	if m.Pickup != nil {
		b.timing = startingAt(b.timing, m.times[0])
	}
	grid := piece.Grid{Timing: b.timing, Jitter: b.jitter, Swing: b.swing}
	var lastNote float64
	for i, n := range m.onsets[len(m.onsets)-1].Notes {
		if i == 0 || n.Start > lastNote {
			lastNote = n.Start
		}
	}
	last := score.Ticks(b.timing.Place(lastNote + earliness))
	for at := score.Ticks(0); at == 0 || at <= last; at += length {
		for at > 0 && len(b.changes) > 0 && b.changes[0].At <= at {
			b.metre, b.changes = b.changes[0].Metre, b.changes[1:]
		}
		bar := score.Bar{Start: at, Length: length, Metre: b.metre}
		if at > 0 {
			if len(b.changes) > 0 {
				bar.Metre = cutShort(b.metre, b.changes[0].At-at)
			}
			length = bar.Metre.BarLength()
			bar.Length = length
		}
		grid.Bars = append(grid.Bars, bar)
	}
	markTempos(&grid, m.markFermatas(&grid, b), b.rubato)
	return grid
}

// cutShort returns the metre of a bar that a change of metre interrupts, or the
// metre itself where there is room for it or no signature fits.
func cutShort(m score.Metre, room score.Ticks) score.Metre {
	const finestUnit = 32
	for unit := m.Unit; room < m.BarLength() && unit <= finestUnit; unit *= 2 {
		if value := score.Whole / score.Ticks(unit); room%value == 0 {
			return score.Metre{Beats: int(room / value), Unit: unit}
		}
	}
	return m
}

// firstPlace returns the sixteenth on or before which the music starts. Grace
// notes just ahead of a longer note do not count.
func (m *music) firstPlace(b barring) score.Ticks {
	const sixteenth, graceSeconds, mostGraces = score.Quarter / 4, 0.09, 3
	i := 0
	for m.Pickup == nil && i < mostGraces && i+1 < len(m.times) && m.times[i+1]-m.times[i] < graceSeconds {
		i++
	}
	if i == mostGraces {
		i = 0
	}
	at := b.timing.Place(m.times[i])
	slack := min(b.timing.Place(m.times[i]+earliness+b.jitter)-at, float64(sixteenth)/2)
	first := score.Ticks(math.Floor((at+slack)/float64(sixteenth))) * sixteenth
	if onGrid := at-float64(first) <= slack; !onGrid { // a tuplet or a swung eighth, which needs its whole beat
		return first - mod(first, min(b.metre.Beat(), score.Quarter*3/2))
	}
	return first
}

// firstBar returns where the first bar starts and how long it is. Engravers
// write a pickup for up to half a bar, and a full bar with a rest for more.
func (m *music) firstBar(signature score.Metre, first score.Ticks) (start, length score.Ticks) {
	bar := signature.BarLength()
	into := mod(first, bar)
	if m.Pickup != nil {
		length = mod(*m.Pickup-1, bar) + 1
		nearest := score.Ticks(math.Round(float64(first+length)/float64(bar))) * bar
		return nearest - length, length
	}
	if 2*into >= bar {
		return first, bar - into
	}
	return first - into, bar
}

// from returns the barring with tick 0 moved to a place.
func (b barring) from(zero score.Ticks) barring {
	moved := b
	moved.timing, moved.changes = nil, nil
	for _, a := range b.timing {
		moved.timing = append(moved.timing, score.Anchor{At: a.At - zero, Seconds: a.Seconds})
	}
	for _, change := range b.changes {
		moved.changes = append(moved.changes, score.StatedMetre{At: change.At - zero, Metre: change.Metre})
	}
	return moved
}

// startingAt returns a timing that has the first note on tick 0, as a pickup
// from the user promises, even where the beat that was found has not.
func startingAt(timing score.Timing, first float64) score.Timing {
	if math.Abs(timing.Seconds(0)-first) < earliness {
		return timing
	}
	bent := score.Timing{{Seconds: first}}
	for _, a := range timing {
		bent = beat.Extend(bent, a.At, a.Seconds)
	}
	end, last := bent[len(bent)-1], timing[len(timing)-1].At
	whole := timing.Seconds(last+score.Whole) - timing.Seconds(last)
	return beat.Extend(bent, end.At+score.Whole, end.Seconds+whole)
}
