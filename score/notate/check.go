package notate

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"vid2score/internal/file/limits"
	"vid2score/score"
)

const (
	slowestBPM, fastestBPM = 10, 1000 // quarter notes a minute: beyond any music, sped up or not
	mostFifths             = 7
	highestMIDI            = 127
)

func checkPerformance(p score.Performance) error {
	if len(p.Notes) == 0 {
		return errors.New("there are no notes to write down")
	}
	if err := limits.CheckNotes(len(p.Notes)); err != nil {
		return err
	}
	first, last := math.Inf(1), math.Inf(-1)
	for i, n := range p.Notes {
		if err := checkNote(n); err != nil {
			return fmt.Errorf("note %d %w; correct or remove it", i+1, err)
		}
		if len(p.Parts) > 0 && (n.Part < 0 || n.Part >= len(p.Parts)) {
			return fmt.Errorf("note %d is in part %d, but there are %d; correct or remove it", i+1, n.Part+1, len(p.Parts))
		}
		first, last = min(first, n.Start), max(last, n.End)
	}
	for _, part := range p.Parts {
		if err := checkPart(part); err != nil {
			return err
		}
	}
	if err := checkWritten(p.Stated, first); err != nil {
		return err
	}
	for i, down := range p.Pedal {
		if !finite(down.Start, down.End) || down.End < down.Start {
			return fmt.Errorf("pedal %d runs from %g s to %g s; correct or remove it", i+1, down.Start, down.End)
		}
	}
	if !finite(p.BarLines...) {
		return errors.New("a bar line's time is not a number; correct or remove it")
	}
	if !finite(p.Breaks...) {
		return errors.New("a break's time is not a number; correct or remove it")
	}
	for i, doubt := range p.Doubts {
		if !finite(doubt.Start, doubt.End) || doubt.End < doubt.Start {
			return fmt.Errorf("doubt %d runs from %g s to %g s; correct or remove it", i+1, doubt.Start, doubt.End)
		}
	}
	return limits.CheckLength(max(last, 0) - min(first, 0))
}

func checkPart(part score.Part) error {
	if part.Program < 0 || part.Program > highestMIDI {
		return fmt.Errorf("the part %q has program %d, outside MIDI's 0 to %d; correct it", part.Name, part.Program, highestMIDI)
	}
	return nil
}

// checkWritten bounds the bars that music with a stated length asks for.
func checkWritten(stated score.Stated, firstNote float64) error {
	if stated.Length == 0 {
		return nil
	}
	if stated.Length < 0 || len(stated.Timing) < 2 || stated.Timing.Place(firstNote) < -float64(score.Quarter)/8 {
		return errors.New("a stated length must be positive, with a tempo map that starts by the first note; correct or remove it")
	}
	shortest := score.Whole
	for _, m := range stated.Metres {
		if _, err := score.ParseMetre(m.Metre.String()); err != nil {
			return err
		}
		shortest = min(shortest, m.Metre.BarLength())
	}
	if stated.Length/shortest > limits.Notes {
		return fmt.Errorf("the stated length may take over %d bars; shorten it", limits.Notes)
	}
	return nil
}

func checkNote(n score.Note) error {
	switch {
	case n.Pitch < 0 || n.Pitch > highestMIDI:
		return fmt.Errorf("has pitch %d, outside MIDI's 0 to %d", n.Pitch, highestMIDI)
	case !finite(n.Start, n.End) || n.End < n.Start:
		return fmt.Errorf("runs from %g s to %g s", n.Start, n.End)
	case n.Hand > score.LeftHand:
		return fmt.Errorf("has hand %d, which is neither left, right nor unknown", n.Hand)
	case n.Velocity < 0 || n.Velocity > highestMIDI:
		return fmt.Errorf("has velocity %d, outside MIDI's 0 to %d", n.Velocity, highestMIDI)
	}
	return nil
}

func (o Options) check() error {
	if o.BPM != 0 && !(o.BPM >= slowestBPM && o.BPM <= fastestBPM) {
		return fmt.Errorf("a tempo of %g is out of range; give %d to %d quarter notes a minute", o.BPM, slowestBPM, fastestBPM)
	}
	if err := cmp.Or(checkKey(o.Key), o.Page.check(), o.Barring.check()); err != nil {
		return err
	}
	if o.Pickup != nil && *o.Pickup < 0 {
		return errors.New("a pickup cannot be negative; give its length, or 0 for none")
	}
	if o.Metre == (score.Metre{}) {
		return nil
	}
	if _, err := score.ParseMetre(o.Metre.String()); err != nil {
		return err
	}
	if o.Pickup != nil && *o.Pickup > o.Metre.BarLength() {
		return fmt.Errorf("the pickup is longer than a bar of %s; give a shorter one", o.Metre)
	}
	return nil
}

func checkKey(key *score.Key) error {
	if key != nil && max(key.Fifths, -key.Fifths) > mostFifths {
		return fmt.Errorf("there is no key with %d sharps or flats; give one with at most %d", max(key.Fifths, -key.Fifths), mostFifths)
	}
	return nil
}

func finite(values ...float64) bool {
	for _, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return false
		}
	}
	return true
}
