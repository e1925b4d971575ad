package input

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/ffmpeg"
)

func TestKindAndSoundOfRealFiles(t *testing.T) {
	folder := t.TempDir()
	in := func(name string) string { return filepath.Join(folder, name) }
	const sound, picture, both = "-map 0:a", "-map 1:v", "-map 0:a -map 1:v"
	files := map[string]struct{ tracks, soundIn string }{
		"a.mp3": {sound, ""}, "bare.mp3": {sound + " -id3v2_version 0", ""}, "a.wav": {sound, ""}, "a.flac": {sound, ""}, "a.m4a": {sound, ""},
		"a.ogg": {sound + " -c:a flac", ""}, "a.opus": {sound, ""}, "a.aac": {sound, ""}, "a.aiff": {sound, ""}, "a.f251.webm": {sound, ""},
		"cover.m4a": {both + " -c:v mjpeg -disposition:v attached_pic", ""},
		"both.mp4":  {both, "both.mp4"}, "both.mkv": {both + " -c:a flac", "both.mkv"}, "both.avi": {both, "both.avi"}, "both.ts": {both, "both.ts"},
		"mute.mp4": {picture, "-"}, "mute.mov": {picture, "-"}, "mute.webm": {picture, "-"}, "mute.avi": {picture, "-"}, "mute.gif": {picture, "-"},
		"a.f137.mp4": {picture, "a.f251.webm"}, "a.f18.mp4": {both, "a.f18.mp4"}, "b.f137.mp4": {picture, "-"},
	}
	arguments := strings.Fields("-f lavfi -i sine=d=0.2:r=48000 -f lavfi -i color=s=32x32:d=0.04")
	for name, f := range files {
		arguments = append(append(arguments, strings.Fields(f.tracks)...), in(name))
	}
	ffmpeg.Make(t, "last.wav", arguments...)
	for name, f := range files {
		if f.soundIn == "" {
			content, _ := os.ReadFile(in(name))
			if kind, err := KindOf(fileOf(t, "misnamed.mp4", string(content))); kind != Sound {
				t.Errorf("%s is of kind %d, %v", name, kind, err)
			}
			continue
		}
		want := in(f.soundIn)
		if f.soundIn == "-" {
			want = ""
		}
		if kind, _ := KindOf(in(name)); kind != Video || SoundOf(in(name)) != want {
			t.Errorf("%s is of kind %d, with its sound in %q", name, kind, SoundOf(in(name)))
		}
	}
}

func TestADamagedListOfTracksLeavesTheSoundToTheDecoder(t *testing.T) {
	path := filepath.Join(t.TempDir(), "damaged.mp4")
	rapid.Check(t, func(t *rapid.T) {
		parts := rapid.SliceOf(rapid.SampledFrom([]string{"\x00\x00\x00\x00", "\x00\x00\x00\x01", "\x00\x00\x00\x10", "\xff\xff\xff\xff", "moov", "trak", "mdia", "hdlr"}))
		if err := os.WriteFile(path, []byte("\x00\x00\x00\x08ftyp"+strings.Join(parts.Draw(t, "boxes"), "")), 0o600); err != nil {
			t.Fatal(err)
		}
		if SoundOf(path) != path {
			t.Error("it is taken to have no sound")
		}
	})
}
