package score_test

import (
	"strings"
	"testing"

	"vid2score/score"
)

// checkParse takes a want of "!text" to mean an error that holds the text.
func checkParse[T interface{ String() string }](t *testing.T, parse func(string) (T, error), cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		got, err := parse(text)
		if hint, bad := strings.CutPrefix(want, "!"); bad {
			if err == nil || !strings.Contains(err.Error(), hint) {
				t.Errorf("%q: got %v, %v; want an error with %q", text, got, err, hint)
			}
		} else if err != nil || got.String() != want {
			t.Errorf("%q: got %v, %v; want %s", text, got, err, want)
		}
	}
}

func TestParseKey(t *testing.T) {
	checkParse(t, score.ParseKey, map[string]string{
		"G": "G major", "g": "G major", "Em": "E minor", "e minor": "E minor", "F#m": "F# minor",
		"Bb major": "Bb major", "bb": "Bb major", "bm": "B minor", "bbm": "Bb minor", "E flat": "Eb major",
		"E-flat Major": "Eb major", "c sharp min": "C# minor", "F♯ MINOR": "F# minor", "A♭": "Ab major",
		" DM ": "D major", "Cb": "Cb major", "a#m": "A# minor", "f-minor": "F minor", "Fflat": `!"E major"`,
		"": "!not a key", "H": "!not a key", "C7": "!not a key", "D dorian": "!not a key",
		"D#": `!"Eb major"`, "Gbm": `!"F# minor"`,
	})
}

func TestParseMetre(t *testing.T) {
	checkParse(t, score.ParseMetre, map[string]string{
		"6/8": "6/8", " 5 / 4 ": "5/4", "12/8": "12/8", "C": "4/4", "common time": "4/4", "C|": "2/2",
		"cut": "2/2", "¢": "2/2", "Alla breve": "2/2",
		"": "!like 3/4", "4": "!like 3/4", "-3/4": "!like 3/4", "3/4/4": "!like 3/4", "time": "!like 3/4",
		"0/4": "!upper", "99/4": "!upper", "4/3": "!lower", "4/0": "!lower", "4/64": "!lower",
	})
}

func TestParsePitch(t *testing.T) {
	checkParse(t, score.ParsePitch, map[string]string{
		"F#4": "F#4", "bb2": "Bb2", "b2": "B2", "bbb2": "Bbb2", "E♭5": "Eb5", "C sharp 3": "C#3", "C-1": "C-1",
		"C": "!not a pitch", "H4": "!not a pitch", "60": "!not a pitch", "A9": "!out of range", "Cb-1": "!out of range",
	})
	for text, want := range map[string]int{"C4": 60, "A0": 21, "B#3": 60, "Cb4": 59, "F𝄪4": 67} {
		if got, err := score.ParsePitch(text); err != nil || got.MIDI != want {
			t.Errorf("%q: got %d, %v; want %d", text, got.MIDI, err, want)
		}
	}
}
