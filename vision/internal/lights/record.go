package lights

import (
	"cmp"
	"maps"
	"slices"
	"sort"

	"vid2score/score"
	"vid2score/vision/internal/view"
)

// Light is a key that was lit in some samples in a row.
type Light struct {
	Key int
	RGB [3]uint8

	from, to int  // samples; to lies outside
	unclear  bool // something else is on the key, so it says nothing
	weak     bool // it may be another light's spill, or the last one's afterglow
}

func (l *Light) clear() bool { return !l.unclear && !l.weak }

// Record is the lights of some samples of a video.
type Record struct {
	Times []float64
	keys  map[int][]Light // in order of time, for every key in the picture
}

// Lights returns the clear ones, in order of time.
func (r *Record) Lights() (all []Light) {
	for _, key := range slices.Sorted(maps.Keys(r.keys)) {
		for _, light := range r.keys[key] {
			if light.clear() {
				all = append(all, light)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b Light) int { return cmp.Compare(a.from, b.from) })
	return all
}

// Span returns when a light came on and went off, as nearly as the samples tell.
func (r *Record) Span(l Light) score.Span {
	const longestGap = 0.1 // seconds; a longer one is not between successive frames
	edge := func(after int) float64 {
		if after == 0 || after == len(r.Times) {
			return r.Times[min(after, len(r.Times)-1)]
		}
		gap := r.Times[after] - r.Times[after-1]
		if gap > longestGap && after == l.to {
			return r.Times[after-1] + longestGap/2
		}
		return r.Times[after] - min(gap, longestGap)/2
	}
	return score.Span{Start: edge(l.from), End: max(edge(l.to), edge(l.from)+0.01)}
}

// at returns the light on a key in a sample, if there is one.
func (r *Record) at(key, sample int) *Light {
	lights := r.keys[key]
	if i := sort.Search(len(lights), func(i int) bool { return lights[i].to > sample }); i < len(lights) && lights[i].from <= sample {
		return &lights[i]
	}
	return nil
}

// distrustNearHands marks as unclear whatever has the colour of something that lies
// unevenly on a key nearby. A finger can fill one key as evenly as a light does.
func (r *Record) distrustNearHands() {
	const reach = 5 // semitones
	var fingers []*Light
	uneven, all := 0, 0
	for key, lights := range r.keys {
		for i := range lights {
			light := &lights[i]
			all += light.to - light.from
			if light.unclear {
				uneven += light.to - light.from
			}
			for other := key - reach; other <= key+reach && light.clear(); other++ {
				if l := r.at(other, (light.from+light.to)/2); l != nil && l.unclear && !l.weak && view.Distance(l.RGB, light.RGB) <= likeColour {
					fingers = append(fingers, light)
					break
				}
			}
		}
	}
	if 5*uneven < all {
		return // too seldom for hands; it is dither or sparks
	}
	for _, light := range fingers {
		light.unclear = true
	}
}

// KeyShaped reports whether the changes on the keys are lights, judging by them
// alone. A light fills one key evenly; a hand or its shadow lies unevenly over several.
func (r *Record) KeyShaped() bool {
	const fewest, leastShare, shortest = 6, 0.6, 1.5 // the last in seconds; less may be all a fade
	if len(r.Times) == 0 || r.Times[len(r.Times)-1]-r.Times[0] < shortest {
		return false
	}
	lone, all := 0, 0
	for key, lights := range r.keys {
		for _, light := range lights {
			if light.weak {
				continue
			}
			middle, beside := (light.from+light.to)/2, 0
			for _, other := range [...]int{key - 2, key - 1, key + 1, key + 2} {
				if l := r.at(other, middle); l != nil && !l.weak {
					beside++
				}
			}
			all++
			if !light.unclear && beside <= 1 {
				lone++
			}
		}
	}
	return lone >= fewest && float64(lone) >= leastShare*float64(all)
}

// Lit returns in how many samples well inside a note, whose times are the video's, its key is lit and dark.
func (r *Record) Lit(n score.Note) (lit, dark int) {
	if _, shown := r.keys[n.Pitch]; !shown {
		return 0, 0
	}
	for i := sort.SearchFloat64s(r.Times, n.Start+leeway); i < len(r.Times) && r.Times[i] < n.End-leeway; i++ {
		switch light := r.at(n.Pitch, i); {
		case light == nil:
			dark++
		case light.clear():
			lit++
		}
	}
	return lit, dark
}
