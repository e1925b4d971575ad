// Package harmony names the chords of a piece.
//
// Every run of beats within a bar is scored against every chord, by the tables
// in tables.go. Dynamic programming then picks the runs and their chords
// together, so the points of change come out of the same search.
package harmony

import (
	"math"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// longestRun, in beats, keeps time linear in very long bars. A chord that lasts
// longer is several runs.
const longestRun = 6

// Label sets each bar's chord symbols. The bars need their keys and the notes
// their spelling.
func Label(bars []score.Bar, notes []piece.Note) {
	beats := beatsOf(bars, notes)
	var last score.ChordSymbol
	for _, r := range cheapestRuns(bars, beats) {
		bar, own := &bars[beats[r.first].bar], beats[r.first:r.end]
		upbeat := bar.Pickup() && !slices.ContainsFunc(own, func(b beat) bool { return b.bass != noBass })
		if upbeat || !slices.ContainsFunc(own, func(b beat) bool { return b.struck }) {
			continue // a tune's upbeat has no harmony yet, and notes that only ring on bring none
		}
		if symbol := r.symbol(beats, bar.Key); !continues(symbol, last) {
			last = symbol
			symbol.At = beats[r.first].Start - bar.Start
			bar.Chords = append(bar.Chords, symbol)
		}
	}
}

// continues reports whether a symbol says nothing new. A bass that swings
// between root and fifth is a figure, not an inversion.
func continues(s, last score.ChordSymbol) bool {
	return s.Root.Class() == last.Root.Class() && s.Kind == last.Kind &&
		(s.Bass.Class() == last.Bass.Class() || s.Bass == s.Root+1 && last.Bass == last.Root)
}

// run is the beats from first up to, not including, end.
type run struct {
	first, end int
	chord      chord
}

func (r run) symbol(beats []beat, key score.Key) score.ChordSymbol {
	s := stretch{bass: noBass}
	for i := r.end - 1; i >= r.first; i-- {
		s.prepend(&beats[i])
	}
	root := r.chord.root()
	symbol := score.ChordSymbol{Root: s.names[root], Kind: kinds[r.chord/12].name}
	if s.weights[root] == 0 || max(symbol.Root.Alter(), -symbol.Root.Alter()) > 1 {
		symbol.Root = nameIn(score.Key{Fifths: min(max(key.Fifths, -4), 5)}, root) // never a double sharp or flat
	}
	symbol.Bass = symbol.Root
	if s.bass != noBass && s.bass%12 != root {
		symbol.Bass = s.names[s.bass%12]
	}
	return symbol
}

// boundary holds, for each chord, the best way to a beat line.
type boundary struct {
	entry [chords]float64 // cost of all before the line, if the chord comes next
	prior [chords]uint8   // the chord before the line on that way
	beats [chords]uint8   // length of the best run of the chord that ends at the line
}

func cheapestRuns(bars []score.Bar, beats []beat) []run {
	lines := make([]boundary, len(beats)+1)
	var costs [chords]float64
	for end := 1; end <= len(beats); end++ {
		lines[end-1].enter(&costs, beats[end-1].change)
		for c := range costs {
			costs[c] = math.Inf(1)
		}
		s, bar := stretch{bass: noBass}, beats[end-1].bar
		for first := end - 1; first >= max(end-longestRun, 0) && beats[first].bar == bar; first-- {
			s.prepend(&beats[first])
			for c := range costs {
				cost := lines[first].entry[c]
				if s.total > 0 {
					cost += chord(c).misfit(&s, bars[bar].Key)
				}
				if cost <= costs[c] {
					costs[c], lines[end].beats[c] = cost, uint8(end-first)
				}
			}
		}
	}
	var runs []run
	c := slices.Index(costs[:], slices.Min(costs[:]))
	for end := len(beats); end > 0; {
		first := end - int(lines[end].beats[c])
		runs = append(runs, run{first, end, chord(c)})
		end, c = first, int(lines[first].prior[c])
	}
	slices.Reverse(runs)
	return runs
}

// enter works out the way into each chord from those that end at the line.
func (b *boundary) enter(ended *[chords]float64, change float64) {
	var bestOnRoot [12]int
	for c := range ended {
		if root := chord(c).root(); c == root || ended[c] < ended[bestOnRoot[root]] {
			bestOnRoot[root] = c
		}
	}
	for c := range ended {
		b.entry[c], b.prior[c] = ended[c], uint8(c)
		for root, old := range bestOnRoot {
			if cost := ended[old] + change + rootMoves[(chord(c).root()+12-root)%12]; cost < b.entry[c] {
				b.entry[c], b.prior[c] = cost, uint8(old)
			}
		}
	}
}
