// Package fingering finds the fingering of each hand that costs least by the
// ergonomic rules of Parncutt, Sloboda, Clarke, Raekallio and Desain (1997), and
// prints the fingers that a player could not guess.
//
// The left hand is the right in a mirror, so "outward" is toward the little finger.
package fingering

import (
	"cmp"
	"math"
	"slices"

	"vid2score/score"
)

// Mark sets Head.Finger. The bars are the printed ones.
func Mark(bars []score.Bar) {
	for staff := range 2 {
		moments := momentsOf(bars, staff)
		findDrills(moments, staff)
		write(moments, search(moments))
	}
}

// key is a key that the hand has down.
type key struct {
	head    *score.Head
	outward int // its MIDI number, negative in the left hand
	end     score.Ticks
	held    bool // struck at an earlier moment
}

func (k key) black() bool { return isBlack(k.head.Pitch.MIDI) }

func isBlack(pitch int) bool { return slices.Contains([]int{1, 3, 6, 8, 10}, pitch%octave) }

// moment is a hand's keys at an onset, from the thumb outward.
type moment struct {
	keys     []key
	bar      int
	tonic    int // the pitch class of the bar's key
	at       score.Ticks
	grace    bool
	rolled   bool
	staccato bool
	free     bool // the hand has time to move before it
	fresh    bool // it opens the piece or follows a long rest
	drilled  int  // the finger that a scale or arpeggio gives its one key, or 0
}

func momentsOf(bars []score.Bar, staff int) []moment {
	var moments []moment
	latest := map[int]*score.Ticks{} // the end of each note, by Source, which its tied heads move on
	for i := range bars {
		first := len(moments)
		for _, voice := range bars[i].Voices(staff) {
			at := bars[i].Start
			for _, e := range voice {
				m := moment{bar: i, tonic: bars[i].Key.Tonic().Class(), at: at, grace: e.Grace, rolled: e.Rolled, staccato: e.Staccato}
				at += e.Length()
				m.keys = make([]key, 0, len(e.Heads))
				for h := range e.Heads {
					head := &e.Heads[h]
					if !head.TieStop {
						m.keys = append(m.keys, key{head: head, outward: head.Pitch.MIDI * (1 - 2*staff)})
						latest[head.Source] = &m.keys[len(m.keys)-1].end
					}
					if end := latest[head.Source]; end != nil {
						*end = at
					}
				}
				if len(m.keys) > 0 {
					moments = append(moments, m)
				}
			}
		}
		slices.SortStableFunc(moments[first:], func(a, b moment) int {
			return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(when(b.grace, 1), when(a.grace, 1)))
		})
	}
	return linked(together(moments))
}

// together joins what the voices strike at one place.
func together(parts []moment) []moment {
	var moments []moment
	for _, m := range parts {
		if last := len(moments) - 1; last >= 0 && moments[last].at == m.at && !moments[last].grace {
			moments[last].keys = append(moments[last].keys, m.keys...)
			moments[last].rolled = moments[last].rolled || m.rolled
		} else {
			moments = append(moments, m)
		}
	}
	return moments
}

// linked adds to each moment the keys that are still held, if the hand can reach
// them too; otherwise the pedal must hold them.
func linked(moments []moment) []moment {
	inOrder := func(keys []key) []key {
		slices.SortStableFunc(keys, func(a, b key) int { return a.outward - b.outward })
		return slices.CompactFunc(keys, func(a, b key) bool { return a.outward == b.outward })
	}
	for i := range moments {
		m := &moments[i]
		m.keys, m.fresh = inOrder(m.keys), i == 0
		if i == 0 {
			continue
		}
		before, whole, released := &moments[i-1], *m, score.Ticks(0)
		whole.keys = slices.Clone(m.keys)
		for _, k := range before.keys {
			if released = max(released, k.end); k.end > m.at {
				k.held = true
				whole.keys = append(whole.keys, k)
			}
		}
		if whole.keys = inOrder(whole.keys); len(grips(&whole)) > 0 {
			m.keys = whole.keys
		}
		m.fresh = m.at-released >= score.Whole/2
		m.free = released < m.at || before.staccato || m.at-before.at >= score.Whole/2
	}
	return moments
}

// grip is a finger for each key of a moment. The zero grip is for a chord that no hand reaches.
type grip [fingers]int

// grips lists the ways to take a moment's keys.
func grips(m *moment) []grip {
	var found []grip
	var extend func(g grip, count, from int)
	extend = func(g grip, count, from int) {
		if count == len(m.keys) {
			found = append(found, g)
			return
		}
		for finger := from; finger <= fingers; finger++ {
			reaches := true
			for k := range count {
				// A rolled chord is reached from each note to the next.
				if !m.rolled || k == count-1 {
					reaches = reaches && m.keys[count].outward-m.keys[k].outward <= spanOf(g[k], finger).maxPractical
				}
			}
			if reaches {
				g[count] = finger
				extend(g, count+1, finger+1)
			}
		}
	}
	extend(grip{}, 0, thumb)
	return found
}

// search returns the cheapest grip for each moment. A state is the grips of two
// moments in a row, since some rules look at three notes.
func search(moments []moment) []grip {
	const most = 10 // ways to choose two or three fingers of five
	type table [most][most]float64
	choices, from := make([][]grip, len(moments)), make([][most][most]uint8, len(moments))
	at := func(i int) []grip {
		if i < 0 {
			return []grip{{}}
		}
		return choices[i]
	}
	var costs table // by the grip before, then the present one
	for i := range moments {
		if choices[i] = grips(&moments[i]); len(choices[i]) == 0 {
			choices[i] = []grip{{}}
		}
		var next table
		for c, now := range choices[i] {
			own := gripCost(&moments[i], now)
			for b, before := range at(i - 1) {
				next[b][c] = math.Inf(1)
				for a, first := range at(i - 2) {
					if cost := costs[a][b] + tripleCost(moments, i, first, before, now); cost < next[b][c] {
						next[b][c], from[i][b][c] = cost, uint8(a)
					}
				}
				if next[b][c] += own; i > 0 {
					next[b][c] += moveCost(&moments[i-1], &moments[i], before, now)
				}
			}
		}
		costs = next
	}
	var before, now int
	for b := range at(len(moments) - 2) {
		for c := range at(len(moments) - 1) {
			if costs[b][c] < costs[before][now] {
				before, now = b, c
			}
		}
	}
	path := make([]grip, len(moments))
	for i := len(path) - 1; i >= 0; i-- {
		path[i], before, now = choices[i][now], int(from[i][before][now]), before
	}
	return path
}

func when(applies bool, cost float64) float64 {
	if applies {
		return cost
	}
	return 0
}
