package web

import (
	"encoding/xml"
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"vid2score/internal/app/convert"
	"vid2score/internal/testkit/render"
	"vid2score/internal/testkit/tunes"
	"vid2score/score"
)

// cheapStyle draws three octaves, small and at few frames a second.
func cheapStyle() render.Style {
	style := render.Classic()
	style.Width, style.Height, style.FPS = 426, 240, 15
	style.Keyboard.Lowest, style.Keyboard.Highest, style.Keyboard.Length = 48, 84, 3
	return style
}

// shortMinuet is eight bars that fit cheapStyle's keys.
func shortMinuet() score.Performance {
	music := tunes.Minuet().Performance
	end := music.BarLines[8]
	music.Notes = slices.DeleteFunc(music.Notes, func(n score.Note) bool { return n.Start >= end })
	return music
}

// film encodes a clip into a folder of its own.
func film(t *testing.T, clip *render.Clip) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "lesson.mp4")
	if err := clip.Encode(t.Context(), path, render.Encoding{}); err != nil {
		t.Fatal(err)
	}
	return path
}

// readNotes reads an input as a conversion with no flags does.
func readNotes(t *testing.T, path string) score.Performance {
	t.Helper()
	job, err := convert.Prepare(path, nil)
	if err != nil {
		t.Fatal(err)
	}
	reading, err := job.Load(t.Context(), false, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	return reading.Performance
}

// document is the little of a MusicXML file that the tests look at.
type document struct {
	Title string `xml:"work>work-title"`
	Bars  []struct {
		Beats  int `xml:"attributes>time>beats"`
		Unit   int `xml:"attributes>time>beat-type"`
		Fifths int `xml:"attributes>key>fifths"`
		Notes  []struct {
			Step   string `xml:"pitch>step"`
			Alter  int    `xml:"pitch>alter"`
			Octave int    `xml:"pitch>octave"`
			Type   string `xml:"type"`
			Staff  int    `xml:"staff"`
		} `xml:"note"`
	} `xml:"part>measure"`
}

func parse(t testing.TB, musicXML []byte) (d document) {
	t.Helper()
	if err := xml.Unmarshal(musicXML, &d); err != nil {
		t.Fatal(err)
	}
	return d
}

// firstBar lists the notes of staff 1 or 2, as in "F#4 quarter".
func (d document) firstBar(staff int) (list []string) {
	for _, n := range d.Bars[0].Notes {
		if n.Staff == staff && n.Step != "" {
			list = append(list, fmt.Sprintf("%s%s%d %s", n.Step, map[int]string{-1: "b", 1: "#"}[n.Alter], n.Octave, n.Type))
		}
	}
	return list
}
