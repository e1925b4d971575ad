package notate

import (
	"math"
	"slices"
	"sort"

	"vid2score/score"
)

// section is one piece of a performance, which is notated on its own.
type section struct {
	score.Performance
	sources []int // for each of its notes, the index in the whole
	written *score.Score
}

// onsets returns the moments of the first and the last.
func (s section) onsets() score.Span {
	span := score.Span{Start: math.Inf(1), End: math.Inf(-1)}
	for _, note := range s.Notes {
		span = score.Span{Start: min(span.Start, note.Start), End: max(span.End, note.Start)}
	}
	return span
}

// split cuts a performance before each of some moments.
func split(p score.Performance, starts []float64) []section {
	// A bar line or a pedal may come a little before a piece's first note.
	const lead = 0.25 // seconds
	at := func(t float64) int { return sort.Search(len(starts), func(i int) bool { return starts[i] > t }) }
	parts := make([]section, len(starts)+1)
	for i := range parts {
		parts[i].Stated, parts[i].PedalUnsure = p.Stated, p.PedalUnsure
	}
	for i, note := range p.Notes {
		part := &parts[at(note.Start)]
		part.Notes, part.sources = append(part.Notes, note), append(part.sources, i)
	}
	for _, down := range p.Pedal {
		part := &parts[at((down.Start+down.End)/2)]
		part.Pedal = append(part.Pedal, down)
	}
	for _, line := range p.BarLines {
		part := &parts[at(line+lead)]
		part.BarLines = append(part.BarLines, line)
	}
	return parts
}

// join sets the sections' scores end to end.
func join(p score.Performance, parts []section) *score.Score {
	whole := *parts[0].written
	whole.Title, whole.Composer, whole.Pedal = p.Title, p.Composer, p.Pedal
	if len(parts) == 1 {
		return &whole
	}
	whole.Bars, whole.Timing, whole.Played = nil, joinTimings(parts), make([]score.Note, len(p.Notes))
	whole.Printed = joinPrinted(parts)
	var offset score.Ticks
	for k, part := range parts {
		for i, source := range part.sources {
			whole.Played[source] = part.written.Played[i]
		}
		bars := part.written.Bars
		length := lengthOf(bars)
		for i := range bars {
			bars[i].Start += offset
			renumber(&bars[i], part.sources)
		}
		if k > 0 {
			if part.written.Arranged != nil {
				whole.Arranged = append(whole.Arranged, part.written.Arranged...)
			} else if whole.Arranged != nil { // the first piece was only respelt
				whole.Arranged = append(whole.Arranged, part.written.Played...)
			}
			bars[0].Section = &score.Section{Start: part.onsets().Start, Swing: part.written.Swing}
			carryOn(whole.Bars, &bars[0])
		}
		whole.Bars, offset = append(whole.Bars, bars...), offset+length
	}
	return &whole
}

func joinPrinted(parts []section) (printed []int) {
	offset := 0
	for _, part := range parts {
		own := part.written
		for i := range own.Bars {
			if own.Printed != nil {
				i = own.Printed[i]
			}
			printed = append(printed, offset+i)
		}
		offset = slices.Max(printed) + 1
	}
	if offset == len(printed) {
		return nil
	}
	return printed
}

func lengthOf(bars []score.Bar) score.Ticks {
	last := &bars[len(bars)-1]
	return last.Start + last.Length
}

func renumber(bar *score.Bar, sources []int) {
	for _, voice := range slices.Concat(bar.Voices(0), bar.Voices(1)) {
		for _, event := range voice {
			for i := range event.Heads {
				event.Heads[i].Source = sources[event.Heads[i].Source]
			}
		}
	}
}

// carryOn ends the octave lines that are open before a section, and drops its
// opening clefs where they are in force already.
func carryOn(before []score.Bar, opening *score.Bar) {
	last := &before[len(before)-1]
	for staff := range 2 {
		var clef score.Clef
		var octaves int
		for i := range before {
			for _, change := range before[i].Clefs[staff] {
				clef = change.Clef
			}
			for _, change := range before[i].Octaves[staff] {
				octaves = change.Octaves
			}
		}
		if octaves != 0 {
			last.Octaves[staff] = append(last.Octaves[staff], score.OctaveChange{At: last.Length})
		}
		opening.Clefs[staff] = slices.DeleteFunc(opening.Clefs[staff], func(c score.ClefChange) bool { return c.At == 0 && c.Clef == clef })
	}
}

// joinTimings keeps each section's timing. The silence after one passes in its
// last tick, and where the next starts too soon, the rests between them are hurried.
func joinTimings(parts []section) (timing score.Timing) {
	const instant = 0.001 // seconds
	var offset score.Ticks
	previous := math.Inf(-1) // the last onset so far
	for _, part := range parts {
		own, length := part.written.Timing, lengthOf(part.written.Bars)
		opens := max(own.Seconds(0), previous+instant)
		timing = slices.DeleteFunc(timing, func(a score.Anchor) bool { return a.Seconds >= opens })
		timing = append(timing, score.Anchor{At: offset, Seconds: opens})

		onsets := part.onsets()
		previous = onsets.End
		places := []score.Ticks{score.Ticks(own.Place(onsets.Start)), score.Ticks(own.Place(onsets.End)), length - 1}
		for _, a := range own {
			places = append(places, a.At)
		}
		slices.Sort(places)
		for _, at := range places {
			last := timing[len(timing)-1]
			if at < length && offset+at > last.At && own.Seconds(at) > last.Seconds {
				timing = append(timing, score.Anchor{At: offset + at, Seconds: own.Seconds(at)})
			}
		}
		offset += length
	}
	return timing
}
