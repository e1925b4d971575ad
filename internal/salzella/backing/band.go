package backing

import (
	"slices"
	"strings"

	"vid2score/internal/salzella"
	"vid2score/internal/salzella/derive"
	"vid2score/score"
)

// band plays a piece in a style, bar by bar.
type band struct {
	style
	derive.Piece
	tune []salzella.Note
}

// stroke is a letter of a pattern, and how long it is held.
type stroke struct {
	salzella.Note
	letter byte
}

// words returns a pattern's word for each beat of a bar, and the length of those beats.
func (b band) words(bar *score.Bar, p pattern) (words []string, beat score.Ticks) {
	if bar.Start+bar.Length == b.Length() { // the piece ends on one stroke
		return []string{p.simple[:1]}, bar.Length
	}
	beat, four := min(bar.Metre.Beat(), score.Quarter), strings.Fields(p.simple)
	if bar.Metre.Compound() {
		beat, four = bar.Metre.Beat(), strings.Fields(p.compound)
	}
	if bar.Length == 3*beat {
		four[2] = four[1]
	}
	for k := range int(bar.Length / beat) {
		word := four[k%len(four)]
		if beat < score.Quarter { // as in 7/8, whose beats are too quick to divide
			word = word[:1]
		}
		words = append(words, word)
	}
	return words, beat
}

// strokes lays a pattern over a bar. The band waits out a pickup.
func (b band) strokes(bar *score.Bar, p pattern) (strokes []stroke) {
	if bar.Pickup() {
		return nil
	}
	words, beat := b.words(bar, p)
	for k, word := range words {
		step := beat / score.Ticks(len(word))
		for j := range len(word) {
			at, last := bar.Start+score.Ticks(k)*beat+score.Ticks(j)*step, len(strokes)-1
			switch letter, ringing := word[j], last >= 0 && strokes[last].End() == at; {
			case letter == '-' && ringing && b.Surface.At(at).From <= strokes[last].On:
				strokes[last].Length += step
			case letter == '-' && ringing: // a new chord is struck, and not held into
				strokes = append(strokes, stroke{salzella.Note{On: at, Length: step}, 'r'})
			case letter != '-' && letter != '.':
				strokes = append(strokes, stroke{salzella.Note{On: at, Length: step}, letter})
			}
		}
	}
	return strokes
}

func (b band) drumsIn(bar *score.Bar) (notes []salzella.Note) {
	for _, drum := range b.drums {
		for _, s := range b.strokes(bar, drum.pattern) {
			s.Pitch, s.Velocity, s.Length = drum.key, drum.velocity, min(s.Length, score.Quarter)
			notes = append(notes, s.Note)
		}
	}
	return notes
}

func (b band) bassIn(bar *score.Bar) (notes []salzella.Note) {
	const lowestString, velocity, octave = 28, 76, 12
	for _, s := range b.strokes(bar, b.bassLine) {
		h := b.Surface.At(s.On)
		root, ok := h.Bass(lowestString)
		next, leads := b.Surface.At(s.End()).Bass(lowestString)
		switch s.Pitch, s.Velocity = root, velocity; {
		case !ok:
			continue
		case len(notes) == 0 || h.From > notes[len(notes)-1].On: // a chord starts on its root
		case s.letter == 't':
			s.Pitch = h.Pitches(salzella.InChord, root+1, root+octave)[0]
		case s.letter == 'w' && leads && next != root:
			s.Pitch = h.Pitches(salzella.InScale, next+1, next+octave)[0]
		case s.letter != 'r':
			s.Pitch = h.Fifth(root)
		}
		notes = append(notes, s.Note)
	}
	return notes
}

// chordsIn keeps under the tune, as far as that leaves the chord clear of the mud, and
// leaves out any note that would double the tune or rub against it by a semitone.
func (b band) chordsIn(bar *score.Bar) (notes []salzella.Note) {
	const highestTop, lowestTop, velocity = 69, 59, 56
	tune, top := derive.In(bar, b.tune), highestTop
	for _, n := range tune {
		top = max(min(top, n.Pitch-2), lowestTop)
	}
	for _, s := range b.strokes(bar, b.comping) {
		for _, pitch := range b.Surface.At(s.On).Under(top) {
			rubs := func(n salzella.Note) bool {
				return n.On < s.End() && n.End() > s.On && max(n.Pitch-pitch, pitch-n.Pitch) <= 1
			}
			if !slices.ContainsFunc(tune, rubs) {
				notes = append(notes, salzella.Note{On: s.On, Length: s.Length, Pitch: pitch, Velocity: velocity})
			}
		}
	}
	return notes
}
