package main

import (
	"fmt"
	"image/png"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"vid2score/score"
)

func TestVideoBecomesAScoreBesideIt(t *testing.T) {
	d := newDesk(t)
	d.place(clip, "tutorial.mp4")
	got := d.exits(0, "tutorial.mp4", "--keys", "49", "--bpm", "128", "--time", "3/4", "--key", "G")
	d.wantIn(got.stdout, fmt.Sprintf("tutorial: %d notes in 4 bars, two hands", len(minuet.Notes)),
		"G major", "3/4", "tempo 132", "Wrote tutorial.musicxml")
	if got.stderr != "" {
		t.Errorf("a pipe got a progress bar or noise: %q", got.stderr)
	}
	d.wantFiles(".", "tutorial.mp4", "tutorial.musicxml")
	d.wantNotes(d.notesIn(d.ok("tutorial.mp4", "--format", "json", "-o", "-")), minuet.Notes)
}

func TestFlagsStandAnywhereAndInAnySpelling(t *testing.T) {
	d := newDesk(t)
	d.place(song, "song.mid", "-odd.mid", "review")
	want := d.ok("song.mid", "--key", "F#m", "--bpm", "132.5", "--start", "3", "--title", "T", "-o", "-")
	d.wantIn(want, "<fifths>3</fifths>", "<mode>minor</mode>")
	for _, args := range [][]string{
		{"--key", "f sharp minor", "--bpm", "132,5", "--start", "0:03", "--title=T", "-o", "-", "song.mid"},
		{"--key=F♯m", "-o=x.ly", "song.mid", "--bpm=132.5 bpm", "--start", "3s", "-title", "T", "--output", "-"},
		{"--key", "F#m", "--bpm", "132.5", "--start", "3", "--title", "T", "-o", "-", "--", "-odd.mid"},
		{"--key", "F#m", "--bpm", "132.5", "--start", "3", "--title", "T", "-o", "/dev/stdout", "--", "review"},
	} {
		if got := d.ok(args...); got != want {
			t.Errorf("%q gives another score", args)
		}
	}
}

func TestMusicFlagsReachTheScore(t *testing.T) {
	d := newDesk(t)
	d.place(song, "song.mid")
	d.wantIn(d.ok("song.mid", "-o", "-", "--time", "5/4", "--pickup", "1/4", "--chords", "--composer", "A & B"),
		"<beats>5</beats>", `implicit="yes"`, "<harmony", "A &amp; B")
	swapped := d.notesIn(d.ok("song.mid", "-o", "-", "--format", "json", "--swap-hands"))
	if !slices.Equal(pitches(swapped, score.LeftHand), pitches(minuet.Notes, score.RightHand)) {
		t.Error("--swap-hands left the tune in the right hand")
	}
	end := fmt.Sprint(d.notesIn(d.ok("song.mid", "-o", "-", "--format", "json"))[len(shortMinuet.Notes)].Start - 0.01)
	d.wantNotes(d.notesIn(d.ok("song.mid", "-o", "-", "--format", "json", "--end", end)), shortMinuet.Notes)
	d.wantIn(d.exits(0, "song.mid", "--keys", "88").stderr, "--keys is for videos")
	d.wantIn(d.exits(0, "song.mid", "--pickup", "8").stderr, "write an eighth note as 1/8")
}

func TestEveryFormat(t *testing.T) {
	d := newDesk(t)
	d.place(song, "song.mid")
	d.ok("song.mid", "-o", "out", "--format", "musicxml,mxl, MIDI,pdf,ly,json")
	for extension, mark := range map[string]string{
		"musicxml": "<score-partwise", "mxl": "PK", "mid": "MThd", "pdf": "%PDF", "ly": `\version`, "json": `"notes"`,
	} {
		d.wantIn(d.read("out/song."+extension), mark)
	}
	d.ok("song.mid", "-o", "named/a.xml")
	d.ok("song.mid", "-o", "named/b.LY", "--format", "json,ly")
	d.ok("song.mid", "-o", "named/c.txt", "--format", "ly")
	d.ok("song.mid", "-o", "named/v1.2/")
	d.wantFiles("named", "a.xml", "b.LY", "b.json", "c.txt", "v1.2/song.musicxml")
	d.wantIn(d.read("named/c.txt"), `\version`)
}

func TestPDFWithoutLilyPondSaysHowToGetIt(t *testing.T) {
	d := newDesk(t)
	d.place(song, "song.mid")
	d.adjust = func(cmd *exec.Cmd) { cmd.Env = append(cmd.Env, "PATH="+d.root) }
	d.refuses(1, "apt install lilypond", "song.mid", "-o", "song.pdf")
	d.wantIn(d.ok("doctor"), "missing  LilyPond")
}

