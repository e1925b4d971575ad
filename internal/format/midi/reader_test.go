package midi

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"vid2score/internal/file/limits"
	"vid2score/internal/testkit/proptest"
	"vid2score/score"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func unhex(text string) []byte {
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		panic(err)
	}
	return data
}

func chunk(kind string, body []byte) []byte {
	return append(binary.BigEndian.AppendUint32([]byte(kind), uint32(len(body))), body...)
}

// build returns a file whose tracks are given in hexadecimal, without their ends.
func build(format, division int, tracks ...string) []byte {
	data := chunk("MThd", unhex(fmt.Sprintf("%04x %04x %04x", format, len(tracks), division)))
	for _, events := range tracks {
		data = append(data, chunk("MTrk", unhex(events+"00 FF2F00"))...)
	}
	return data
}

// plain has 50 ticks a quarter note, so a tick is 10 ms at the default tempo.
func plain(tracks ...string) []byte { return build(min(len(tracks)-1, 1), 50, tracks...) }

func named(name string) string { return fmt.Sprintf("00 FF03 %02x %x ", len(name), name) }

const (
	middleC      = "00 903C40 32 803C00 "
	onTen        = "00 993C40 32 893C00 "
	gmOn         = "00 F005 7E7F0901 F7 "
	xgOn         = "00 F008 43104C 00007E 00 F7 "
	gsReset      = "00 F00A 41104212 40007F 00 41 F7 "
	gsTenMelodic = "00 F00A 41104212 401015 00 1B F7 "
)

