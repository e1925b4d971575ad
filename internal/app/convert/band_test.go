package convert

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"vid2score/internal/app/settings"
	"vid2score/internal/format/midi"
	"vid2score/internal/salzella/examples"
)

func program(t *testing.T) trial { return file(t, "song.salzella", examples.All()["pop band"]) }

// bandFile is the program's MIDI file, which has four parts.
func bandFile(t *testing.T) trial { return file(t, "band.mid", program(t).output(MIDI)) }

func partsOf(c trial) string { return strings.Join(c.summary().Parts, " ") }

func TestAProgramIsWrittenAsItStates(t *testing.T) {
	s := program(t).summary()
	same(t, [4]any{strings.Join(s.Parts, " "), s.Bars, s.Tempo, s.Key}, [4]any{"lead keys bass drums", 12, 112.0, "B minor"})
	for _, want := range []string{"<sign>percussion</sign>", "<midi-program>34</midi-program>", "<clef-octave-change>-1", "<notehead>x</notehead>"} {
		program(t).writes(MusicXML, want)
	}
	same(t, program(t).flag("seed", "7").output(MIDI), program(t).flag("seed", "7").output(MIDI))
	same(t, program(t).flag("seed", "7").output(MIDI) == program(t).output(MIDI), false)
	same(t, file(t, "song.json", program(t).output(Notes)).flag("parts", "true").output(MusicXML), program(t).output(MusicXML))
	file(t, "bad.salzella", "tempo: 9;").fails("line 1, column 1: the header lacks", MIDI)
}

func TestABandIsEngravedWithoutComplaint(t *testing.T) {
	if err := CheckTools([]Format{PDF}); err != nil {
		t.Skip(err)
	}
	same(t, len(program(t).flag("chords", "true").flag("names", "letters").result(PDF).Summary.Warnings), 0)
}

func TestABandFileIsMergedUnlessAsked(t *testing.T) {
	bandFile(t).warns("left out the drums", "(1 lead, 2 keys, 3 bass); --parts")
	same(t, partsOf(bandFile(t)), "")
	same(t, partsOf(bandFile(t).flag("parts", "true")), "lead keys bass Drums")
	same(t, partsOf(bandFile(t).flag("parts", "true").flag("tracks", "BASS, 1")), "lead bass")
	bandFile(t).flag("tracks", "keys").warns()
	bandFile(t).flag("tracks", "tuba").fails(`no part "tuba"; give --tracks numbers or names from: 1 lead`, MIDI)
	bandFile(t).flag("tracks", "drums").fails("only drums", MIDI)
	bandFile(t).flag("parts", "true").flag("simplify", "true").fails("need one piano part", MIDI)
}

func TestABackingIsAddedToTheUnchangedPiano(t *testing.T) {
	same(t, partsOf(song(t).flag("backing", "waltz")), "Piano Guitar Bass Drums")
	alone, _, err := midi.Read(strings.NewReader(song(t).output(MIDI)))
	same(t, err, nil)
	band, _, err := midi.Read(strings.NewReader(song(t).flag("backing", "waltz").output(MIDI)))
	same(t, err, nil)
	piano := 0
	for _, n := range band.Notes {
		if n.Part == 0 {
			same(t, n, alone.Notes[piano])
			piano++
		}
	}
	same(t, piano, len(alone.Notes))
	song(t).flag("backing", "polka").fails("not a style", MIDI)
}

func TestVariationsAndProgramsComeFromAnyInput(t *testing.T) {
	plain, varied := song(t).summary(), song(t).flag("vary", "1")
	same(t, varied.summary().Metre, plain.Metre)
	same(t, bytes.Equal(varied.result(MusicXML).Files[MusicXML], song(t).result(MusicXML).Files[MusicXML]), false)
	same(t, file(t, "song.salzella", song(t).output(Program)).summary().Metre, plain.Metre)
	song(t).flag("vary", "2").fails("from 0 to 1", MIDI)
	song(t).flag("seed", "2").warns("--seed is for programs")
}

// BenchmarkProgram runs five minutes of four parts, as far as a MIDI file.
func BenchmarkProgram(b *testing.B) {
	text := strings.NewReplacer("12 4 1x4", "140 4 1x4", "12x1", "140x1", "8x1", "136x1").Replace(examples.All()["pop band"])
	job := &Job{Settings: settings.Settings{Parts: new(true)}}
	for b.Loop() {
		d, err := job.RunProgram(text)
		if err == nil {
			err = Write(b.Context(), io.Discard, MIDI, d)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
