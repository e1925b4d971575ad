package calibrate

import (
	"fmt"
	"strconv"
	"strings"

	"vid2score/score"
)

// Keys is a range of keys as MIDI numbers. The zero value leaves the range to Detect.
type Keys struct{ Lowest, Highest int }

const (
	octave     = 12
	highestKey = 127 // that MIDI has
)

var piano = Keys{score.LowestKey, score.HighestKey}

// standardKeys are the keyboards known by their number of keys.
var standardKeys = []Keys{piano, {28, 103}, {36, 96}, {36, 84}, {48, 84}, {48, 72}}

// ParseKeys reads a number of keys (88, 76, 61, 49, 37 or 25), or the lowest and
// highest whole keys, as in "D4-E6".
func ParseKeys(text string) (Keys, error) {
	text = strings.TrimSpace(text)
	for _, keys := range standardKeys {
		if text == strconv.Itoa(keys.count()) {
			return keys, nil
		}
	}
	spelt := strings.NewReplacer("–", "-", "..", "-", ":", "-", " to ", "-").Replace(text)
	// The name of a key in octave -1 holds a hyphen too, so each is tried.
	for i, r := range spelt {
		if r != '-' {
			continue
		}
		lowest, lowErr := score.ParsePitch(strings.TrimSpace(spelt[:i]))
		highest, highErr := score.ParsePitch(strings.TrimSpace(spelt[i+1:]))
		if lowErr != nil || highErr != nil {
			continue
		}
		keys := Keys{lowest.MIDI, highest.MIDI}
		if err := keys.validate(); err != nil {
			return Keys{}, err
		}
		return keys, nil
	}
	return Keys{}, fmt.Errorf("%q is not a range of keys: give 88, 76, 61, 49, 37 or 25, or the lowest and highest whole key, as in D4-E6", text)
}

// String returns the range as ParseKeys reads it.
func (k Keys) String() string { return keyName(k.Lowest) + "-" + keyName(k.Highest) }

func (k Keys) count() int { return k.Highest - k.Lowest + 1 }

func (k Keys) shifted(semitones int) Keys { return Keys{k.Lowest + semitones, k.Highest + semitones} }

func (k Keys) holds(other Keys) bool { return k.Lowest <= other.Lowest && other.Highest <= k.Highest }

func (k Keys) validate() error {
	switch {
	case min(k.Lowest, k.Highest) < 0 || max(k.Lowest, k.Highest) > highestKey:
		return fmt.Errorf("keys %d to %d are not all MIDI numbers, which go from 0 to %d", k.Lowest, k.Highest, highestKey)
	case k.Lowest >= k.Highest:
		return fmt.Errorf("the keys %v do not go upwards: give the lowest key first", k)
	}
	return nil
}

// keyName spells a key with sharps, as in "F#4".
func keyName(key int) string {
	const fifth = 7 // semitones
	name := score.Name((fifth*key+1)%octave - 1)
	return score.Pitch{MIDI: key, Name: name}.String()
}
