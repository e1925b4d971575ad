package pulse

import (
	"vid2score/score/internal/pulse/follow"
	"vid2score/score/internal/pulse/lattice"
	"vid2score/score/internal/pulse/metre"
)

// A fermata of whole beats, or an odd bar, leaves the notes on their lattice but
// moves the bar lines. That is believed where breakBars bars on each side read
// better by breakOdds. Music that only leans on the wrong beat for a while does not.
const breakBars, breakOdds = 6, 4.0

// breaks reports whether a path is right to leave the stretch's bars for part of
// the way. The judge is the metre's own model, which weighs whole passages.
func (m music) breaks(s stretch, r route, path follow.Path) bool {
	kept, moved := s.runs(r, path)
	if m.linedOnsets() != nil && m.unevenLines() {
		return len(moved) > 0
	}
	for _, run := range [][]follow.Mark{kept, moved} {
		if len(run) == 0 || run[len(run)-1].Step-run[0].Step+1 < breakBars*r.Steps() {
			return false
		}
	}
	return min(m.lead(s, r, kept, moved), m.lead(s, r, moved, kept)) > breakOdds
}

// runs returns the path's longest run of marks that agree with the stretch, and
// its longest that do not.
func (s stretch) runs(r route, path follow.Path) (kept, moved []follow.Mark) {
	var run []follow.Mark
	var against bool
	for _, mark := range path.Marks {
		if mark.Onset < s.From || mark.Onset >= s.To {
			continue
		}
		if s.contradicts(r, mark.Onset, mark.InBar) != against {
			against, run = !against, nil
		}
		run = append(run, mark)
		if against && len(run) > len(moved) {
			moved = run
		} else if !against && len(run) > len(kept) {
			kept = run
		}
	}
	return kept, moved
}

// lead returns how much better a run reads with its own bar lines than with another's.
func (m music) lead(s stretch, r route, own, other []follow.Mark) float64 {
	from, to := own[0].Onset, own[len(own)-1].Onset+1
	evidence := metre.NewEvidence(m.onsets[from:to], s.places[from-s.From:to-s.From], s.Unit/lattice.Division)
	evidence.Passage = true
	odds := func(run []follow.Mark) float64 {
		mark, reading := run[len(run)/2], s.Reading
		reading.Downbeat = s.places[mark.Onset-s.From] - mark.InBar*s.Bar()/r.Steps()
		return evidence.Score(reading)
	}
	return odds(own) - odds(other)
}
