package lilypond

import (
	"maps"
	"slices"
	"strings"

	"vid2score/internal/format/printed"
	"vid2score/score"
)

// addNames adds a staff's note names as a line of lyrics, with a chord's in a column.
func (d *document) addNames(name string, staff int) {
	d.addLane(name, `\lyricmode `, func(i int) []string {
		bar := &d.score.Bars[i]
		named := printed.Named(bar, staff)
		places := append(slices.Sorted(maps.Keys(named)), bar.Length)
		var words []string
		if grace := d.graces[i][0]; grace > 0 { // as graceLengths.pad, but "s" would be a word here
			words = append(words, `\grace { \skip `+duration(grace)+" }")
		}
		if places[0] > 0 {
			words = append(words, `\skip `+duration(places[0]))
		}
		for j, at := range places[:len(places)-1] {
			words = append(words, column(named[at], d.score.Layout.Names)+duration(places[j+1]-at))
		}
		return words
	})
}

func column(pitches []score.Pitch, style score.NoteNames) string {
	names := make([]string, len(pitches))
	for i, pitch := range pitches {
		names[i] = quote(printed.NoteName(pitch.Name, style))
	}
	if len(names) == 1 {
		return names[0]
	}
	return `\markup \center-column { ` + strings.Join(names, " ") + " } "
}
