package printed

import (
	"cmp"
	"slices"
	"strings"

	"vid2score/score"
)

var syllables = [7]string{"Do", "Re", "Mi", "Fa", "Sol", "La", "Si"}

// NoteName returns a name such as "F♯" or "Fa♯".
func NoteName(name score.Name, style score.NoteNames) string {
	text := name.Letter()
	if style == score.Solfege {
		text = syllables[name.Step()]
	}
	return text + strings.Repeat("♯", max(name.Alter(), 0)) + strings.Repeat("♭", max(-name.Alter(), 0))
}

// Named returns the pitches to name under a staff at each place of a bar, from
// the top down. Grace notes and heads that are tied over get no name.
func Named(bar *score.Bar, staff int) map[score.Ticks][]score.Pitch {
	named := map[score.Ticks][]score.Pitch{}
	for _, voice := range bar.Voices(staff) {
		for _, e := range Place(bar, voice) {
			for _, head := range e.Heads {
				if !e.Grace && !head.TieStop && !slices.Contains(named[e.At], head.Pitch) {
					named[e.At] = append(named[e.At], head.Pitch)
				}
			}
		}
	}
	for _, pitches := range named {
		slices.SortStableFunc(pitches, func(a, b score.Pitch) int { return cmp.Compare(b.MIDI, a.MIDI) })
	}
	return named
}

// TrillAccidental returns the alteration of a trill's upper note, and whether
// it must be printed: where the key, or an earlier note of the bar, says otherwise.
func TrillAccidental(bar *score.Bar, staff int, e Placed) (alter int, needed bool) {
	const second, semitone = 2, -5 // on the line of fifths
	top := e.Heads[len(e.Heads)-1].Pitch
	upper := top.Name + second
	if e.Trill == 1 {
		upper = top.Name + semitone
	}
	needed = (upper - score.Name(bar.Key.Fifths)).Alter() != 0
	for _, voice := range bar.Voices(staff) {
		for _, earlier := range Place(bar, voice) {
			needed = needed || earlier.At <= e.At && slices.ContainsFunc(earlier.Heads, func(h score.Head) bool {
				return h.Pitch.Degree() == top.Degree()+1 && h.Pitch.Name != upper
			})
		}
	}
	return upper.Alter(), needed
}
