package lights

import (
	"cmp"
	"slices"

	"vid2score/score"
	"vid2score/vision/internal/view"
)

const (
	// leeway is how many seconds a light may be early or late: a frame or two.
	leeway = 0.06
	// afterglow is how long a light may take to fade.
	afterglow = 0.2
	// likeColour is how far the lights of one hand differ.
	likeColour = 32
)

// Comparison is how the lights bear on some notes.
type Comparison struct {
	Delay     float64 // seconds by which the lights follow the notes
	Confirmed int     // notes whose key was seen lit
	Dark      []int   // the indices of those whose key was seen, and never lit
	Unseen    []int   // and of those that fall between samples
	Unmatched []Light // lights that have no note
	// Present is false where the video has no lights, and the rest then means nothing.
	Present bool
}

// Compare takes notes in order of time, in seconds of the video.
func (r *Record) Compare(notes []score.Note) (c Comparison) {
	const fewest = 5
	c.Delay = r.delay(notes)
	notes, byKey := slices.Clone(notes), map[int][]score.Note{}
	for i := range notes {
		n := &notes[i]
		n.Start, n.End = n.Start+c.Delay, n.End+c.Delay
		byKey[n.Pitch] = append(byKey[n.Pitch], *n)
		if lit, _ := r.around(*n); lit > 0 {
			c.Confirmed++
		} else if _, dark := r.Lit(*n); dark > 0 {
			c.Dark = append(c.Dark, i)
		} else {
			c.Unseen = append(c.Unseen, i)
		}
	}
	all, colours, ofNotes := r.Lights(), tally{}, 0
	for _, light := range all {
		has := r.explains(byKey[light.Key], light)
		colours.add(light.RGB, has)
		if !has {
			c.Unmatched = append(c.Unmatched, light)
		}
	}
	for _, light := range all {
		if colours.ofNotes(light.RGB) {
			ofNotes++
		}
	}
	if c.Confirmed < max(fewest, 2*len(c.Dark)) || 2*ofNotes < min(c.Confirmed, len(all)) {
		c.Present = r.KeyShaped()
		return c
	}
	c.Present, c.Unmatched = true, slices.DeleteFunc(c.Unmatched, func(light Light) bool { return !colours.ofNotes(light.RGB) })
	return c
}

// tally counts, for each rough colour, the lights that have a note and those that have none.
type tally map[[3]uint8][2]int

func (t tally) add(rgb [3]uint8, hasNote bool) {
	rough := [3]uint8{rgb[0]&^15 + 8, rgb[1]&^15 + 8, rgb[2]&^15 + 8}
	counts := t[rough]
	if hasNote {
		counts[0]++
	} else {
		counts[1]++
	}
	t[rough] = counts
}

// ofNotes reports whether lights of about a colour mostly have notes. The rest are hands, captions and flashes.
func (t tally) ofNotes(rgb [3]uint8) bool {
	with, without := 0, 0
	for colour, counts := range t {
		if view.Distance(colour, rgb) <= likeColour {
			with, without = with+counts[0], without+counts[1]
		}
	}
	return with >= max(without, 2)
}

// around is Lit for the whole of a note.
func (r *Record) around(n score.Note) (lit, dark int) {
	n.Start, n.End = n.Start-leeway, n.End+leeway
	return r.Lit(n)
}

// explains reports whether a key's notes sound in most samples of a light.
func (r *Record) explains(notes []score.Note, light Light) bool {
	sounding := 0
	for _, at := range r.Times[light.from:light.to] {
		next, _ := slices.BinarySearchFunc(notes, at+leeway, func(n score.Note, at float64) int { return cmp.Compare(n.Start, at) })
		// A short note may lie over a long one.
		if slices.ContainsFunc(notes[max(next-8, 0):next], func(n score.Note) bool { return n.End+afterglow >= at }) {
			sounding++
		}
	}
	return 2*sounding >= light.to-light.from
}

// delay returns the shift at which most samples inside notes are lit. Of those that do equally well, it is the least.
func (r *Record) delay(notes []score.Note) (best float64) {
	const step, steps, mostNotes = 0.02, 12, 600
	most := 0
	for i := range 2*steps + 1 {
		delay, balance := step*float64((i+1)/2*(1-i%2*2)), 0
		for j := 0; j < len(notes); j += len(notes)/mostNotes + 1 {
			n := notes[j]
			n.Start, n.End = n.Start+delay, n.End+delay
			lit, dark := r.around(n)
			balance += lit - dark
		}
		if i == 0 || balance > most {
			best, most = delay, balance
		}
	}
	return best
}
