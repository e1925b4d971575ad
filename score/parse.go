package score

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

const (
	maxFifths = 7  // a signature has at most seven sharps or flats
	maxBeats  = 32 // to a bar: well above any printed metre
	maxUnit   = 32 // a beat needs room for notes shorter than itself
	maxMIDI   = 127
)

var (
	keyPattern   = regexp.MustCompile(`(?i)^([a-g])(#|b|)(m|mi|min|minor|ma|maj|major|)$`)
	pitchPattern = regexp.MustCompile(`(?i)^([a-g])(##|bb|#|b|)(-1|\d)$`)
	metrePattern = regexp.MustCompile(`^(\d{1,3})/(\d{1,3})$`)

	accidentalWords = regexp.MustCompile(`(?i)[-_]?(sharp|flat)`)
	accidentalSigns = strings.NewReplacer("♯", "#", "＃", "#", "♭", "b", "𝄪", "##", "𝄫", "bb", "♮", "", "\ufe0f", "")
)

// ParseKey reads a key as people type it: "G", "Em", "e minor", "F#m",
// "Bb major", "E flat" or "C♯ minor". With no mode, the key is major.
func ParseKey(text string) (Key, error) {
	parts := keyPattern.FindStringSubmatch(strings.NewReplacer("-", "", "_", "").Replace(plainSigns(text)))
	if parts == nil {
		return Key{}, fmt.Errorf(`%q is not a key; write it like G, Em, F#m or "Bb major"`, text)
	}
	key := Key{Fifths: int(nameOf(parts[1], parts[2]))}
	// In chord symbols a capital M is major and a small one minor.
	if mode := parts[3]; mode == "m" || strings.HasPrefix(strings.ToLower(mode), "mi") {
		key = Key{Fifths: key.Fifths - 3, Minor: true}
	}
	usual := key
	switch {
	case key.Fifths > maxFifths:
		usual.Fifths -= 12
	case key.Fifths < -maxFifths:
		usual.Fifths += 12
	default:
		return key, nil
	}
	return Key{}, fmt.Errorf("%s has no key signature; use %q, which sounds the same", key, usual.String())
}

// ParsePitch reads a note name with its octave, such as "F#4" or "B♭2".
// Middle C is C4.
func ParsePitch(text string) (Pitch, error) {
	parts := pitchPattern.FindStringSubmatch(plainSigns(text))
	if parts == nil {
		return Pitch{}, fmt.Errorf("%q is not a pitch; write it like C4 (middle C), F#3 or Bb5", text)
	}
	name := nameOf(parts[1], parts[2])
	octave, _ := strconv.Atoi(parts[3]) // the pattern admits only numbers
	midi := 12*(octave+1) + nameOf(parts[1], "").Class() + name.Alter()
	if midi < 0 || midi > maxMIDI {
		return Pitch{}, fmt.Errorf("%q is out of range; pitches run from C-1 to G9", text)
	}
	return Pitch{MIDI: midi, Name: name}, nil
}

// ParseMetre reads a time signature: "6/8", "5/4", "C" for 4/4, or "cut" or
// "C|" for 2/2.
func ParseMetre(text string) (Metre, error) {
	plain := strings.ToLower(withoutSpaces(text))
	switch strings.TrimSuffix(plain, "time") {
	case "c", "common", "𝄴":
		return Metre{4, 4}, nil
	case "c|", "¢", "cut", "allabreve", "𝄵":
		return Metre{2, 2}, nil
	}
	parts := metrePattern.FindStringSubmatch(strings.ReplaceAll(plain, "⁄", "/"))
	if parts == nil {
		return Metre{}, fmt.Errorf("%q is not a time signature; write it like 3/4, 6/8 or C", text)
	}
	beats, _ := strconv.Atoi(parts[1]) // the pattern admits only numbers
	unit, _ := strconv.Atoi(parts[2])
	if beats < 1 || beats > maxBeats {
		return Metre{}, fmt.Errorf("%q is not a time signature; the upper number must be from 1 to %d", text, maxBeats)
	}
	if unit < 1 || unit > maxUnit || unit&(unit-1) != 0 {
		return Metre{}, fmt.Errorf("%q is not a time signature; the lower number must be 1, 2, 4, 8, 16 or 32", text)
	}
	return Metre{beats, unit}, nil
}

// plainSigns drops spaces and writes every sharp as # and every flat as b.
func plainSigns(text string) string {
	return accidentalWords.ReplaceAllStringFunc(accidentalSigns.Replace(withoutSpaces(text)), func(word string) string {
		if strings.HasSuffix(strings.ToLower(word), "flat") {
			return "b"
		}
		return "#"
	})
}

func withoutSpaces(text string) string { return strings.Join(strings.Fields(text), "") }

func nameOf(letter, signs string) Name {
	natural := strings.Index("FCGDAEB", strings.ToUpper(letter)) - 1
	return Name(natural + 7*(strings.Count(signs, "#")-strings.Count(strings.ToLower(signs), "b")))
}
