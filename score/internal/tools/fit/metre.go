package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/network"
	"vid2score/score/internal/pulse/metre"
	"vid2score/score/internal/pulse/onset"
	"vid2score/score/internal/testkit/training"
)

// metreExercise teaches the metre, the note value and the levels of true pulses, and to know false ones.
func metreExercise(works library, rng *rand.Rand) exercise {
	t := works.forMetre(rng).varied(rng)
	// These answers hardly change from pulse to pulse. Where styles write the same sound
	// in different values, that of pop arrangers should win.
	classWeight := float32(0.1)
	if t.Style == training.Pop && (!t.live || t.Notes[0].Velocity > 0) {
		classWeight = 0.25
	}
	onsets := onset.Group(t.Performance)
	value, _ := t.pulseFor(somePulse(rng), onset.Times(onsets))
	if value == 0 {
		return metreExercise(works, rng)
	}
	pulse, zero, wrong := float64(value), float64(t.bars[0].Start), rng.IntN(10) == 0
	if wrong {
		ratio := []float64{1, 1.5, 2.0 / 3, 0.75, 4.0 / 3}[rng.IntN(5)]
		pulse, zero = pulse*ratio, zero+onset.OneIf(ratio == 1)*pulse/2
	}
	music, places := t.counted(onsets, zero, pulse, rng)
	// A video may well be a clip from the middle of a piece.
	music.Opens, music.Closes = t.opens || rng.IntN(25) == 0, t.closes || rng.IntN(4) == 0
	return exercise{music.Features(), func(outputs, slopes network.Matrix) {
		for k := range outputs.Rows() {
			if wrong {
				oneOf(outputs.Row(k)[:metre.Classes], slopes.Row(k), metre.NoPulse, classWeight)
				continue
			}
			m, into, ok := t.position(places[k])
			for output, yes := range [...]bool{places[k+1]-places[k] < value-1, places[k+1]-places[k] > value+1, into == 0 && t.countsAnew(places[k])} {
				slopes.Row(k)[metre.Gained+output] = 2 * yesOrNo(outputs.Row(k)[metre.Gained+output], yes)
			}
			if levels, fits := metre.Levels(m, value); ok && fits && into%value == 0 {
				if class, known := metre.Class(m, value); known {
					oneOf(outputs.Row(k)[:metre.Classes], slopes.Row(k), class, classWeight)
				}
				levelSlopes(levels, int(into/value), outputs.Row(k), slopes.Row(k))
			}
		}
	}}
}

// counted puts onsets among pulses of so many ticks, and returns the true place of
// each pulse. Like a listener, it often miscounts a beat that is far off its tempo.
func (t take) counted(onsets []onset.Onset, zero, pulse float64, rng *rand.Rand) (music metre.Music, places []score.Ticks) {
	const beat, memory = 2, 0.85 // pulses; how much of its usual length stays at each beat
	zero += pulse * float64(metre.PulseAt((t.timing.Place(onsets[0].Time)-zero)/pulse))
	_, quarter := t.usual()
	usual, gullible := quarter*pulse/float64(score.Quarter), 0.7*rng.Float64()
	var clock score.Timing   // a quarter note for each pulse
	next, fooled := 0, false // the first onset after the beat
	for at := zero; len(clock) < 2 || clock[len(clock)-2].Seconds <= onsets[len(onsets)-1].Time+usual; at += beat * pulse {
		end, first := t.timing.Seconds(score.Ticks(at+beat*pulse)), next
		for next < len(onsets) && onsets[next].Time < end-0.03 {
			next++
		}
		count, seconds := beat, end-t.timing.Seconds(score.Ticks(at))
		if next > first { // in strict time, only a long note can hide its tempo
			fooled = t.live && rng.Float64() < gullible || !t.live && next == first+1 && rng.Float64() < 0.5+gullible
		}
		if fooled {
			count = min(max(int(math.Round(seconds/usual)), 1), 4*beat)
		}
		for k := range count {
			places = append(places, score.Ticks(at+beat*pulse*float64(k)/float64(count)))
			clock = append(clock, score.Anchor{At: score.Ticks(len(clock)) * score.Quarter, Seconds: t.timing.Seconds(places[len(places)-1])})
		}
		if next > first {
			usual = memory*usual + (1-memory)*seconds/beat
		}
	}
	music.Onsets = onsets
	for _, o := range onsets {
		place := clock.Place(o.Time) / float64(score.Quarter)
		if t.live && math.Abs(place-math.Round(place)) < 0.24 { // as a track would have it
			place = math.Round(place)
		}
		music.Places = append(music.Places, place)
	}
	for _, a := range clock[:max(metre.PulseAt(slices.Max(music.Places)), 0)+2] {
		music.Seconds = append(music.Seconds, a.Seconds)
	}
	return music, places
}

// countsAnew reports whether the bar at a place follows a short one, or one in another metre.
func (t take) countsAnew(at score.Ticks) bool {
	i := t.barAt(at)
	return i > 0 && (t.bars[i-1].Length != t.bars[i].Metre.BarLength() || t.bars[i-1].Metre != t.bars[i].Metre) &&
		(i+1 == len(t.bars) || t.bars[i+1].Metre != t.bars[i-1].Metre || t.bars[i].Metre == t.bars[i-1].Metre)
}

// levelSlopes gives the long levels more weight, since they are asked about less often.
func levelSlopes(levels []metre.Level, count int, outputs, slopes []float32) {
	for _, level := range levels {
		if part := level.Pulses / level.Parts; count%part == 0 {
			output := level.Output()
			slopes[output] += float32(math.Sqrt(float64(part))) * yesOrNo(outputs[output], count%level.Pulses == 0)
		}
	}
}
