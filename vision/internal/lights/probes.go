// Package lights reads which keys of a tutorial's keyboard are lit. That is a
// second witness of the notes, and the only one where none fall.
package lights

import (
	"slices"

	"vid2score/calibrate"
	"vid2score/internal/keyboard"
	"vid2score/vision/internal/pose"
	"vid2score/vision/internal/view"
)

// Probes are three places on each key.
type Probes struct {
	keys    []int
	places  [][3]pose.Point
	between []pose.Point // on each key, at the depth of the black keys' middles
}

// patch is what the probes of one key show.
type patch struct {
	rgb    [3]uint8 // the middle value of each channel
	spread uint8    // how far the probes differ; 255 if the key is out of the picture
}

// Geometry is how the keys lie beyond their lanes.
type Geometry struct {
	Keys  []keyboard.Key // with Back and Tip set
	Front float64
}

// Square returns the geometry of keys that are square to a profile's picture.
func Square(p calibrate.Profile, upsideDown bool) Geometry {
	const blackLength = 0.62 // of a white key's
	back, front := float64(p.KeyboardTop), float64(p.KeyboardBottom)
	if upsideDown {
		back, front = front, back
	}
	g := Geometry{Front: 1 / blackLength}
	for _, lane := range p.Lanes {
		x := (lane.Left + lane.Right) / 2
		g.Keys = append(g.Keys, keyboard.Key{Left: lane.Left, Right: lane.Right, Back: pose.Point{X: x, Y: back}, Tip: pose.Point{X: x, Y: back + blackLength*(front-back)}})
	}
	return g
}

// at returns the point at a depth on the line along the keys whose lane is at x.
func (g Geometry) at(x, depth float64) pose.Point {
	away := func(k keyboard.Key) float64 { return x - (k.Left+k.Right)/2 }
	nearest := g.Keys[0]
	for _, k := range g.Keys {
		if away(k)*away(k) < away(nearest)*away(nearest) {
			nearest = k
		}
	}
	back, tip := nearest.Back, nearest.Tip
	return pose.Point{X: away(nearest) + back.X + depth*(tip.X-back.X), Y: back.Y + depth*(tip.Y-back.Y)}
}

// NewProbes lays probes on the keys of some lanes, clear of the glow at their back.
func NewProbes(lanes []calibrate.Lane, g Geometry) *Probes {
	const middle, leastFront = 0.6, 1.15 // depths
	p := &Probes{}
	for i, lane := range lanes {
		left, right := lane.Left, lane.Right
		centre, quarter := (left+right)/2, (right-left)/4
		if i > 0 && calibrate.IsBlack(lane.Key-1) {
			left = lanes[i-1].Right
		}
		if i+1 < len(lanes) && calibrate.IsBlack(lane.Key+1) {
			right = lanes[i+1].Left
		}
		x := (left + right) / 2
		places := [3]pose.Point{g.at(x, middle-0.15), g.at(x, middle), g.at(x, middle+0.15)}
		if front := 1 + 0.35*(g.Front-1); !calibrate.IsBlack(lane.Key) && g.Front >= leastFront {
			places = [3]pose.Point{g.at(centre-quarter/2, front), g.at(x, middle+0.15), g.at(centre+quarter/2, front)}
		}
		p.keys, p.places, p.between = append(p.keys, lane.Key), append(p.places, places), append(p.between, g.at(x, middle))
	}
	return p
}

// Sight is how well a frame shows keys where the probes are.
type Sight struct {
	Contrast float64 // how much brighter a middling white key is than a black one
	Fit      float64 // the share of neighbouring keys that differ, or are alike, as they should
}

// Look compares the black keys with the white ones.
func (p *Probes) Look(frame pose.Picture, m pose.Map) (s Sight) {
	levels, shades := make([]float64, len(p.keys)), [2][]float64{}
	for i, at := range p.between {
		levels[i] = -1
		if pixel := frame.At(m.Apply(at)); pixel != nil {
			levels[i] = float64(pixel[1])
			shades[view.Shade(p.keys[i])] = append(shades[view.Shade(p.keys[i])], levels[i])
		}
	}
	if len(shades[0]) == 0 || len(shades[1]) == 0 {
		return s
	}
	s.Contrast = median(shades[0]) - median(shades[1])
	right, pairs := 0.0, 0.0
	for i := 1; i < len(levels); i++ {
		if levels[i-1] < 0 || levels[i] < 0 || s.Contrast <= 0 {
			continue
		}
		pairs++
		if miss := (levels[i-1]-levels[i])/s.Contrast - float64(view.Shade(p.keys[i])-view.Shade(p.keys[i-1])); miss*miss < 0.6*0.6 {
			right++
		}
	}
	s.Fit = right / max(pairs, 1)
	return s
}

func (p *Probes) read(i int, frame pose.Picture, m pose.Map) (seen patch) {
	var pixels [3][]byte
	for j, at := range p.places[i] {
		pixels[j] = frame.At(m.Apply(at))
		if pixels[j] == nil {
			return patch{spread: 255}
		}
	}
	for channel := range 3 {
		a, b, c := pixels[0][channel], pixels[1][channel], pixels[2][channel]
		seen.rgb[2-channel] = max(min(a, b), min(max(a, b), c))
		seen.spread = max(seen.spread, min(max(a, b, c)-min(a, b, c), 254))
	}
	return seen
}

// median puts its values in order.
func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}