func mustRead(t *testing.T, data []byte) (score.Performance, string) {
	t.Helper()
	p, warnings, err := Read(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return p, strings.Join(warnings, "; ")
}

var noteCases = []struct {
	name           string
	data           []byte
	notes, warning string
}{
	{"default tempo", plain(middleC), "60:0-0.5", ""},
	{"velocity 0 and running status", plain("00 903C40 32 3C00 00 3E40 32 3E00"), "60:0-0.5 62:0.5-1", ""},
	{"running status after a meta event", plain("00 903C40 00 FF0101 41 32 3C00"), "60:0-0.5", ""},
	{"running status after a system event", plain("00 903C40 00 F002 7EF7 32 3C00"), "60:0-0.5", ""},
	{"one-byte events", plain("00 C005 00 06 00 D040" + middleC), "60:0-0.5", ""},
	{"tempo map in another track", plain("32 FF5103 0F4240", "00 903C40 64 803C00"), "60:0-1.5", ""},
	{"tempo changes in two tracks", plain("64 FF5103 03D090", "00 903C40 32 FF5103 0F4240 64 803C00"), "60:0-1.75", ""},
	{"zero tempo", plain("00 FF5103 000000" + middleC), "60:0-0.5", ""},
	{"SMPTE ignores tempo", build(0, 0xE728, "00 FF5103 0F4240 00 903C40 8374 803C00"), "60:0-0.5", ""},
	{"SMPTE drop frame", build(0, 0xE301, "00 903C40 1E 803C00"), "60:0-1.001", ""},
	{"overlap on one key", plain("00 903C40 0A 3C40 0A 3C00 0A 3C00"), "60:0-0.2 60:0.1-0.3", ""},
	{"strike before the release of one tick", plain("00 903C40 0A 3C40 00 3C00 0A 3C00"), "60:0-0.1 60:0.1-0.2", ""},
	{"stray release", plain("00 803C00" + middleC + "00 803C00"), "60:0-0.5", ""},
	{"no length", plain("00 903C40 00 3C00"), "60:0-0.001", ""},
	{"missing release", plain("00 903C40 0A 3C40 05 3C00 05 3C40 05 3C00"), "60:0-0.1 60:0.1-0.15 60:0.2-0.25", "length of 1 note that"},
	{"missing last release", plain("00 903C40"), "60:0-2", "length of 1 note that"},
	{"drums", plain("00 992440 00 2640" + middleC), "drum drum 60:0-0.5", ""},
	{"all notes off", plain("00 903C40 00 4040 32 B07B00"), "60:0-0.5 64:0-0.5", ""},
	{"all sound off", plain("00 903C40 32 B07800"), "60:0-0.5", ""},
	{"a change of mode", plain("00 903C40 32 B07C00 00 903E40 32 B07F00"), "60:0-0.5 62:0.5-1", ""},
	{"a reset ends notes", plain("00 903C40 32" + gmOn[2:]), "60:0-0.5", ""},
	{"other mode messages end none", plain("00 903C40 0A B07900 00 7A00 28 803C00"), "60:0-0.5", ""},
	{"all notes off in another track", plain("00 903C40", "00 B07B00 32 7B00"), "60:0-0.5", ""},
	{"all notes off on another channel", plain("00 903C40 0A B17B00 28 803C00"), "60:0-0.5", ""},
	{"all notes off, then the key again", plain("00 903C40 32 B07B00 32 903C40 32 3C00"), "60:0-0.5 60:1-1.5", ""},
	{"all notes off is no missing release", plain("00 903C40 0A 3C40 05 3C00 64 B07B00"), "60:0-0.1 60:0.1-0.15", "length of 1 note"},
	{"all notes off long after", plain("00 903C40 FF00 B07B00"), "60:0-2", "length of 1 note"},
	{"GM2 drums", plain("00 BA0078 00 CA00 00 9A2440" + middleC), "drum 60:0-0.5", ""},
	{"GM2 drums set in a later track", plain("00 9A2440 00 992440"+middleC, "00 BA0078 00 CA00"+gmOn), "drum drum 60:0-0.5", ""},
	{"GM2 melody on channel 10", plain("00 B90079 00 C900" + onTen), "60:0-0.5", ""},
	{"drums for a while", plain("00 B00078 00 C000 00 902440 32 B00079 00 C000" + middleC), "drum 60:0.5-1", ""},
	{"a bank needs a program change", plain("00 B00078" + middleC), "60:0-0.5", ""},
	{"bank 0 leaves channel 10 drums", plain("00 B90000 00 C900" + onTen + middleC), "drum 60:0.5-1", ""},
	{"XG drums", plain(xgOn + "00 B1007F 00 C100 00 912440" + middleC), "drum 60:0-0.5", ""},
	{"XG melody on channel 10", plain(xgOn + "00 B90000 00 C900" + onTen), "60:0-0.5", ""},
	{"XG part mode", plain("00 F008 43104C 080107 02 F7 00 F008 43104C 080907 00 F7 00 912440" + onTen), "drum 60:0-0.5", ""},
	{"GS rhythm part", plain(gsReset + "00 F00A 41104212 401A15 02 0F F7 00 9A2440" + middleC), "drum 60:0-0.5", ""},
	{"GS melody on channel 10", plain(gsReset + gsTenMelodic + onTen), "60:0-0.5", ""},
	{"GS bank 127 is melodic", plain(gsReset + "00 B0007F 00 C000" + middleC), "60:0-0.5", ""},
	{"a reset brings the drums back", plain(gsTenMelodic + onTen + gmOn + onTen), "60:0-0.5 drum", ""},
	{"short system messages", plain("00 F000 00 F001 41 00 F005 4110421240 00 F004 43104C08" + middleC), "60:0-0.5", ""},
	{"off the keyboard", plain("00 900540 00 7F40" + middleC), "60:0-0.5", "2 notes beyond"},
	{"padding", append(plain(middleC), 0x1A, 0, 0), "60:0-0.5", ""},
	{"unknown chunk", slices.Insert(plain(middleC), 14, chunk("XFIH", []byte("xy"))...), "60:0-0.5", ""},
	{"uncounted track", append(plain(""), chunk("MTrk", unhex(middleC))...), "60:0-0.5", ""},
	{"RIFF wrapper", append([]byte("RIFF\x00\x00\x00\x00RMIDdata\x00\x00\x00\x00"), plain(middleC)...), "60:0-0.5", ""},
}

func TestNotes(t *testing.T) {
	for _, c := range noteCases {
		t.Run(c.name, func(t *testing.T) {
			p, warnings := mustRead(t, c.data)
			var notes []string
			for _, n := range p.Notes {
				if len(p.Parts) > 0 && p.Parts[n.Part].Drums {
					notes = append(notes, "drum")
				} else {
					notes = append(notes, fmt.Sprintf("%d:%.4g-%.4g", n.Pitch, n.Start, n.End))
				}
			}
			if got := strings.Join(notes, " "); got != c.notes {
				t.Errorf("notes %s, want %s", got, c.notes)
			}
			if !strings.Contains(warnings, c.warning) || (warnings == "") != (c.warning == "") {
				t.Errorf("warnings %q, want %q", warnings, c.warning)
			}
			if !Is(c.data) {
				t.Error("not recognised as MIDI")
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		data []byte
		want string
	}{
		{nil, "not a MIDI file"},
		{[]byte("RIFF\x00\x00\x00\x00WAVE"), "not a MIDI file"},
		{build(2, 50, middleC), "format 2"},
		{build(7, 50, middleC), "format 7"},
		{build(1, 50), "no piano notes"},
		{build(0, 0, middleC), "no time unit"},
		{build(0, 0xE700, middleC), "no time unit"},
		{plain("00 3C40"), "no type in track 1"},
		{plain("", "00 903C 903C40"), "incomplete in track 2"},
		{plain("00 F4"), "unknown event 0XF4"},
		{plain("00 FF01 FFFFFF7F"), "cut short"},
		{plain("FFFFFFFF7F 903C40"), "out of range"},
		{plain("FFFFFF7F 903C40"), "hours, over the limit"},
		{plain("00 903C40" + strings.Repeat("003C40", limits.Notes)), "more notes than the limit"},
		{plain("00 B04000" + strings.Repeat("004000", mostEvents)), "more events than the limit"},
		{append(plain(middleC), make([]byte, limits.MIDIBytes)...), "larger than the limit"},
	} {
		if _, _, err := Read(bytes.NewReader(c.data)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	data := plain(named("Air"), middleC, middleC)
	for length := len("MThd"); length < len(data); length++ {
		if _, _, err := Read(bytes.NewReader(data[:length])); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("%d of %d bytes: %v", length, len(data), err)
		}
	}
}

func TestStated(t *testing.T) {
	const impossible = "00 FF5804 00021808 00 FF5804 04FF1808 00 FF5902 8000 00 FF5902 0900"
	p, _ := mustRead(t, plain(
		"00 FF5804 04021808 00 FF5804 06031808 00 FF5902 FD01 64 FF5103 0F4240 32 FF5804 02011808 00 FF5902 0200"+impossible,
		"00 FF5804 06031808 00 903C40 8148 3C00"))
	want := score.Stated{
		Timing: score.Timing{{}, {At: 2 * score.Quarter, Seconds: 1}, {At: 3 * score.Quarter, Seconds: 2}},
		Metres: []score.StatedMetre{{Metre: score.Metre{Beats: 6, Unit: 8}}, {At: 3 * score.Quarter, Metre: score.Metre{Beats: 2, Unit: 2}}},
		Keys:   []score.StatedKey{{Key: score.Key{Fifths: -3, Minor: true}}, {At: 2, Key: score.Key{Fifths: 2}}},
	}
	if !reflect.DeepEqual(p.Stated, want) {
		t.Errorf("got %v, want %v", p.Stated, want)
	}
	if p, _ := mustRead(t, plain(middleC)); !reflect.DeepEqual(p.Stated, score.Stated{}) {
		t.Errorf("a file that states nothing gave %v", p.Stated)
	}
}

func TestPedal(t *testing.T) {
	p, _ := mustRead(t, plain("00 903C40 00 B0407F 0A 4050 0F 403F 19 407F 32 803C00", "00 B1407F 14 4000"))
	if want := []score.Span{{End: 0.25}, {Start: 0.5, End: 1}}; !slices.Equal(p.Pedal, want) {
		t.Errorf("got %v, want %v", p.Pedal, want)
	}
}

func TestWhatLiftsThePedal(t *testing.T) {
	for message, lifted := range map[string]float64{"00 B07900": 0.5, gmOn: 0.5, gsReset: 0.5, "00 B17900": 1, "00 B07B00": 1} {
		p, _ := mustRead(t, plain("00 B0407F"+middleC+message+middleC))
		if want := []score.Span{{End: lifted}}; !slices.Equal(p.Pedal, want) {
			t.Errorf("%s: got %v, want %v", message, p.Pedal, want)
		}
	}
}

func TestHands(t *testing.T) {
	strike := func(channel int, pitches ...int) string {
		var on, off string
		for _, pitch := range pitches {
			on += fmt.Sprintf("00 9%x %02x 40", channel, pitch)
			off += fmt.Sprintf("01 8%x %02x 00", channel, pitch)
		}
		return on + off
	}
	low, middle, high := strike(0, 40), strike(0, 60), strike(0, 80)
	for name, c := range map[string]struct {
		tracks []string
		want   string // the hands from the lowest pitch up
	}{
		"one part":                {[]string{low + high}, "??"},
		"right first":             {[]string{"", high, low}, "LR"},
		"left first":              {[]string{low, high}, "LR"},
		"same register":           {[]string{middle, strike(0, 61)}, "RL"},
		"channels":                {[]string{strike(0, 40) + strike(1, 80)}, "LR"},
		"a channel for a voice":   {[]string{strike(0, 80) + strike(1, 70), strike(2, 40)}, "LRR"},
		"names beat register":     {[]string{named("Piano L.H.") + high, named("rechte Hand") + low}, "RL"},
		"one name":                {[]string{high, named("Right") + low}, "RL"},
		"one named part":          {[]string{named("Left hand") + high}, "L"},
		"two tracks of one hand":  {[]string{named("RH 1") + high, named("RH 2") + middle}, "RR"},
		"a title is no hand":      {[]string{named("Right Here Waiting") + low}, "?"},
		"song with accompaniment": {[]string{high, strike(0, 36, 64)}, "???"},
		"doubled track":           {[]string{low + high, low + high}, "????"},
		"a stray note":            {[]string{strings.Repeat(high, 30), low}, strings.Repeat("?", 31)},
		"three parts":             {[]string{high, middle, low}, "???"},
		"three parts, some named": {[]string{named("RH") + high, middle, named("LH") + low}, "L?R"},
	} {
		p, _ := mustRead(t, plain(c.tracks...))
		slices.SortFunc(p.Notes, func(a, b score.Note) int { return a.Pitch - b.Pitch })
		got := ""
		for _, n := range p.Notes {
			got += string("?RL"[n.Hand])
		}
		if got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestTitle(t *testing.T) {
	for name, want := range map[string]string{
		"Gymnopédie No. 1": "Gymnopédie No. 1", " Air\x00\r\n": "Air", "Piano Man": "Piano Man", "1999": "1999",
		"Piano": "", "Track 1": "", "untitled": "", "control track": "", "Tempo Track": "", "Right hand": "", "1": "",
	} {
		if p, _ := mustRead(t, plain(named(name), middleC)); p.Title != want {
			t.Errorf("%q gave the title %q", name, p.Title)
		}
	}
	if p, _ := mustRead(t, plain(named("Flute")+middleC, middleC)); p.Title != "" {
		t.Errorf("a part's name became the title %q", p.Title)
	}
}

func TestParts(t *testing.T) {
	const high, low, organ, cello = "00 904840 32 4800", "00 913040 32 3000", "00 C013 00 C113", "00 C12A"
	for want, tracks := range map[string][]string{
		"":                              {named("Piano") + high, named("Piano") + low},
		"Lead 0, Cello 42":              {named("Lead") + high, cello + low},
		"Voice 0, Keys 0":               {named("Voice") + high, named("Keys") + low},
		"Church Organ 19, Drums 0 drum": {named("RH") + organ + high, named("LH") + low, "00 992440"},
	} {
		p, _ := mustRead(t, plain(tracks...))
		var parts []string
		for _, part := range p.Parts {
			parts = append(parts, fmt.Sprint(part.Name, " ", part.Program, map[bool]string{true: " drum"}[part.Drums]))
		}
		if got := strings.Join(parts, ", "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
