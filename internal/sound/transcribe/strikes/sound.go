package strikes

import (
	"vid2score/internal/sound/transcribe/basicpitch"
	"vid2score/internal/sound/transcribe/planes"
)

// The first network sees a candidate's surroundings relative to its key and to
// the loudness of the moment, so that one note teaches it about all. Ages are
// in frames, and every feature lies within -1 and 1.
var (
	// partials are bins above the fundamental: harmonics 1 to 8, then those that only the octave below has.
	partials = [...]int{0, 36, 57, 72, 84, 93, 101, 108, -36, 21, 48}
	// relatives are keys that share partials with a key, or lie close to it.
	relatives = [...]int{-36, -31, -28, -24, -19, -17, -16, -12, -9, -8, -7, -5, -4, -3, -2, -1, 1, 2, 3, 4, 5, 7, 8, 9, 12, 16, 19, 24, 28, 31, 36}

	onsetAges = [...]int{-12, -9, -7, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 7, 9, 12}
	noteAges  = [...]int{-40, -25, -16, -11, -8, -6, -4, -2, 0, 2, 4, 6, 8, 11, 16, 25, 40}
	quickAges = [...]int{-14, -9, -6, -4, -2, -1, 0, 1, 2, 4, 6, 9, 13, 19, 28}
	slowAges  = [...]int{-16, -8, -4, 0, 4, 8, 16, 30}
	bandAges  = [...]int{-8, -4, -2, 0, 2, 4, 8}
)

const (
	// heardRange is how far under the moment's peak a level still counts.
	heardRange = 70 * planes.LevelsPerDecibel
	// ageBefore and ageAfter keep the quick spectrum just clear of the attack.
	ageBefore, ageAfter = -5, 4
)

type spectrum = [basicpitch.Bins]uint8

func bin(s *spectrum, at int) uint8 {
	if at < 0 || at >= len(s) {
		return 0
	}
	return s[at]
}

// around allows for a partial that is a little out of tune.
func around(s *spectrum, at int) uint8 { return max(bin(s, at-1), bin(s, at), bin(s, at+1)) }

// loudness is the level against which others are told.
type loudness int

func (l loudness) of(level uint8) float32 {
	return float32(min(max(int(level)-int(l), -heardRange), heardRange)) / heardRange
}

func (v view) loudest(from, to int) (peak uint8) {
	for age := from; age <= to; age++ {
		peak = max(peak, v.at(age).Peak)
	}
	return peak
}

func (v view) appendFeatures(out []float32) []float32 {
	now := loudness(v.loudest(-8, 12))
	out = v.appendPlanes(out)
	out = v.appendPartials(out, now)
	out = v.appendSpectra(out, now)
	for _, age := range bandAges {
		for band, level := range v.at(age).Bands {
			if out = append(out, now.of(level)); age != 0 {
				out[len(out)-1] -= now.of(v.at(0).Bands[band])
			}
		}
	}
	out = append(out, now.of(v.loudest(-framesBefore, -8)), now.of(v.loudest(12, 160)))
	return appendRegister(out, v.key)
}

// appendRegister tells a key by its nearness to each of a few, an octave apart.
func appendRegister(out []float32, key int) []float32 {
	for landmark := 3; landmark < basicpitch.Keys; landmark += 12 {
		out = append(out, max(1-float32(max(key-landmark, landmark-key))/12, 0))
	}
	return out
}

func (v view) appendPlanes(out []float32) []float32 {
	for _, age := range onsetAges {
		out = append(out, float32(v.at(age).Onsets[v.key])/255)
	}
	for _, age := range noteAges {
		out = append(out, float32(v.at(age).Notes[v.key])/255)
	}
	for _, interval := range relatives {
		key := v.key + interval
		if key < 0 || key >= basicpitch.Keys {
			out = append(out, 0, 0, 0, 0, 0)
			continue
		}
		out = append(out, v.strongestOnset(key, -10, -3), v.strongestOnset(key, -2, 2), v.strongestOnset(key, 3, 10),
			float32(v.at(ageBefore).Notes[key])/255, float32(v.at(ageAfter).Notes[key])/255)
	}
	return out
}

func (v view) strongestOnset(key, from, to int) float32 {
	var strongest uint8
	for age := from; age <= to; age++ {
		strongest = max(strongest, v.at(age).Onsets[key])
	}
	return float32(strongest) / 255
}

// appendPartials gives each partial's level after the attack, and its course against that.
func (v view) appendPartials(out []float32, now loudness) []float32 {
	for _, partial := range partials {
		at := v.key*basicpitch.BinsPerKey + partial
		struck := now.of(around(&v.at(ageAfter).Quick, at))
		for _, age := range quickAges {
			if out = append(out, now.of(around(&v.at(age).Quick, at))); age != ageAfter {
				out[len(out)-1] -= struck
			}
		}
		for _, age := range slowAges {
			out = append(out, now.of(around(&v.at(age).Slow, at))-struck)
		}
	}
	return out
}

// appendSpectra gives what sounds after the attack and how much of it is new,
// finely enough to tell a partial from its neighbour.
func (v view) appendSpectra(out []float32, now loudness) []float32 {
	const octave = 12 * basicpitch.BinsPerKey
	root, before, after := v.key*basicpitch.BinsPerKey, v.at(ageBefore), v.at(ageAfter)
	for at := root - 3*octave; at < root+4*octave; at += basicpitch.BinsPerKey {
		level := now.of(around(&after.Quick, at))
		out = append(out, level, level-now.of(around(&before.Quick, at)))
	}
	for at := root - 4; at <= root+3*octave+16; at++ {
		level := now.of(bin(&after.Quick, at))
		out = append(out, level-now.of(bin(&before.Quick, at)))
	}
	for at := root - octave - 4; at <= root+3*octave+4; at++ {
		out = append(out, now.of(bin(&v.at(2*ageAfter).Slow, at)))
	}
	// A voice wavers in pitch, and a piano does not.
	for _, partial := range partials[:3] {
		for _, age := range [...]int{-10, 3, 14, 22} {
			slow, at := &v.at(age).Slow, root+partial
			for _, aside := range [...]int{-2, -1, 1, 2} {
				out = append(out, now.of(bin(slow, at+aside))-now.of(bin(slow, at)))
			}
		}
	}
	return out
}
