package tonality

// Music visits other keys all the time under one signature. So each bar has
// two keys: its section's home, which is printed, and the local key in which
// it sounds. A visit costs a little for each bar, by how unusual it is, and a
// new home costs once. Their ratio is the length at which a visit becomes a move.
const (
	modulation = 2.5 // a change of local key

	// On top of that, for a new section.
	lift      = 0.5 // a semitone or a tone up, as for a last chorus
	trio      = 2.0 // a fifth away in major, there or back
	otherMode = 3.5 // on the same tonic
	rareMove  = 6.0
	onPhrase  = 0.4 // less where a four-bar phrase would begin

	// For each bar of a visit.
	expected    = 0.05 // the dominant and the relative: half of a sonata or a dance
	neighbour   = 0.2  // the other keys within one sharp or flat
	subdominant = 0.35 // of a major key: a long stay is a trio
	parallel    = 0.4
	remote      = 0.5

	opening   = 8   // bars in which a piece sets out its home key
	openAway  = 1.0 // for its first bar spent elsewhere, falling to nothing over the opening
	firstBass = 0.7 // gain for starting on the key note
	lastBass  = 1.5 // and for closing on it
)

var visits, moves = tabulate(visit), tabulate(move)

func tabulate(cost func(from, to centre) float64) (table [centres][centres]float64) {
	for from := range centre(centres) {
		for to := range centre(centres) {
			table[from][to] = cost(from, to)
		}
	}
	return table
}

func move(from, to centre) float64 {
	const fourth, fifth = 5, 7
	switch rise := mod12(to.tonic() - from.tonic()); {
	case rise == 0:
		return modulation + otherMode
	case (rise == fourth || rise == fifth) && !from.minor() && !to.minor():
		return modulation + trio
	case rise <= 2 && from.minor() == to.minor():
		return modulation + lift
	default:
		return modulation + rareMove
	}
}

func visit(home, local centre) float64 {
	sharper, sameMode := local.near(int(home)).Fifths-int(home), home.minor() == local.minor()
	switch {
	case home == local:
		return 0
	case sharper == 0, sharper == 1 && sameMode:
		return expected
	case sharper == -1 && sameMode && !home.minor():
		return subdominant
	case sharper == 1, sharper == -1:
		return neighbour
	case home.tonic() == local.tonic():
		return parallel
	default:
		return remote
	}
}

type state struct{ home, local uint8 }

// homes returns each bar's home key on the cheapest journey through the bars.
// firstFull is the index of the first bar that is no pickup.
func homes(bars []evidence, firstFull int) []centre {
	var costs [centres][centres]float64
	for home := range centre(centres) {
		for local := range centre(centres) {
			if local != home {
				costs[home][local] = modulation
			}
			if firstFull < len(bars) && bars[firstFull].bass == home.tonic() {
				costs[home][local] -= firstBass
			}
		}
	}
	from := make([][centres][centres]state, len(bars))
	for i := range bars {
		discount := 0.0
		if (i-firstFull)%4 == 0 {
			discount = onPhrase
		}
		advance(&costs, &from[i], &bars[i], discount)
		if i < opening {
			chargeVisits(&costs, openAway*float64(opening-i)/opening)
		}
	}
	for home := range centre(centres) {
		if closingNote(bars) == home.tonic() {
			costs[home][home] -= lastBass
		}
	}
	path, at := make([]centre, len(bars)), cheapest(&costs)
	for i := len(bars) - 1; i >= 0; i-- {
		path[i], at = centre(at.home), from[i][at.home][at.local]
	}
	return path
}

// chargeVisits adds a cost wherever the local key has another signature than home.
func chargeVisits(costs *[centres][centres]float64, cost float64) {
	for home := range costs {
		for local := range costs[home] {
			if local%12 != home%12 {
				costs[home][local] += cost
			}
		}
	}
}

// advance takes the journeys one bar on. A new section starts in its home key.
func advance(costs *[centres][centres]float64, from *[centres][centres]state, bar *evidence, discount float64) {
	var best [centres]uint8
	var least [centres]float64
	for home := range costs {
		best[home] = argMin(costs[home][:])
		least[home] = costs[home][best[home]]
	}
	for home := range uint8(centres) {
		row := &costs[home]
		for local, previous := range modulate(row, modulation) {
			from[home][local] = state{home, previous}
		}
		for old := range uint8(centres) {
			if moved := least[old] + moves[old][home] - discount; moved < row[home] {
				row[home], from[home][home] = moved, state{old, best[old]}
			}
		}
		for local := range row {
			row[local] += bar.misfit[local] + visits[home][local]
		}
	}
}

// modulate lets each local key be reached from the cheapest at a price, and
// returns where each came from.
func modulate(costs *[centres]float64, price float64) (from [centres]uint8) {
	best := argMin(costs[:])
	for local := range uint8(centres) {
		from[local] = local
		if costs[best]+price < costs[local] {
			costs[local], from[local] = costs[best]+price, best
		}
	}
	return from
}

// cheapest prefers few sharps or flats among equals, so silence is C major.
func cheapest(costs *[centres][centres]float64) state {
	var best state
	for _, sharps := range []uint8{0, 1, 11, 2, 10, 3, 9, 4, 8, 5, 7, 6} {
		for _, home := range []uint8{sharps, sharps + 12} {
			if local := argMin(costs[home][:]); costs[home][local] < costs[best.home][best.local] {
				best = state{home, local}
			}
		}
	}
	return best
}

func argMin(costs []float64) (best uint8) {
	for i, cost := range costs {
		if cost < costs[best] {
			best = uint8(i)
		}
	}
	return best
}
