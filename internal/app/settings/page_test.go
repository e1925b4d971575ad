package settings

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"vid2score/score"
	"vid2score/score/notate"
)

func TestPageSettingsGoOnAndOff(t *testing.T) {
	on, err := Values{
		"transpose": "e flat", "simplify": "yes", "hand": "Left", "fingering": "true", "names": "solfège",
		"paper": "Letter", "staff-size": "22,5pt", "no-repeats": "true",
	}.Over(Settings{})
	want := notate.Page{
		TransposeTo: &score.Key{Fifths: -3}, Simplify: true, Hand: score.LeftHand, Fingering: true, Names: score.Solfege,
		Paper: score.Letter, StaffSize: 22.5, NoRepeats: true,
	}
	if err != nil || !reflect.DeepEqual(on.Notation.Page, want) {
		t.Errorf("got %+v, %v", on.Notation.Page, err)
	}
	off, err := Values{
		"transpose": "-2", "simplify": "no", "hand": "both", "fingering": "false", "names": "none",
		"paper": "auto", "staff-size": "auto", "no-repeats": "false",
	}.Over(on)
	if err != nil || off.Notation.Page != (notate.Page{Transpose: -2}) {
		t.Errorf("got %+v, %v", off.Notation.Page, err)
	}
}

func TestBadPageSettingsAreNamed(t *testing.T) {
	for name, text := range map[string]string{"transpose": "25", "hand": "third", "names": "h", "paper": "a3", "staff-size": "7"} {
		if _, err := (Values{name: text}).Over(Settings{}); err == nil || !strings.HasPrefix(err.Error(), name+`: "`+text) {
			t.Errorf("%s %s: %v", name, text, err)
		}
	}
}

// Output records hold a hash of the settings as JSON.
func TestAnUnusedPageLeavesRecordsUpToDate(t *testing.T) {
	text, err := json.Marshal(Settings{}.Notation)
	if want := `{"BPM":0,"Metre":{"Beats":0,"Unit":0},"Key":null,"Pickup":null,"Chords":false}`; err != nil || string(text) != want {
		t.Errorf("got %s, %v", text, err)
	}
}

func TestLocalPaper(t *testing.T) {
	for locale, want := range map[[3]string]score.Paper{
		{}: score.A4, {"", "", "en_US.UTF-8"}: score.Letter, {"", "", "fr_CA"}: score.Letter,
		{"", "en_GB.UTF-8", "en_US.UTF-8"}: score.A4, {"C", "en_US", ""}: score.A4,
	} {
		for i, name := range []string{"LC_ALL", "LC_PAPER", "LANG"} {
			t.Setenv(name, locale[i])
		}
		if got := LocalPaper(); got != want {
			t.Errorf("%q: got %s", locale, got)
		}
	}
}
