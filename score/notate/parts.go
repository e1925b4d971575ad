package notate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"vid2score/internal/gm"
	"vid2score/score"
	"vid2score/score/internal/arrange"
	"vid2score/score/internal/clefs"
	"vid2score/score/internal/engrave"
	"vid2score/score/internal/expression"
	"vid2score/score/internal/fingering"
	"vid2score/score/internal/hands"
	"vid2score/score/internal/harmony"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/quantise"
	"vid2score/score/internal/repeats"
	"vid2score/score/internal/tonality"
	"vid2score/score/internal/voices"
)

// player is one instrument, with its notes as played and as written.
type player struct {
	part    score.Part
	played  []score.Note
	written []piece.Note
}

func keyboard(part score.Part) bool { return !part.Drums && gm.TwoHanded(part.Program) }

// newPlayer puts an instrument's notes, of which there is at least one, on its staves and on a grid.
func newPlayer(part score.Part, p score.Performance, grid piece.Grid) *player {
	p.Notes = slices.Clone(p.Notes)
	if keyboard(part) {
		hands.Assign(p.Notes)
		clefs.Share(p.Notes)
	} else {
		staff := staffOf(part, p.Notes)
		for i := range p.Notes {
			p.Notes[i].Hand = staff
		}
		p.Pedal = nil
	}
	player := &player{part, p.Notes, quantise.Notes(p, grid)}
	if part.Drums {
		player.strikeDrums(grid.Bars)
	}
	return player
}

// staffOf returns the hand whose staff has the usual clef of an instrument on one staff.
func staffOf(part score.Part, notes []score.Note) score.Hand {
	const lowestTreble = 57 // of the middle note
	middle := slices.SortedFunc(slices.Values(notes), func(a, b score.Note) int { return a.Pitch - b.Pitch })[len(notes)/2]
	if !part.Drums && (gm.Bass(part.Program) || !gm.Guitar(part.Program) && middle.Pitch < lowestTreble) {
		return score.LeftHand
	}
	return score.RightHand
}

// strikeDrums writes the kit as one voice. A stroke has no length, so each lasts to the next or to the end of its beat.
func (p *player) strikeDrums(bars []score.Bar) {
	var on, next score.Ticks // the onset in hand, and the one after it
	for i := len(p.written) - 1; i >= 0; i-- {
		n := &p.written[i]
		if n.Staccato, n.Rolled = false, false; n.Grace {
			continue
		}
		if n.On != on {
			on, next = n.On, on
		}
		end := piece.BeatAt(&bars[piece.BarAt(bars, n.On)], n.On).End()
		if end <= n.On { // past the last bar
			end = n.On + piece.Sixteenth - n.On%piece.Sixteenth
		}
		if next > n.On {
			end = min(end, next)
		}
		n.Length = end - n.On
	}
}

// band writes each part of a performance on its own staves, on bars and keys that they share.
func band(p score.Performance, options Options) (*score.Score, error) {
	if options.Page.Simplify || options.Page.Hand != score.UnknownHand {
		return nil, errors.New("an easy left hand, or one hand alone, needs a single piano part; leave the parts merged")
	}
	merged := withoutDrums(p)
	if len(merged.Notes) == 0 {
		merged.Notes = slices.Clone(p.Notes)
	}
	tutti := &section{Performance: merged}
	if !options.keepsWrittenBars(tutti) {
		hands.Assign(merged.Notes) // the pulse listens to bass and tune apart
	}
	grid := options.grid(tutti)
	var players []*player
	var all []piece.Note
	for k, part := range p.Parts {
		own := p
		if own.Notes = slices.DeleteFunc(slices.Clone(p.Notes), func(n score.Note) bool { return n.Part != k }); len(own.Notes) > 0 {
			players = append(players, newPlayer(part, own, grid))
			all = append(all, players[len(players)-1].written...)
		}
	}
	bars := barsFor(all, grid)
	nameNotes(bars, players, merged, options)
	plan := options.Page.plan(bars[0].Key)
	var whole *score.Score
	for _, player := range players {
		s := &score.Score{Swing: grid.Swing, Timing: grid.Timing, Bars: emptyLike(bars)}
		if whole == nil {
			whole, s.Bars = s, slices.Clone(bars)
			s.Title, s.Composer, s.RunnerUp, s.OtherTempo, s.Misfit = p.Title, p.Composer, grid.RunnerUp, grid.OtherTempo, grid.Misfit
		} else {
			whole.Others = append(whole.Others, s)
		}
		if err := player.write(s, p, plan, grid.Fermatas, options.Page); err != nil {
			return nil, err
		}
		markDoubts(whole.Bars, player.written, player.played, grid.Jitter)
	}
	markStretches(whole, p.Doubts)
	return whole, nil
}

func withoutDrums(p score.Performance) score.Performance {
	p.Notes = slices.DeleteFunc(slices.Clone(p.Notes), p.IsDrum)
	return p
}

