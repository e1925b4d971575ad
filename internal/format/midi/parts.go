package midi

import (
	"slices"

	"vid2score/internal/format/printed"
	"vid2score/internal/gm"
	"vid2score/score"
)

// assignParts puts each note in an instrument's part, with all the drums last. It
// returns none where a single keyboard plays, in one track or in one for each hand.
func assignParts(notes []sourcedNote, tracks []part, names map[int]string, title string) (parts []score.Part) {
	for i := 0; i < len(tracks); i++ {
		first, own := tracks[i].notes[0], tracks[i].notes
		name := printed.Text(names[first.from.track])
		if i+1 < len(tracks) && oneKeyboard(tracks[i], tracks[i+1], names) {
			own, i = slices.Concat(own, tracks[i+1].notes), i+1
		}
		sharedName := slices.ContainsFunc(tracks, func(t part) bool {
			return t.notes[0].from.track == first.from.track && !slices.Contains(own, t.notes[0])
		})
		if name == title || sharedName || isDefaultName(name) || handNamed(name) != score.UnknownHand {
			name = gm.Name(first.program)
		}
		for _, n := range own {
			n.Part = len(parts)
		}
		parts = append(parts, score.Part{Name: name, Program: first.program})
	}
	if slices.ContainsFunc(notes, func(n sourcedNote) bool { return n.drums }) {
		for i := range notes {
			if notes[i].drums {
				notes[i].Part = len(parts)
			}
		}
		parts = append(parts, score.Part{Name: "Drums", Drums: true})
	}
	if len(parts) == 1 && !parts[0].Drums && gm.TwoHanded(parts[0].Program) {
		return nil
	}
	return parts
}

// oneKeyboard reports whether two tracks in a row are the hands of one instrument, and not two that have names of their own.
func oneKeyboard(a, b part, names map[int]string) bool {
	first, second := a.notes[0], b.notes[0]
	if first.program != second.program || !gm.TwoHanded(first.program) {
		return false
	}
	if hand := handNamed(names[first.from.track]); hand != score.UnknownHand && handNamed(names[second.from.track]) == hand.Other() {
		return true
	}
	return slices.Equal(tellingWords(names[first.from.track]), tellingWords(names[second.from.track])) && areHands(a, b)
}
