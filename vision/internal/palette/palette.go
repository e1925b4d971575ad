// Package palette works out whether the colours of a video's notes stand for
// the hands, and which is which.
package palette

import (
	"math"
	"slices"

	"gocv.io/x/gocv"

	"vid2score/calibrate"
	"vid2score/score"
)

const (
	// palest is the saturation, out of 255, under which a colour has no hue.
	palest = 32
	// sameHue is how many degrees the shades of one colour stray from it.
	sameHue = 14.0
	// rarest is the least share of the notes that a hand plays.
	rarest = 0.03
	// mostStray is the share of notes that may be of neither hand's colour.
	mostStray = 0.06
)

// Note is a note's key and colour.
type Note struct {
	Key int
	RGB [3]uint8
}

// tint is a colour without its brightness, in which a hand's darker shade for
// the black keys equals the hand's own.
type tint struct {
	hue  float64 // degrees
	grey bool
}

func (t tint) distance(u tint) float64 {
	const greyApart = 60 // degrees that a grey counts as from any hue
	switch {
	case t.grey && u.grey:
		return 0
	case t.grey || u.grey:
		return greyApart
	default:
		return math.Abs(math.Remainder(t.hue-u.hue, 360))
	}
}

func tints(colours [][3]uint8) []tint {
	bytes := make([]byte, 0, 3*len(colours))
	for _, c := range colours {
		bytes = append(bytes, c[:]...)
	}
	result := make([]tint, len(colours))
	rgb, err := gocv.NewMatFromBytes(1, len(colours), gocv.MatTypeCV8UC3, bytes)
	if err != nil { // there are no colours
		return result
	}
	defer rgb.Close()
	hsv := gocv.NewMat()
	defer hsv.Close()
	gocv.CvtColor(rgb, &hsv, gocv.ColorRGBToHSVFull)
	for i, hsv := range slices.Collect(slices.Chunk(hsv.ToBytes(), 3)) {
		result[i] = tint{hue: float64(hsv[0]) * 360 / 256, grey: hsv[1] < palest}
	}
	return result
}

func coloursOf(notes []Note) [][3]uint8 {
	colours := make([][3]uint8, len(notes))
	for i, n := range notes {
		colours[i] = n.RGB
	}
	return colours
}

// Learn returns the right and the left hand's colours, or nil where colour does
// not tell the hands apart: there is one, or more than two, or it follows the key.
func Learn(notes []Note) []calibrate.HandColour {
	groups := mergeShades(groupByTint(notes))
	grouped := 0
	for _, g := range groups {
		grouped += len(g.notes)
	}
	if len(groups) == 1 {
		groups = splitByBrightness(groups[0])
	}
	if len(groups) != 2 || float64(len(notes)-grouped) > mostStray*float64(len(notes)) {
		return nil
	}
	right, left := groups[0], groups[1]
	if right.meanKey() < left.meanKey() {
		right, left = left, right
	}
	// Two parts in one register are not two hands.
	const leastApart = 2 // semitones
	if right.meanKey()-left.meanKey() < leastApart {
		return nil
	}
	return []calibrate.HandColour{{Hand: "right", RGB: right.colour()}, {Hand: "left", RGB: left.colour()}}
}

// Hands returns the hand of each note. It is unknown for a colour that is like none of those given.
func Hands(notes []Note, colours []calibrate.HandColour) []score.Hand {
	all := coloursOf(notes)
	for _, c := range colours {
		all = append(all, c.RGB)
	}
	tinted := tints(all)
	hands := make([]score.Hand, len(notes))
	for i, n := range notes {
		least := math.Inf(1)
		for j, c := range colours {
			apart := tinted[i].distance(tinted[len(notes)+j])
			// Brightness only decides between colours of one hue.
			cost := max(apart, sameHue) + math.Abs(brightness(n.RGB)-brightness(c.RGB))/255
			if apart <= 2.5*sameHue && cost < least {
				least, hands[i] = cost, score.RightHand
				if c.Hand == "left" {
					hands[i] = score.LeftHand
				}
			}
		}
	}
	return hands
}

func brightness(rgb [3]uint8) float64 {
	return (float64(rgb[0]) + float64(rgb[1]) + float64(rgb[2])) / 3
}
