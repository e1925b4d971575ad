package harmony

import (
	"math"

	"vid2score/score"
	"vid2score/score/internal/piece"
)

// How much a note counts, as a factor on its length.
const (
	stepwise   = 0.45 // a short note of a line, next to one a step away, is likely to be passing
	offTheBeat = 0.8
	leftHand   = 1.5 // the accompaniment states the harmony; the tune plays around it
)

const (
	// clearlyHeard is the weight from which a pitch class counts as present.
	clearlyHeard = 0.15
	// lookAround is the number of notes searched on either side for a note's neighbours.
	lookAround = 16
	noBass     = -1
)

// stretch is what sounds during one beat or several.
type stretch struct {
	weights  [12]float64
	firm     [12]float64 // the part of each weight that is not from passing notes
	total    float64
	quarters float64
	names    [12]score.Name // the spelling of each class that has weight
	bass     int            // MIDI pitch of the first bass note, or noBass
	floor    int            // that of the lowest on any beat
}

func absence(weight float64) float64 { return max(1-weight/clearlyHeard, 0) }

// prepend adds the beat before the stretch. The first bass note is the one that counts.
func (s *stretch) prepend(b *beat) {
	for class, w := range b.weights {
		if w > 0 {
			s.weights[class], s.names[class] = s.weights[class]+w, b.names[class]
			s.firm[class] += b.firm[class]
		}
	}
	s.total, s.quarters = s.total+b.total, s.quarters+b.quarters
	if b.bass != noBass {
		if s.bass == noBass || b.bass < s.floor {
			s.floor = b.bass
		}
		s.bass = b.bass
	}
}

type beat struct {
	stretch
	piece.Span
	bar    int
	change float64 // cost of a new chord here
	struck bool    // a note starts in it
}

func beatsOf(bars []score.Bar, notes []piece.Note) []beat {
	var beats []beat
	for i := range bars {
		bar := &bars[i]
		whole := piece.BarSpan(bar)
		for at := bar.Start; at < whole.End(); {
			b := beat{Span: piece.Span{Start: at, Length: piece.BeatAt(bar, at).End() - at}, bar: i, change: atBeat}
			b.bass, b.quarters = noBass, float64(b.Length)/float64(score.Quarter)
			if at == bar.Start {
				b.change = atBarLine
			} else if 2*(at-whole.Start) == whole.Length {
				b.change = atHalfBar
			}
			beats, at = append(beats, b), b.End()
		}
	}
	first := 0
	for i := range notes {
		for first < len(beats) && beats[first].End() <= notes[i].On {
			first++
		}
		hear(beats[first:], notes, i)
	}
	for i := range beats {
		beats[i].level()
	}
	return beats
}

// hear adds a note to the beats in which it sounds, the first being its own.
func hear(beats []beat, notes []piece.Note, i int) {
	n := &notes[i]
	if n.Grace || len(beats) == 0 {
		return
	}
	factor, class := 1.0, n.Pitch.MIDI%12
	if n.Hand == score.LeftHand {
		factor *= leftHand
	}
	if n.On != beats[0].Start {
		factor *= offTheBeat
	}
	passing := n.Length <= score.Quarter && isStepwise(notes, i)
	if passing {
		factor *= stepwise
	}
	// A lone tune has no bass, however low it goes.
	bears := n.Hand == score.LeftHand || i+2 < len(notes) && notes[i+2].On == n.On
	beats[0].struck = true
	for k := 0; k < len(beats) && beats[k].Start < n.End(); k++ {
		b := &beats[k]
		w := factor * float64(min(n.End(), b.End())-max(n.On, b.Start)) / float64(score.Quarter)
		b.weights[class], b.total, b.names[class] = b.weights[class]+w, b.total+w, n.Pitch.Name
		if !passing {
			b.firm[class] += w
		}
		if bears && (b.bass == noBass || n.Pitch.MIDI < b.bass && n.On <= b.Start) {
			b.bass = n.Pitch.MIDI
		}
	}
}

// isStepwise reports whether a note belongs to a line, not to the inside of a
// chord, and its hand has a note a step away just before or after it.
func isStepwise(notes []piece.Note, i int) bool {
	n, near := &notes[i], notes[max(i-lookAround, 0):min(i+lookAround, len(notes))]
	mates, above, stepUp, stepDown := 0, false, false, false
	for k := range near {
		o := &near[k]
		switch apart := o.Pitch.MIDI - n.Pitch.MIDI; {
		case o.Hand != n.Hand || apart == 0:
		case o.On == n.On:
			mates, above = mates+1, above || apart > 0
		case o.On == n.End() || o.End() == n.On:
			stepUp, stepDown = stepUp || apart == 1 || apart == 2, stepDown || apart == -1 || apart == -2
		}
	}
	if n.Hand == score.LeftHand {
		return stepUp && stepDown && mates == 0 // broken sevenths have steps too, but no scales
	}
	return (stepUp || stepDown) && (mates <= 1 || !above)
}

// level makes a thick chord count for more than a single line, but not in
// proportion to its notes.
func (b *beat) level() {
	if thickness := b.total / b.quarters; thickness > 1 {
		scale := 1 / math.Sqrt(thickness)
		for class := range b.weights {
			b.weights[class] *= scale
			b.firm[class] *= scale
		}
		b.total *= scale
	}
}
