package musicxml

import (
	"fmt"
	"slices"

	"vid2score/internal/format/printed"
	"vid2score/internal/gm"
	"vid2score/score"
)

// part is an entry of the list of parts. Channels, programs and keys count from 1.
type part struct {
	ID, Sound        string
	Name             text
	Alone            bool // a solo piano, whose name is not printed
	Channel, Program int
	Instruments      []instrument
}

// instrument is a part's own, or one of its drums.
type instrument struct {
	ID   string
	Name text
	Key  int
}

func partList(s *score.Score) (parts []part) {
	const drumChannel, channels = 10, 16
	pitched := 0
	for i, own := range s.Parts() {
		p := part{ID: fmt.Sprint("P", i+1), Name: text(printed.PartName(own.Part)), Channel: drumChannel, Program: own.Part.Program + 1}
		if own.Part.Drums {
			var keys []int
			for _, n := range own.Played {
				keys = append(keys, n.Pitch)
			}
			for _, key := range slices.Compact(slices.Sorted(slices.Values(keys))) {
				p.Instruments = append(p.Instruments, instrument{drumID(p.ID, key), text(gm.DrumOf(key).Name), key + 1})
			}
		} else {
			if p.Channel, pitched = 1+pitched%(channels-1), pitched+1; p.Channel >= drumChannel {
				p.Channel++
			}
			p.Instruments = []instrument{{ID: p.ID + "-I1", Name: text(gm.Name(own.Part.Program))}}
			if own.Part.Program == gm.Piano {
				p.Sound = "keyboard.piano"
			}
		}
		p.Alone = !printed.NamesParts(s)
		parts = append(parts, p)
	}
	return parts
}

func drumID(part string, key int) string { return fmt.Sprint(part, "-I", key+1) }

// clef returns a staff's clef as the part's instrument has it.
func (w *writer) clef(staff int, c score.Clef) clef {
	return clef{Staff: w.number(staff), Bass: c == score.Bass, Percussion: w.score.Part.Drums, SoundsLower: printed.SoundsLower(w.score.Part)}
}

// setDrum puts a head where its drum is written.
func (w *writer) setDrum(n *note, key int) {
	drum := gm.DrumOf(key)
	n.Pitch, n.Unpitched, n.Instrument, n.Cross = nil, &pitch{Step: drum.Step, Octave: drum.Octave}, drumID(w.id, key), drum.Cross
}
