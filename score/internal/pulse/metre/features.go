package metre

import (
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/pulse/onset"
)

// Features describes a reading. The same type holds the weight of each feature.
type Features struct {
	// Short and Long sum the metre's levels. Each level is shared between the
	// two by its length, since bars are marked by other means than beats.
	Short, Long Level
	Phrase      Echo // what recurs after two and after four bars

	// Chords is the change of harmony from one bar to the next, and from one part
	// of a bar to the next within it. Most music has about one chord to a bar.
	Chords [2]float64

	Kind [len(Common)]float64 // 1 for the reading's metre
	// Beat, Bar and Density are a logarithm and its square: of the seconds in a
	// beat, of those in a bar and of the onsets in a beat.
	Beat, Bar, Density [2]float64
	CompoundBeat       float64 // the logarithm again, where the beat is dotted

	OffBeat  float64 // the share of onsets between the beats
	Fine     float64 // the share below the beat's first division
	VeryFine float64 // the share below its second
	Tuplets  float64 // the share that divides the beat against the metre
	Mixed    float64 // how far both divisions of a simple beat are in use
	Lilt     float64 // how far a dotted beat is split long-short, as triplets seldom are
	Duplets  float64 // how far it is split in four, as dotted beats seldom are
	Stray    float64 // the share that no plain division explains

	StartsOnBar   float64 // the first onset is a downbeat
	StartsOnBeat  float64
	StartsLate    float64 // it is a pickup of at most a third of the bar
	StartsEarly   float64 // it follows a rest of less than a beat
	BassOnBar     float64 // the left hand's first onset is a downbeat
	BothOnBar     float64 // so is the first that both hands share
	BassEndsOnBar float64
	EndsOnBar     float64 // the last onset is a downbeat
	EndsOnBeat    float64
}

// The usual values centre the logarithms; the weights move the peak.
const usualBeat, usualBar, usualDensity = 0.55, 2.0, 2.0

// Features measures a reading.
func (e *Evidence) Features(r Reading) Features {
	var f Features
	e.divisions(&f, r)
	splits := Splits(r.Metre)
	if !r.Metre.Compound() && f.Tuplets > e.share(max(r.Beat/2, 1), r.Downbeat)-e.share(r.Beat, r.Downbeat) {
		splits[len(splits)-1] = 3
	}
	period := r.Bar()
	for _, parts := range append(splits, 2) {
		if period%parts != 0 {
			break
		}
		long := onset.Longness(float64(period) * e.seconds)
		level := e.level(period, r.Downbeat, parts)
		f.Short.add(level, 1-long)
		f.Long.add(level, long)
		period /= parts
	}
	for k := range f.Phrase {
		f.Phrase[k] = (e.echo(2 * r.Bar())[k] + e.echo(4 * r.Bar())[k]) / 2
	}
	if part := r.Bar() / splits[0]; part > 0 {
		f.Chords = [2]float64{e.change(r.Bar(), r.Downbeat), e.change(part, r.Downbeat)}
	}
	e.pace(&f, r)
	if !e.Passage {
		e.ends(&f, r)
	}
	return f
}

func (e *Evidence) divisions(f *Features, r Reading) {
	on := func(parts int) float64 {
		for r.Beat%parts != 0 {
			parts--
		}
		return e.share(r.Beat/parts, r.Downbeat)
	}
	own, other := 2, 3
	if r.Metre.Compound() {
		own, other = 3, 2
	}
	f.OffBeat = 1 - on(1)
	f.Tuplets = on(other) - on(1)
	f.Fine = on(2*own) - on(own)
	f.VeryFine = on(24) - on(2*own) - f.Tuplets
	if r.Metre.Compound() {
		f.VeryFine += f.Tuplets // half a dotted beat is a plain sixteenth
		f.Tuplets = max(f.Tuplets-(f.Fine-f.Tuplets), 0)
		f.Duplets = math.Sqrt(max(on(4)-on(2), 0))
		f.Lilt = math.Sqrt(max(e.share(r.Beat, r.Downbeat+2*r.Beat/3)-e.share(r.Beat, r.Downbeat+r.Beat/3), 0))
	} else {
		f.Mixed = math.Sqrt(max(f.Tuplets*(on(4)-on(1)), 0))
	}
	f.Stray = 1 - on(24)
}

func (e *Evidence) pace(f *Features, r Reading) {
	bell := func(ratio float64) [2]float64 { return [2]float64{math.Log(ratio), math.Pow(math.Log(ratio), 2)} }
	if kind := slices.Index(Common[:], kindOf(r.Metre)); kind >= 0 {
		f.Kind[kind] = 1
	}
	f.Beat = bell(float64(r.Beat) * e.seconds / usualBeat)
	f.Bar = bell(float64(r.Bar()) * e.seconds / usualBar)
	f.Density = bell(float64(len(e.places)) * float64(r.Beat) / float64(e.span()+r.Beat) / usualDensity)
	if r.Metre.Compound() {
		f.CompoundBeat = f.Beat[0]
	}
}

// kindOf returns the common metre that is counted as m is: 2/4 for 2/2.
func kindOf(m score.Metre) score.Metre {
	if m.Compound() {
		return score.Metre{Beats: m.Beats, Unit: 8}
	}
	return score.Metre{Beats: m.Beats, Unit: 4}
}

func (e *Evidence) ends(f *Features, r Reading) {
	into := func(place int) int { return Mod(place-r.Downbeat, r.Bar()) }
	first, last := into(e.places[0]), into(e.places[len(e.places)-1])
	f.StartsOnBar, f.StartsOnBeat = onset.Is(first == 0), onset.Is(first%r.Beat == 0)
	f.StartsLate, f.StartsEarly = onset.Is(3*first >= 2*r.Bar()), onset.Is(first > 0 && first < r.Beat && 3*first < 2*r.Bar())
	f.BassOnBar, f.BothOnBar = onset.Is(into(e.firstBass) == 0), onset.Is(into(e.firstBoth) == 0)
	f.BassEndsOnBar = onset.Is(into(e.lastBass) == 0)
	f.EndsOnBar, f.EndsOnBeat = onset.Is(last == 0), onset.Is(last%r.Beat == 0)
}

// Values returns every figure in the order of its declaration.
func (f *Features) Values() []float64 {
	v := make([]float64, 0, 128)
	for _, l := range []*Level{&f.Short, &f.Long} {
		v = append(append(append(v, l.Cues[:]...), l.Struck, l.Harmony), l.Echo[:]...)
		v = append(v, l.Comb[:]...)
	}
	for _, group := range [][]float64{f.Phrase[:], f.Chords[:], f.Kind[:], f.Beat[:], f.Bar[:], f.Density[:]} {
		v = append(v, group...)
	}
	return append(v, f.CompoundBeat, f.OffBeat, f.Fine, f.VeryFine, f.Tuplets, f.Mixed, f.Lilt, f.Duplets, f.Stray,
		f.StartsOnBar, f.StartsOnBeat, f.StartsLate, f.StartsEarly, f.BassOnBar, f.BothOnBar, f.BassEndsOnBar, f.EndsOnBar, f.EndsOnBeat)
}

var weightValues = weights.Values()

func (f *Features) score() float64 {
	var sum float64
	for i, value := range f.Values() {
		sum += value * weightValues[i]
	}
	return sum
}
