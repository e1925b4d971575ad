package calibrate

import (
	"fmt"
	"math"
	"slices"
)

// keyCentres gives the middle of each key of an octave in white keys from the left
// of C, with the black keys spread as on a piano.
var keyCentres = [octave]float64{0.5, 0.9, 1.5, 2.1, 2.5, 3.5, 3.86, 4.5, 5, 5.5, 6.14, 6.5}

const blackWidth = 0.58 // white keys

// pianoLane returns a key's lane on a keyboard whose white keys are 1 wide.
func pianoLane(key int) Lane {
	class := (key%octave + octave) % octave
	centre, width := float64((key-class)/octave*7)+keyCentres[class], 1.0
	if IsBlack(class) {
		width = blackWidth
	}
	return Lane{Key: key, Left: centre - width/2, Right: centre + width/2}
}

func (l Lane) centre() float64 { return (l.Left + l.Right) / 2 }

func (l Lane) width() float64 { return l.Right - l.Left }

// EvenLanes lays out keys as on a piano, from the left edge of the lowest to the
// right edge of the highest. It returns nil for a range that is not valid.
func EvenLanes(keys Keys, left, right float64) []Lane {
	if keys.validate() != nil {
		return nil
	}
	from, to := pianoLane(keys.Lowest).Left, pianoLane(keys.Highest).Right
	x := func(place float64) float64 { return left + (place-from)/(to-from)*(right-left) }
	lanes := make([]Lane, keys.count())
	for i := range lanes {
		lane := pianoLane(keys.Lowest + i)
		lanes[i] = Lane{Key: lane.Key, Left: x(lane.Left), Right: x(lane.Right)}
	}
	return lanes
}

// Scaled returns the profile for the same picture at another size.
func (p Profile) Scaled(width, height int) Profile {
	across, down := float64(width)/float64(max(p.Width, 1)), float64(height)/float64(max(p.Height, 1))
	span := func(from, to int, scale float64, size int) (int, int) {
		from = min(int(math.Round(float64(from)*scale)), size-1)
		return from, max(int(math.Round(float64(to)*scale)), from+1)
	}
	p.Width, p.Height = width, height
	p.KeyboardTop, p.KeyboardBottom = span(p.KeyboardTop, p.KeyboardBottom, down, height)
	p.Lanes = slices.Clone(p.Lanes)
	for i := range p.Lanes {
		p.Lanes[i].Left *= across
		p.Lanes[i].Right *= across
	}
	if p.Region != nil {
		var region Region
		region.Left, region.Right = span(p.Region.Left, p.Region.Right, across, width)
		region.Top, region.Bottom = span(p.Region.Top, p.Region.Bottom, down, height)
		p.Region = &region
	}
	return p
}

// endLeeway is how many semitones a given end of the keyboard may be from the one
// seen. People differ over whether cut keys count.
const endLeeway = 4

// WithKeys returns the profile with its keys named as the given range. The lanes
// stay where they are, so the range must match the pattern of black keys: it picks
// the octave, and can add keys that the frame has room for. Zero Keys change nothing,
// and nor do all 88 where the picture shows only some.
func (p Profile) WithKeys(keys Keys) (Profile, error) {
	if keys == (Keys{}) {
		return p, nil
	}
	if err := keys.validate(); err != nil {
		return Profile{}, err
	}
	if err := p.Validate(); err != nil {
		return Profile{}, err
	}
	seen := Keys{p.LowestKey, p.HighestKey}
	shift, ok := p.octaveShift(keys)
	if !ok && keys == piano && piano.holds(seen) {
		return p, nil // a video that zooms in on part of a piano
	}
	if !ok {
		return Profile{}, fmt.Errorf("the %d keys %v do not fit the picture, which shows %d, probably %v: leave --keys out, or give that range in the right octave",
			keys.count(), keys, seen.count(), seen)
	}
	// Cut keys keep their lanes, since notes fall on them too.
	first := max(min(keys.Lowest, p.Lanes[0].Key+shift), 0)
	last := min(max(keys.Highest, p.Lanes[len(p.Lanes)-1].Key+shift), highestKey)
	lanes := p.lanesFor(Keys{first, last}, shift)
	if len(lanes) == 0 {
		return Profile{}, fmt.Errorf("the keys %v lie outside the picture", keys)
	}
	p.Lanes, p.OctaveGuessed = lanes, false
	p.LowestKey, p.HighestKey = max(keys.Lowest, lanes[0].Key), min(keys.Highest, lanes[len(lanes)-1].Key)
	return p, p.Validate()
}

// lanesFor returns the lanes that keys have inside the frame, once shift is added to the profile's keys.
func (p Profile) lanesFor(keys Keys, shift int) (lanes []Lane) {
	for key := keys.Lowest; key <= keys.Highest; key++ {
		if lane := p.laneOf(key - shift); lane.Right > 0 && lane.Left < float64(p.Width) {
			lanes = append(lanes, Lane{key, hundredths(lane.Left), hundredths(lane.Right)})
		}
	}
	return lanes
}

// octaveShift returns the semitones to add to the profile's keys to make them the given ones.
func (p Profile) octaveShift(keys Keys) (shift int, ok bool) {
	leastMiss := math.MaxInt
	for try := -highestKey / octave * octave; try <= highestKey; try += octave {
		given := keys.shifted(-try)
		leavesOut := given.Lowest > p.LowestKey+endLeeway || given.Highest < p.HighestKey-endLeeway
		overflows := p.laneOf(given.Lowest+endLeeway).centre() < 0 || p.laneOf(given.Highest-endLeeway).centre() > float64(p.Width)
		below, above := given.Lowest-p.LowestKey, given.Highest-p.HighestKey
		if miss := below*below + above*above; !leavesOut && !overflows && miss < leastMiss {
			shift, leastMiss, ok = try, miss, true
		}
	}
	return shift, ok
}

// laneOf returns a key's lane, carrying the outermost octave on for keys that have none.
func (p Profile) laneOf(key int) Lane {
	last := len(p.Lanes) - 1
	outer, inner := p.Lanes[0], p.Lanes[min(octave, last)]
	switch i := key - outer.Key; {
	case i > last:
		outer, inner = p.Lanes[last], p.Lanes[max(last-octave, 0)]
	case i >= 0:
		return p.Lanes[i]
	}
	origin := pianoLane(outer.Key).centre()
	scale := (outer.centre() - inner.centre()) / (origin - pianoLane(inner.Key).centre())
	lane := pianoLane(key)
	return Lane{Key: key, Left: outer.centre() + (lane.Left-origin)*scale, Right: outer.centre() + (lane.Right-origin)*scale}
}
