package keyboard

import "math"

// layout is where a keyboard has its black keys in each octave, by the place of
// the boundary that each stands on.
type layout [7]stretch

func (y layout) black(place int) stretch {
	step := (place%7 + 7) % 7
	octave := float64(place - step)
	return stretch{y[step].from + octave, y[step].to + octave}
}

// stem returns the part of a white key that shows between black keys.
func (y layout) stem(place int) stretch {
	stem := stretch{float64(place), float64(place + 1)}
	if hasBlack(place) {
		stem.from = y.black(place).to
	}
	if hasBlack(place + 1) {
		stem.to = y.black(place + 1).from
	}
	return stem
}

// measureLayout takes each edge of the five black keys as the median over the octaves.
func (v view) measureLayout() (y layout) {
	var lefts, rights [7][]float64
	for _, g := range v.groups {
		first := int(math.Round(g.place() - float64(g.size()-1)/2))
		for i, key := range v.blackKeys(g) {
			step := ((first+i)%7 + 7) % 7
			octave := float64(first + i - step)
			lefts[step], rights[step] = append(lefts[step], key.from-octave), append(rights[step], key.to-octave)
		}
	}
	for step := range y {
		y[step] = stretch{median(lefts[step]), median(rights[step])}
	}
	return y
}

// blackKeys measures the keys of one group. Where they touch, they share it evenly.
func (v view) blackKeys(g group) []stretch {
	const (
		usualWidth = 0.58 // white keys
		innerReach = 0.25 // white keys from the usual place to an edge inside the group
		innerSpan  = 0.15 // white keys; the stems there are narrow
		leastStem  = 0.3  // share of the group's contrast by which a stem is lighter than its neighbours
	)
	half := (g.right - g.left) / g.key / 2
	left, _ := v.band.edgeNear(g.place()-half, matchReach, edgeSpan, darkens)
	right, _ := v.band.edgeNear(g.place()+half, matchReach, edgeSpan, lightens)
	keys := make([]stretch, g.size())
	keys[0].from, keys[len(keys)-1].to = left, right
	pitch := (right - left - usualWidth) / float64(len(keys)-1)
	for i := range len(keys) - 1 {
		to, rise := v.band.edgeNear(left+float64(i)*pitch+usualWidth, innerReach, innerSpan, lightens)
		from, fall := v.band.edgeNear(left+float64(i+1)*pitch, innerReach, innerSpan, darkens)
		if min(rise, fall) < leastStem*g.contrast() || from < to {
			to = left + (right-left)*float64(i+1)/float64(len(keys))
			from = to
		}
		keys[i].to, keys[i+1].from = to, from
	}
	return keys
}
