package pulse

import (
	"vid2score/score"
	"vid2score/score/internal/piece"
)

// Written returns the bars of music that was written and not played: exactly those that it states, empty or not.
func Written(stated score.Stated) piece.Grid {
	const exact = 0.001 // seconds of jitter
	grid := piece.Grid{Timing: stated.Timing, Jitter: exact, Swing: stated.Swing, Fixed: true}
	metres := statedMetres(stated.Metres)
	if pickup := metres[0].At; pickup > 0 && pickup < metres[0].Metre.BarLength() {
		grid.Bars = append(grid.Bars, score.Bar{Length: pickup, Metre: metres[0].Metre})
	} else {
		metres[0].At = 0
	}
	for at := metres[0].At; at < stated.Length; {
		for len(metres) > 1 && metres[1].At <= at {
			metres = metres[1:]
		}
		signature := metres[0].Metre
		if len(metres) > 1 {
			signature = cutShort(signature, metres[1].At-at)
		}
		grid.Bars = append(grid.Bars, score.Bar{Start: at, Length: signature.BarLength(), Metre: signature})
		at += signature.BarLength()
	}
	markTempos(&grid, grid.Timing, false)
	return grid
}
