package calibrate

import (
	"errors"
	"fmt"
	"math"
)

// Validate reports the first thing that makes the profile unusable, naming the
// field as the JSON does. A Version of 0 stands for the current one.
func (p Profile) Validate() error {
	for _, check := range [...]func() error{p.checkFrame, p.checkLanes, p.checkRegion, p.checkColours, p.checkTimes} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

func (p Profile) checkFrame() error {
	switch {
	case p.Version < 0 || p.Version > ProfileVersion:
		return fmt.Errorf("version is %d, but this vid2score knows only version %d", p.Version, ProfileVersion)
	case p.Width <= 0 || p.Height <= 0:
		return fmt.Errorf("width and height are %d and %d; they must give the size of the frame in pixels", p.Width, p.Height)
	case p.KeyboardTop < 0 || p.KeyboardTop >= p.KeyboardBottom || p.KeyboardBottom > p.Height:
		return fmt.Errorf("keyboard_top and keyboard_bottom are %d and %d; they must be rows from 0 to %d, the top first", p.KeyboardTop, p.KeyboardBottom, p.Height)
	}
	return nil
}

func (p Profile) checkLanes() error {
	whole := Keys{p.LowestKey, p.HighestKey}
	if err := whole.validate(); err != nil {
		return fmt.Errorf("lowest_key and highest_key: %w", err)
	}
	if len(p.Lanes) == 0 {
		return errors.New("lanes is empty; it needs an entry for each key")
	}
	for i, lane := range p.Lanes {
		switch {
		case lane.Key < 0 || lane.Key > highestKey:
			return fmt.Errorf("lanes has key %d; MIDI numbers go from 0 to %d", lane.Key, highestKey)
		case !finite(lane.width()) || lane.width() <= 0:
			return fmt.Errorf("lanes has key %d from %g to %g; left must be less than right", lane.Key, lane.Left, lane.Right)
		case i > 0 && lane.Key != p.Lanes[i-1].Key+1:
			return fmt.Errorf("lanes has key %d after key %d; it needs every key, from low to high", lane.Key, p.Lanes[i-1].Key)
		case i > 0 && lane.centre() <= p.Lanes[i-1].centre():
			return fmt.Errorf("lanes has key %d left of key %d; keys must rise from left to right", lane.Key, lane.Key-1)
		}
	}
	first, last := p.Lanes[0], p.Lanes[len(p.Lanes)-1]
	if !(Keys{first.Key, last.Key}).holds(whole) {
		return fmt.Errorf("lanes covers keys %d to %d, but lowest_key and highest_key are %d and %d", first.Key, last.Key, whole.Lowest, whole.Highest)
	}
	if last.Right <= 0 || first.Left >= float64(p.Width) {
		return fmt.Errorf("lanes runs from %g to %g, outside a frame %d wide", first.Left, last.Right, p.Width)
	}
	return nil
}

func (p Profile) checkRegion() error {
	r := p.Region
	if r != nil && (r.Left < 0 || r.Left >= r.Right || r.Right > p.Width || r.Top < 0 || r.Top >= r.Bottom || r.Bottom > p.Height) {
		return fmt.Errorf("region (left %d, top %d, right %d, bottom %d) must be a rectangle inside the %dx%d frame", r.Left, r.Top, r.Right, r.Bottom, p.Width, p.Height)
	}
	return nil
}

func (p Profile) checkColours() error {
	for _, colour := range p.Colours {
		if colour.Hand != "right" && colour.Hand != "left" {
			return fmt.Errorf(`colours has the hand %q; it must be "right" or "left"`, colour.Hand)
		}
	}
	return nil
}

func (p Profile) checkTimes() error {
	if !finite(p.Start+p.End) || p.Start < 0 || p.End != 0 && p.End <= p.Start {
		return fmt.Errorf("start and end are %g and %g; they must be seconds of the video, the start first", p.Start, p.End)
	}
	return nil
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
