package corrections

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"vid2score/internal/app/settings"
	"vid2score/internal/file/limits"
	"vid2score/score"
	"vid2score/score/notate"
)

const (
	// slowestBPM and fastestBPM lie well outside any metronome mark.
	slowestBPM, fastestBPM = 10, 600
	// longestPickup is in quarter notes: a bar of 8/2.
	longestPickup = 16
	highestPitch  = 127
)

// Validate names the first value that cannot be applied.
func (c Corrections) Validate() error {
	if _, err := c.options(notate.Options{}); err != nil {
		return err
	}
	if c.Hands != "" && c.Hands != Swapped && c.Hands != ByReach && HandNamed(c.Hands) == score.UnknownHand {
		return fmt.Errorf(`hands: %q is none of %q, %q, "right" and "left"`, c.Hands, Swapped, ByReach)
	}
	for i, note := range c.Notes {
		if err := note.validate(); err != nil {
			return fmt.Errorf("note correction %d: %w", i+1, err)
		}
	}
	return nil
}

// pageSettings are those that Corrections.Page may hold.
var pageSettings = []string{"chords", "fingering", "hand", "names", "no-repeats", "paper", "simplify", "staff-size", "transpose"}

// options returns the given options with the corrections on top.
func (c Corrections) options(o notate.Options) (notate.Options, error) {
	for _, name := range slices.Sorted(maps.Keys(c.Page)) {
		if !slices.Contains(pageSettings, name) {
			return o, fmt.Errorf("page: %q is none of %s", name, strings.Join(pageSettings, ", "))
		}
	}
	paged, err := c.Page.Over(settings.Settings{Notation: notate.Options{Chords: o.Chords, Page: o.Page}})
	if err != nil {
		return o, fmt.Errorf("page: %w", err)
	}
	o.Chords, o.Page = paged.Notation.Chords, paged.Notation.Page
	if len(c.Bars) > 0 {
		if o.Barring, err = c.barring(); err != nil {
			return o, err
		}
	}
	return c.over(o)
}

func (p Piece) over(o notate.Options) (notate.Options, error) {
	if p.BPM != 0 {
		if p.BPM < slowestBPM || p.BPM > fastestBPM {
			return o, fmt.Errorf("bpm: the tempo must be from %d to %d quarter notes a minute, not %g",
				slowestBPM, fastestBPM, p.BPM)
		}
		o.BPM = p.BPM
	}
	if p.Time != "" {
		metre, err := score.ParseMetre(p.Time)
		if err != nil {
			return o, fmt.Errorf("time: %w", err)
		}
		o.Metre = metre
	}
	if p.Key != "" {
		key, err := score.ParseKey(p.Key)
		if err != nil {
			return o, fmt.Errorf("key: %w", err)
		}
		o.Key = &key
	}
	if p.Pickup != nil {
		if *p.Pickup < 0 || *p.Pickup > longestPickup {
			return o, fmt.Errorf("pickup: it must be from 0 to %d quarter notes, not %g", longestPickup, *p.Pickup)
		}
		o.Pickup = new(score.Ticks(math.Round(*p.Pickup * float64(score.Quarter))))
	}
	return o, nil
}

func (n Note) validate() error {
	switch {
	case n.Was == nil && n.Now == nil:
		return errors.New(`it needs "was", "now" or both`)
	case n.Was != nil && (n.Was.Pitch == nil || n.Was.Start == nil):
		return errors.New(`"was" needs a pitch and a start`)
	case n.Was == nil && (n.Now.Pitch == nil || n.Now.Start == nil || n.Now.Length == nil):
		return errors.New("an added note needs a pitch, a start and a length")
	}
	if err := n.Was.validate(); err != nil {
		return err
	}
	return n.Now.validate()
}

func (p *Press) validate() error {
	switch {
	case p == nil:
		return nil
	case p.Pitch != nil && (*p.Pitch < 0 || *p.Pitch > highestPitch):
		return fmt.Errorf("the pitch must be a MIDI number from 0 to %d, not %d", highestPitch, *p.Pitch)
	case p.Start != nil && math.Abs(*p.Start) > limits.Seconds:
		return fmt.Errorf("the start must be within %d seconds, not %g", limits.Seconds, *p.Start)
	case p.Length != nil && (*p.Length <= 0 || *p.Length > limits.Seconds):
		return fmt.Errorf("the length must be over 0 and within %d seconds, not %g", limits.Seconds, *p.Length)
	case p.Hand != "" && HandNamed(p.Hand) == score.UnknownHand:
		return fmt.Errorf(`the hand must be "right" or "left", not %q`, p.Hand)
	}
	return nil
}
