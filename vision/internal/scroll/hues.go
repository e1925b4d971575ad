package scroll

import (
	"math"

	"vid2score/vision/internal/view"
)

// tint is the change of colour at an edge with its grey taken out, as a point on the colour wheel.
type tint struct{ x, y float32 }

func tintBetween(a, b []byte) tint {
	var d [view.Channels]float32
	for i := range d {
		d[i] = float32(b[i]) - float32(a[i])
	}
	const sin60 = 0.866
	return tint{d[2] - (d[1]+d[0])/2, sin60 * (d[1] - d[0])}
}

func (t tint) length() float64 { return math.Hypot(float64(t.x), float64(t.y)) }

// hueChanges counts the marks whose hue was compared far apart in the view, and those in which it had changed.
type hueChanges struct{ compared, changed int }

func (h *hueChanges) add(before, after tint) {
	const vivid, sameHue = 30, 0.9 // a length, and the cosine of 25 degrees
	if a, b := before.length(), after.length(); min(a, b) >= vivid {
		h.compared++
		if float64(before.x*after.x+before.y*after.y) < sameHue*a*b {
			h.changed++
		}
	}
}

// HuesChange reports whether notes change their hue as they cross the view.
func (t *Tracker) HuesChange() bool {
	const fewest = 20
	return t.hues.compared >= fewest && 3*t.hues.changed > 2*t.hues.compared
}

// DropHue gives every pixel one hue, and keeps its lightest and darkest channels.
func DropHue(frame []byte) {
	for at := 0; at+view.Channels <= len(frame); at += view.Channels {
		p := (*[view.Channels]byte)(frame[at:])
		low, high := min(p[0], p[1], p[2]), max(p[0], p[1], p[2])
		*p = [view.Channels]byte{low, high, low}
	}
}
