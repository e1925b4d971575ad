package engrave

import (
	"cmp"
	"slices"

	"vid2score/score"
)

// unsure stands for an alteration that a reader cannot be sure of, so that the
// next note on that line or space gets its sign whatever it is.
const unsure = 99

// Accidentals marks the heads that print one. A sign holds for its line or
// space to the end of the bar, in every voice of the staff. A head that is tied
// over prints none, and the first note to undo a sign of the bar before gets a
// reminder.
func Accidentals(bars []score.Bar) {
	for staff := range 2 {
		var before map[int]int
		for i := range bars {
			if i > 0 && bars[i].Key.Fifths != bars[i-1].Key.Fifths {
				before = nil
			}
			before = markBar(&bars[i], staff, before)
		}
	}
}

// placedHead is a head with its turn in the reading of a bar.
type placedHead struct {
	*score.Head
	at   score.Ticks
	turn int // below 0 for grace notes, which come first at their place
}

// markBar takes and returns the last alteration of each degree in a bar.
func markBar(bar *score.Bar, staff int, before map[int]int) map[int]int {
	heads := headsInOrder(bar, staff)
	inForce, last := map[int]int{}, map[int]int{}
	for len(heads) > 0 {
		count := 1
		for count < len(heads) && heads[count].at == heads[0].at && heads[count].turn == heads[0].turn {
			count++
		}
		together := heads[:count]
		clashing := clashingDegrees(together)
		for _, h := range together {
			degree, alter := h.Pitch.Degree(), h.Pitch.Name.Alter()
			expected, set := inForce[degree]
			if !set {
				expected = inSignature(h.Pitch.Name, bar.Key)
				if old, played := before[degree]; played && old != expected {
					expected = unsure
				}
			}
			h.Accidental = !h.TieStop && (alter != expected || clashing[degree])
		}
		for _, h := range together {
			degree, alter := h.Pitch.Degree(), h.Pitch.Name.Alter()
			last[degree] = alter
			switch {
			case clashing[degree], h.TieStop && h.at == 0 && alter != inSignature(h.Pitch.Name, bar.Key):
				inForce[degree] = unsure
			case !h.TieStop:
				inForce[degree] = alter
			}
		}
		heads = heads[count:]
	}
	return last
}

// clashingDegrees returns the degrees that are struck with two signs at once.
func clashingDegrees(together []placedHead) map[int]bool {
	if len(together) < 2 {
		return nil
	}
	names, clashing := map[int]score.Name{}, map[int]bool{}
	for _, h := range together {
		degree := h.Pitch.Degree()
		if name, seen := names[degree]; seen && name != h.Pitch.Name {
			clashing[degree] = true
		}
		names[degree] = h.Pitch.Name
	}
	return clashing
}

// inSignature returns the alteration that a key gives to a name's letter.
func inSignature(name score.Name, key score.Key) int {
	// The seven names of a key run up the line of fifths from one below its tonic.
	return name.Alter() - (name - score.Name(key.Fifths)).Alter()
}

func headsInOrder(bar *score.Bar, staff int) []placedHead {
	var heads []placedHead
	for _, events := range bar.Voices(staff) {
		var at score.Ticks
		for i, e := range events {
			turn := 0
			if e.Grace {
				turn = i - len(events)
			}
			for h := range e.Heads {
				heads = append(heads, placedHead{&e.Heads[h], at, turn})
			}
			at += e.Length()
		}
	}
	slices.SortStableFunc(heads, func(a, b placedHead) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.turn, b.turn)) })
	return heads
}
