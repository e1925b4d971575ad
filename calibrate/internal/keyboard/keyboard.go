// Package keyboard finds piano keys in pictures.
//
// Black keys come in twos and threes, and the centres of those groups are evenly
// spaced on every keyboard. So rows are searched for a chain of groups; each group
// is followed up and down, which gives the surface on which the keys lie; and
// everything else is measured on strips of that surface, straightened.
package keyboard

import (
	"image"
	"math"
)

// Keyboard is what the picture shows, before the octave is known.
type Keyboard struct {
	Keys        []Key // from left to right
	Top, Bottom int   // rows; Bottom lies outside
	UpsideDown  bool  // the black keys are at the bottom
	// Frames are those that show this keyboard.
	Frames []*image.RGBA
}

// Key is one key, measured at the edge that faces the notes.
type Key struct {
	Semitone    int // above some C, or below it
	Left, Right float64
	Whole       bool
}

// Find looks for a keyboard in frames of one size.
func Find(frames []*image.RGBA) (Keyboard, bool) {
	for _, rows := range [...]int{coarseRows, fineRows} {
		seen := sightings(frames, rows)
		if len(seen) == 0 {
			continue
		}
		showing := make([]*image.RGBA, len(seen))
		for i, s := range seen {
			showing[i] = s.frame
		}
		if s, ok := locate(newPicture(showing...), seen[0]); ok {
			k := s.oriented().view().keyboard()
			k.Frames = showing
			return k, true
		}
	}
	return Keyboard{}, false
}

// locate fits the surface. The first row may leave a tilted keyboard before its
// ends, so it looks again along the middle of the black keys while that finds more.
func locate(p picture, seen sighting) (s surface, ok bool) {
	const leastLength = 0.8 // of black keys, in white-key widths; print and noise are shorter
	var l line
	row := func(float64) float64 { return float64(seen.row) }
	for {
		p.readPath(&l, row)
		c := bestChain(&l, l.darkRuns(nil))
		if len(c) <= len(s.groups) {
			return s, len(s.groups) > 0 && s.length() >= leastLength*s.groups.key()
		}
		s = newSurface(p, c, row)
		var middles []point
		for _, g := range c {
			middles = append(middles, point{g.centre(), s.y(g.place(), 0.5)})
		}
		row = fitCurve(middles, 2, 1).at
	}
}

// Shares of a key's width that the picture shows.
const (
	leastSeen  = 0.1 // for it to have a lane
	leastWhole = 0.7 // for it to count as whole; crops often shave the outer keys
)

func (v view) keyboard() Keyboard {
	shown := stretch{v.end(v.groups[0], -1), v.end(v.groups[len(v.groups)-1], 1)}
	back, front := v.y(v.middle(), 0), v.y(v.middle(), v.frontEdge())
	k := Keyboard{
		Top:        max(int(math.Round(min(back, front))), 0),
		Bottom:     min(int(math.Round(max(back, front))), v.height),
		UpsideDown: front < back,
	}
	add := func(semitone int, key stretch) {
		if seen := (min(key.to, shown.to) - max(key.from, shown.from)) / (key.to - key.from); seen >= leastSeen {
			k.Keys = append(k.Keys, Key{Semitone: semitone, Left: v.x(key.from, 0), Right: v.x(key.to, 0), Whole: seen >= leastWhole})
		}
	}
	for place := int(math.Floor(shown.from)); float64(place) < shown.to; place++ {
		if hasBlack(place) && float64(place) > shown.from {
			add(whiteKey(place)-1, v.layout.black(place))
		}
		add(whiteKey(place), stretch{float64(place), float64(place + 1)})
	}
	return k
}
