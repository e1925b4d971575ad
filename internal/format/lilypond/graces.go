package lilypond

import (
	"slices"

	"vid2score/internal/format/printed"
	"vid2score/score"
)

// graceLengths holds the longest run of grace notes at each place of a bar.
//
// LilyPond plays grace notes before everything else at their place, so a clef
// or time signature in another lane would print after them, or twice. A skip
// of the same grace length in that lane keeps it in step.
type graceLengths map[score.Ticks]score.Ticks

func measureGraces(parts []*score.Score) []graceLengths {
	lengths := make([]graceLengths, len(parts[0].Bars))
	for i := range lengths {
		lengths[i] = graceLengths{}
		for _, part := range parts {
			bar := &part.Bars[i]
			for _, voice := range slices.Concat(bar.Voices(0), bar.Voices(1)) {
				events := printed.Place(bar, voice)
				for j, e := range events {
					if e.Grace {
						lengths[i][e.At] = max(lengths[i][e.At], graceLength(events[j:]))
					}
				}
			}
		}
	}
	return lengths
}

// graceLength returns the written length of the grace notes that open events.
func graceLength(events []printed.Placed) score.Ticks {
	var length score.Ticks
	for i := 0; i < len(events) && events[i].Grace; i++ {
		length += events[i].Value.Length()
	}
	return length
}

// pad returns the skip, if any, for a lane that has own ticks of grace notes at a place.
func (g graceLengths) pad(at, own score.Ticks) []string {
	if g[at] <= own {
		return nil
	}
	return []string{`\grace s` + duration(g[at]-own)}
}
