package detect

import (
	"math"
	"slices"

	"vid2score/vision/internal/stitch"
	"vid2score/vision/internal/view"
)

// The signals that run along a lane. Sides are in the order left, right.
const (
	signalPresence = iota
	signalCore
	signalFlat
	signalLevel
	signalLightest
	signalDarkest
	signalRims
	signalBeside = signalRims + 2
	signalRGB    = signalBeside + 2
	signalCount  = signalRGB + 3
)

// signals holds each signal for a row, or its sum or mean over some.
type signals [signalCount]float32

func (s *section) signals() signals {
	rgb := s.colour()
	return signals{
		s.presence, float32(s.core), float32(s.flat), float32(s.level()), float32(s.lightest), float32(s.darkest),
		float32(s.rims[0]), float32(s.rims[1]), s.beside[0], s.beside[1], float32(rgb[0]), float32(rgb[1]), float32(rgb[2]),
	}
}

// leastUnrest is the dip, bump or step, as a share of the level, under which a
// row is not worth a score. Seams are several times as deep.
const leastUnrest = 0.08

// leastCutOdds is for the sum over a cut's rows. The music of the fit has far more repeats than real music.
const leastCutOdds = 2

// endRows is how near to the end of a run a dip is the note's own outline or bevel.
func (l *lane) endRows() int { return 2 + int(l.keyRows/10) }

// cuts returns the rows at which one note in a run gives way to another, or to something else.
func (l *lane) cuts(r run) (rows []int) {
	var weight, moment float32 // of the likely rows in hand, which are one cut
	latest := 0
	for row := r.from + l.endRows(); row < r.to; row++ {
		if weight > 0 && (row > latest+2 || row == r.to-1) {
			if weight >= leastCutOdds {
				rows = append(rows, r.from+int(moment/weight+0.5))
			}
			weight, moment = 0, 0
		}
		if row >= r.to-l.endRows() || !l.restless(r, row) {
			continue
		}
		l.describeCut(r, row)
		odds := l.scoreCut(r, row)
		l.rows[row].cut = Probability(odds - leastCutOdds/2)
		if odds > 0 {
			weight, moment, latest = weight+odds, moment+odds*float32(row-r.from), row
		}
	}
	return rows
}

// closeCalls returns how many of the choices to cut or not, in some rows, can be expected to be wrong.
func (l *lane) closeCalls(r run) (wrong float64) {
	for row := r.from; row < min(r.to+1, len(l.rows)); row++ {
		p := l.rows[row].cut
		if p > 0 && !slices.ContainsFunc(l.rows[max(row-3, 0):min(row+4, len(l.rows))], func(s section) bool { return s.cut > p }) {
			wrong += float64(min(p, 1-p))
		}
	}
	return wrong
}

// restless reports whether anything happens at a row that could be a cut.
func (l *lane) restless(r run, row int) bool {
	here := &l.rows[row]
	least := max(int(leastUnrest*float32(here.boldest)), 4)
	if here.presence < 0.5 || int(view.Distance(l.rows[row-2].coreRGB, l.rows[row+2].coreRGB)) > 3*least {
		return true
	}
	for _, reach := range [...]int{2, l.cornerRows() + 1} {
		a, b := &l.rows[max(row-reach, r.from)], &l.rows[min(row+reach, r.to-1)]
		dips := func(before, at, after uint8) bool { return int(min(before, after))-int(at) > least }
		if dips(a.core, here.core, b.core) || dips(a.lightest, here.lightest, b.lightest) ||
			dips(a.rims[0], here.rims[0], b.rims[0]) || dips(a.rims[1], here.rims[1], b.rims[1]) ||
			int(here.flat)-int(max(a.flat, b.flat)) > 2*least { // the line across hollow notes
			return true
		}
	}
	return false
}

// mean returns the signals over some rows. Those outside the stretch are dark.
func (l *lane) mean(from, to int) (mean signals) {
	for row := max(from, 0); row < min(to, len(l.rows)); row++ {
		for i, value := range &l.signals[row] {
			mean[i] += value
		}
	}
	for i := range mean {
		mean[i] /= float32(to - from)
	}
	return mean
}

// bandsEachWay is how many bands of rows, each twice as far as the last, are read before and after a cut.
const bandsEachWay = 5

// describeCut sets the features of a row as a cut: the signals in it and in the bands round it.
func (l *lane) describeCut(r run, row int) {
	var bands [2*bandsEachWay + 1]signals
	bands[bandsEachWay] = l.signals[row]
	near := 0
	for i := range bandsEachWay {
		far := int(math.Round(max(1, l.keyRows/14) * float64(int(1)<<i)))
		bands[bandsEachWay-1-i], bands[bandsEachWay+1+i] = l.mean(row-far, row-near), l.mean(row+near+1, row+far+1)
		near = far
	}
	var most signals
	var beside [2]float32
	for i := range bands {
		for signal, value := range bands[i][:signalBeside] {
			if value > most[signal] {
				most[signal] = value
			}
		}
		beside[0], beside[1] = beside[0]+bands[i][signalBeside], beside[1]+bands[i][signalBeside+1]
	}
	open := 0 // the side that is less hidden by a neighbour
	if beside[1] < beside[0] {
		open = 1
	}
	bold, light := 1/max(most[signalLevel], faintest), 1/max(most[signalLightest], faintest)
	f := l.features
	f.reset()
	for i := range bands {
		b := &bands[i]
		f.add("presence, core, lightest", b[signalPresence], b[signalCore]*bold, b[signalLightest]*light)
		f.add("open rim, other rim", b[signalRims+open]*bold, b[signalRims+1-open]*bold)
		if i%2 == 1 || i == bandsEachWay-1 || i == bandsEachWay+1 {
			f.add("flat, level, darkest", b[signalFlat]*bold, b[signalLevel]*bold, b[signalDarkest]*light)
			f.add("neighbours", b[signalBeside+open], b[signalBeside+1-open])
		}
	}
	for i := 1; i < bandsEachWay; i++ {
		f.add("change of hue", hueDistance(bands[bandsEachWay-i].rgb(), bands[bandsEachWay+i].rgb()))
	}
	f.add("rows before and after", ratio(float64(row-r.from), l.keyRows), ratio(float64(r.to-row), l.keyRows))
	f.add("rounding of the run's ends", l.rounding(r.from, 1, open), l.rounding(r.to-1, -1, open))
	// Strips are blended from different frames, and those at the roll's start from few.
	f.add("at the edge of a strip", flag((l.first+row+1)%stitch.StripRows <= 1))
	f.add("at the start of the roll", float32(max(1-float64(l.first+row)/(8*l.keyRows), 0)))
	f.add("black key", flag(l.black))
	f.add("contrast beside the usual", ratio(most[signalLevel], l.style.contrast))
	f.add("contrast beside brightness", ratio(most[signalLevel], most[signalLightest]))
	l.style.describe(f)
}

func (s *signals) rgb() [3]uint8 {
	return [3]uint8{uint8(s[signalRGB]), uint8(s[signalRGB+1]), uint8(s[signalRGB+2])}
}

// rounding returns how much less of a side there is just inside the end of a run than further in.
// Where notes are well rounded, a slight dip in a side is only noise.
func (l *lane) rounding(end, inwards, side int) float32 {
	rim := func(rows int) uint8 { return l.rows[min(max(end+inwards*rows, 0), len(l.rows)-1)].rims[side] }
	return ratio(rim(l.cornerRows()), rim(1))
}
