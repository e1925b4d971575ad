package onset

import (
	"cmp"

	"vid2score/score"
)

const (
	// figure is how many onsets of one hand make an accompanying figure, such
	// as an Alberti bass.
	figure = 4
	step   = 2 // semitones; anything wider is a leap
	fifth  = 7 // semitones
)

// touch is what one hand does at an onset.
type touch struct {
	count   int
	pitch   int    // the outer note: the left hand's lowest, the right hand's highest
	classes uint16 // a bit for each pitch class
	logHeld float64
	// The semitones from the hand's last onset and to its next, and the same as motions.
	rise, nextRise, in, out int
}

// add takes the hand's notes from low to high.
func (t *touch) add(n score.Note) {
	if t.count == 0 || n.Hand != score.LeftHand {
		t.pitch, t.logHeld = n.Pitch, logLength(n.End-n.Start)
	}
	t.count++
	t.classes |= 1 << pitchClass(n.Pitch)
}

func pitchClass(pitch int) int { return (pitch%12 + 12) % 12 }

// handLine is the onsets at which one hand plays.
type handLine struct {
	onsets []*Onset
	staff  int
}

func line(onsets []*Onset, hand score.Hand) handLine {
	l := handLine{staff: hand.Staff()}
	for _, o := range onsets {
		if o.hands[l.staff].count > 0 {
			l.onsets = append(l.onsets, o)
		}
	}
	for i := range l.onsets {
		t := l.at(i)
		t.rise, t.nextRise = t.pitch-l.at(i-1).pitch, l.at(i+1).pitch-t.pitch
		t.in, t.out = motion(t.rise), motion(t.nextRise)
	}
	return l
}

// motion returns 0 for a repeat, 1 for a step and 2 for a leap, negative when falling.
func motion(semitones int) int {
	if max(semitones, -semitones) > step {
		return 2 * cmp.Compare(semitones, 0)
	}
	return cmp.Compare(semitones, 0)
}

// at returns the hand's i-th touch, or the nearest.
func (l handLine) at(i int) *touch {
	return &l.onsets[min(max(i, 0), len(l.onsets)-1)].hands[l.staff]
}

func (l handLine) logGap(i int) float64 {
	if i+1 == len(l.onsets) {
		return l.at(i).logHeld
	}
	return logLength(l.onsets[i+1].Time - l.onsets[i].Time)
}

func describeBass(l handLine) {
	for i, o := range l.onsets {
		t, c := l.at(i), &o.Cues
		var before, after uint16
		lowest := true
		for k := 1; k <= figure; k++ {
			if i >= k {
				before |= l.at(i - k).classes
			}
			after |= l.at(i + k).classes
			if k < figure {
				lowest = lowest && t.pitch <= min(l.at(i-k).pitch, l.at(i+k).pitch)
			}
		}
		below := func(other *touch) float64 { return min(max(float64(other.pitch-t.pitch)/fifth, -1), 1) }
		c[BassGap], c[BassLong] = l.logGap(i), t.logHeld
		c[BassLow] = (below(l.at(i-1)) + below(l.at(i+1))) / 2
		c[BassLowest] = OneIf(lowest && t.in != 0)
		c[BassNew] = OneIf(t.classes&^before != 0)
		rise := pitchClass(t.rise)
		c[BassCadence] = OneIf(rise == 12-fifth || rise == 1)
		c[BassStays] = OneIf(t.classes&^before&after != 0)
	}
	centre(l.onsets, BassGap, BassCadence)
}

func describeTune(l handLine) {
	for i, o := range l.onsets {
		t, c := l.at(i), &o.Cues
		c[TuneGap], c[TuneLong] = l.logGap(i), t.logHeld
		c[TuneTurns] = OneIf(t.in*t.out < 0)
		c[TuneLeapsIn], c[TuneLeapsOn] = OneIf(t.in*t.in > 1), OneIf(t.out*t.out > 1)
		c[TuneRepeats], c[TuneStays] = OneIf(t.in == 0), OneIf(t.in != 0 && t.out == 0)
	}
	centre(l.onsets, TuneGap, TuneStays)
}
