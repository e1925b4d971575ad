package input

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/proptest"
	"vid2score/score"
)

func TestMain(m *testing.M) { proptest.Main(m) }

const (
	oneNote = "MThd\x00\x00\x00\x06\x00\x00\x00\x01\x00\x32MTrk\x00\x00\x00\x07\x00\x90\x3c\x40\x32\x3c\x00"
	saved   = `{"format": "vid2score notes", "version": 1, "pauses": [{"at": 1.5, "seconds": 10}], "notes": [
		{"pitch": 60, "start": 0, "end": 1, "hand": "left"},
		{"pitch": 62, "start": 1, "end": 2, "hand": "right"},
		{"pitch": 64, "start": 2, "end": 3}]}`
)

func fileOf(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func picture(t *testing.T, width int) string {
	t.Helper()
	var file bytes.Buffer
	if err := png.Encode(&file, image.NewGray(image.Rect(0, 0, width, 2))); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func wantError(t *testing.T, name string, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("%s: got %v, want %q", name, err, cause)
	}
}

func TestKindGoesByContentThenName(t *testing.T) {
	for name, c := range map[string]struct {
		content string
		want    Kind
	}{
		"midi.mp4":     {oneNote, MIDI},
		"midi.mxl":     {oneNote, MIDI},
		"damaged.MID":  {"junk", MIDI},
		"notes.txt":    {saved, SavedNotes},
		"damaged.json": {"junk", SavedNotes},
		"still.mid":    {picture(t, 2), StillImage},
		"moving.gif":   {"GIF89a", Video},
		"page.mp4":     {"<html>Not found</html>", Video},
		"titled.mp4":   {"\x00\x00\x00\x18ftypmp42 <score-partwise>", Video},
	} {
		if got, err := KindOf(fileOf(t, name, c.content)); err != nil || got != c.want {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, c.want)
		}
	}
}

func TestRefusalsNameWhatTheFileIs(t *testing.T) {
	for name, c := range map[string]struct{ content, cause string }{
		"empty.mp4":     {"", "empty"},
		"plain.xml":     {"\uFEFF<?xml version=\"1.0\"?>\n<score-partwise>", "MusicXML"},
		"misnamed.mp4":  {"\n<score-timewise>", "MusicXML"},
		"utf16.xml":     {"\xFF\xFE" + strings.Join(strings.Split("<score-partwise>", ""), "\x00") + "\x00", "MusicXML"},
		"long.musicxml": {"<!--" + strings.Repeat(" ", headBytes), "MusicXML"},
		"old.MXL":       {"PK\x03\x04META-INF/container.xml", "MusicXML"},
		"misnamed.zip":  {"PK\x03\x04mimetypeapplication/vnd.recordare.musicxml", "MusicXML"},
	} {
		_, err := KindOf(fileOf(t, name, c.content))
		wantError(t, name, err, c.cause)
	}
}

func TestStill(t *testing.T) {
	if got, err := Still(fileOf(t, "a.png", picture(t, 3))); err != nil || got.Bounds().Dx() != 3 {
		t.Errorf("a picture gave %v, %v", got, err)
	}
	if got, err := Still(fileOf(t, "a.mid", oneNote)); got != nil || err != nil {
		t.Errorf("a MIDI file gave %v, %v", got, err)
	}
	for cause, content := range map[string]string{"cut short": picture(t, 3)[:45], "limit": picture(t, 9000)} {
		_, err := Still(fileOf(t, "a.png", content))
		wantError(t, "a.png", err, cause)
	}
}

func TestSelection(t *testing.T) {
	path := fileOf(t, "notes.json", saved)
	for wanted, want := range map[Selection]string{
		{}:                "60L 62R 64?",
		{Start: 1}:        "62R 64?",
		{End: 1}:          "60L",
		{Start: 11}:       "64?", // the video's time, pause and all
		{SwapHands: true}: "60R 62L 64?",
	} {
		music, err := ReadNotes(path, SavedNotes, wanted)
		if err != nil {
			t.Fatal(err)
		}
		var notes []string
		for _, note := range music.Performance.Notes {
			notes = append(notes, fmt.Sprintf("%d%c", note.Pitch, "?RL"[note.Hand]))
		}
		if got := strings.Join(notes, " "); got != want || music.Picture != nil || music.Warnings != nil {
			t.Errorf("%+v: got %s in %+v, want %s", wanted, got, music, want)
		}
	}
	_, err := ReadNotes(path, SavedNotes, Selection{Start: 60})
	wantError(t, "a start past the end", err, "check --start")
}

func TestSwappingUnknownHandsWarns(t *testing.T) {
	music, err := ReadNotes(fileOf(t, "a.mid", oneNote), MIDI, Selection{SwapHands: true})
	if err != nil || len(music.Performance.Notes) != 1 || !strings.Contains(fmt.Sprint(music.Warnings), "no effect") {
		t.Errorf("got %+v, %v", music, err)
	}
}

func TestACutLosesAndRepeatsNoNote(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		starts := rapid.SliceOf(rapid.IntRange(0, 10)).Draw(t, "starts")
		cut, kept := float64(rapid.IntRange(1, 10).Draw(t, "cut")), 0
		for _, half := range []Selection{{End: cut}, {Start: cut}} {
			var p score.Performance
			for _, start := range starts {
				p.Notes = append(p.Notes, score.Note{Start: float64(start)})
			}
			if half.trim(&p) == nil {
				kept += len(p.Notes)
			}
		}
		if kept != len(starts) {
			t.Fatalf("kept %d of %d notes", kept, len(starts))
		}
	})
}

func TestSoundStream(t *testing.T) {
	webm := func(tracks string) string { return "\x1A\x45\xDF\xA3" + tracks + "\x1F\x43\xB6\x75\x83\x81\x01" }
	mp4 := func(handlers ...string) (box string) {
		boxed := func(name, content string) string {
			return fmt.Sprintf("\x00\x00\x00%c%s%s", 8+len(content), name, content)
		}
		for _, handler := range handlers {
			box += boxed("trak", boxed("mdia", boxed("hdlr", strings.Repeat("\x00", 8)+handler)))
		}
		return boxed("ftyp", "") + boxed("moov", box)
	}
	for name, c := range map[string]struct {
		content string
		want    bool
	}{
		"a.f251.webm":           {webm("\x83\x81\x02"), true},
		"a.f248.webm":           {webm("\x83\x81\x01"), false},
		"a.f43.webm":            {webm("\x83\x81\x02\x83\x81\x01"), false},
		"untagged.webm":         {webm("\x83\x81\x02"), false},
		"a.fdash-2.mp4":         {mp4("soun"), true},
		"a.fdash-audio-too.mp4": {mp4("soun", "vide"), false},
		"cut.f18.mp4":           {mp4("soun", "vide")[:56], false},
		"a.fhls-audio-128.mp4":  {"ID3", true},
		"damaged.f137.mp4":      {"junk", false},
	} {
		if got := IsSoundStream(fileOf(t, name, c.content)); got != c.want {
			t.Errorf("%s: got %t", name, got)
		}
	}
}