// nameNotes finds the keys, the spelling and any chord symbols from all the pitched parts together.
func nameNotes(bars []score.Bar, players []*player, p score.Performance, options Options) {
	type place struct {
		*piece.Note
		played score.Note
	}
	var places []place
	for _, player := range players {
		for i, n := range player.written {
			if !player.part.Drums {
				places = append(places, place{&player.written[i], player.played[n.Source]})
			}
		}
	}
	slices.SortStableFunc(places, func(a, b place) int { return cmp.Or(cmp.Compare(a.On, b.On), a.Pitch.MIDI-b.Pitch.MIDI) })
	if len(places) == 0 {
		return
	}
	notes := make([]piece.Note, len(places))
	p.Notes = make([]score.Note, len(places))
	for i, n := range places {
		notes[i], p.Notes[i] = *n.Note, n.played
		notes[i].Source = i
	}
	tonality.Keys(bars, notes, p, options.Key)
	tonality.Spell(bars, notes)
	if options.Chords {
		harmony.Label(bars, notes)
	}
	for i, n := range places {
		n.Pitch = notes[i].Pitch
	}
}

// emptyLike returns bars with the same signatures and signs, and nothing that only the top part prints.
func emptyLike(bars []score.Bar) []score.Bar {
	empty := make([]score.Bar, len(bars))
	for i, bar := range bars {
		empty[i] = score.Bar{Start: bar.Start, Length: bar.Length, Metre: bar.Metre, Key: bar.Key, Section: bar.Section, Repeat: bar.Repeat}
	}
	return empty
}

// write fills a score that has its empty bars and its timing.
func (p *player) write(s *score.Score, whole score.Performance, plan arrange.Plan, fermatas []score.Ticks, page Page) (err error) {
	s.Part, s.Played = p.part, p.played
	notes := p.written
	if keyboard(p.part) {
		s.Pedal = whole.Pedal
	}
	if p.part.Drums {
		page.Names = ""
		plan.Apply(s.Bars, nil, nil, s.Timing) // so that its bars keep the others' keys
	} else {
		voices.Assign(s.Bars, notes)
		expression.Mark(s.Bars, notes, score.Performance{Notes: p.played, Pedal: s.Pedal, PedalUnsure: whole.PedalUnsure}, s.Timing, false)
		notes, s.Arranged = plan.Apply(s.Bars, notes, p.played, s.Timing)
	}
	s.Transposed = plan.Semitones
	if err := engrave.Bars(s.Bars, printable(notes, p.part), p.played, fermatas); err != nil {
		return fmt.Errorf("the part %q could not be engraved (%w); try another metre or tempo", p.part.Name, err)
	}
	repeats.OnPage(s.Bars, s.Printed, func(bars []score.Bar) {
		if p.part.Drums {
			engrave.DrumStems(bars)
		} else {
			if keyboard(p.part) || p.played[0].Hand == score.LeftHand && !gm.Bass(p.part.Program) { // as a cello does
				clefs.Choose(bars)
			}
			engrave.Accidentals(bars)
		}
		if engrave.Simile(bars); keyboard(p.part) && page.Fingering {
			fingering.Mark(bars)
		}
	})
	page.Editorial = true // an empty staff is left out
	s.Layout, err = page.layout(p.played)
	return err
}

// printable raises the notes under C0, for which MusicXML has no octave. They still sound as they are.
func printable(notes []piece.Note, part score.Part) []piece.Note {
	const octave = 12
	for i, n := range notes {
		if n.Pitch.Octave() < 0 && !part.Drums {
			notes[i].Pitch.MIDI += octave
		}
	}
	return notes
}

// Accompany adds a part below those of a score, on its bars and in its keys. The notes
// must lie where Timing has their written places, with no swing, and within the bars.
func Accompany(s *score.Score, part score.Part, notes []score.Note) error {
	const exact = 0.001 // seconds of jitter
	p := score.Performance{Notes: notes}
	if err := cmp.Or(checkPerformance(p), checkPart(part)); err != nil {
		return err
	}
	added := &score.Score{Swing: s.Swing, Timing: s.Timing, Bars: emptyLike(s.Bars), Printed: s.Printed}
	player := newPlayer(part, p, piece.Grid{Bars: emptyLike(s.Bars), Timing: s.Timing, Jitter: exact})
	if slices.ContainsFunc(player.written, func(n piece.Note) bool { return n.End() > lengthOf(s.Bars) }) {
		return fmt.Errorf("the part %q goes on after the last bar; cut it there", part.Name)
	}
	if !part.Drums {
		tonality.Spell(added.Bars, player.written)
	}
	if err := player.write(added, p, arrange.Plan{}, nil, Page{}); err != nil {
		return err
	}
	s.Others = append(s.Others, added)
	return nil
}
