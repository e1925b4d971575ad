// Package clefs chooses clefs and octave lines.
//
// Each staff is read as a row of moments at which notes start. Ledger lines
// cost something at each moment and a change costs once, so the cheapest path
// changes only where a passage, or one extreme note, repays it.
package clefs

import (
	"math"

	"vid2score/score"
)

// A setting is a clef with or without its octave line.
type setting struct {
	clef    score.Clef
	octaves int
}

var settings = [...]setting{{score.Treble, 0}, {score.Bass, 0}, {score.Treble, 1}, {score.Bass, -1}}

// usual holds the clef of each staff.
var usual = [2]score.Clef{score.Treble, score.Bass}

// The cost of a quarter note by its number of ledger lines. Pianists are used
// to those on a clef's outer side, less to those that reach into the other clef.
var (
	outerLedgers = []float64{0, 0, 0, 0.15, 0.9, 2.2, 4}
	innerLedgers = []float64{0, 0.03, 0.2, 1, 2.4, 4}
)

// mostLedgers is the most ledger lines that can be read without counting.
const mostLedgers = 5

// Costs in the same unit.
const (
	furtherLedger = 2.5   // each one past the end of those tables
	unreadable    = 100.0 // more, past mostLedgers, however short the note: any change is better
	otherClef     = 0.15  // for each quarter note that a staff spends in it
	underLine     = 0.4   // for each quarter note under an octave line
	openInOther   = 1.0   // a piece that opens in the other clef
	newClef       = 3.0   // at a bar line; a moment's awkwardness adds to it
	lineEnd       = 1.5   // each end of an octave line
)

// Choose sets the bars' clefs and octave lines, once their voices are in place.
func Choose(bars []score.Bar) {
	if len(bars) == 0 {
		return
	}
	for staff, clef := range usual {
		moments := momentsOf(bars, staff)
		path := cheapestPath(moments, clef)
		if len(path) > 0 {
			clef = path[0].clef
		}
		bars[0].Clefs[staff] = []score.ClefChange{{Clef: clef}}
		writeClefs(bars, staff, moments, path)
		writeOctaves(bars, staff, moments, path)
	}
}

func cheapestPath(moments []moment, usual score.Clef) []setting {
	var costs [len(settings)]float64
	for k, s := range settings {
		costs[k] = when(s.clef != usual, openInOther) + when(s.octaves != 0, lineEnd)
	}
	from := make([][len(settings)]int, len(moments))
	for i := range moments {
		m, before := &moments[i], costs
		for k, s := range settings {
			from[i][k] = k
			for j, old := range settings {
				if cost := before[j] + m.changeCost(old, s); i > 0 && cost < costs[k] {
					costs[k], from[i][k] = cost, j
				}
			}
			costs[k] += m.ledgerCost(s) + m.weight*(when(s.clef != usual, otherClef)+when(s.octaves != 0, underLine))
		}
	}
	at := 0
	for k, s := range settings {
		costs[k] += when(s.octaves != 0, lineEnd)
		if costs[k] < costs[at] {
			at = k
		}
	}
	path := make([]setting, len(moments))
	for i := len(path) - 1; i >= 0; i-- {
		path[i], at = settings[at], from[i][at]
	}
	return path
}

func (m *moment) changeCost(from, to setting) float64 {
	switch {
	case from == to:
		return 0
	case m.locked:
		return math.Inf(1)
	}
	ends := when(from.octaves != 0, lineEnd) + when(to.octaves != 0, lineEnd)
	if from.clef == to.clef {
		return ends + m.awkward/2 // a line takes no room among the notes
	}
	return ends + newClef + m.awkward
}

func (m *moment) ledgerCost(s setting) float64 {
	// The outer lines of the staves, as degrees: E4 to F5, and G2 to A3.
	const trebleBottom, trebleTop, bassBottom, bassTop = 30, 38, 18, 26
	low, high := m.low-octave*s.octaves, m.high-octave*s.octaves
	outer, inner := (high-trebleTop)/2, (trebleBottom-low)/2
	if s.clef == score.Bass {
		outer, inner = (bassBottom-low)/2, (high-bassTop)/2
	}
	cost := unreadable * float64(max(outer-mostLedgers, 0)+max(inner-mostLedgers, 0))
	if m.high-m.low == octave {
		outer-- // an octave is read from its nearer note
	}
	return cost + m.weight*(lookUp(outerLedgers, outer)+lookUp(innerLedgers, inner))
}

func lookUp(costs []float64, lines int) float64 {
	last := len(costs) - 1
	return costs[min(max(lines, 0), last)] + furtherLedger*float64(max(lines-last, 0))
}

func when(applies bool, cost float64) float64 {
	if applies {
		return cost
	}
	return 0
}

// writeClefs puts a change at the bar line when only rests come before it.
func writeClefs(bars []score.Bar, staff int, moments []moment, path []setting) {
	for i := 1; i < len(path); i++ {
		if path[i].clef == path[i-1].clef {
			continue
		}
		m, at := moments[i], moments[i].at
		if moments[i-1].bar != m.bar {
			at = 0
		}
		bars[m.bar].Clefs[staff] = append(bars[m.bar].Clefs[staff], score.ClefChange{At: at, Clef: path[i].clef})
	}
}

// writeOctaves ends a line with its last note, and breaks it at an empty bar.
func writeOctaves(bars []score.Bar, staff int, moments []moment, path []setting) {
	open := false
	for i, m := range moments {
		if path[i].octaves == 0 {
			continue
		}
		changes := &bars[m.bar].Octaves[staff]
		if !open {
			*changes = append(*changes, score.OctaveChange{At: m.at, Octaves: path[i].octaves})
		}
		open = i+1 < len(path) && path[i+1] == path[i] && moments[i+1].bar <= m.bar+1
		if !open {
			*changes = append(*changes, score.OctaveChange{At: m.end})
		}
	}
}
