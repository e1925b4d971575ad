// Package backing writes drums, bass and chords for a piano piece.
package backing

import (
	"fmt"
	"math"
	"slices"

	"vid2score/internal/format/printed"
	"vid2score/internal/salzella"
	"vid2score/internal/salzella/derive"
	"vid2score/score"
	"vid2score/score/notate"
)

const even = 0.5 // the share of a quarter that its first eighth takes with no swing

// Add puts a band in a style under a score, given that score's analysis. The band is
// written on the score's bars, and plays in its timing.
func Add(s *score.Score, piece derive.Piece, styleName string) error {
	style, known := styles[styleName]
	if !known {
		return fmt.Errorf("%q is not a style of backing; choose rock, ballad, jazz or waltz", styleName)
	}
	b := band{style, piece, piece.Tune()}
	lines := []struct {
		part score.Part
		play func(*score.Bar) []salzella.Note
	}{
		{score.Part{Name: style.chordsName, Program: style.chords}, b.chordsIn},
		{score.Part{Name: "Bass", Program: style.bass}, b.bassIn},
		{score.Part{Name: "Drums", Drums: true}, b.drumsIn},
	}
	shares, firsts := swingShares(piece), firstTimes(s)
	for _, line := range lines {
		var straight, swung []score.Note
		for i, first := range firsts {
			for _, n := range line.play(&s.Bars[first]) {
				n.On += s.Bars[i].Start - s.Bars[first].Start
				straight, swung = append(straight, sounded(piece, n, even)), append(swung, sounded(piece, n, shares[i]))
			}
		}
		if len(straight) == 0 {
			continue
		}
		if err := notate.Accompany(s, line.part, straight); err != nil {
			return err
		}
		played := s.Others[len(s.Others)-1].Played
		for i, n := range swung {
			played[i].Start, played[i].End = n.Start, n.End
		}
	}
	return nil
}

// firstTimes returns, for each bar, the one that is printed for it. The band plays a repeat as it is printed.
func firstTimes(s *score.Score) (firsts []int) {
	for i := range s.Bars {
		if s.Printed != nil {
			i = slices.Index(s.Printed, s.Printed[i])
		}
		firsts = append(firsts, i)
	}
	return firsts
}

// sounded ends a note a tick early, since the silence before a later piece passes in a bar's last tick.
func sounded(piece derive.Piece, n salzella.Note, swing float64) score.Note {
	return score.Note{
		Pitch: n.Pitch, Start: piece.Timing.Seconds(piece.Swung(n.On, swing)), End: piece.Timing.Seconds(piece.Swung(n.End(), swing) - 1),
		Velocity: n.Velocity, Confidence: 1, Exact: true,
	}
}

// swingShares returns, for each bar, how much of a quarter the pianist gives to its first eighth.
func swingShares(piece derive.Piece) (shares []float64) {
	const earliest, latest = 0.54, 0.73
	var late []float64
	lead := piece.Bars[0].Metre.BarLength() - piece.Bars[0].Length
	for _, n := range piece.Played {
		if _, into := math.Modf((piece.Timing.Place(n.Start) + float64(lead)) / float64(score.Quarter)); into > earliest && into < latest {
			late = append(late, into)
		}
	}
	slices.Sort(late)
	var share float64
	for i, bar := range piece.Bars {
		if i == 0 || bar.Section != nil {
			if share = even; printed.SwingAt(piece.Score, i) && len(late) > 0 {
				share = late[len(late)/2]
			}
		}
		shares = append(shares, share)
	}
	return shares
}
