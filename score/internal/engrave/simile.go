package engrave

import (
	"slices"

	"vid2score/score"
)

// A passage in triplets has at least fewestTripletBars that are mostly triplets,
// and never more than longestLapse others in a row.
const (
	fewestTripletBars = 4
	longestLapse      = 2
)

// Simile leaves the "3" to the first triplet of each staff in a passage of
// triplets, and has "sim." follow it. Only beamed groups of three equal values
// can do without their number.
func Simile(bars []score.Bar) {
	for from := 0; from < len(bars); from++ {
		if !inTriplets(&bars[from]) {
			continue
		}
		last, count := from, 1
		for i := from + 1; i < len(bars) && i-last <= longestLapse+1; i++ {
			if inTriplets(&bars[i]) {
				last, count = i, count+1
			}
		}
		if count >= fewestTripletBars {
			unmark(bars[from : last+1])
		}
		from = last
	}
}

func inTriplets(bar *score.Bar) bool {
	return slices.ContainsFunc(slices.Concat(bar.Voices(0), bar.Voices(1)), func(voice []score.Event) bool {
		var filled score.Ticks
		for _, first := range evenTriplets(voice) {
			filled += 3 * first.Length()
		}
		return 2*filled > bar.Length
	})
}

// evenTriplets returns the first event of each group of three equal values under a beam.
func evenTriplets(voice []score.Event) (firsts []*score.Event) {
	for i := 0; i+2 < len(voice); i++ {
		first := &voice[i]
		if first.Tuplet.First && first.Tuplet.Actual == 3 && voice[i+2].Tuplet.Last && len(voice[i+1].Beams) > 0 &&
			voice[i+1].Value == first.Value && voice[i+2].Value == first.Value {
			firsts = append(firsts, first)
		}
	}
	return firsts
}

func unmark(bars []score.Bar) {
	said := false
	var units [2]int // of each staff's first triplet; other values keep their numbers
	for i := range bars {
		for staff := range 2 {
			for _, voice := range bars[i].Voices(staff) {
				for _, first := range evenTriplets(voice) {
					if units[staff] == 0 {
						units[staff] = first.Tuplet.Unit
					} else if first.Tuplet.Unit == units[staff] {
						first.Tuplet.Unmarked, first.Tuplet.Simile, said = true, !said, true
					}
				}
			}
		}
	}
}
