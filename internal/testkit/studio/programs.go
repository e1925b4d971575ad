package studio

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"

	"gitlab.com/gomidi/midi/v2"
	"gitlab.com/gomidi/midi/v2/smf"

	"vid2score/score"
)

// Fonts are those of Debian's fluid-soundfont-gm,
// musescore-general-soundfont-lossless, timgm6mb-soundfont and csound-soundfont.
var Fonts = []string{
	"/usr/share/sounds/sf2/FluidR3_GM.sf2", "/usr/share/sounds/sf2/MuseScore_General_Full.sf2",
	"/usr/share/sounds/sf2/TimGM6mb.sf2", "/usr/share/sounds/sf2/sf_GMbank.sf2",
}

// Part is what one General MIDI instrument plays.
type Part struct {
	Program int // from 0
	Drums   bool
	Vibrato int // the modulation wheel, 0 to 127
	Notes   []score.Note
}

// Synthesise plays up to nine parts with fluidsynth, dry.
func Synthesise(ctx context.Context, font string, parts ...Part) ([]float32, error) {
	if _, err := os.Stat(font); err != nil {
		return nil, fmt.Errorf("%w; docs/hearing.md lists the packages to install", err)
	}
	folder, err := os.MkdirTemp("", "studio")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	file := smf.New()
	file.TimeFormat = smf.MetricTicks(500) // a millisecond, at the default tempo
	for channel, part := range parts {
		if err := file.Add(part.track(uint8(channel))); err != nil {
			return nil, err
		}
	}
	played, sounded := filepath.Join(folder, "in.mid"), filepath.Join(folder, "out.raw")
	if err := file.WriteFile(played); err != nil {
		return nil, err
	}
	if _, err := run(ctx, nil, "fluidsynth", "-niq", "-R0", "-C0", "-r", strconv.Itoa(Rate), "-o", "synth.dynamic-sample-loading=1",
		"-T", "raw", "-O", "float", "-E", "little", "-F", sounded, font, played); err != nil {
		return nil, err
	}
	raw, err := os.ReadFile(sounded)
	stereo := floats(raw)
	mono := make([]float32, len(stereo)/2)
	for i := range mono {
		mono[i] = stereo[2*i] + stereo[2*i+1]
	}
	return mono, err
}

func (p Part) track(channel uint8) smf.Track {
	const drumChannel = 9
	if p.Drums {
		channel = drumChannel
	}
	type event struct {
		at      uint32
		message midi.Message
	}
	events := []event{{0, midi.ProgramChange(channel, uint8(p.Program))}, {0, midi.ControlChange(channel, midi.ModulationWheelMSB, uint8(p.Vibrato))}}
	for _, n := range p.Notes {
		events = append(events, event{uint32(n.Start * 1000), midi.NoteOn(channel, uint8(n.Pitch), uint8(n.Velocity))},
			event{uint32(n.End * 1000), midi.NoteOff(channel, uint8(n.Pitch))})
	}
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Compare(a.at, b.at) })
	var track smf.Track
	var now uint32
	for _, e := range events {
		track.Add(e.at-now, e.message)
		now = e.at
	}
	track.Close(1000)
	return track
}

// Codec passes sound through MP3, AAC or Opus at a low bit rate, with ffmpeg.
// The result keeps its length and timing.
func Codec(ctx context.Context, r *rand.Rand, sound []float32) ([]float32, error) {
	folder, err := os.MkdirTemp("", "studio")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	codec := pick(r, []string{"a.opus", "-compression_level", "2"}, []string{"a.opus", "-compression_level", "0"},
		[]string{"a.mp3", "-compression_level", "7"}, []string{"a.m4a", "-aac_coder", "fast"})
	path := "file:" + filepath.Join(folder, codec[0])
	if _, err := run(ctx, Bytes(sound), "ffmpeg", "-v", "error", "-f", "f32le", "-ar", strconv.Itoa(Rate), "-i", "-",
		"-b:a", pick(r, "24k", "32k", "48k", "64k"), codec[1], codec[2], path); err != nil {
		return nil, err
	}
	coded, err := decode(ctx, nil, "-i", path)
	return Trim(coded, len(sound)), err
}

// Speech has espeak-ng say made-up words for about that long.
func Speech(ctx context.Context, r *rand.Rand, seconds float64) ([]float32, error) {
	var text []byte
	for range int(seconds * 5) {
		text = append(text, pick(r, "b", "d", "f", "g", "k", "l", "m", "n", "p", "r", "s", "st", "t", "w", "")+
			pick(r, "a", "e", "i", "o", "oo", "ay", "ee", "ow")+pick(r, "", "", "", "n ", " ", " ", "ng ", ", ", "l ", "s. ", "? ")...)
	}
	voice := pick(r, "en", "en-us", "de", "fr", "it") + pick(r, "", "+m1", "+m3", "+m7", "+f1", "+f2", "+f4", "+f5", "+klatt")
	wave, err := run(ctx, text, "espeak-ng", "--stdout", "-v", voice, "-p", strconv.Itoa(20+r.IntN(70)), "-s", strconv.Itoa(110+r.IntN(90)))
	if err != nil {
		return nil, err
	}
	speech, err := decode(ctx, wave, "-i", "-")
	return Trim(speech, int(seconds*Rate)), err
}

func decode(ctx context.Context, stdin []byte, input ...string) ([]float32, error) {
	raw, err := run(ctx, stdin, "ffmpeg", slices.Concat([]string{"-v", "error"}, input, []string{"-ac", "1", "-ar", strconv.Itoa(Rate), "-f", "f32le", "-"})...)
	return floats(raw), err
}

func run(ctx context.Context, stdin []byte, program string, args ...string) ([]byte, error) {
	var complaint bytes.Buffer
	command := exec.CommandContext(ctx, program, args...)
	command.Stdin, command.Stderr = bytes.NewReader(stdin), &complaint
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("running %s: %w: %s", program, err, bytes.TrimSpace(complaint.Bytes()))
	}
	return output, nil
}

// Bytes returns sound as ffmpeg's f32le.
func Bytes(sound []float32) []byte {
	raw, _ := binary.Append(nil, binary.LittleEndian, sound)
	return raw
}

func floats(raw []byte) []float32 {
	sound := make([]float32, len(raw)/4)
	for i := range sound {
		sound[i] = math.Float32frombits(binary.LittleEndian.Uint32(raw[4*i:]))
	}
	return sound
}
