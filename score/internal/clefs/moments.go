package clefs

import (
	"cmp"
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

const octave = 7 // steps on the staff

// What a change costs more than at a bar line.
const (
	inBar     = 1.5
	offBeat   = 2.5 // and not after a rest
	acrossTie = 12.0
	inTuplet  = 20.0
)

// moment is the notes of a staff that start together.
type moment struct {
	bar       int
	at, end   score.Ticks // in the bar; by the end, these and all earlier notes are over
	low, high int         // degrees
	weight    float64     // 1 for a quarter note
	tied      bool
	inTuplet  bool
	locked    bool // a note is under way, so nothing may change
	awkward   float64
}

func momentsOf(bars []score.Bar, staff int) []moment {
	var moments []moment
	for i := range bars {
		first := len(moments)
		for _, m := range notesOf(&bars[i], staff) {
			m.bar = i
			if len(moments) == first {
				moments = append(moments, m)
				continue
			}
			last := &moments[len(moments)-1]
			if m.at == last.at {
				last.join(m)
				continue
			}
			beat := piece.BeatAt(&bars[i], bars[i].Start+m.at)
			m.awkward = inBar + when(beat.Start != bars[i].Start+m.at && last.end == m.at, offBeat)
			m.locked, m.end = last.end > m.at, max(m.end, last.end)
			moments = append(moments, m)
		}
	}
	for i := range moments {
		moments[i].awkward += when(moments[i].tied, acrossTie) + when(moments[i].inTuplet, inTuplet)
	}
	return moments
}

func (m *moment) join(o moment) {
	m.low, m.high, m.end = min(m.low, o.low), max(m.high, o.high), max(m.end, o.end)
	m.weight, m.tied, m.inTuplet = max(m.weight, o.weight), m.tied || o.tied, m.inTuplet || o.inTuplet
}

// notesOf returns a moment for each note or chord of each voice, in order of place.
func notesOf(bar *score.Bar, staff int) []moment {
	var moments []moment
	for _, voice := range bar.Voices(staff) {
		var at score.Ticks
		afterNote := false
		for _, e := range voice {
			if len(e.Heads) > 0 {
				m := momentOf(e, at)
				m.inTuplet = e.Tuplet.Actual != 0 && !e.Tuplet.First && afterNote
				moments = append(moments, m)
			}
			at, afterNote = at+e.Length(), len(e.Heads) > 0
		}
	}
	slices.SortStableFunc(moments, func(a, b moment) int { return cmp.Compare(a.at, b.at) })
	return moments
}

func momentOf(e score.Event, at score.Ticks) moment {
	// A note takes room and attention less than in proportion to its length.
	const lightest, heaviest = 0.5, 2.0
	weight := min(max(math.Sqrt(float64(e.Length())/float64(score.Quarter)), lightest), heaviest)
	return moment{
		at: at, end: at + e.Length(), weight: weight,
		low: e.Heads[0].Pitch.Degree(), high: e.Heads[len(e.Heads)-1].Pitch.Degree(),
		tied: slices.ContainsFunc(e.Heads, func(h score.Head) bool { return h.TieStop }),
	}
}
