package salzella

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"slices"
	"sort"

	"vid2score/score"
)

// ErrSilent is the result of a program that leaves nothing to hear.
var ErrSilent = errors.New("the program makes no notes; add a filter, raise its density, or check the tracks' volume, mute and solo")

// Run applies the filters in order, each replacing what its window held. The same seed gives the same notes.
func (p *Program) Run(seed uint64) (score.Performance, error) {
	played := score.Performance{Stated: score.Stated{
		Timing: score.Timing{{}, {At: p.Length, Seconds: p.Seconds(p.Length)}}, Metres: p.Metres, Length: p.Length,
	}}
	soloed := slices.ContainsFunc(p.Tracks, func(t Track) bool { return t.Solo })
	for i, notes := range p.tracks(seed) {
		t := p.Tracks[i]
		played.Parts = append(played.Parts, score.Part{Name: t.Name, Program: t.Instrument % Percussion, Drums: t.Instrument == Percussion})
		if t.Mute || soloed && !t.Solo || t.Volume == 0 {
			continue
		}
		for _, n := range notes {
			played.Notes = append(played.Notes, score.Note{
				Pitch: n.Pitch, Start: p.Seconds(n.On), End: p.Seconds(n.End()), Velocity: max(n.Velocity*t.Volume/LoudestVolume, 1),
				Confidence: 1, Exact: true, Part: i,
			})
		}
	}
	if len(played.Notes) == 0 {
		return played, ErrSilent
	}
	slices.SortStableFunc(played.Notes, func(a, b score.Note) int { return cmp.Compare(a.Start, b.Start) })
	return played, nil
}

// tracks gives each filter random numbers of its own, so that editing one leaves the others' notes alone.
func (p *Program) tracks(seed uint64) [][]Note {
	tracks := make([][]Note, len(p.Tracks))
	for i, s := range p.steps {
		if s.from == s.to {
			continue
		}
		within := func(notes []Note) (first, end int) {
			from := func(at score.Ticks) int {
				return sort.Search(len(notes), func(i int) bool { return notes[i].On >= at })
			}
			return from(s.from), from(s.to)
		}
		w, own := Window{From: s.from, To: s.to, Surface: p.Surface, Metres: p.Metres}, tracks[s.tracks[0]]
		for _, other := range slices.Compact(slices.Sorted(slices.Values(s.tracks[1:]))) {
			if first, end := within(tracks[other]); p.Tracks[other].Instrument == Percussion {
				w.Heard = append(w.Heard, tracks[other][first:end]...)
			}
		}
		first, end := within(own)
		for k := first - 1; k >= 0 && own[k].On == own[first-1].On; k-- { // the chord that rings into the window
			own[k].Length, w.Before = min(own[k].Length, s.from-own[k].On), &own[first-1]
		}
		tracks[s.tracks[0]] = slices.Replace(own, first, end, s.Notes(w, rand.New(rand.NewPCG(seed, uint64(i))))...)
	}
	return tracks
}
