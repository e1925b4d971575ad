package musicxml

import (
	"math"
	"slices"
	"strconv"

	"vid2score/internal/format/printed"
	"vid2score/score"
)

type metronome struct {
	Words     string
	Unit      string
	Dotted    bool
	PerMinute int
	Quarters  string // a minute, for playback
}

type dynamic struct {
	Text     text
	Standard bool // it has an element of its own
}

type harmony struct {
	Root, Bass score.Name
	Kind       text
	Suffix     string
}

type octaveShift struct {
	Placement, Type string
	Size, Staff     int
}

func (w *writer) tempo(i int) {
	bar := &w.score.Bars[i]
	swing := printed.SwingAt(w.score, i)
	if bar.Tempo <= 0 {
		if swing {
			w.put("words", staffText{printed.Swing, 1})
		}
		return
	}
	beat, perMinute := printed.Metronome(bar)
	m := metronome{
		Unit: noteType(beat.Unit), Dotted: beat.Dots > 0, PerMinute: perMinute,
		Quarters: strconv.FormatFloat(math.Round(bar.Tempo*100)/100, 'f', -1, 64),
	}
	if swing {
		m.Words = printed.Swing
	}
	w.put("tempo", m)
}

// staffText is words or a kind of sign, with the number of the staff that it hangs from.
type staffText struct {
	Text  text
	Staff int
}

var wedgeTypes = map[score.MarkKind]string{score.Crescendo: "crescendo", score.Diminuendo: "diminuendo", score.HairpinEnd: "stop"}

// directions returns, in order, the marks that hang from a staff in bar i: the
// pedal from the bottom one and all else from the top.
func (w *writer) directions(i, staff int) []placed {
	var found []placed
	if staff == w.staves[0] {
		found = topDirections(&w.score.Bars[i])
	}
	if staff != w.bottomStaff() {
		return sortByPlace(found)
	}
	for _, m := range w.pedal[i] {
		for _, kind := range pedalTypes[m.Kind] {
			found = append(found, placed{m.At, "pedal", staffText{text(kind), w.number(staff)}})
		}
	}
	for _, m := range w.score.Bars[i].Marks {
		if m.Kind == score.PedalWords {
			found = append(found, placed{m.At, "words below", staffText{text(m.Text), w.number(staff)}})
		}
	}
	return sortByPlace(found)
}

func topDirections(bar *score.Bar) (found []placed) {
	for _, c := range bar.Chords {
		found = append(found, placed{c.At, "harmony", harmony{c.Root, c.Bass, text(c.Kind), printed.ChordSuffix(c.Kind)}})
	}
	for _, m := range bar.Marks {
		switch m.Kind {
		case score.Dynamic:
			found = append(found, placed{m.At, "dynamic", dynamic{text(m.Text), printed.IsStandardDynamic(m.Text)}})
		case score.Words:
			found = append(found, placed{m.At, "words", staffText{text(m.Text), 1}})
		case score.Crescendo, score.Diminuendo, score.HairpinEnd:
			found = append(found, placed{m.At, "wedge", wedgeTypes[m.Kind]})
		}
	}
	return found
}

// octaveChanges returns the starts and stops of a staff's octave lines in bar i.
func (w *writer) octaveChanges(i, staff int) []placed {
	bars := w.score.Bars
	var changes []placed
	shift := func(at score.Ticks, octaves int) {
		open := &w.octaves[staff]
		if octaves == *open {
			return
		}
		if *open != 0 {
			stop := newOctaveShift(*open, w.number(staff))
			stop.Type = "stop"
			changes = append(changes, placed{at, "octave", stop})
		}
		*open = octaves
		if octaves != 0 {
			changes = append(changes, placed{at, "octave", newOctaveShift(octaves, w.number(staff))})
		}
	}
	for _, o := range bars[i].Octaves[staff] {
		shift(o.At, o.Octaves)
	}
	// A line that ends at a bar line stops in the bar that holds its last note.
	if i+1 == len(bars) || slices.ContainsFunc(bars[i+1].Octaves[staff], func(o score.OctaveChange) bool {
		return o.At == 0 && o.Octaves != w.octaves[staff]
	}) {
		shift(bars[i].Length, 0)
	}
	return changes
}

// clefChanges returns the clefs after a bar's start. The next bar's opening
// clef is among them, as it is printed before the bar line, but for that of a
// second ending, which must stand inside it.
func (w *writer) clefChanges(i, staff int) []placed {
	bars := w.score.Bars
	var changes []placed
	add := func(at score.Ticks, c score.Clef) {
		changes = append(changes, placed{at, "attributes", attributes{Clefs: []clef{w.clef(staff, c)}}})
	}
	for _, c := range bars[i].Clefs[staff] {
		if c.At > 0 || printed.SecondEndingAt(bars, i) {
			add(c.At, c.Clef)
		}
	}
	if i+1 < len(bars) && !printed.SecondEndingAt(bars, i+1) {
		if next := bars[i+1].Clefs[staff]; len(next) > 0 && next[0].At == 0 {
			add(bars[i].Length, next[0].Clef)
		}
	}
	return changes
}

// newOctaveShift starts a line. MusicXML names the way that the heads move, so 8va is "down".
func newOctaveShift(octaves, number int) octaveShift {
	if octaves > 0 {
		return octaveShift{"above", "down", 1 + 7*octaves, number}
	}
	return octaveShift{"below", "up", 1 - 7*octaves, number}
}
