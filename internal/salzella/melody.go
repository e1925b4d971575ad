package salzella

import (
	"math"
	"math/rand/v2"
	"slices"

	"vid2score/score"
)

// Melody is the filter GeneralMelody: a single line that meets a structural constraint.
type Melody struct {
	Grid score.Ticks
	// Each list cuts the window into equal parts of its own.
	Density    []float64 // the chance of a note at each mark of the grid
	Directions []int     // -1 falls, 1 rises and 0 is free
	Chord      float64   // the chance that a note is drawn to the chord
	Relax      float64   // the chance that a note is held until the next
	Min, Max   int       // steps of the scale between neighbours
	Low, High  int       // pitches
}

// DirectionNames are those of -1, 0 and 1.
var DirectionNames = [...]string{"DOWN", "STEADY", "UP"}

func readMelody(p properties) Filter {
	m := Melody{
		Grid: p.positiveDuration(p.word("grid"), "grid"), Chord: p.probability(p.word("chord"), "chord"), Relax: p.probability(p.word("relax"), "relax"),
		Min: p.integer(p.word("min"), "min", 0, highestPitch), Low: p.pitch(p.word("low"), "low"), High: p.pitch(p.word("high"), "high"),
	}
	if m.Max = p.integer(p.word("max"), "max", m.Min, highestPitch); m.High < m.Low {
		p.refuse(p.word("high").Span, "high is under low; exchange them")
	}
	rows := p.rows("structure")
	if len(rows) != 2 {
		p.refuse(p.records["structure"].key.Span, "structure is densities, a comma and directions, such as 0.3 0.8, UP DOWN")
		return m
	}
	for _, w := range rows[0] {
		m.Density = append(m.Density, p.probability(w, "a density"))
	}
	for _, w := range rows[1] {
		m.Directions = append(m.Directions, p.oneOf(w, "a direction", DirectionNames[:]...)-1)
	}
	return m
}

// Most is a note at each mark of the grid.
func (m Melody) Most(length score.Ticks) int { return int(length / m.Grid) }

// partAt returns which of so many equal parts of a window holds a place.
func (w Window) partAt(at score.Ticks, parts int) int {
	return int((at - w.From) * score.Ticks(parts) / (w.To - w.From))
}

// Notes chooses the rhythm first, so that each rise or fall can share out the room that it has.
func (m Melody) Notes(w Window, rng *rand.Rand) (notes []Note) {
	const plain = 100 // velocity
	var onsets []score.Ticks
	end := w.To - (w.To-w.From)%m.Grid
	for at := w.From; at < end; at += m.Grid {
		if rng.Float64() < m.Density[w.partAt(at, len(m.Density))] {
			onsets = append(onsets, at)
		}
	}
	runEnd := 0
	for i, at := range onsets {
		direction := m.Directions[w.partAt(at, len(m.Directions))]
		for runEnd = max(runEnd, i); runEnd < len(onsets) && m.Directions[w.partAt(onsets[runEnd], len(m.Directions))] == direction; {
			runEnd++
		}
		harmony := w.Surface.At(at)
		var options []option
		if len(notes) == 0 {
			options = m.openings(harmony, w.Before, direction)
		} else {
			options = m.moves(harmony, notes[len(notes)-1].Pitch, direction, runEnd-i)
		}
		if pitch, ok := m.choose(options, harmony, rng); ok {
			notes = append(notes, Note{at, m.Grid, pitch, plain})
		}
	}
	for i := range notes {
		if next := end; rng.Float64() < m.Relax {
			if i+1 < len(notes) {
				next = notes[i+1].On
			}
			notes[i].Length = next - notes[i].On
		}
	}
	return notes
}

// option is a pitch that may come next, and how much it is favoured.
type option struct {
	pitch  int
	weight float64
}

// openings favour the pitches near the track's last note, or else those that leave room to move.
func (m Melody) openings(h Harmony, before *Note, direction int) (options []option) {
	aim := float64(m.Low+m.High)/2 - float64(direction*(m.High-m.Low))/3
	if before != nil {
		aim = (aim + float64(min(max(before.Pitch, m.Low), m.High))) / 2
	}
	for _, pitch := range h.Pitches(InScale, m.Low, m.High) {
		options = append(options, option{pitch, math.Exp(-math.Abs(float64(pitch)-aim) / 2)})
	}
	return options
}

// moves returns the pitches within Min and Max of the last. They go in the direction, for which so many notes
// are left, unless the range has no room: the line then turns back.
func (m Melody) moves(h Harmony, last, direction, left int) []option {
	const repeatWeight = 0.4
	scale := h.Pitches(InScale, m.Low, m.High)
	below, _ := slices.BinarySearch(scale, last)
	above, _ := slices.BinarySearch(scale, last+1)
	usual := 1.5 // steps
	if room := [...]int{below, 0, len(scale) - above}[direction+1]; direction != 0 {
		usual = min(usual, max(float64(room)/float64(left), 0.4))
	}
	var onward, others []option
	for i, pitch := range scale {
		steps := max(below-i, i-above+1, 0)
		o := option{pitch, math.Exp(-float64(steps-1) / usual)}
		if steps == 0 {
			o.weight = repeatWeight
		}
		switch {
		case steps < m.Min || steps > m.Max:
		case (pitch-last)*direction > 0:
			onward = append(onward, o)
		default:
			others = append(others, o)
		}
	}
	if len(onward) > 0 {
		return onward
	}
	return others
}

// choose reports false if there is no option, and the line rests.
func (m Melody) choose(options []option, h Harmony, rng *rand.Rand) (int, bool) {
	const rootWeight = 2
	consonant := slices.DeleteFunc(slices.Clone(options), func(o option) bool { return !h.Is(o.pitch, InChord) })
	if rng.Float64() < m.Chord && len(consonant) > 0 {
		options = consonant
	}
	var total float64
	for i, o := range options {
		if h.Is(o.pitch, Root) {
			options[i].weight *= rootWeight
		}
		total += options[i].weight
	}
	at := rng.Float64() * total
	for i, o := range options {
		if at -= o.weight; at < 0 || i == len(options)-1 {
			return o.pitch, true
		}
	}
	return 0, false
}
