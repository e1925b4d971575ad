package editor

import (
	"slices"
	"testing"
)

func metresOf(sheet Sheet) (metres []string) {
	for _, bar := range sheet.Bars {
		metres = append(metres, bar.Metre)
	}
	return metres
}

const fourBars = "C4:4 D4:4 E4:4 F4:4 | G4:4 A4:4 B4:4 C5:4 | D5:4 E5:4 F5:4 G5:4 | A5:4 B5:4 C6:4 D6:4 | E6:1"

func TestMetreFromABarOn(t *testing.T) {
	path := newFile(t)
	e := open(t, path, fourBars)
	sheet := e.must(t, Edit{Action: "metre", Bar: 2, Time: "3/4"})
	if got, want := metresOf(open(t, path, fourBars).Sheet()), []string{"4/4", "4/4", "3/4", "3/4", "3/4", "3/4"}; !slices.Equal(got, want) || sheet.Bars[2].SetMetre != "3/4" {
		t.Errorf("reopened in %v, want %v; bar 3 is set to %q", got, want, sheet.Bars[2].SetMetre)
	}
	if sheet = e.must(t, Edit{Action: "metre", Bar: 2, Time: "2/4"}); len(sheet.Corrections) != 1 || sheet.Bars[2].Metre != "2/4" {
		t.Errorf("set again: %v in %v", sheet.Corrections, metresOf(sheet))
	}
	if e.must(t, Edit{Action: "metre", Bar: 2}); e.text() != fourBars {
		t.Errorf("automatic again, it is %s", e.text())
	}
}

func TestBarStartsAtAChosenNote(t *testing.T) {
	e := open(t, newFile(t), fourBars)
	sheet := e.must(t, Edit{Action: "bar", Note: 10})
	if note := sheet.Notes[10]; note.Beat != 1 || sheet.Bars[note.Bar].Metre != "4/4" || sheet.Notes[4].Beat != 1 {
		t.Errorf("got %s", e.text())
	}
	if e.must(t, Edit{Action: "revert"}); e.text() != fourBars {
		t.Errorf("taken back, it is %s", e.text())
	}
}
