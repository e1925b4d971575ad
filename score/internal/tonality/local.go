package tonality

import "vid2score/score"

// Music visits other keys all the time under one signature, so each bar also
// has a local key in which it sounds. A visit costs a little for each bar, by
// how unusual it is.
const (
	expected    = 0.05 // the dominant and the relative: half of a sonata or a dance
	neighbour   = 0.2  // the other keys within one sharp or flat
	subdominant = 0.35 // of a major key
	parallel    = 0.4
	remote      = 0.5
)

const (
	// passingModulation is the price of a change of local key: two bars in another key are already spelt in it.
	passingModulation = 1.5
	tonicUnheard      = 0.6 // cost of a key in a bar without its key note
	longStay          = 4   // bars beyond seven sharps or flats that are respelt
)

var visits = func() (table [centres][centres]float64) {
	for home := range centre(centres) {
		for local := range centre(centres) {
			table[home][local] = visit(home, local)
		}
	}
	return table
}()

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

// journey returns the local key of each bar on the cheapest path, given the cost
// of a key in a bar and the price of changing key.
func journey(bars int, price float64, cost func(bar int, local centre) float64) []centre {
	var costs [centres]float64
	from := make([][centres]centre, bars)
	for i := range from {
		best := cheapest(&costs)
		changed := costs[best] + price
		for local := range centre(centres) {
			if from[i][local] = local; changed < costs[local] {
				costs[local], from[i][local] = changed, best
			}
			costs[local] += cost(i, local)
		}
	}
	path, at := make([]centre, bars), cheapest(&costs)
	for i := bars - 1; i >= 0; i-- {
		path[i], at = at, from[i][at]
	}
	return path
}

func cheapest(costs *[centres]float64) (best centre) {
	for c, cost := range costs {
		if cost < costs[best] {
			best = centre(c)
		}
	}
	return best
}

// localKeys returns the key in which each bar sounds, spelt near its signature.
func localKeys(bars []score.Bar, heard []evidence) []score.Key {
	path := journey(len(bars), passingModulation, func(i int, local centre) float64 {
		cost := heard[i].misfit[local] + visits[centreOf(bars[i].Key)][local]
		if heard[i].presence[local.tonic()] == 0 {
			cost += tonicUnheard
		}
		return cost
	})
	keys := make([]score.Key, len(bars))
	for i, local := range path {
		keys[i] = local.near(bars[i].Key.Fifths)
		if heard[i].accidentals(score.Key{Fifths: bars[i].Key.Fifths}) == 0 {
			keys[i] = bars[i].Key // whatever its neighbours do, this bar needs no accidental
		}
	}
	simplify(keys)
	return keys
}

// simplify respells a long stay beyond seven sharps or flats, so that a
// passage in F flat major is written in E.
func simplify(keys []score.Key) {
	for first := 0; first < len(keys); first++ {
		end := first
		for end < len(keys) && max(keys[end].Fifths, -keys[end].Fifths) > mostFifths {
			end++
		}
		for i := first; i < end && end-first >= longStay; i++ {
			keys[i] = centreOf(keys[i]).near(0)
		}
		first = end
	}
}
