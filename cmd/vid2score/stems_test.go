package main

import (
	"bytes"
	"flag"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"vid2score/internal/format/notesfile"
	"vid2score/internal/gm"
	"vid2score/internal/sound"
	"vid2score/internal/testkit/ffmpeg"
	"vid2score/internal/testkit/studio"
	"vid2score/internal/testkit/tunes"
	"vid2score/score"
)

var stemFont = flag.String("font", studio.Fonts[2], "the sound font that plays the stems")

// bandOf shares a tune among the instruments of a song.
func bandOf(tune tunes.Tune) map[string]studio.Part {
	const seconds = 14
	band := map[string]studio.Part{
		"vocals": {Program: gm.Voice, Vibrato: 30}, "piano": {}, "other": {Program: gm.SteelGuitar}, "bass": {Program: gm.FingeredBass}, "drums": {Drums: true},
	}
	add := func(stem string, n score.Note, pitch int) {
		part := band[stem]
		n.Pitch, n.Velocity, n.End = pitch, 90, n.End-0.03
		part.Notes = append(part.Notes, n)
		band[stem] = part
	}
	var last [2]float64 // by staff
	for _, n := range tune.Notes {
		if n.Start > seconds {
			break
		}
		add("piano", n, n.Pitch)
		add("other", n, n.Pitch)
		if staff := n.Hand.Staff(); n.Start > last[staff] {
			add([...]string{"vocals", "bass"}[staff], n, n.Pitch-12*staff)
			add("drums", n, gm.Snare)
			last[staff] = n.Start
		}
	}
	return band
}

func TestStemsAreHeardAsParts(t *testing.T) {
	if _, err := os.Stat(*stemFont); (err != nil || sound.CanTranscribe() != nil) && os.Getenv("VID2SCORE_REQUIRE_MODEL") == "" {
		t.Skip("run `make test` for the model and fluidsynth")
	}
	d, band := newDesk(t), bandOf(tunes.Minuet())
	d.must(os.Mkdir(d.path("Song"), 0o755))
	played := map[string][]float32{}
	for name, part := range band {
		var err error
		played[name], err = studio.Synthesise(t.Context(), *stemFont, part)
		d.must(err)
	}
	// A separator leaves traces of the others in each stem, and a stem of nothing else for an instrument that never plays.
	played["guitar"] = slices.Clone(played["piano"])
	for i := range played["guitar"] {
		played["guitar"][i] /= 100
	}
	for name, samples := range played {
		samples = slices.Clone(samples)
		studio.Mix(samples, studio.Trim(slices.Clone(played["piano"]), len(samples)), -25)
		d.must(ffmpeg.Write(t.Context(), d.path("Song/"+name+".wav"), bytes.NewReader(studio.Bytes(samples)), "-f", "f32le", "-ar", strconv.Itoa(studio.Rate), "-i", "-"))
	}
	said := d.exits(0, "--stems", "Song", "--format", "json,musicxml")
	d.wantIn(said.stdout+said.stderr, "Song: ", "for Vocals, Piano, Other, Bass", "no notes are heard in the stems: guitar", "left out drums.wav")
	heard, err := notesfile.Read(strings.NewReader(d.read("Song.json")))
	d.must(err)
	for i, part := range heard.Parts {
		name := strings.ToLower(part.Name)
		own := slices.DeleteFunc(slices.Clone(heard.Notes), func(n score.Note) bool { return n.Part != i })
		hits := 0
		for _, want := range band[name].Notes {
			if slices.ContainsFunc(own, func(n score.Note) bool { return n.Pitch == want.Pitch && math.Abs(n.Start-want.Start) < 0.05 }) {
				hits++
			}
		}
		f1 := 2 * float64(hits) / float64(len(own)+len(band[name].Notes))
		if t.Logf("%s: F1 %.2f, of %d notes", name, f1, len(band[name].Notes)); f1 < 0.7 {
			t.Errorf("%s is heard badly", name)
		}
		for k := 1; k < len(own) && (name == "vocals" || name == "bass"); k++ {
			if own[k].Start < own[k-1].End {
				t.Errorf("%s has two notes at %.2f s", name, own[k].Start)
			}
		}
	}
	d.refuses(2, "holds no pitched stem", "--stems", ".")
}
