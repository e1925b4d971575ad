package notate

import (
	"fmt"
	"slices"

	"vid2score/internal/file/limits"
	"vid2score/score"
	"vid2score/score/internal/arrange"
	"vid2score/score/internal/clefs"
	"vid2score/score/internal/engrave"
	"vid2score/score/internal/expression"
	"vid2score/score/internal/fingering"
	"vid2score/score/internal/repeats"
)

func (p Page) check() error {
	switch {
	case p.Transpose < -limits.Transposition || p.Transpose > limits.Transposition:
		return fmt.Errorf("a transposition of %d semitones is out of range; give at most %d, up or down", p.Transpose, limits.Transposition)
	case p.Hand > score.LeftHand:
		return fmt.Errorf("there is no hand %d; give the left, the right or neither", p.Hand)
	case p.Names != "" && p.Names != score.Letters && p.Names != score.Solfege:
		return fmt.Errorf("%q is not a way to name notes; give letters or solfege", p.Names)
	case p.Paper != "" && p.Paper != score.A4 && p.Paper != score.Letter:
		return fmt.Errorf("%q is not a size of paper; give a4 or letter", p.Paper)
	case p.StaffSize != 0 && !(p.StaffSize >= limits.SmallestStaff && p.StaffSize <= limits.LargestStaff):
		return fmt.Errorf("a staff of %g points is out of range; give %d to %d", p.StaffSize, limits.SmallestStaff, limits.LargestStaff)
	}
	return checkKey(p.TransposeTo)
}

// plan returns the arrangement of a piece that opens in a key.
func (p Page) plan(opening score.Key) arrange.Plan {
	plan := arrange.Plan{Semitones: p.Transpose, Key: p.TransposeTo, Simplify: p.Simplify, Hand: p.Hand}
	if p.TransposeTo != nil {
		plan.Semitones = arrange.Distance(opening, *p.TransposeTo)
	}
	return plan
}

// finish takes a piece whose bars have their notes, and adds what depends on
// the order in which they are printed.
func (p Page) finish(s *score.Score) {
	if p.Editorial && !p.NoRepeats {
		s.Printed = repeats.Fold(s.Bars)
	}
	repeats.OnPage(s.Bars, s.Printed, func(page []score.Bar) {
		clefs.Choose(page)
		engrave.Accidentals(page)
		if p.Editorial {
			engrave.Simile(page)
			expression.Slurs(page, s.Played)
			expression.PedalSimile(page)
		}
		if p.Fingering {
			fingering.Mark(page)
		}
	})
}

func (p Page) layout(played []score.Note) (score.Layout, error) {
	layout := score.Layout{Paper: p.Paper, StaffSize: p.StaffSize, Names: p.Names, Only: p.Hand}
	plays := func(hand score.Hand) bool {
		return slices.ContainsFunc(played, func(n score.Note) bool { return n.Hand == hand })
	}
	if p.Hand != score.UnknownHand && !plays(p.Hand) {
		return layout, fmt.Errorf("the %s hand has no notes; ask for the other hand, or for both", [2]string{"right", "left"}[p.Hand.Staff()])
	}
	if hand := played[0].Hand; p.Editorial && !plays(hand.Other()) {
		layout.Only = hand
	}
	return layout, nil
}
