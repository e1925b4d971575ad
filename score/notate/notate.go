package notate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/clefs"
	"vid2score/score/internal/engrave"
	"vid2score/score/internal/expression"
	"vid2score/score/internal/hands"
	"vid2score/score/internal/harmony"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/pulse"
	"vid2score/score/internal/quantise"
	"vid2score/score/internal/sections"
	"vid2score/score/internal/tonality"
	"vid2score/score/internal/voices"
)

// Score writes a performance down. Its notes may come in any order, and each
// appears in the score exactly once, unless Options.Page asks for less. The
// performance is left as it is. Each later piece in it becomes a section, which
// Bar.Section marks.
func Score(p score.Performance, options Options) (*score.Score, error) {
	if err := cmp.Or(checkPerformance(p), options.check()); err != nil {
		return nil, err
	}
	p.Pedal = slices.Clone(p.Pedal)
	slices.SortFunc(p.Pedal, func(a, b score.Span) int { return cmp.Compare(a.Start, b.Start) })
	if options.Parts && len(p.Parts) > 0 {
		return band(p, options)
	}
	if p = withoutDrums(p); len(p.Notes) == 0 {
		return nil, errors.New("there are only drums, which a piano part cannot hold; write the parts apart")
	}
	var starts []float64
	if p.Stated.Length == 0 {
		starts = sections.Starts(p)
	}
	parts := split(p, starts)
	for i := range parts {
		part := &parts[i]
		hands.Assign(part.Notes)
		clefs.Share(part.Notes)
		var err error
		if part.written, err = onGrid(part.Performance, options.grid(part), options); err != nil {
			return nil, err
		}
		options.Pickup = nil // it counts from the very first note
		options.Page.Transpose, options.Page.TransposeTo = part.written.Transposed, nil
	}
	whole := join(p, parts)
	markStretches(whole, p.Doubts)
	var err error
	if whole.Layout, err = options.Page.layout(whole.Played); err != nil {
		return nil, err
	}
	return whole, nil
}

// grid returns the beat and bars of a section.
func (o Options) grid(part *section) piece.Grid {
	if o.keepsWrittenBars(part) {
		return pulse.Written(part.Stated)
	}
	return withWritablePickup(pulse.Find(part.Performance, o.hints(part)))
}

// keepsWrittenBars reports whether the music states its bars, and the user asks for no others.
func (o Options) keepsWrittenBars(part *section) bool {
	hints := o.hints(part)
	return part.Stated.Length > 0 && hints.BPM == 0 && hints.Metre == (score.Metre{}) && hints.Pickup == nil && len(hints.BarLines) == 0
}

// onGrid runs the stages that follow the finding of the beat.
func onGrid(p score.Performance, grid piece.Grid, options Options) (*score.Score, error) {
	quantised := quantise.Notes
	if options.Page.Editorial {
		quantised = quantise.NotesWithTrills
	}
	notes := quantised(p, grid)
	bars := barsFor(notes, grid)
	voices.Assign(bars, notes)

	tonality.Keys(bars, notes, p, options.Key)
	tonality.Spell(bars, notes)
	if options.Chords {
		harmony.Label(bars, notes)
	}
	expression.Mark(bars, notes, p, grid.Timing, options.Page.Editorial)
	plan := options.Page.plan(bars[0].Key)
	notes, arranged := plan.Apply(bars, notes, p.Notes, grid.Timing)

	if err := engrave.Bars(bars, notes, p.Notes, grid.Fermatas); err != nil {
		return nil, fmt.Errorf("the notes could not be engraved (%w); try another metre or tempo", err)
	}
	markDoubts(bars, notes, p.Notes, grid.Jitter)
	s := &score.Score{Swing: grid.Swing, Bars: bars,
		Timing: grid.Timing, Played: p.Notes, Pedal: p.Pedal, Arranged: arranged, Transposed: plan.Semitones,
		RunnerUp: grid.RunnerUp, OtherTempo: grid.OtherTempo, Misfit: grid.Misfit}
	options.Page.finish(s)
	return s, nil
}

// withWritablePickup lengthens a pickup that starts inside a tuplet to the
// beat before, so that the group is complete.
func withWritablePickup(grid piece.Grid) piece.Grid {
	first := &grid.Bars[0]
	if first.Length%piece.SixtyFourth == 0 {
		return grid
	}
	shift := -piece.BeatAt(first, 0).Start
	first.Length += shift
	for i := range first.Marks {
		first.Marks[i].At += shift
	}
	for i := range grid.Bars[1:] {
		grid.Bars[i+1].Start += shift
	}
	for i := range grid.Timing {
		grid.Timing[i].At += shift
	}
	for i := range grid.Fermatas {
		grid.Fermatas[i] += shift
	}
	return grid
}

// barsFor returns the bars cut back or carried on to the end of the last note.
func barsFor(notes []piece.Note, grid piece.Grid) []score.Bar {
	bars, end := slices.Clone(grid.Bars), score.Ticks(0)
	if grid.Fixed {
		end = lengthOf(bars)
	}
	for _, n := range notes {
		end = max(end, n.End())
	}
	bars = bars[:piece.BarAt(bars, end-1)+1]
	for last := bars[len(bars)-1]; last.Start+last.Length < end; last = bars[len(bars)-1] {
		bars = append(bars, score.Bar{Start: last.Start + last.Length, Length: last.Metre.BarLength(), Metre: last.Metre})
	}
	return bars
}