func TestWrongUsage(t *testing.T) {
	d := newDesk(t)
	d.place(song, "a.mid", "b.mid")
	for line, cause := range map[string]string{
		"":                                "give a video",
		"a.mid --keys 87":                 "--keys: ",
		"a.mid --bpm fast":                `--bpm: "fast" is not a tempo`,
		"a.mid --bpm -5":                  `--bpm: "-5"`,
		"a.mid --time 4/5":                "--time: ",
		"a.mid --key X":                   `--key: "X"`,
		"a.mid --time 3/4 --pickup 3":     "shorter than a bar of 3/4",
		"a.mid --start 20 --end 0:10":     "not after the start",
		"a.mid --region 1,2,3":            "--region: ",
		"a.mid --format doc":              `"doc" is not a format`,
		"a.mid --jobs 0":                  "--jobs: ",
		"a.mid --profile none.json":       "none.json: no such file",
		"a.mid --bmp 90":                  "did you mean --bpm?",
		"a.mid --tempo 90":                "did you mean --bpm?",
		"a.mid --bpm":                     "--bpm needs a value",
		"a.mid --title --force":           "--title needs a value",
		"a.mid --output=":                 "--output needs a value",
		"a.mid --chords=perhaps":          "chords",
		"a.mid --auto":                    "--auto does not go with this command",
		"a.mid -o a.doc":                  "is not a format",
		"a.mid -o x.ly --format mxl":      "change one of them",
		"a.mid -o - --format ly,mxl":      "holds one format",
		"a.mid -o x.json --report x.json": "would both go to x.json",
		"a.mid b.mid -o x.musicxml":       "give -o a folder",
		"a.mid b.mid -o -":                "give -o a folder",
		"a.mid b.mid --roll r.png":        "draws one video",
		"a.mid --roll b.mid":              "name like roll.png",
		"ftp://example.invalid/lesson":    "only local files",
		"calibrate":                       "takes one input",
		"calibrate a.mid --preview p.png": "go with --auto",
		"review a.mid b.mid":              "takes one input",
		"review a.mid --port 70000":       "--port: ",
		"completion powershell":           "bash, zsh or fish",
	} {
		d.refuses(2, cause, strings.Fields(line)...)
	}
	d.wantFiles(".", "a.mid", "b.mid")
}

func TestQuietAndVerbose(t *testing.T) {
	d := newDesk(t)
	d.place(song, "in/song.mid")
	d.put("in/cover.jpg", "picture")
	if got := d.exits(0, "in", "--quiet"); got != (outcome{}) {
		t.Errorf("--quiet printed %+v", got)
	}
	d.wantIn(d.ok("in", "--verbose", "--force"), "Passed over in/cover.jpg", "wrote in/song.musicxml")
	d.put("in/empty.mp4", "")
	d.refuses(1, "in/empty.mp4: the file is empty", "in", "-q")
}

func TestPicturesAreDrawnEvenWhenTheScoreIsDone(t *testing.T) {
	d := newDesk(t)
	d.place(shortClip, "a.mp4")
	d.ok("a.mp4")
	d.wantIn(d.ok("a.mp4", "--roll", "a.png", "--preview", "keys.png"), "a.musicxml is up to date", "Wrote a.png", "Wrote keys.png")
	for _, name := range []string{"a.png", "keys.png"} {
		_, err := png.Decode(strings.NewReader(d.read(name)))
		d.must(err)
	}
	d.put("photo.png", "mine")
	d.refuses(1, "did not write it", "a.mp4", "--roll", "photo.png")
	d.place(song, "song.mid")
	d.refuses(1, "this is not one", "song.mid", "--roll", "a.png")
}

func TestTitles(t *testing.T) {
	d := newDesk(t)
	d.place(song, "Für Elise [dQw4w9WgXcQ].mid", "info [abc123].mid", "broken.mid")
	d.place(midiOf(minuet, "Menuet"), "own.mid")
	d.put("info [abc123].info.json", "\uFEFF"+`{"id": "abc123", "title": "Air: \"on\" <G>", "formats": []}`)
	d.put("broken.info.json", "{")
	results := d.report(0, ".")
	for input, want := range map[string]string{
		"Für Elise [dQw4w9WgXcQ].mid": "Für Elise", "info [abc123].mid": `Air: "on" <G>`, "own.mid": "Menuet", "broken.mid": "broken",
	} {
		if got := results[input].Title; got != want {
			t.Errorf("%s is titled %q, want %q", input, got, want)
		}
	}
	d.wantIn(strings.Join(results["broken.mid"].Warnings, "\n"), "broken.info.json")
	d.wantIn(d.read("Für Elise [dQw4w9WgXcQ].musicxml"), ">Für Elise<")
}

func TestAwkwardNamesConvertOnce(t *testing.T) {
	d := newDesk(t)
	names := []string{"line\nbreak.mid", "100%d $(x) 'q'.mid", strings.Repeat("é", 125) + ".mid"}
	if os.WriteFile(d.path("F\xfcr.mid"), nil, 0o644) == nil { // some file systems take only UTF-8
		names = append(names, "F\xfcr.mid")
	}
	d.place(song, names...)
	d.wantIn(d.ok(".", "-o", "out"), fmt.Sprint(len(names), " converted"))
	d.place(otherSong, names...)
	d.wantIn(d.ok(".", "-o", "out"), fmt.Sprint(len(names), " converted"))
	d.wantIn(d.ok(".", "-o", "out"), fmt.Sprint(len(names), " skipped"))
	if got := d.list("out"); len(got) != len(names) {
		t.Errorf("got %q", got)
	}
}
