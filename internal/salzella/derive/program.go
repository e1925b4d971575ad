package derive

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"vid2score/internal/salzella"
	"vid2score/score"
)

// Program returns the text of a program with the piece's tempo, bars and harmony,
// and a melody that is bound, bar by bar, to the shape of the piece's own.
func (p Piece) Program() (string, error) {
	var out strings.Builder
	var surface, signature []string
	for _, h := range p.Surface {
		surface = append(surface, salzella.DurationLiteral(h.To-h.From)+" "+strings.Trim(fmt.Sprint(h.Roles), "[]"))
	}
	metres := append(p.metres(), score.StatedMetre{At: p.Length()})
	for i, m := range metres[:len(metres)-1] {
		signature = append(signature, fmt.Sprintf("%d %d 1x%d", (metres[i+1].At-m.At)/m.Metre.BarLength(), m.Metre.Beats, m.Metre.Unit))
	}
	fmt.Fprintf(&out, "tempo: %d; surface: %s; signature: %s; tracks: melody 0 127 false false, harmony 0 90 false false;",
		p.mainTempo(), strings.Join(surface, ","), strings.Join(signature, ","))
	filter := func(name, track string, from, length score.Ticks) {
		fmt.Fprintf(&out, "--- source: %s; input: %s; start: %s; duration: %s;", name, track, salzella.DurationLiteral(from), salzella.DurationLiteral(length))
	}
	for i, m := range metres[:len(metres)-1] {
		filter("RhythmGuitar", "harmony", m.At, metres[i+1].At-m.At)
		fmt.Fprintf(&out, "mode: STRUM; grid: %s;", salzella.DurationLiteral(m.Metre.Beat()))
	}
	tune := p.Tune()
	for i := range p.Bars {
		if bar := &p.Bars[i]; len(In(bar, tune)) > 0 {
			filter("GeneralMelody", "melody", bar.Start, bar.Length)
			writeMelody(&out, p.constraint(bar, In(bar, tune)))
		}
	}
	text, err := salzella.Format(out.String())
	if err == nil {
		_, err = salzella.Parse(text)
	}
	if err != nil {
		return "", fmt.Errorf("it does not fit in a program (%w); convert a part of it, with --start and --end", err)
	}
	return text, nil
}

func writeMelody(out *strings.Builder, m salzella.Melody) {
	var structure []string
	for _, density := range m.Density {
		structure = append(structure, fmt.Sprintf("%.2g", density))
	}
	structure = append(structure, ",")
	for _, direction := range m.Directions {
		structure = append(structure, salzella.DirectionNames[direction+1])
	}
	fmt.Fprintf(out, "grid: %s; structure: %s; chord: %.2g; relax: %.2g; min: %d; max: %d; low: %s; high: %s;",
		salzella.DurationLiteral(m.Grid), strings.Join(structure, " "), m.Chord, m.Relax, m.Min, m.Max, salzella.PitchLiteral(m.Low), salzella.PitchLiteral(m.High))
}

// mainTempo returns the one that most bars have, since a program has only one.
func (p Piece) mainTempo() int {
	bars, tempo := map[int]int{}, 0
	for _, bar := range p.Bars {
		tempo = cmp.Or(int(math.Round(bar.Tempo)), tempo)
		bars[tempo]++
	}
	return slices.MaxFunc(slices.Sorted(maps.Keys(bars)), func(a, b int) int { return bars[a] - bars[b] })
}

// constraint measures a bar's line, of one note or more, beat by beat.
func (p Piece) constraint(bar *score.Bar, line []salzella.Note) salzella.Melody {
	m := salzella.Melody{Grid: gridOf(bar, line), Min: 1, Max: 1, Low: line[0].Pitch, High: line[0].Pitch}
	beats := int(max(bar.Length/bar.Metre.Beat(), 1))
	m.Density, m.Directions = make([]float64, beats), make([]int, beats)
	for i, n := range line {
		beat, h := int((n.On-bar.Start)*score.Ticks(beats)/bar.Length), p.Surface.At(n.On)
		m.Density[beat] = min(m.Density[beat]+float64(m.Grid)*float64(beats)/float64(bar.Length), 1)
		m.Low, m.High = min(m.Low, n.Pitch), max(m.High, n.Pitch)
		if h.Is(n.Pitch, salzella.InChord) {
			m.Chord++
		}
		if i+1 == len(line) || n.End() == line[i+1].On {
			m.Relax++
		}
		if i > 0 {
			last := line[i-1].Pitch
			steps := len(h.Pitches(salzella.InScale, min(last, n.Pitch)+1, max(last, n.Pitch)))
			m.Min, m.Max, m.Directions[beat] = min(m.Min, steps), max(m.Max, steps), m.Directions[beat]+n.Pitch-last
		}
	}
	for i, rise := range m.Directions {
		m.Directions[i] = cmp.Compare(rise, 0)
	}
	const step = 2 // semitones more on each side, which give a narrow line somewhere to go
	m.Low, m.High = max(m.Low-step, min(m.Low, score.LowestKey)), min(m.High+step, max(m.High, score.HighestKey))
	m.Chord, m.Relax = m.Chord/float64(len(line)), m.Relax/float64(len(line))
	return m
}

// gridOf returns the longest part of the beat on which most of a line's notes start.
func gridOf(bar *score.Bar, line []salzella.Note) score.Ticks {
	const mostOff = 0.2 // of the notes
	beat := bar.Metre.Beat()
	grids := []score.Ticks{beat, beat / 2, beat / 3, beat / 4}
	if bar.Metre.Compound() {
		grids = []score.Ticks{beat, beat / 3, beat / 6}
	}
	for _, grid := range grids {
		off := slices.DeleteFunc(slices.Clone(line), func(n salzella.Note) bool { return (n.On-bar.Start)%grid == 0 })
		if float64(len(off)) <= mostOff*float64(len(line)) && bar.Length%grid == 0 {
			return grid
		}
	}
	return min(grids[len(grids)-1], bar.Length)
}
