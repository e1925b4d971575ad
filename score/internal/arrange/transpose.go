package arrange

import (
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

const (
	octave = 12 // semitones
	// enharmonic is the distance on the line of fifths between two names of one key of the piano.
	enharmonic = 12
)

// Distance returns the shortest way in semitones from one key signature to another.
func Distance(from, to score.Key) int {
	return (score.Name(to.Fifths-from.Fifths).Class()+octave/2)%octave - octave/2
}

// signature returns a key signature moved by some semitones: the wanted one if it
// sounds so, or else the one with the fewest sharps or flats.
func signature(fifths, semitones int, wanted *score.Key) int {
	moved := score.Name(fifths + 7*semitones).Class()
	switch {
	case wanted != nil && score.Name(wanted.Fifths).Class() == moved:
		return wanted.Fifths
	case semitones%octave == 0:
		return fifths
	}
	return (7*moved+enharmonic/2)%enharmonic - enharmonic/2
}

// transpose moves every name as far along the line of fifths as its bar's key
// moves, so that each interval keeps its spelling.
func transpose(bars []score.Bar, notes []piece.Note, semitones int, wanted *score.Key) []piece.Note {
	shifts := make([]score.Name, len(bars))
	for i := range bars {
		bar := &bars[i]
		fifths := signature(bar.Key.Fifths, semitones, wanted)
		shifts[i], bar.Key.Fifths = score.Name(fifths-bar.Key.Fifths), fifths
		for j := range bar.Chords {
			chord := &bar.Chords[j]
			root := plainer(chord.Root+shifts[i], 1)
			chord.Root, chord.Bass = root, plainer(chord.Bass+root-chord.Root, 1)
		}
	}
	folded := map[int]bool{} // by Source
	for i := range notes {
		n, bar := &notes[i], piece.BarAt(bars, notes[i].On)
		moved := n.Pitch.MIDI + semitones
		n.Pitch = score.Pitch{MIDI: onPiano(n.Pitch.MIDI, semitones), Name: plainer(n.Pitch.Name+shifts[bar], 2)}
		if n.Pitch.MIDI != moved {
			folded[n.Source], bars[bar].Doubt = true, "a transposed note is moved by octaves to stay on the piano"
		}
	}
	if len(folded) == 0 {
		return notes
	}
	// The outer note of an octave folds onto the inner one.
	type strike struct {
		on    score.Ticks
		pitch int
	}
	struck := map[strike]bool{}
	for _, n := range notes {
		if !folded[n.Source] && !n.Grace {
			struck[strike{n.On, n.Pitch.MIDI}] = true
		}
	}
	return slices.DeleteFunc(notes, func(n piece.Note) bool { return folded[n.Source] && struck[strike{n.On, n.Pitch.MIDI}] })
}

// plainer respells a name that has more than some sharps or flats.
func plainer(name score.Name, most int) score.Name {
	for name.Alter() > most {
		name -= enharmonic
	}
	for name.Alter() < -most {
		name += enharmonic
	}
	return name
}

// onPiano moves a pitch, and takes it back by octaves where it would leave the keys.
func onPiano(pitch, semitones int) int {
	moved := pitch + semitones
	for moved < min(pitch, score.LowestKey) {
		moved += octave
	}
	for moved > max(pitch, score.HighestKey) {
		moved -= octave
	}
	return moved
}
