package lights

import (
	"cmp"
	"slices"
	"sort"

	"vid2score/vision/internal/pose"
	"vid2score/vision/internal/view"
)

const (
	// sameColour is a difference that compression makes. Only larger ones are logged.
	sameColour = 10
	// faintestLight is the least by which a lit key differs from an unlit one.
	faintestLight = 30
	// evenLight is how far the probes of a lit key differ at most, as a share of its light. A finger covers only some.
	evenLight = 0.6
	// spill is the share of a light that reaches its neighbours, or lingers as it fades.
	spill = 0.45
	// mostHeld is how many keys two hands may light.
	mostHeld = 12
)

// Log keeps the colour of each key through a video, as its changes.
type Log struct {
	probes *Probes
	times  []float64
	runs   [][]run // of each key
}

// run is samples in a row in which a key looks the same.
type run struct {
	patch
	from, to int32
}

// NewLog returns an empty log.
func NewLog(p *Probes) *Log { return &Log{probes: p, runs: make([][]run, len(p.keys))} }

// Add takes a frame, in which a map finds the probes.
func (l *Log) Add(seconds float64, frame pose.Picture, m pose.Map) {
	now := int32(len(l.times))
	l.times = append(l.times, seconds)
	for i, runs := range l.runs {
		seen := l.probes.read(i, frame, m)
		if last := len(runs) - 1; last >= 0 && view.Distance(runs[last].rgb, seen.rgb) <= sameColour && max(runs[last].spread, seen.spread)-min(runs[last].spread, seen.spread) <= 2*sameColour {
			runs[last].to++
		} else {
			l.runs[i] = append(runs, run{seen, now, now + 1})
		}
	}
}

// Record works out when each key was lit.
func (l *Log) Record() *Record {
	r := &Record{Times: l.times, keys: map[int][]Light{}}
	if len(l.times) == 0 {
		return r
	}
	unlit := l.unlit()
	strengthAt := func(i int, sample int32) int {
		runs := l.runs[i]
		one := runs[sort.Search(len(runs), func(j int) bool { return runs[j].to > sample })]
		if one.spread == 255 {
			return 0
		}
		return int(view.Distance(one.rgb, unlit[i]))
	}
	// In a fade or a flash, more keys change than two hands could hold.
	changed := make([]int, len(l.times))
	for i, runs := range l.runs {
		for _, one := range runs {
			for sample := one.from; sample < one.to && one.spread < 255 && view.Distance(one.rgb, unlit[i]) >= faintestLight; sample++ {
				changed[sample]++
			}
		}
	}
	for i, key := range l.probes.keys {
		// Light spills on the keys beside a lit one.
		outshone := func(one run, strength int) bool {
			if changed[(one.from+one.to-1)/2] > max(len(l.runs)/2, mostHeld) {
				return true
			}
			for j := max(i-2, 0); j < min(i+3, len(unlit)); j++ {
				if float64(strength) < spill*float64(strengthAt(j, (one.from+one.to)/2)) {
					return true
				}
			}
			return false
		}
		r.keys[key] = lightsOf(key, l.runs[i], unlit[i], outshone)
	}
	r.distrustNearHands()
	return r
}

func lightsOf(key int, runs []run, unlit [3]uint8, outshone func(run, int) bool) (lights []Light) {
	var longest int32
	brightest, before := 0, 0 // since the key was last dark
	for _, one := range runs {
		strength := int(view.Distance(one.rgb, unlit))
		if strength < faintestLight && one.spread < 255 {
			brightest = 0
			continue
		}
		// A key that is struck again may only dim between its notes.
		const dip = 0.7
		again := float64(before) < dip*float64(min(brightest, strength))
		brightest, before = max(brightest, strength), strength
		light := Light{Key: key, RGB: one.rgb, from: int(one.from), to: int(one.to)}
		light.unclear = one.spread == 255 || float64(one.spread) > evenLight*float64(strength)
		light.weak = float64(strength) < spill*float64(brightest) || outshone(one, strength)
		last := len(lights) - 1
		if last < 0 || again || lights[last].to != light.from || lights[last].unclear != light.unclear || lights[last].weak != light.weak {
			lights, longest = append(lights, light), one.to-one.from
			continue
		}
		lights[last].to = light.to
		if one.to-one.from > longest {
			lights[last].RGB, longest = one.rgb, one.to-one.from
		}
	}
	return lights
}

// unlit returns the colour of each key at rest. A key may be held for most of
// the time, so that is its usual colour among those like its neighbours'.
func (l *Log) unlit() [][3]uint8 {
	const neighbours = 9 // semitones either side
	usual := make([][3]uint8, len(l.runs))
	for i, runs := range l.runs {
		usual[i] = middleColour(runs)
	}
	unlit := make([][3]uint8, len(l.runs))
	for i, runs := range l.runs {
		var around []run
		for j := max(i-neighbours, 0); j < min(i+neighbours+1, len(usual)); j++ {
			if view.Shade(l.probes.keys[j]) == view.Shade(l.probes.keys[i]) {
				around = append(around, run{patch{rgb: usual[j]}, 0, 1})
			}
		}
		expected := middleColour(around)
		unlit[i] = usual[i]
		if like := slices.DeleteFunc(slices.Clone(runs), func(r run) bool { return view.Distance(r.rgb, expected) > faintestLight }); len(like) > 0 {
			unlit[i] = middleColour(like)
		}
	}
	return unlit
}

// middleColour returns the median of each channel over time.
func middleColour(runs []run) (rgb [3]uint8) {
	runs = slices.Clone(runs)
	for channel := range rgb {
		slices.SortFunc(runs, func(a, b run) int { return cmp.Compare(a.rgb[channel], b.rgb[channel]) })
		left := int32(0)
		for _, r := range runs {
			left += r.to - r.from
		}
		for i := 0; left > 0; i++ {
			rgb[channel], left = runs[i].rgb[channel], left-2*(runs[i].to-runs[i].from)
		}
	}
	return rgb
}
