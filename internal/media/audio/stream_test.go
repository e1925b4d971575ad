package audio_test

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"vid2score/internal/media/audio"
	"vid2score/internal/testkit/ffmpeg"
)

const rate = 8000

// beep is three seconds of silence, with a tone from 1 s to 2 s.
const beep = "aevalsrc=0.5*sin(2*PI*440*t)*between(t\\,1\\,2):d=3"

func decode(t *testing.T, path string, options audio.Options) ([]float32, *audio.Stream, error) {
	t.Helper()
	options.Rate = rate
	stream, err := audio.Open(t.Context(), path, options)
	if err != nil {
		return nil, nil, err
	}
	defer stream.Close()
	var all []float32
	for block := make([]float32, 999); err == nil; {
		var n int
		n, err = stream.Read(block)
		all = append(all, block[:n]...)
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return all, stream, err
}

func TestSamplesKeepTheFilesClock(t *testing.T) {
	stereo := ffmpeg.Make(t, "-Op:9 'a'.flac", "-f", "lavfi", "-i", beep, "-ac", "2", "-ar", "96000")
	late := ffmpeg.Make(t, "late.mkv", "-f", "lavfi", "-i", "color=s=32x32:d=4:r=5", "-itsoffset", "0.5", "-f", "lavfi", "-i", beep, "-c:v", "mpeg4", "-c:a", "flac")
	for _, c := range []struct {
		name, path           string
		part                 audio.Options
		beep, length, stated float64
	}{
		{"whole", stereo, audio.Options{}, 1, 3, 3},
		{"part", stereo, audio.Options{Start: 0.75, End: 2.25}, 0.25, 1.5, 3},
		{"a track that starts late", late, audio.Options{}, 1.5, 3.5, 4},
	} {
		samples, stream, err := decode(t, c.path, c.part)
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		at := float64(slices.IndexFunc(samples, func(s float32) bool { return s > 0.1 })) / rate
		length := float64(len(samples)) / rate
		if math.Abs(at-c.beep) > 0.01 || math.Abs(length-c.length) > 0.02 || math.Abs(stream.Seconds()-c.stated) > 0.1 || stream.Damaged() || stream.EndsEarly() {
			t.Errorf("%s: beep at %.3f s of %.3f, stated %.2f, damaged %t", c.name, at, length, stream.Seconds(), stream.Damaged())
		}
	}
}

func write(t *testing.T, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestWhatGivesNoSoundSaysWhy(t *testing.T) {
	sound := ffmpeg.Make(t, "beep.mp3", "-f", "lavfi", "-i", beep)
	for path, want := range map[string]error{
		ffmpeg.Make(t, "mute.avi", "-f", "lavfi", "-i", "color=s=32x32:d=1"):                                       audio.ErrNoSound,
		write(t, "text.mp3", []byte("not sound at all")):                                                           audio.ErrUndecodable,
		write(t, "list.m3u8", []byte("#EXTM3U\n#EXT-X-TARGETDURATION:3\n#EXTINF:3,\n"+sound+"\n#EXT-X-ENDLIST\n")): audio.ErrUndecodable,
	} {
		if _, _, err := decode(t, path, audio.Options{}); !errors.Is(err, want) {
			t.Errorf("%s: %v, want %v", filepath.Base(path), err, want)
		}
	}
	t.Setenv("PATH", t.TempDir())
	if _, _, err := decode(t, sound, audio.Options{}); !errors.Is(err, audio.ErrNoFFmpeg) {
		t.Errorf("without ffmpeg: %v", err)
	}
}

func TestDamageIsReportedAndPassedOver(t *testing.T) {
	content, err := os.ReadFile(ffmpeg.Make(t, "noise.flac", "-f", "lavfi", "-i", "anoisesrc=d=3:seed=1"))
	if err != nil {
		t.Fatal(err)
	}
	clear(content[len(content)/2:][:len(content)/10])
	samples, stream, err := decode(t, write(t, "damaged.flac", content), audio.Options{})
	if err != nil || !stream.Damaged() || math.Abs(float64(len(samples))/rate-3) > 0.15 {
		t.Errorf("%d samples, damaged %t, error %v", len(samples), stream.Damaged(), err)
	}
}

func TestAFileThatIsCutShortEndsEarly(t *testing.T) {
	content, err := os.ReadFile(ffmpeg.Make(t, "long.mp3", "-f", "lavfi", "-i", "sine=d=10:r=8000"))
	if err != nil {
		t.Fatal(err)
	}
	if _, stream, err := decode(t, write(t, "cut.mp3", content[:len(content)/2]), audio.Options{}); err != nil || !stream.EndsEarly() {
		t.Errorf("it seems whole, with error %v", err)
	}
}

func TestCancellingEndsTheStream(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stream, err := audio.Open(ctx, ffmpeg.Make(t, "beep.wav", "-f", "lavfi", "-i", beep), audio.Options{Rate: 192000})
	if err != nil {
		t.Fatal(err)
	}
	defer stream.Close()
	for block := make([]float32, 1000); err == nil; cancel() {
		_, err = stream.Read(block)
	}
	if !errors.Is(err, context.Canceled) {
		t.Errorf("ended with %v", err)
	}
}
