package studio

import (
	"context"
	"math/rand/v2"

	"vid2score/score"
)

// Band returns some of drums, a bass, a singer or a lead, and a pad. They
// either follow a piano part or play something of their own.
func Band(ctx context.Context, r *rand.Rand, font string, piano []score.Note, bar, seconds float64) ([]float32, error) {
	if len(piano) == 0 || chance(r, 0.5) {
		piano, bar = Compose(r, seconds)
	}
	beat := bar / 4
	for beat < 0.35 {
		beat *= 2
	}
	var parts []Part
	for len(parts) == 0 {
		if chance(r, 0.8) {
			parts = append(parts, drums(r, piano[0].Start, beat, seconds))
		}
		if chance(r, 0.7) {
			parts = append(parts, Part{Program: 32 + r.IntN(8), Notes: line(r, piano, 28+r.IntN(8), pick(r, beat/2, beat, 2*beat), seconds)})
		}
		if chance(r, 0.55) {
			parts = append(parts, Part{Program: pick(r, 52, 53, 53, 54, 85, 40, 65, 73, 56, 71), Vibrato: r.IntN(128),
				Notes: line(r, piano, 50+r.IntN(20), pick(r, beat, 2*beat), seconds)})
		}
		if chance(r, 0.25) {
			parts = append(parts, Part{Program: pick(r, 48, 49, 50, 89, 19),
				Notes: append(line(r, piano, 50, 4*beat, seconds), line(r, piano, 62, 4*beat, seconds)...)})
		}
	}
	sound, err := Synthesise(ctx, font, parts...)
	return Trim(sound, int(seconds*Rate)), err
}

// line takes the piano's notes of the moment into the octave above a pitch.
func line(r *rand.Rand, piano []score.Note, lowest int, step, seconds float64) (notes []score.Note) {
	velocity, hold := 70+r.IntN(45), between(r, 0.6, 0.98)
	for at, i := piano[0].Start, 0; at < seconds; {
		for i+1 < len(piano) && piano[i].Start < at {
			i++
		}
		length := step * pick(r, 1, 1, 1, 0.5, 2)
		pitch := lowest + (piano[max(i-r.IntN(3), 0)].Pitch+120-lowest)%12
		if chance(r, 0.9) {
			notes = append(notes, score.Note{Pitch: pitch, Start: at, End: at + length*hold, Velocity: velocity + r.IntN(12)})
		}
		at += length
	}
	return notes
}

func drums(r *rand.Rand, start, beat, seconds float64) Part {
	part := Part{Drums: true, Program: pick(r, 0, 0, 0, 8, 16, 24, 25, 32, 40)}
	kick, snare, cymbal := pick(r, 35, 36), pick(r, 38, 38, 40, 37, 39), pick(r, 42, 42, 44, 46, 51, 54, 70)
	for i := 0; start+float64(i)*beat/2 < seconds; i++ {
		at := start + float64(i)*beat/2
		hit := func(key int, odds float64) {
			if chance(r, odds) {
				part.Notes = append(part.Notes, score.Note{Pitch: key, Start: at, End: at + 0.1, Velocity: 70 + r.IntN(50)})
			}
		}
		hit(cymbal, 0.9)
		hit(kick, [4]float64{0.95, 0.15, 0.1, 0.2}[i%4])
		hit(snare, [4]float64{0, 0.05, 0.95, 0.1}[i%4])
		hit(pick(r, 41, 43, 45, 47, 48, 50, 49, 57, 56, 60, 63), 0.1)
	}
	return part
}
