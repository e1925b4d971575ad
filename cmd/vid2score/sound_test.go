package main

import (
	"bytes"
	"context"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"vid2score/internal/app/batch"
	"vid2score/internal/sound"
	"vid2score/internal/testkit/ffmpeg"
	"vid2score/internal/testkit/render"
	"vid2score/internal/testkit/studio"
	"vid2score/score"
)

// swelling is the minuet, an octave up and ever louder.
var swelling = func() score.Performance {
	p := score.Performance{Notes: slices.Clone(minuet.Notes)}
	for i, n := range p.Notes {
		p.Notes[i].Pitch, p.Notes[i].Velocity = n.Pitch+12, min(20+int(12*n.Start), 120)
	}
	return p
}()

func recorded(name string, arguments ...string) fixture {
	return madeAs(name, func(path string) error {
		samples := studio.Bytes(studio.Play(studio.Modelled(studio.Random(1<<40)), swelling))
		return ffmpeg.Write(context.Background(), path, bytes.NewReader(samples),
			append([]string{"-f", "f32le", "-ar", strconv.Itoa(studio.Rate), "-i", "-"}, arguments...)...)
	})
}

var (
	recording   = recorded("recording.mp3", "-ac", "2")
	filmOfHands = recorded("hands.mkv", "-f", "lavfi", "-i", "color=navy:size=320x180:rate=5:duration=2", "-c:a", "flac")
	// unmarkedClip shows a part of a keyboard, whose octave is guessed too low.
	unmarkedClip = madeAs("unmarked.mp4", func(path string) error {
		style := render.Classic()
		style.Width, style.Height, style.FPS = 426, 240, 15
		style.Keyboard.Lowest, style.Keyboard.Highest, style.Keyboard.MiddleC = 53, 95, false
		return render.New(style, swelling).Encode(context.Background(), path, render.Encoding{})
	})
)

func TestSoundBesideAPicture(t *testing.T) {
	d := newDesk(t)
	d.place(unmarkedClip, "a.f137.mp4")
	d.wantIn(d.exits(0, "a.f137.mp4", "-o", "a.json").stderr, "does not settle the octave")
	unheard := d.read("a.json")

	// The stream's arrival outdates the score.
	d.place(recording, "a.fhls-audio.mp3")
	heard := d.exits(0, "a.f137.mp4", "-o", "a.json")
	d.wantIn(heard.stdout, "Using the sound in a.fhls-audio.mp3", "The sound gave the octave", "the loudness of each note")
	notes := d.notesIn(d.read("a.json"))
	d.wantNotes(notes, swelling.Notes)
	if first, last := notes[0].Velocity, notes[len(notes)-1].Velocity; last < first+15 || heard.stderr != "" {
		t.Errorf("velocities go from %d to %d, with %q", first, last, heard.stderr)
	}

	wantUnheard := func(note string, flags ...string) {
		t.Helper()
		d.wantIn(d.ok(append(flags, "a.f137.mp4", "-o", "a.json")...), note)
		if d.read("a.json") != unheard {
			t.Errorf("with %q, the notes are not the picture's alone", note)
		}
	}
	wantUnheard("Wrote", "--no-sound")
	d.put("a.fhls-audio.mp3", strings.Repeat("ID3 broken", 99))
	wantUnheard("cannot be decoded")
	d.adjust = func(cmd *exec.Cmd) { cmd.Env = append(cmd.Env, "PATH="+d.root) }
	wantUnheard("apt install ffmpeg")
	d.wantIn(d.ok("doctor"), "missing  ffmpeg")
}

func TestSoundAlone(t *testing.T) {
	d := newDesk(t)
	d.place(recording, "in/song.mp3")
	if err := sound.CanTranscribe(); err != nil {
		d.refuses(1, err.Error(), "in/song.mp3")
		return
	}
	d.place(filmOfHands, "in/hands.mkv")
	results := d.report(0, "in")
	if hands := results["in/hands.mkv"]; len(results) != 1 || hands.Summary == nil || !hands.Sound.Alone || len(hands.Warnings) == 0 {
		t.Errorf("without --sound-files: %+v", results)
	}
	d.wantStatus(d.report(0, "in", "--sound-files"), batch.Converted, "in/song.mp3")
	d.wantIn(d.ok("in/song.mp3"), "heard, not seen", "tuned to A = 44", "is up to date")
	d.refuses(1, "nothing to calibrate", "calibrate", "in/song.mp3", "--auto")
	d.refuses(1, "keyboard", "in/hands.mkv", "--no-sound", "-o", "other.mid")
}
