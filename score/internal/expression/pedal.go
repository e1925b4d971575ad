package expression

import (
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// Seconds.
const (
	// dab is the shortest press worth a mark; less is a foot's correction.
	dab = 0.25
	// retake is the longest lift that is one change of pedal and not a gap.
	retake = 0.5
	// early is how far ahead of its note a press or a lift may come.
	early = 0.06
)

// pedalMarks returns marks placed from the start of the piece, each on a note
// or a bar line. A player lifts the pedal as the new harmony is struck and
// presses it again just after, which is written as a change on that note.
func pedalMarks(bars []score.Bar, notes []piece.Note, pedal []score.Span, timing score.Timing) []score.Mark {
	g := gridOf(bars, notes, timing)
	var marks []score.Mark
	lifted := math.Inf(-1)
	for _, span := range joined(pedal) {
		down, up := g.struckAt(span.Start), g.nearest(span.End)
		kind, last := score.PedalDown, len(marks)-1
		if last >= 0 && (down <= marks[last].At || span.Start-lifted < retake) {
			kind = score.PedalChange
			// A lift just ahead of a downbeat makes way for that bar's harmony.
			if down < marks[last].At || down != bars[piece.BarAt(bars, down)].Start {
				down = marks[last].At
			}
		}
		if span.End-span.Start < dab || up <= down {
			continue
		}
		switch {
		case kind == score.PedalDown:
			marks = append(marks, score.Mark{At: down, Kind: kind})
		case down-marks[last-1].At < g.shortestHold(down):
			marks = marks[:last]
		default:
			marks[last] = score.Mark{At: down, Kind: kind}
		}
		marks, lifted = append(marks, score.Mark{At: up, Kind: score.PedalUp}), span.End
	}
	return marks
}

// joined merges spans that overlap.
func joined(pedal []score.Span) []score.Span {
	var spans []score.Span
	for _, s := range pedal {
		if last := len(spans) - 1; last >= 0 && s.Start < spans[last].End {
			spans[last].End = max(spans[last].End, s.End)
		} else {
			spans = append(spans, s)
		}
	}
	return spans
}

// grid holds the places at which a pedal mark may stand, in order.
type grid struct {
	bars   []score.Bar
	timing score.Timing
	onsets []score.Ticks
	lifts  []score.Ticks // the onsets, and the bar lines after the first
}

func gridOf(bars []score.Bar, notes []piece.Note, timing score.Timing) grid {
	g := grid{bars: bars, timing: timing}
	for _, n := range notes {
		g.onsets = append(g.onsets, n.On)
	}
	g.onsets = slices.Compact(g.onsets)
	g.lifts = slices.Clone(g.onsets)
	for i := range bars {
		g.lifts = append(g.lifts, bars[i].Start+bars[i].Length)
	}
	slices.Sort(g.lifts)
	return g
}

// struckAt returns the note that a press catches: the last one struck, or the
// next when it comes long after that.
func (g *grid) struckAt(seconds float64) score.Ticks {
	before, after := g.around(g.onsets, seconds+early)
	if late := seconds - g.timing.Seconds(before); late > retake && late > g.timing.Seconds(after)-seconds {
		return after
	}
	return before
}

func (g *grid) nearest(seconds float64) score.Ticks {
	before, after := g.around(g.lifts, seconds)
	if seconds-early-g.timing.Seconds(before) > g.timing.Seconds(after)-seconds+early {
		return after
	}
	return before
}

// around returns the places on either side of a moment; past an end, that end twice.
func (g *grid) around(places []score.Ticks, seconds float64) (before, after score.Ticks) {
	i, _ := slices.BinarySearchFunc(places, g.timing.Place(seconds), func(p score.Ticks, at float64) int {
		if float64(p) <= at {
			return -1
		}
		return 1
	})
	return places[max(i-1, 0)], places[min(i, len(places)-1)]
}

// shortestHold is a beat: changes closer than that would crowd the page.
func (g *grid) shortestHold(at score.Ticks) score.Ticks {
	return piece.BeatAt(&g.bars[piece.BarAt(g.bars, at)], at).Length
}
