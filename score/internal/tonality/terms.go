package tonality

import (
	"math"

	"vid2score/score"
)

// The terms that weigh a key for a section of a piece. Most are tables by
// degree, with twelve terms for a major key and then twelve for a minor one.
const (
	// For each bar of the section.
	sounding   = 0                    // how much of the degree there is
	heardAtAll = sounding + centres   // the root of that, in which a few notes weigh much
	inBass     = heardAtAll + centres // how many bars stand on it
	atStart    = inBass + centres     // how much of it there is where the whole piece starts
	atEnd      = atStart + centres    // and where it ends

	// Once for the section, and more in a long one.
	inOpening = atEnd + centres     // how much of it there is in the section's first bars
	inClose   = inOpening + centres // and in its last
	firstBass = inClose + centres   // the section starts on it; the modes share this table and the next
	lastBass  = firstBass + 12      // the piece comes to rest on it

	// For a change of signature.
	move      = lastBass + 12 // by the sharps that it adds, modulo 12
	anyChange = move + 12
	sameTonic = anyChange + 1
	restless  = sameTonic + 1 // the piece visits many keys, and so is written with accidentals
	shortStay = restless + 1  // for each section beside it

	// Terms is the number of terms.
	Terms = shortStay + 1
)

// Weights holds a cost for each term.
type Weights = [Terms]float64

const (
	period   = 8 // bars: the scale of a section's length
	edgeBars = 4 // that count as a section's opening and as its close
	// changeScale puts the terms of a change on the scale of those of a section, which the fit needs.
	changeScale = 4

	// outnumbered is how many times commoner than a signature's own note its sharp
	// or flat may be, as it is where a piece dwells on its dominant.
	outnumbered = 3
	// Music with this share of its notes outside a signature is chromatic. It gets
	// that signature only if this is under chromaticSaving of the share outside C major.
	chromaticShare, chromaticSaving = 0.3, 0.75
)

// tally sums the evidence of some bars by pitch class.
type tally struct{ presence, bass [12]float64 }

// survey holds running totals, so that any section is summed at once.
type survey struct {
	heard        []evidence
	before       []tally // each bar, and the end
	firstFull    int     // the first bar that is no pickup
	turns        []int   // the bars at which the local key most plainly takes another signature
	restlessness float64
}

func newSurvey(heard []evidence, firstFull int) *survey {
	s := &survey{heard: heard, before: make([]tally, len(heard)+1), firstFull: firstFull}
	s.findTurns()
	for i := range heard {
		sum := s.before[i]
		for class, presence := range heard[i].presence {
			sum.presence[class] += presence
		}
		if heard[i].bass != none {
			sum.bass[heard[i].bass]++
		}
		s.before[i+1] = sum
	}
	return s
}

// profile is a section's amount of each table's terms, by pitch class.
type profile struct {
	tables              [firstBass / centres][12]float64
	firstBass, lastBass int
	size                float64 // how much the terms count that come once
	brevity             float64
}

func (s *survey) profile(first, end int) (p profile) {
	bars := float64(end - first)
	p.size, p.firstBass, p.lastBass = math.Sqrt(bars/period), s.heard[max(first, s.firstFull)].bass, none
	if end == len(s.heard) {
		p.lastBass = closingNote(s.heard[first:])
	}
	if end-first < len(s.heard) {
		p.brevity = period / bars
	}
	mean := func(from, to, class int) float64 {
		return max(s.before[to].presence[class]-s.before[from].presence[class], 0) / float64(to-from)
	}
	for class := range 12 {
		p.tables[sounding/centres][class] = bars / period * mean(first, end, class)
		p.tables[heardAtAll/centres][class] = bars / period * math.Sqrt(mean(first, end, class))
		p.tables[inBass/centres][class] = (s.before[end].bass[class] - s.before[first].bass[class]) / period
		p.tables[atStart/centres][class] = bars / period * mean(0, min(period, len(s.heard)), class)
		p.tables[atEnd/centres][class] = bars / period * mean(max(len(s.heard)-edgeBars, 0), len(s.heard), class)
		p.tables[inOpening/centres][class] = p.size * mean(first, min(first+edgeBars, end), class)
		p.tables[inClose/centres][class] = p.size * mean(max(end-edgeBars, first), end, class)
	}
	return p
}

// bill adds up costs. With amounts set, it also itemises them.
type bill struct {
	weights, amounts *Weights
	cost             float64
}

func (b *bill) add(term int, amount float64) {
	b.cost += b.weights[term] * amount
	if b.amounts != nil {
		b.amounts[term] += amount
	}
}

func (b *bill) section(p *profile, key centre) {
	tonic, mode := key.tonic(), int(key/12)
	for table := range p.tables {
		for degree := range 12 {
			b.add(table*centres+12*mode+degree, p.tables[table][(tonic+degree)%12])
		}
	}
	if p.firstBass != none {
		b.add(firstBass+mod12(p.firstBass-tonic), p.size)
	}
	if p.lastBass != none {
		b.add(lastBass+mod12(p.lastBass-tonic), p.size)
	}
	b.add(shortStay, p.brevity)
}

func (b *bill) change(s *survey, from, to centre) {
	b.add(move+mod12(int(to-from)), changeScale)
	b.add(anyChange, changeScale)
	b.add(restless, changeScale*s.restlessness)
	if from.tonic() == to.tonic() {
		b.add(sameTonic, changeScale)
	}
}

// objection is the cost, for each bar, of a signature that the notes do not bear out, whatever
// the weights say. In chromatic music it must spare many accidentals, and the two
// notes that set it apart from its neighbours must not be far rarer than theirs.
func (p *profile) objection(fifths int) float64 {
	const lastResort = 1e6 // finite, so that any notes get a key
	amount := func(name int) float64 { return p.tables[sounding/centres][score.Name(name).Class()] }
	outside := func(fifths int) (sum float64) {
		for name := fifths + 6; name < fifths+11; name++ {
			sum += amount(name)
		}
		return sum
	}
	all := outside(0) + outside(5) + amount(4) + amount(5)
	switch {
	case fifths != 0 && outside(fifths) > max(chromaticShare*all, chromaticSaving*outside(0)):
		return 2 * lastResort
	case outnumbered*amount(fifths+5) < amount(fifths-2), outnumbered*amount(fifths-1) < amount(fifths+6):
		return lastResort
	default:
		return 0
	}
}
