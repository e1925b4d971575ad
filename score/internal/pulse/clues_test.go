package pulse

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"vid2score/internal/testkit/tunes"
	"vid2score/score"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/testkit/sample"
)

// drone returns even eighths of one pitch, which fit any metre.
func drone(m score.Metre, bpm float64, first score.Ticks) sample.Piece {
	p := sample.Piece{Name: "drone in " + m.String(), Metre: m, Truth: score.Timing{{}, {At: score.Quarter, Seconds: 60 / bpm}}}
	for at := first; at < 12*m.BarLength(); at += score.Quarter / 2 {
		p.Notes = append(p.Notes, score.Note{Pitch: 60, Start: p.Truth.Seconds(at), End: p.Truth.Seconds(at + score.Quarter/3)})
	}
	return p
}

// signatures lists the index and metre of each bar whose metre is new.
func signatures(g piece.Grid) string {
	var list []string
	for i, bar := range g.Bars {
		if i == 0 || bar.Metre != g.Bars[i-1].Metre {
			list = append(list, fmt.Sprint(i, ":", bar.Metre))
		}
	}
	return fmt.Sprint(list)
}

func TestDrawnLinesSettleWhatTheNotesLeaveOpen(t *testing.T) {
	// Lines four quarters apart may be drawn for any metre, so 4/4 is given.
	for m, h := range map[score.Metre]Hints{commonTime: {Metre: commonTime}, waltzTime: {}, {Beats: 2, Unit: 4}: {BPM: 105}} {
		p := drone(m, 110, m.BarLength()-score.Quarter)
		p.BarLines = trueLines(p, m.BarLength())
		p.BarLines = append(slices.Delete(p.BarLines, 3, 4), 7.77) // one missed and one false
		wantBars(t, p, Find(p.Performance, h), 0.002)
	}
}

func TestDrawnLinesThatMisleadAreIgnored(t *testing.T) {
	for _, tune := range []tunes.Tune{tunes.Minuet(), tunes.Greensleeves()} {
		p := fromTune(t, tune)
		p.BarLines = nil
		want := barLines(p, Find(p.Performance, Hints{BPM: tune.BPM}))
		for _, spacing := range []float64{4 * 60 / tune.BPM, 1.913} { // every four quarters; a recorder's
			p.BarLines = nil
			for i := range 20 {
				p.BarLines = append(p.BarLines, tunes.LeadIn+spacing*float64(i))
			}
			if got := barLines(p, Find(p.Performance, Hints{BPM: tune.BPM})); !slices.Equal(got, want) {
				t.Errorf("%s: lines every %.2f s move the bars from %.2f to %.2f", p.Name, spacing, want, got)
			}
		}
	}
}

func TestAnOddBar(t *testing.T) {
	beats := slices.Concat(slices.Repeat([]int{4}, 12), []int{2}, slices.Repeat([]int{4}, 12))
	if got := signatures(Find(arpeggios(100, beats...).Performance, Hints{BPM: 100})); got != "[0:4/4 12:2/4 13:4/4]" {
		t.Errorf("from the notes: %s", got)
	}
	p := drone(waltzTime, 100, 0)
	p.Notes = slices.DeleteFunc(p.Notes, func(n score.Note) bool { return math.Abs(math.Remainder(n.Start, 0.6)) > 0.1 }) // the offbeats
	for _, quarters := range []score.Ticks{0, 3, 6, 9, 12, 15, 17, 20, 23, 26, 29, 32, 35} {
		p.BarLines = append(p.BarLines, p.Truth.Seconds(quarters*score.Quarter))
	}
	if got := signatures(Find(p.Performance, Hints{BPM: 100})); got != "[0:3/4 5:2/4 6:3/4]" {
		t.Errorf("from drawn lines: %s", got)
	}
}

func TestAStatedMetreAndTempoMapAreUsed(t *testing.T) {
	for _, m := range []score.Metre{commonTime, sixEight, {Beats: 2, Unit: 2}, {Beats: 11, Unit: 8}} {
		p := stretched(drone(m, 97, score.Quarter/2), 9, 14, 1.1, 1.7, 1.3, 0.8)
		p.Stated = score.Stated{Timing: p.Truth, Metres: []score.StatedMetre{{Metre: m}}}
		g := Find(p.Performance, Hints{})
		wantBars(t, p, g, 0.001)
		if g.Bars[0].Metre != m || g.Bars[0].Tempo != 97 {
			t.Errorf("%v at 97 is read as %v at %v", m, g.Bars[0].Metre, g.Bars[0].Tempo)
		}
	}
}

func TestStatedChangesOfMetre(t *testing.T) {
	p := drone(commonTime, 120, 0)
	p.Stated = score.Stated{Timing: p.Truth, Metres: []score.StatedMetre{
		{At: 0, Metre: score.Metre{Beats: 1, Unit: 4}}, // a pickup
		{At: score.Quarter, Metre: waltzTime},
		{At: 12 * score.Quarter, Metre: sixEight}, // a beat early
	}}
	g := Find(p.Performance, Hints{})
	if got := signatures(g); got != "[0:3/4 4:2/4 5:6/8]" || g.Bars[0].Length != score.Quarter {
		t.Errorf("the metres are %s, and the first bar lasts %d", got, g.Bars[0].Length)
	}
	if got := signatures(Find(p.Performance, Hints{Metre: commonTime})); got != "[0:4/4]" {
		t.Errorf("with a hint the metres are %s", got)
	}
}

func TestARecordersDefaultsAreIgnored(t *testing.T) {
	minuet := fromTune(t, tunes.Minuet())
	minuet = stretched(minuet, 0, math.MaxInt, minuet.BPM()/120) // on the default grid, but in 3/4
	for _, p := range []sample.Piece{minuet, song(6, sixEight, 93, 16), minuet.Played(random(4), 0.5)} {
		p.Stated = score.Stated{Timing: score.Timing{{}, {At: score.Quarter, Seconds: 0.5}}, Metres: []score.StatedMetre{{Metre: commonTime}}}
		wantBars(t, p, Find(p.Performance, Hints{}), 0.07)
	}
}
