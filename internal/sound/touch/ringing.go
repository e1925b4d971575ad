package touch

import (
	"math"

	"vid2score/internal/sound/track"
	"vid2score/score"
)

// The pedal shows in the partials of keys that have come up: they ring on, or
// die within tenths of a second. Only those that no held key shares can tell.

const (
	stepFrames = 2
	// StepSeconds is the time between the moments at which the pedal is judged.
	StepSeconds = stepFrames / track.FrameRate

	highestDamped = 88
	// releaseSlack is the seconds by which a picture may show a release late.
	releaseSlack = 0.05
	// clearance is the decibels by which a partial must stand over another note's, to be seen to fall.
	clearance = 6
)

var (
	// horizons are the frames over which a fall is measured.
	horizons = [...]int{4, 8, 14}
	// ages are the seconds since a release up to which partials are put together.
	ages = [...]float64{0.08, 0.45, 2.5}
)

const (
	remaining  = len(horizons) + iota // of the level at the release
	prominence                        // over the bins beside it
	measures
)

// ringing is, at one step and for each age, the fall over each horizon and the other measures, in decibels.
type ringing [len(ages)][measures]average

// cover holds, for each horizon and bin, the level of the notes that are held before it ends.
type cover [len(horizons)][track.Bins + lobe]float32

func ringingOf(t *track.Track, notes []score.Note, attacks []attack, first float64, steps int) []ringing {
	var (
		all     = make([]ringing, steps)
		latest  [keys]int // for each key, 1 + the index of its last note so far
		next    int
		covered cover
	)
	for step := range all {
		now := first + float64(step)*StepSeconds
		for ; next < len(notes) && notes[next].Start <= now; next++ {
			latest[notes[next].Pitch] = next + 1
		}
		covered = cover{}
		for _, i := range latest {
			if i > 0 && notes[i-1].End > now+releaseSlack {
				const usualDecay = 6 // decibels a second
				covered.add(&attacks[i-1], 0, float32(usualDecay*(now-notes[i-1].Start)))
			}
		}
		for i, h := next, 0; i < len(notes) && h < len(horizons); {
			if notes[i].Start > now+float64(horizons[h]+track.Reach-1)/track.FrameRate {
				h++
				continue
			}
			covered.add(&attacks[i], h, 0)
			i++
		}
		view := newView(t, track.FrameAt(now))
		for _, i := range latest[:highestDamped+1] {
			if i > 0 {
				all[step].add(&view, &covered, &attacks[i-1], now-notes[i-1].End)
			}
		}
	}
	return all
}

func (c *cover) add(a *attack, fromHorizon int, decayed float32) {
	spread := [2*lobe + 1]float32{12, 3, 0, 3, 12} // decibels under the peak
	for k := range a.partials {
		p := &a.partials[k]
		if p.bin < lobe {
			continue
		}
		for h := fromHorizon; h < len(c); h++ {
			bins := c[h][p.bin-lobe:][:len(spread)]
			for j, under := range spread {
				if level := p.after - decayed - under; level > bins[j] {
					bins[j] = level
				}
			}
		}
	}
}

// view is the frames that one step looks at.
type view struct {
	now     *[track.Bins]track.Level
	later   [len(horizons)]*[track.Bins]track.Level
	loudest float32
}

func newView(t *track.Track, frame int) view {
	v := view{now: t.Frame(frame)}
	for h, frames := range horizons {
		v.later[h] = t.Frame(frame + frames)
	}
	var loudest track.Level
	for _, level := range v.now[bandEdges[0]:bandEdges[bands-1]] {
		loudest = max(loudest, level)
	}
	v.loudest = decibels(loudest)
	return v
}

// audibility weighs a partial by the half decibels that it lies under the loudest.
var audibility = func() (weights [math.MaxUint8 + 1]float32) {
	for under := range weights {
		weights[under] = power(-float32(under) / track.Decibel / 3)
	}
	return weights
}()

func (v *view) weight(level float32) float32 {
	return audibility[int(clamp((v.loudest-level)*track.Decibel, 0, math.MaxUint8))]
}

func (r *ringing) add(v *view, covered *cover, a *attack, age float64) {
	class := 0
	for class < len(ages) && age > ages[class] {
		class++
	}
	if age < -releaseSlack || class == len(ages) {
		return
	}
	for k := range a.partials {
		p := &a.partials[k]
		if p.bin == 0 {
			continue
		}
		level := decibels(v.now[p.bin])
		stands := clamp(level-floorAt(v.now, int(p.bin)), 0, 25)
		if p.released > covered[0][p.bin]+clearance {
			weight := v.weight(p.released)
			r[class][remaining].add(clamp(level-p.released, -35, 3), weight)
			r[class][prominence].add(stands, weight)
		}
		weight := v.weight(level) * min(stands/12, 1)
		for h, later := range v.later {
			if level > covered[h][p.bin]+clearance {
				r[class][h].add(clamp(level-decibels(later[p.bin]), -3, 25), weight)
			}
		}
	}
}
