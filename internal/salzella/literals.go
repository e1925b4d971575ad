package salzella

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"vid2score/score"
)

// longestDuration keeps sums of durations far from overflow. No piece is as long.
const longestDuration = 1_000_000 * score.Whole

var pitchClasses = [12]string{"c", "c#", "d", "d#", "e", "f", "f#", "g", "g#", "a", "a#", "b"}

func (r *reader) integer(w word, what string, least, most int) int {
	n, err := strconv.Atoi(w.text)
	if err != nil || n < least || n > most {
		r.refuse(w.Span, "%s is %.30q, but must be a whole number from %d to %d", what, w.text, least, most)
		return least
	}
	return n
}

func (r *reader) probability(w word, what string) float64 {
	p, err := strconv.ParseFloat(w.text, 64)
	if err != nil || !(p >= 0 && p <= 1) {
		r.refuse(w.Span, "%s is %.30q, but must be a number from 0 to 1, such as 0.5", what, w.text)
		return 0
	}
	return p
}

// oneOf returns the index of a word among some.
func (r *reader) oneOf(w word, what string, choices ...string) int {
	i := slices.Index(choices, w.text)
	if i < 0 {
		r.refuse(w.Span, "%s is %.30q, but must be %s", what, w.text, strings.Join(choices, " or "))
	}
	return max(i, 0)
}

func (r *reader) boolean(w word, what string) bool { return r.oneOf(w, what, "false", "true") == 1 }

// duration reads such as 3x8, 1x4d for a dotted quarter, or 2x8t for two eighths of a triplet.
func (r *reader) duration(w word, what string) score.Ticks {
	times, base, _ := strings.Cut(w.text, "x")
	count, err := strconv.ParseUint(times, 10, 32)
	unit, ratio := strings.TrimRight(base, "td"), map[string]score.Ticks{"": 6, "t": 4, "d": 9}
	halvings, sixths := slices.Index([]string{"1", "2", "4", "8", "16", "32", "64"}, unit), ratio[base[len(unit):]]
	if err != nil || halvings < 0 || sixths == 0 {
		r.refuse(w.Span, "%s is %.30q, but must be a duration such as 1x4, 3x8, 1x8t or 1x2d", what, w.text)
		return score.Whole
	}
	length := score.Ticks(count) * (score.Whole >> halvings) * sixths / 6
	if length > longestDuration {
		r.refuse(w.Span, "%s is over the limit of %d whole notes; shorten it", what, longestDuration/score.Whole)
		return score.Whole
	}
	return length
}

func (r *reader) positiveDuration(w word, what string) score.Ticks {
	length := r.duration(w, what)
	if length == 0 {
		r.refuse(w.Span, "%s has no length; give one such as 1x8", what)
		return score.Whole
	}
	return length
}

// pitch reads c0, which is MIDI's 0, up to g10.
func (r *reader) pitch(w word, what string) int {
	name := strings.TrimRight(w.text, "0123456789")
	class := slices.Index(pitchClasses[:], name)
	octave, err := strconv.ParseUint(w.text[len(name):], 10, 8)
	if pitch := 12*int(octave) + class; class >= 0 && err == nil && pitch <= highestPitch {
		return pitch
	}
	r.refuse(w.Span, "%s is %.30q, but must be a pitch from c0 to g10, in small letters and with no flats, such as f#5", what, w.text)
	return 0
}

const highestPitch = 127

// PitchLiteral writes a MIDI pitch.
func PitchLiteral(pitch int) string { return fmt.Sprint(pitchClasses[pitch%12], pitch/12) }

// DurationLiteral writes a length in the longest plain or triplet value that measures it,
// or else to the nearest that there is.
func DurationLiteral(length score.Ticks) string {
	const shortest = 64
	for _, kind := range [...]struct {
		suffix string
		whole  score.Ticks
	}{{"", score.Whole}, {"t", score.Whole * 2 / 3}} {
		for unit := score.Ticks(1); unit <= shortest; unit *= 2 {
			if value := kind.whole / unit; length%value == 0 {
				return fmt.Sprintf("%dx%d%s", length/value, unit, kind.suffix)
			}
		}
	}
	value := score.Whole * 2 / 3 / shortest
	return fmt.Sprintf("%dx%dt", (length+value/2)/value, shortest)
}
