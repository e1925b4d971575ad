package convert

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// noticeableCents is the least departure from A = 440 Hz that a player would hear beside their own piano.
const noticeableCents = 10

// Lines tells what anyone who takes the score should know: its outline, and where sound gave all of it or nothing.
func (s Summary) Lines() []string {
	switch lines := s.Outline.Lines(); {
	case s.Sound == nil:
		return lines
	case s.Sound.Unused != "":
		return append(lines, "The sound was not used, so there are no dynamics or pedal marks: "+s.Sound.Unused)
	case s.Sound.Alone:
		return append(lines, "The notes were heard, not seen, so they are less sure; review marks the doubtful ones")
	default:
		return lines
	}
}

// SoundLines tells what else the sound gave. With detail, it tells of the delay and of any tuning.
func (s Summary) SoundLines(detail bool) (lines []string) {
	heard := s.Sound
	if heard == nil || heard.Unused != "" || heard.Stems {
		return nil
	}
	line := "The sound gave " + list(
		when(heard.Octave, "the octave"), when(heard.Velocities, "the loudness of each note"),
		when(heard.Pedal && !heard.PedalUnsure, "the pedal"), when(heard.PedalUnsure, "the use of the pedal (con pedale)"))
	if !heard.Octave && !heard.Velocities && !heard.Pedal {
		line = "The sound has one loudness and no pedal"
	}
	lines = append(lines, line+when(heard.Damaged, "; a part of it is damaged"))
	if heard.Confirmed+heard.Denied+heard.Added > 0 {
		counted := func(verb string, n int) string { return when(n > 0, fmt.Sprint(verb, " ", n)) }
		lines = append(lines, "Of the notes that the picture left in doubt, the sound "+
			list(counted("confirmed", heard.Confirmed), counted("removed", heard.Denied), counted("added", heard.Added)))
	}
	if detail || heard.Alone || max(heard.Cents, -heard.Cents) >= noticeableCents {
		lines = append(lines, fmt.Sprintf("It is tuned to A = %.0f Hz (%+d cents)", 440*math.Exp2(float64(heard.Cents)/1200), heard.Cents))
	}
	if detail && !heard.Alone {
		lines = append(lines, fmt.Sprintf("Its delay after the picture is %.0f ms", 1000*heard.Delay))
	}
	return lines
}

func when(holds bool, text string) string {
	if holds {
		return text
	}
	return ""
}

// list writes "a, b and c", less the items that are empty.
func list(items ...string) string {
	items = slices.DeleteFunc(items, func(item string) bool { return item == "" })
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}
