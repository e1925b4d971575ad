package quantise

import (
	"slices"

	"vid2score/score/internal/piece"
)

const (
	// fewestTrillNotes is more than a mordent or a short shake has, which read well as grace notes.
	fewestTrillNotes = 6
	// slowestTrill is in seconds a note. Slower notes are counted, not shaken,
	slowestTrill = 0.135
	// and so are any that take this share of a sixteenth, unless they are
	// faster than a hand can count.
	countedShare, fastestCounted = 0.85, 0.075
)

// foldTrills replaces each trill among a hand's keys, which are in order of
// playing, by one key: its lower note, held from its start to its end.
func foldTrills(keys []key, c *clock) []key {
	folded := make([]bool, len(keys))
	for i := range keys {
		if folded[i] {
			continue
		}
		run := alternation(keys, i)
		if len(run) < fewestTrillNotes || !c.shakes(keys[i], keys[run[len(run)-1]], len(run)) {
			continue
		}
		main, other := keys[i], keys[run[1]]
		if other.Pitch < main.Pitch {
			main, other = other, main
		}
		main.Start, main.End, main.trill = keys[i].Start, keys[run[len(run)-1]].End, other.Pitch-main.Pitch
		keys[i] = main
		for _, j := range run[1:] {
			folded[j] = true
		}
	}
	kept := keys[:0]
	for i, k := range keys {
		if !folded[i] {
			kept = append(kept, k)
		}
	}
	return kept
}

// alternation returns the indices of the quick notes from keys[first] on that
// go to and fro by a step. Other voices may sound between them. A long last note
// is the one that the trill leads to, and is left out.
func alternation(keys []key, first int) []int {
	run := []int{first}
	for j := first + 1; j < len(keys) && j-run[len(run)-1] < mostKeys; j++ {
		last := keys[run[len(run)-1]]
		gap, step := keys[j].Start-last.Start, max(keys[j].Pitch-last.Pitch, last.Pitch-keys[j].Pitch)
		if gap > widestGap {
			break
		}
		if gap > lingering && step > 0 && step <= wholeTone && (len(run) == 1 || keys[j].Pitch == keys[run[len(run)-2]].Pitch) {
			run = append(run, j)
		}
	}
	if keys[run[len(run)-1]].seconds() > longestGrace {
		run = run[:len(run)-1]
	}
	if slices.ContainsFunc(run, func(j int) bool { return keys[j].Exact }) {
		return nil
	}
	return run
}

// shakes reports whether some notes, from one to another, come at the speed of a trill.
func (c *clock) shakes(first, last key, count int) bool {
	each := (last.Start - first.Start) / float64(count-1)
	sixteenth := c.secondsOf(max(c.place(first.Start), 0), piece.Sixteenth)
	return each <= slowestTrill && (each < countedShare*sixteenth || each < fastestCounted)
}
