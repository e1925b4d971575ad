package corrections

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"vid2score/internal/file/limits"
	"vid2score/score"
	"vid2score/score/notate"
)

// BarLine is a bar line that the user has set.
type BarLine struct {
	At   float64 `json:"at"`             // seconds, on the notes' clock
	Time string  `json:"time,omitempty"` // the metre from here on, if it changes
}

// sameLine is the seconds within which two bar lines are one. No bar is so short.
const sameLine = 0.15

func (b BarLine) String() string {
	if b.Time == "" {
		return "start a bar at " + clockTime(b.At)
	}
	return fmt.Sprintf("write %s from %s on", b.Time, clockTime(b.At))
}

// BarLineAt returns the index of the bar line that was set at a moment, or -1.
func (c Corrections) BarLineAt(seconds float64) int {
	return slices.IndexFunc(c.Bars, func(b BarLine) bool { return math.Abs(b.At-seconds) < sameLine })
}

// WithBarLine returns the corrections with a bar line, in place of any at that moment.
func (c Corrections) WithBarLine(line BarLine) Corrections {
	line.At = *rounded(&line.At)
	c.Bars = append(slices.Clone(c.WithoutBarLine(c.BarLineAt(line.At)).Bars), line)
	slices.SortFunc(c.Bars, func(a, b BarLine) int { return cmp.Compare(a.At, b.At) })
	return c
}

// WithoutBarLine returns the corrections less the bar line of an index, if that is not -1.
func (c Corrections) WithoutBarLine(index int) Corrections {
	if index != none {
		c.Bars = slices.Delete(slices.Clone(c.Bars), index, index+1)
	}
	return c
}

func (c Corrections) barring() (*notate.Barring, error) {
	var barring notate.Barring
	for i, line := range c.Bars {
		hint := notate.BarHint{At: line.At}
		if math.Abs(line.At) > limits.Seconds {
			return nil, fmt.Errorf("bar line %d: it must be within %d seconds, not at %g", i+1, limits.Seconds, line.At)
		}
		if line.Time != "" {
			var err error
			if hint.Metre, err = score.ParseMetre(line.Time); err != nil {
				return nil, fmt.Errorf("bar line %d: %w", i+1, err)
			}
		}
		barring.Lines = append(barring.Lines, hint)
	}
	return &barring, nil
}
