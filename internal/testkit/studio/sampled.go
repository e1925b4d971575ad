package studio

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"

	"vid2score/score"
)

const lowestKey, highestKey = 21, 108

// Bank is an instrument's recorded tones: for each key that has any, one a
// layer, from soft to loud.
type Bank map[int][][]float32

// FontBank records every other key of a sound font's program, with fluidsynth.
func FontBank(ctx context.Context, font string, program int) (Bank, error) {
	const slot = longestTone + Rate // with time for the release
	velocities := []int{40, 70, 100}
	part := Part{Program: program}
	for pitch := lowestKey; pitch <= highestKey; pitch += 2 {
		for _, velocity := range velocities {
			start := float64(len(part.Notes) * slot / Rate)
			part.Notes = append(part.Notes, score.Note{Pitch: pitch, Velocity: velocity, Start: start, End: start + longestTone/Rate})
		}
	}
	sound, err := Synthesise(ctx, font, part)
	if err != nil {
		return nil, err
	}
	bank := Bank{}
	for i, note := range part.Notes {
		if tone := sound[min(i*slot, len(sound)):min(i*slot+longestTone, len(sound))]; Level(tone) > 0 {
			bank[note.Pitch] = append(bank[note.Pitch], fromAttack(tone))
		}
	}
	if len(bank) == 0 {
		return nil, fmt.Errorf("program %d of %s is silent", program, font)
	}
	return bank, nil
}

// FolderBank reads sound files whose names start with their key, as in "D#4v10.ogg".
func FolderBank(ctx context.Context, folder string) (Bank, error) {
	bank := Bank{}
	names := strings.Fields("C C# D D# E F F# G G# A A# B")
	for pitch := lowestKey; pitch <= highestKey; pitch++ {
		paths, _ := filepath.Glob(filepath.Join(folder, fmt.Sprintf("%s%d*", names[pitch%12], pitch/12-1)))
		for _, path := range paths {
			tone, err := decode(ctx, nil, "-i", "file:"+path)
			if err != nil {
				return nil, err
			}
			bank[pitch] = append(bank[pitch], fromAttack(tone[:min(len(tone), longestTone)]))
		}
	}
	if len(bank) == 0 {
		return nil, fmt.Errorf("%s has no files named after keys, such as C4.ogg", folder)
	}
	return bank, nil
}

func fromAttack(tone []float32) []float32 {
	peak := max(slices.Max(tone), -slices.Min(tone))
	attack := slices.IndexFunc(tone, func(x float32) bool { return x >= peak/20 || x <= -peak/20 })
	return tone[max(attack-Rate/1000, 0):]
}

// Sampled returns a piano made from a bank. Each draw borrows its tones from
// other keys and colours them anew, so one bank gives many instruments.
func Sampled(r *rand.Rand, bank Bank) *Piano {
	shift, colour, decay := r.IntN(9)-4, between(r, 0, 0.7), between(r, -0.15, 0.8)
	beating := pick(r, 0, between(r, 0.1, 0.5))
	return newPiano(r, len(bank[bank.nearest(60)]), func(pitch, layer int, cents float64) []float32 {
		source := bank.nearest(pitch + shift + r.IntN(3) - 1)
		recorded := bank[source][min(layer, len(bank[source])-1)]
		speed := math.Exp2((float64(pitch-source) + cents/100) / 12)
		tone := make([]float32, min(int(float64(len(recorded))/speed), longestTone))
		addResampled(tone, recorded, speed, 1)
		if beating > 0 {
			addResampled(tone, recorded, speed*math.Exp2(2*r.NormFloat64()/1200), float32(beating))
		}
		// An echo within a few periods gives each partial another level.
		delay, echo := 3+r.IntN(90), float32(between(r, -colour, colour))
		level, rise := math.Exp(-decay*float64(len(tone))/Rate), math.Exp(decay/Rate)
		for i := len(tone) - 1; i >= delay; i-- {
			tone[i] = (tone[i] + echo*tone[i-delay]) * float32(level)
			level *= rise
		}
		return tone
	})
}

func (b Bank) nearest(pitch int) int {
	for distance := 0; ; distance++ {
		for _, key := range []int{pitch - distance, pitch + distance} {
			if b[key] != nil {
				return key
			}
		}
	}
}

// addResampled interpolates by Catmull-Rom splines.
func addResampled(out, in []float32, speed float64, level float32) {
	for i := range out {
		at := float64(i) * speed
		whole := int(at)
		if whole+4 > len(in) {
			return
		}
		t, p := float32(at-float64(whole)), in[whole:whole+4]
		out[i] += level * (p[1] + t/2*(p[2]-p[0]+t*(2*p[0]-5*p[1]+4*p[2]-p[3]+t*(3*(p[1]-p[2])+p[3]-p[0]))))
	}
}
