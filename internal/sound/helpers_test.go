package sound

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"vid2score/internal/testkit/proptest"
	"vid2score/internal/testkit/studio"
	"vid2score/score"
)

func TestMain(m *testing.M) { proptest.Main(m) }

const (
	bars       = 8
	barSeconds = 2.0
)

// study is a tune over broken chords: soft and dry for four bars, then loud and pedalled.
func study() (p score.Performance) {
	chords := [][4]int{{48, 55, 60, 64}, {53, 57, 60, 65}, {43, 50, 59, 62}, {45, 52, 57, 60}}
	tune := []int{76, 79, 72, 74, 77, 81, 72, 69, 74, 71, 79, 67, 72, 76, 69, 83, 84}
	for bar := range bars {
		start, velocity := 0.5+barSeconds*float64(bar), 45
		if bar >= bars/2 {
			velocity = 95
			p.Pedal = append(p.Pedal, score.Span{Start: start + 0.15, End: start + barSeconds})
		}
		for beat, pitch := range chords[bar%len(chords)] {
			at := start + barSeconds*float64(beat)/4
			p.Notes = append(p.Notes,
				score.Note{Pitch: pitch, Start: at, End: at + 0.25, Hand: score.LeftHand, Velocity: velocity, Confidence: 1},
				score.Note{Pitch: tune[(4*bar+beat)%len(tune)], Start: at + 0.25, End: at + 0.45, Hand: score.RightHand, Velocity: velocity + 8, Confidence: 1})
		}
	}
	return p
}

// changed returns a performance with each note edited.
func changed(p score.Performance, edit func(*score.Note)) score.Performance {
	p.Notes = slices.Clone(p.Notes)
	for i := range p.Notes {
		edit(&p.Notes[i])
	}
	return p
}

// asSeen leaves out what a picture cannot show.
func asSeen(p score.Performance) score.Performance {
	p.Pedal = nil
	return changed(p, func(n *score.Note) { n.Velocity = 0 })
}

// play uses a piano that no net was fitted on.
func play(p score.Performance) []float32 {
	sound := studio.Play(studio.Modelled(studio.Random(1<<40)), p)
	room := studio.Room{Reverb: 0.5, Wet: -18, LowCut: 40, HighCut: 8000, Hiss: -60}
	return room.Record(studio.Random(1), sound)
}

var studySound = sync.OnceValue(func() []float32 { return play(study()) })

func silence(seconds float64) []float32 { return make([]float32, int(seconds*studio.Rate)) }

// wave writes a WAV file, which plays at another speed and pitch if that is not 1.
func wave(t *testing.T, sound []float32, speed float64) Source {
	t.Helper()
	const floats, mono, sampleBytes = 3, 1, 4
	rate, size := uint32(speed*studio.Rate), uint32(sampleBytes*len(sound))
	content, _ := binary.Append([]byte("RIFF"), binary.LittleEndian, size+36)
	content, _ = binary.Append(append(content, "WAVEfmt "...), binary.LittleEndian, []uint32{16, floats | mono<<16, rate, sampleBytes * rate, sampleBytes | 32<<16})
	content, _ = binary.Append(append(content, "data"...), binary.LittleEndian, size)
	path := filepath.Join(t.TempDir(), "sound.wav")
	if err := os.WriteFile(path, append(content, studio.Bytes(sound)...), 0o600); err != nil {
		t.Fatal(err)
	}
	return Source{Path: path}
}

func listen(t *testing.T, source Source) *Listener {
	l := Listen(t.Context(), source)
	t.Cleanup(l.Close)
	return l
}

func sure(int) bool    { return false }
func guessed(int) bool { return true }

func mustJoin(t *testing.T, l *Listener, seen score.Performance, settle func(int) bool) (score.Performance, Findings) {
	t.Helper()
	p, findings, err := l.Join(t.Context(), Seen{seen, settle}, func() {})
	if err != nil {
		t.Fatal(err)
	}
	return p, findings
}

// wantStudysTouch checks each half's loudness and pedal. The notes start so many seconds later than the study's.
func wantStudysTouch(t *testing.T, p score.Performance, later float64) {
	t.Helper()
	middle := later + 0.4 + barSeconds*bars/2
	var velocity, count, down [2]float64
	for _, n := range p.Notes {
		half := 0
		if n.Start > middle {
			half = 1
		}
		velocity[half] += float64(n.Velocity)
		count[half]++
		if slices.ContainsFunc(p.Pedal, func(s score.Span) bool { return s.Start < n.End && n.End < s.End }) {
			down[half]++
		}
	}
	if soft, loud := velocity[0]/count[0], velocity[1]/count[1]; soft < 20 || loud < soft+25 {
		t.Errorf("the halves have velocities of %.0f and %.0f", soft, loud)
	}
	if down[0] > 0.2*count[0] || down[1] < 0.7*count[1] {
		t.Errorf("the pedal holds %v of the halves' %v notes: %.2f", down, count, p.Pedal)
	}
}
