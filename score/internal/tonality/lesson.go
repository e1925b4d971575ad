package tonality

import (
	"slices"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// Lesson is a piece whose signatures are known, for fitting the weights.
type Lesson struct {
	survey *survey
	starts []int
	minor  []bool        // each bar
	under  [][12]float64 // the bars before each one that have each signature
}

// NewLesson takes bars that have their true signatures.
func NewLesson(bars []score.Bar, notes []piece.Note) *Lesson {
	l := &Lesson{survey: newSurvey(gather(bars, notes), firstFullBar(bars)), under: make([][12]float64, len(bars)+1)}
	l.starts = slices.Clone(l.survey.turns)
	first := 0
	for i := range bars {
		fifths := bars[i].Key.Fifths
		l.under[i+1] = l.under[i]
		l.under[i+1][mod12(fifths)]++
		if i+1 == len(bars) || bars[i+1].Key.Fifths != fifths {
			l.minor = append(l.minor, slices.Repeat([]bool{soundsMinor(l.survey.heard[first:i+1], fifths, false)}, i+1-first)...)
			l.starts, first = append(l.starts, i+1), i+1
		}
	}
	return l
}

// wrongBars counts the bars of a section that have another signature than a key's.
func (l *Lesson) wrongBars(first, end int, key centre) float64 {
	return float64(end-first) - l.under[end][key%12] + l.under[first][key%12]
}

// falseChange is how many wrong bars are as bad as a change where the score has none.
const falseChange = 8

// sameAround reports whether the true signature holds on both sides of a bar line.
func (l *Lesson) sameAround(bar int) bool {
	from, to := max(bar-turnSlack, 0), min(bar+turnSlack, len(l.minor))
	for key := range centre(12) {
		if l.wrongBars(from, to, key) == 0 {
			return true
		}
	}
	return false
}

// Amounts itemises the cheapest reading when each wrong bar has the given cost.
// Scores do not state their mode, so a search that is drawn to the truth is drawn
// to the mode in which the section sounds, too.
func (l *Lesson) Amounts(weights []float64, wrong float64) []float64 {
	b := bill{weights: (*Weights)(weights), amounts: new(Weights)}
	sections := l.survey.search(l.starts, b.weights, func(first, end int, key centre) float64 {
		mistakes := l.wrongBars(first, end, key)
		if first > 0 && l.sameAround(first) {
			mistakes += falseChange
		}
		if wrong > 0 && key.minor() != l.minor[(first+end)/2] {
			mistakes += float64(end-first) / 2
		}
		return wrong * mistakes
	})
	for i, s := range sections {
		p := l.survey.profile(s.first, s.end)
		if b.section(&p, centreOf(s.key)); i > 0 {
			b.change(l.survey, centreOf(sections[i-1].key), centreOf(s.key))
		}
	}
	for term := range b.amounts {
		b.amounts[term] *= 4 * period / float64(len(l.minor)) // a short piece counts as much as a long one
	}
	return b.amounts[:]
}

// Accuracy returns the share of bars that some weights put under the right
// signature, or its enharmonic twin, and how many changes they write.
func (l *Lesson) Accuracy(weights []float64) (share float64, changes int) {
	sections, share := l.survey.sections((*Weights)(weights)), 1.0
	for _, s := range sections {
		share -= l.wrongBars(s.first, s.end, centreOf(s.key)) / float64(len(l.survey.heard))
	}
	return share, len(sections) - 1
}
