package clefs

import (
	"cmp"
	"slices"
	"sort"

	"vid2score/score"
)

// reach is a range of pitches.
type reach struct{ low, high int }

// reaches are what each setting shows within mostLedgers, from the top down: 8va, treble, bass and 8vb.
var reaches = []reach{{57, 127}, {45, 96}, {24, 76}, {0, 64}}

func (r reach) holds(other reach) bool { return r.low <= other.low && other.high <= r.high }

func (r reach) with(pitch int) reach { return reach{min(r.low, pitch), max(r.high, pitch)} }

func (r reach) readable() bool {
	return slices.ContainsFunc(reaches, func(setting reach) bool { return setting.holds(r) })
}

// passage is notes of one staff that overlap, so that no clef or octave line can change among them.
type passage struct {
	reach
	score.Span
	notes []*score.Note
}

// legato is the seconds by which a note may outlast the next one's start, and still be written as ending there.
const legato = 0.08

// held returns the time for which a note keeps its clef.
func held(n *score.Note) score.Span {
	return score.Span{Start: n.Start, End: max(n.End-legato, n.Start+legato/2)}
}

// Share gives a note to the other hand where nothing can make it readable on its
// own staff. No hand spans as much. A piece that is all for one hand stays so.
func Share(notes []score.Note) {
	for _, hand := range [...]score.Hand{score.RightHand, score.LeftHand} {
		others := passages(notes, hand.Other())
		for _, p := range passages(notes, hand) {
			if p.readable() || len(others) == 0 {
				continue
			}
			kept := p.outerReach(hand)
			for _, n := range p.notes {
				if !kept.holds(reach{n.Pitch, n.Pitch}) && hasRoom(others, n) {
					n.Hand = hand.Other()
				}
			}
		}
	}
}

// outerReach returns the setting that holds a hand's outer note, and most towards the other hand.
func (p passage) outerReach(hand score.Hand) reach {
	if hand == score.LeftHand {
		return reaches[slices.IndexFunc(reaches, func(r reach) bool { return r.low <= p.low })]
	}
	return reaches[sort.Search(len(reaches), func(i int) bool { return reaches[i].high < p.high })-1]
}

// hasRoom reports whether a staff's passages stay readable with one more note.
func hasRoom(staff []passage, n *score.Note) bool {
	joined := reach{n.Pitch, n.Pitch}
	for _, p := range staff[sort.Search(len(staff), func(i int) bool { return staff[i].End > n.Start }):] {
		if p.Start >= held(n).End {
			break
		}
		joined = joined.with(p.low).with(p.high)
	}
	return joined.readable()
}

func passages(notes []score.Note, hand score.Hand) (all []passage) {
	var own []*score.Note
	for i := range notes {
		if notes[i].Hand == hand {
			own = append(own, &notes[i])
		}
	}
	slices.SortFunc(own, func(a, b *score.Note) int { return cmp.Compare(a.Start, b.Start) })
	for _, n := range own {
		if len(all) == 0 || n.Start >= all[len(all)-1].End {
			all = append(all, passage{reach: reach{n.Pitch, n.Pitch}, Span: held(n)})
		}
		p := &all[len(all)-1]
		p.reach, p.notes, p.End = p.with(n.Pitch), append(p.notes, n), max(p.End, held(n).End)
	}
	return all
}
