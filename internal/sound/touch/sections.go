package touch

import (
	"vid2score/internal/sound/track"
	"vid2score/score"
)

// A long track is judged in sections, so that memory stays flat and one piece of a
// compilation is not measured against another. Nearly every piece fits in one.
const shortestSection, longestSection = 4 * 60, 8 * 60 // seconds

// Hear judges notes that are in order of their starts, at the track's times and pitches.
func Hear(t *track.Track, notes []score.Note) (whole Touch) {
	for len(notes) > 0 {
		count := sectionLength(notes)
		section := Fitted().Judge(Measure(t, notes[:count]))
		whole.Velocities = append(whole.Velocities, section.Velocities...)
		whole.Evidence = append(whole.Evidence, section.Evidence...)
		whole.Pedal = append(whole.Pedal, section.Pedal...)
		whole.PedalUnsure = whole.PedalUnsure || section.PedalUnsure
		notes = notes[count:]
	}
	return whole
}

// sectionLength counts the notes up to the longest wait that leaves enough on both sides.
func sectionLength(notes []score.Note) int {
	first, last := notes[0].Start, notes[len(notes)-1].Start
	if last-first <= longestSection {
		return len(notes)
	}
	count, longestWait := 0, -1.0
	for i := 1; i < len(notes) && notes[i-1].Start <= min(first+longestSection, last-shortestSection); i++ {
		if wait := notes[i].Start - notes[i-1].Start; notes[i].Start >= first+shortestSection && wait > longestWait {
			count, longestWait = i, wait
		}
	}
	return count
}
