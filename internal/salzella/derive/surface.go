package derive

import (
	"vid2score/internal/salzella"
	"vid2score/score"
)

// surfaceOf has a row for each chord or key. Before the first chord there is only the scale.
func surfaceOf(bars []score.Bar) (surface salzella.Surface) {
	var chord *score.ChordSymbol
	add := func(to score.Ticks, key score.Key) {
		h, last := salzella.Harmony{To: to, Roles: rolesOf(key, chord)}, len(surface)-1
		if last >= 0 {
			h.From = surface[last].To
		}
		if last >= 0 && surface[last].Roles == h.Roles {
			surface[last].To = to
		} else if to > h.From {
			surface = append(surface, h)
		}
	}
	for _, bar := range bars {
		if bar.Section != nil {
			chord = nil
		}
		for i, next := range bar.Chords {
			add(bar.Start+next.At, bar.Key)
			chord = &bar.Chords[i]
		}
		add(bar.Start+bar.Length, bar.Key)
	}
	return surface
}

// rolesOf gives the key's scale, in which a chord's sharp or flat takes the place of the plain note.
func rolesOf(key score.Key, chord *score.ChordSymbol) (roles [12]salzella.Role) {
	for name := key.Fifths - 1; name <= key.Fifths+5; name++ {
		roles[score.Name(name).Class()] = salzella.InScale
	}
	if chord == nil {
		return roles
	}
	scale := roles
	for _, semitones := range append([]int{0}, chord.Kind.Tones()...) {
		class, name := (chord.Root.Class()+semitones)%12, int(chord.Root)+(7*semitones+6)%12-6
		plain := (class + 1) % 12
		if name > key.Fifths {
			plain = (class + 11) % 12
		}
		if roles[class] = salzella.InChord; scale[class] == salzella.Foreign && roles[plain] == salzella.InScale {
			roles[plain] = salzella.Foreign
		}
	}
	roles[chord.Root.Class()] = salzella.Root
	return roles
}
