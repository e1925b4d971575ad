package expression

import (
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// levels gives each dynamic the velocity at which score editors play it.
var levels = [...]struct {
	text     string
	velocity float64
}{{"pp", 33}, {"p", 49}, {"mp", 64}, {"mf", 80}, {"f", 96}, {"ff", 112}}

const (
	levelStep = 16.0 // velocity between neighbouring dynamics
	// newMark is the price of a mark, against a bar's squared distance from
	// its level in steps. A change of one step must last three bars, or five
	// if the music then goes back; one of two steps shows at once.
	newMark = 2.4
	// inBar is the extra price of a mark away from a bar's first note.
	inBar = 0.6
	// flat is the spread of velocity, between soft and loud bars, below which
	// a file has no dynamics to speak of.
	flat = levelStep / 2
	// manyVelocities is more distinct values than written dynamics and accents give.
	manyVelocities = 24
	// playedRange is the span of the levels over the span that a pianist
	// covers on a recording piano, about 35 to 90.
	playedRange = 1.4
)

// stroke is the notes that start together.
type stroke struct {
	at       score.Ticks
	bar      int
	velocity float64 // of the loudest, which is what the ear follows
	weight   float64 // its share of its bar
}

// dynamics returns marks placed from the start of the piece.
func dynamics(bars []score.Bar, notes []piece.Note) []score.Mark {
	strokes := strokesOf(bars, notes)
	if len(strokes) == 0 || spread(strokes) < flat {
		return nil
	}
	if isPlayed(notes) {
		widen(strokes)
	}
	var marks []score.Mark
	path := levelsOf(strokes)
	for i, level := range path {
		if i == 0 || level != path[i-1] {
			marks = append(marks, score.Mark{At: strokes[i].at, Kind: score.Dynamic, Text: levels[level].text})
		}
	}
	return marks
}

func strokesOf(bars []score.Bar, notes []piece.Note) []stroke {
	var strokes []stroke
	count := make([]int, len(bars))
	for _, n := range notes {
		if n.Velocity == 0 || n.Grace {
			continue
		}
		if len(strokes) == 0 || strokes[len(strokes)-1].at != n.On {
			bar := piece.BarAt(bars, n.On)
			strokes = append(strokes, stroke{at: n.On, bar: bar})
			count[bar]++
		}
		s := &strokes[len(strokes)-1]
		s.velocity = max(s.velocity, float64(n.Velocity))
	}
	for i := range strokes {
		strokes[i].weight = 1 / float64(count[strokes[i].bar])
	}
	return strokes
}

func isPlayed(notes []piece.Note) bool {
	seen := map[int]bool{}
	for _, n := range notes {
		seen[n.Velocity] = true
	}
	return len(seen) >= manyVelocities
}

// widen stretches the velocities about their mean.
func widen(strokes []stroke) {
	mean := 0.0
	for _, s := range strokes {
		mean += s.velocity / float64(len(strokes))
	}
	for i, s := range strokes {
		strokes[i].velocity = mean + playedRange*(s.velocity-mean)
	}
}

// spread returns the range of the bars' loudest strokes or of their mean
// strokes, whichever is less. One voice played louder throughout moves only
// the means, and a stray accent only the peaks.
func spread(strokes []stroke) float64 {
	var means, peaks []float64
	for i, s := range strokes {
		if i == 0 || s.bar != strokes[i-1].bar {
			means, peaks = append(means, 0), append(peaks, 0)
		}
		last := len(means) - 1
		means[last], peaks[last] = means[last]+s.weight*s.velocity, max(peaks[last], s.velocity)
	}
	return min(slices.Max(means)-slices.Min(means), slices.Max(peaks)-slices.Min(peaks))
}

// levelsOf returns the level of each stroke on the cheapest path.
func levelsOf(strokes []stroke) []int {
	var costs [len(levels)]float64
	from := make([][len(levels)]int, len(strokes))
	for i, s := range strokes {
		least := slices.Min(costs[:])
		best, changed := slices.Index(costs[:], least), least+newMark
		if i > 0 && s.bar == strokes[i-1].bar {
			changed += inBar
		}
		velocity := min(max(s.velocity, levels[0].velocity), levels[len(levels)-1].velocity)
		for k, level := range levels {
			from[i][k] = k
			if changed < costs[k] {
				costs[k], from[i][k] = changed, best
			}
			steps := (velocity - level.velocity) / levelStep
			costs[k] += s.weight * steps * steps
		}
	}
	path, at := make([]int, len(strokes)), slices.Index(costs[:], slices.Min(costs[:]))
	for i := len(path) - 1; i >= 0; i-- {
		path[i], at = at, from[i][at]
	}
	return path
}
