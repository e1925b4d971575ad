// Package engrave writes voices into bars the way an engraver would: values,
// ties and rests that show the beat, tuplets, beams, stems and accidentals.
package engrave

import (
	"cmp"
	"fmt"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/voices"
)

// Bars fills the bars with notes that have their voices and spelling. The bars
// must reach to the end of the last note. Played orders the grace notes.
func Bars(bars []score.Bar, notes []piece.Note, played []score.Note, fermatas []score.Ticks) error {
	for staff := range 2 {
		waiting := chordsByVoice(notes, staff)
		for i := range bars {
			bar := &bars[i]
			lines := linesOf(bar, &waiting)
			for _, l := range lines {
				if err := l.write(played); err != nil {
					return fmt.Errorf("bar %d: %w", i+1, err)
				}
				l.beam()
			}
			turnStems(lines)
			holdFermatas(lines, fermatas)
			for _, l := range lines {
				if err := bar.AddVoice(staff, l.events); err != nil {
					return fmt.Errorf("bar %d: %w", i+1, err)
				}
			}
		}
	}
	for i := range bars {
		dropLoneRolls(&bars[i])
	}
	return nil
}

// dropLoneRolls takes the sign from a single head, unless the roll goes on in another voice or staff.
func dropLoneRolls(bar *score.Bar) {
	rolled := map[score.Ticks][]*score.Event{}
	for _, voice := range slices.Concat(bar.Voices(0), bar.Voices(1)) {
		var at score.Ticks
		for i := range voice {
			if voice[i].Rolled {
				rolled[at] = append(rolled[at], &voice[i])
			}
			at += voice[i].Length()
		}
	}
	for _, events := range rolled {
		events[0].Rolled = len(events) > 1 || len(events[0].Heads) > 1
	}
}

// stretch is a part of a voice: a chord or, with no notes, a silence.
type stretch struct {
	from, to score.Ticks
	notes    []piece.Note // from low to high
	graces   []piece.Note
	shown    score.Ticks // rests that end by this place are hidden
}

func chordsByVoice(notes []piece.Note, staff int) (chords [voices.Most][]stretch) {
	for _, n := range notes {
		if n.Hand.Staff() != staff {
			continue
		}
		voice := chords[n.Voice]
		if len(voice) == 0 || voice[len(voice)-1].from != n.On {
			voice = append(voice, stretch{from: n.On})
		}
		c := &voice[len(voice)-1]
		if n.Grace {
			c.graces = append(c.graces, n)
		} else {
			c.notes, c.to = append(c.notes, n), n.End()
		}
		chords[n.Voice] = voice
	}
	return chords
}

// line is one voice in one bar.
type line struct {
	bar       *score.Bar
	chords    []stretch // cut to the bar
	stretches []stretch // the chords and the silences between them
	events    []score.Event
	places    []score.Ticks // of each event
}

// linesOf takes a bar's share from the chords that wait in each voice.
func linesOf(bar *score.Bar, waiting *[voices.Most][]stretch) []*line {
	var lines []*line
	end := bar.Start + bar.Length
	for voice, chords := range waiting {
		l := &line{bar: bar}
		for len(chords) > 0 && chords[0].from < end {
			c := chords[0]
			c.from, c.to = max(c.from, bar.Start), min(c.to, end)
			l.chords = append(l.chords, c)
			if chords[0].to > end {
				break
			}
			chords = chords[1:]
		}
		waiting[voice], lines = chords, append(lines, l)
	}
	for len(lines) > 1 && len(lines[len(lines)-1].chords) == 0 {
		lines = lines[:len(lines)-1]
	}
	addSilences(lines)
	return lines
}

// write turns the line's stretches into events.
func (l *line) write(played []score.Note) error {
	if len(l.stretches) == 1 && len(l.chords) == 0 && !l.bar.Pickup() {
		l.add(l.bar.Start, score.Event{WholeBar: true, Hidden: l.stretches[0].shown > l.bar.Start})
		return nil
	}
	cuts := []score.Ticks{l.bar.Start}
	for _, s := range l.stretches {
		cuts = append(cuts, s.to)
	}
	r, ok := newRhythm(piece.BarSpan(l.bar), cuts)
	if !ok {
		return fmt.Errorf("no note values fit the places %v", cuts)
	}
	for _, s := range l.stretches {
		if len(s.notes) > 0 && s.from == s.notes[0].On {
			l.addGraces(s, played)
		}
		for _, v := range r.values(s.from, s.to, len(s.notes) == 0) {
			l.add(v.from, s.event(v))
		}
	}
	return nil
}

func (l *line) add(at score.Ticks, e score.Event) {
	l.events, l.places = append(l.events, e), append(l.places, at)
}

// event returns the part of a stretch that one value covers.
func (s stretch) event(v value) score.Event {
	e := score.Event{Value: v.shape, Tuplet: v.tuplet, Hidden: v.to <= s.shown}
	for _, n := range s.notes {
		starts, stops := v.from == n.On, v.to == n.End()
		e.Heads = append(e.Heads, score.Head{Pitch: n.Pitch, Source: n.Source, TieStart: !stops, TieStop: !starts})
		e.Rolled = e.Rolled || n.Rolled && starts
		e.Trill = n.Trill // the top note's
		e.Staccato = e.Staccato || n.Staccato && starts && stops
	}
	return e
}

// addGraces writes a chord's grace notes in the order of playing: a single one
// as an eighth, several as sixteenths.
func (l *line) addGraces(s stretch, played []score.Note) {
	const together = 0.015 // seconds within which grace notes are one chord
	start := func(n piece.Note) float64 { return played[n.Source].Start }
	slices.SortStableFunc(s.graces, func(a, b piece.Note) int { return cmp.Compare(start(a), start(b)) })
	var chords [][]score.Head
	for i, n := range s.graces {
		if i == 0 || start(n)-start(s.graces[i-1]) > together {
			chords = append(chords, nil)
		}
		chords[len(chords)-1] = append(chords[len(chords)-1], score.Head{Pitch: n.Pitch, Source: n.Source})
	}
	shape := score.Value{Unit: 8}
	if len(chords) > 1 {
		shape.Unit = 16
	}
	first := len(l.events)
	var group []int
	for i, heads := range chords {
		slices.SortStableFunc(heads, func(a, b score.Head) int { return cmp.Compare(a.Pitch.MIDI, b.Pitch.MIDI) })
		l.add(s.from, score.Event{Heads: heads, Value: shape, Grace: true})
		group = append(group, first+i)
	}
	l.join(group)
}

// holdFermatas marks what the staff is playing, or resting, at each fermata.
func holdFermatas(lines []*line, fermatas []score.Ticks) {
	bar := lines[0].bar
	for _, at := range fermatas {
		if at < bar.Start || at >= bar.Start+bar.Length {
			continue
		}
		var held *score.Event
		for _, l := range lines {
			after, _ := slices.BinarySearch(l.places, at+1)
			if e := &l.events[after-1]; !e.Hidden && (held == nil || len(held.Heads) == 0 && len(e.Heads) > 0) {
				held = e
			}
		}
		if held != nil {
			held.Fermata = true
		}
	}
}
