package main

import (
	"context"
	"encoding/gob"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"vid2score/internal/sound/track"
	"vid2score/internal/testkit/studio"
	"vid2score/score"
)

const takeSeconds = 20

// take is a recording at track.Rate, with what was played.
type take struct {
	Played score.Performance
	Sound  []int16
}

// recorder makes takes, and keeps them in a folder if it has one.
type recorder struct {
	folder string
	// Each font is there as it is, and with a grand's prompt sound.
	banks, promptBanks []func() (studio.Bank, error)
}

func newRecorder(ctx context.Context, folder string) *recorder {
	r := &recorder{folder: folder}
	for _, font := range studio.Fonts {
		plain := sync.OnceValues(func() (studio.Bank, error) { return studio.FontBank(ctx, font, 0) })
		r.banks = append(r.banks, plain)
		r.promptBanks = append(r.promptBanks, sync.OnceValues(func() (studio.Bank, error) {
			bank, err := plain()
			return withPromptSound(bank), err
		}))
	}
	return r
}

// withPromptSound makes each tone lose 5 to 18 dB soon after its attack, as a real
// string does. Fonts even that out, and a net would then take it for the damper.
func withPromptSound(bank studio.Bank) studio.Bank {
	prompt := studio.Bank{}
	for pitch, tones := range bank {
		r := studio.Random(uint64(pitch))
		after := math.Pow(10, -(5+13*r.Float64())/20)
		seconds := (0.1 + 0.3*r.Float64()) * math.Exp2(float64(60-pitch)/24)
		for _, tone := range tones {
			tone, level, fall := slices.Clone(tone), 1-after, math.Exp(-1/(seconds*studio.Rate))
			for i := range tone {
				tone[i] *= float32(after + level)
				level *= fall
			}
			prompt[pitch] = append(prompt[pitch], tone)
		}
	}
	return prompt
}

func (r *recorder) take(ctx context.Context, seed int) (t take, err error) {
	if r.folder == "" {
		return r.record(ctx, seed)
	}
	path := filepath.Join(r.folder, fmt.Sprint(seed, ".take"))
	if kept, err := os.Open(path); err == nil {
		defer kept.Close()
		if gob.NewDecoder(kept).Decode(&t) == nil {
			return t, nil
		}
	}
	if t, err = r.record(ctx, seed); err != nil {
		return t, err
	}
	file, err := os.Create(path)
	if err != nil {
		return t, err
	}
	defer file.Close()
	return t, gob.NewEncoder(file).Encode(t)
}

func (r *recorder) record(ctx context.Context, seed int) (take, error) {
	random := studio.Random(uint64(seed))
	played, piano := perform(random, takeSeconds), studio.Modelled(random)
	// Most tutorials have a close microphone, or a library that was sampled with one.
	banks, isClose := r.banks, seed%3 != 0
	if isClose {
		banks = r.promptBanks
	}
	if choice := random.IntN(len(banks) + 2); choice < len(banks) {
		bank, err := banks[choice]()
		if err != nil {
			return take{}, err
		}
		piano = studio.Sampled(random, bank)
	}
	sound := studio.Trim(studio.Play(piano, played), (takeSeconds+1)*studio.Rate)
	room := studio.AnyRoom(random)
	if isClose {
		room.Reverb, room.Wet = math.Pow(room.Reverb, 0.7)*0.6, room.Wet-6
	}
	sound = room.Record(random, sound)
	// Codecs are slow, and do little to loud partials.
	const codedShare = 0.08
	if random.Float64() < codedShare {
		var err error
		if sound, err = studio.Codec(ctx, random, sound); err != nil {
			return take{}, err
		}
	}
	return take{played, halveRate(sound)}, nil
}

// halveRate takes the studio's rate to the track's, through a windowed sinc.
func halveRate(sound []float32) []int16 {
	const reach = 23
	var taps []float32 // at odd distances; those at even ones are 0
	for d := 1.0; d <= reach; d += 2 {
		taps = append(taps, float32(math.Sin(math.Pi*d/2)/(math.Pi*d)*(1+math.Cos(math.Pi*d/(reach+1)))/2))
	}
	halved := make([]int16, len(sound)*track.Rate/studio.Rate)
	for i := reach; 2*i+reach < len(sound); i++ {
		sum := sound[2*i] / 2
		for k, tap := range taps {
			sum += tap * (sound[2*i-2*k-1] + sound[2*i+2*k+1])
		}
		halved[i] = int16(min(max(sum, -1), 1) * math.MaxInt16)
	}
	return halved
}

// over returns the take with another, quieter one as its backing.
func (t take) over(r *rand.Rand, backing take) take {
	level := math.Pow(10, -0.3-0.9*r.Float64())
	t.Sound = slices.Clone(t.Sound)
	for i := range min(len(t.Sound), len(backing.Sound)) {
		t.Sound[i] = int16((float64(t.Sound[i]) + level*float64(backing.Sound[i])) / (1 + level))
	}
	return t
}

// analyse hears the take at any volume.
func (t take) analyse(r *rand.Rand) (*track.Track, error) {
	tape, level := make(studio.Tape, len(t.Sound)), float32(math.Pow(10, -r.Float64()))
	for i, sample := range t.Sound {
		tape[i] = level * float32(sample) / math.MaxInt16
	}
	return track.Analyse(&tape)
}
