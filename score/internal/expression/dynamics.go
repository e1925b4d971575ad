package expression

import (
	"math"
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
	// onPhrase is what a mark saves by standing where a phrase starts.
	onPhrase = 0.6
	// leastChange is the difference in mean velocity that a new mark must stand
	// for. Music that hovers between two levels would otherwise get both in turn.
	leastChange = 0.6 * levelStep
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
	at                    score.Ticks
	bar                   int
	velocity              float64 // of the loudest, which is what the ear follows
	weight                float64 // its share of its bar
	opensBar, opensPhrase bool
}

func (s stroke) opens() bool { return s.opensBar || s.opensPhrase }

// dynamics returns marks placed from the start of the piece.
func dynamics(bars []score.Bar, notes []piece.Note, phrased bool) []score.Mark {
	strokes := strokesOf(bars, notes)
	if len(strokes) == 0 || spread(strokes) < flat {
		return nil
	}
	if isPlayed(notes) {
		widen(strokes)
	}
	if phrased {
		findPhrases(strokes, bars, notes)
	}
	var marks []score.Mark
	passages := merged(passagesOf(strokes))
	for i, p := range passages {
		if phrased && i > 0 {
			if s, ok := slopeAround(strokes, passages[i-1].from, p.from, p.to-1); ok {
				kind := score.Crescendo
				if p.level < passages[i-1].level {
					kind = score.Diminuendo
				}
				marks = append(marks, score.Mark{At: strokes[s.from].at, Kind: kind}, score.Mark{At: strokes[s.to].at, Kind: score.HairpinEnd})
				passages[i].from = s.to
			}
		}
		marks = append(marks, score.Mark{At: strokes[passages[i].from].at, Kind: score.Dynamic, Text: levels[p.level].text})
	}
	return marks
}

// findPhrases marks the strokes at which the right hand comes in after a rest or a long note.
func findPhrases(strokes []stroke, bars []score.Bar, notes []piece.Note) {
	starts := map[score.Ticks]bool{}
	var struck, released score.Ticks
	for _, n := range notes {
		if n.Hand != score.RightHand || n.Grace {
			continue
		}
		if n.On-released >= breath || 2*(n.On-struck) > bars[piece.BarAt(bars, n.On)].Metre.BarLength() {
			starts[n.On] = true
		}
		struck, released = n.On, max(released, n.End())
	}
	for i := range strokes {
		strokes[i].opensPhrase = starts[strokes[i].at]
	}
}

// passage is the strokes from from up to, but without, to, which have one dynamic.
type passage struct {
	from, to, level int
	sum, weight     float64 // of the velocities
}

func (p passage) mean() float64 { return p.sum / p.weight }

func passagesOf(strokes []stroke) []passage {
	var passages []passage
	for i, level := range levelsOf(strokes) {
		if i == 0 || level != passages[len(passages)-1].level {
			passages = append(passages, passage{from: i, level: level})
		}
		p := &passages[len(passages)-1]
		p.to, p.sum, p.weight = i+1, p.sum+strokes[i].weight*strokes[i].velocity, p.weight+strokes[i].weight
	}
	return passages
}

// merged joins neighbours that hardly differ, the closest first. The longer one gives the level.
func merged(passages []passage) []passage {
	for {
		closest, least := 0, leastChange
		for i := 1; i < len(passages); i++ {
			change := math.Abs(passages[i].mean() - passages[i-1].mean())
			if passages[i].level == passages[i-1].level {
				change = 0
			}
			if change < least {
				closest, least = i, change
			}
		}
		if closest == 0 {
			return passages
		}
		a, b := &passages[closest-1], passages[closest]
		if b.weight > a.weight {
			a.level = b.level
		}
		a.to, a.sum, a.weight = b.to, a.sum+b.sum, a.weight+b.weight
		passages = slices.Delete(passages, closest, closest+1)
	}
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
			strokes = append(strokes, stroke{at: n.On, bar: bar, opensBar: count[bar] == 0})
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
		if s.opensPhrase {
			changed -= onPhrase
		} else if !s.opensBar {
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
