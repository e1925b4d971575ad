package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"vid2score/internal/app/intake"
	"vid2score/internal/app/web"
)

func TestOpenFindsItsFolder(t *testing.T) {
	d := newDesk(t)
	d.place(song, "lessons/song.mid")
	d.refuses(2, "use vid2score review lessons/song.mid", "open", "lessons/song.mid")
	d.refuses(2, "takes one folder", "open", "lessons", "more")
	d.refuses(1, "missing", "open", "missing")
	if err := web.CanReview(); err != nil {
		d.refuses(1, err.Error(), "open", "lessons")
		return
	}
	d.servesUntilInterrupted("open", "lessons")
	d.wantFiles(".", "lessons/song.mid")

	d.adjust = func(cmd *exec.Cmd) { cmd.Env = append(cmd.Env, "HOME="+d.root, "XDG_CONFIG_HOME="+d.root) }
	d.servesUntilInterrupted("open", "--until-idle")
	if !isFile(d.path("Music/vid2score")) {
		t.Error("started at home, it made no library of its own")
	}
}

func TestAddressIsDownloadedAndConverted(t *testing.T) {
	if !intake.CanDownload() {
		t.Skip("yt-dlp is not installed")
	}
	d := newDesk(t)
	d.place(shortClip, "site/lesson.mp4")
	site := httptest.NewServer(http.FileServer(http.Dir(d.path("site"))))
	defer site.Close()
	d.adjust = func(cmd *exec.Cmd) { cmd.Env = append(cmd.Env, "no_proxy=127.0.0.1") }
	d.wantIn(d.ok(site.URL+"/lesson.mp4"), "The video is in lesson [lesson].mp4", "Wrote lesson [lesson].musicxml")
	site.Close()
	d.wantIn(d.ok(site.URL+"/lesson.mp4"), "is up to date")
	d.wantFiles(".", "site/lesson.mp4", "lesson [lesson].mp4", "lesson [lesson].info.json", "lesson [lesson].musicxml")
}

func TestSpinnerTurnsWhileLilyPondRuns(t *testing.T) {
	d := newDesk(t)
	d.markProcesses()
	d.put("bin/lilypond", strings.Replace(treacherousLilyPond, "for source", "sleep 1\nfor source", 1))
	d.must(os.Chmod(d.path("bin/lilypond"), 0o755))
	d.place(song, "song.mid")
	shown := d.onTerminal("song.mid", "-o", "song.pdf")
	d.wantIn(shown, "Writing the score |", "Writing the score /", "Wrote song.pdf")
	if strings.Contains(shown, "99%") {
		t.Errorf("the bar stood at its end:\n%q", shown)
	}
}

func TestReviewFlagsShowTheSameScore(t *testing.T) {
	var got string
	app := newApp()
	app.Action = func(c *cli.Context) error { got = reviewFlags(c); return nil }
	err := app.Run([]string{"vid2score", "--bpm=90", "--chords", "--fingering=false", "--transpose=-2", "--title=It's - me", "--composer=", "--force", "-o", "my scores", "--format=pdf"})
	const want = ` --bpm 90 --chords --composer= --fingering=false --title 'It'\''s - me' --transpose=-2 -o 'my scores' --format pdf`
	if err != nil || got != want {
		t.Errorf("got  %s (%v)\nwant %s", got, err, want)
	}
}
