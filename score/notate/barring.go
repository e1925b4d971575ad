package notate

import (
	"cmp"
	"errors"
	"slices"

	"vid2score/score"
	"vid2score/score/internal/pulse"
)

// Barring holds bar lines that a user has placed.
type Barring struct{ Lines []BarHint }

// BarHint puts a bar line on the pulse nearest to a moment. The bar before it
// takes whatever length that leaves, and the bars after it are all full.
type BarHint struct {
	At    float64     // seconds, on the notes' clock
	Metre score.Metre // holds from here on; the zero Metre keeps the one in force
}

func (b *Barring) check() error {
	if b == nil {
		return nil
	}
	for _, line := range b.Lines {
		if !finite(line.At) {
			return errors.New("the time of a bar line that was set is not a number; correct or remove it")
		}
		if line.Metre == (score.Metre{}) {
			continue
		}
		if _, err := score.ParseMetre(line.Metre.String()); err != nil {
			return err
		}
	}
	return nil
}

// hints returns the options that bear on the beat and bars of a section.
func (o Options) hints(part *section) pulse.Hints {
	const lead = 3.0 // seconds of rest that a first bar may open with
	hints := pulse.Hints{BPM: o.BPM, Metre: o.Metre, Pickup: o.Pickup}
	if o.Barring == nil {
		return hints
	}
	onsets := part.onsets()
	for _, line := range o.Barring.Lines {
		if line.At >= onsets.Start-lead && line.At <= onsets.End {
			hints.BarLines = append(hints.BarLines, pulse.BarLine{Seconds: line.At, Metre: line.Metre})
		}
	}
	slices.SortStableFunc(hints.BarLines, func(a, b pulse.BarLine) int { return cmp.Compare(a.Seconds, b.Seconds) })
	return hints
}
