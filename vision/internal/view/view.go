// Package view is the window through which a video shows its roll. It gives
// every layout one shape: rows count in the direction of later music, so notes
// always move towards row 0.
package view

import (
	"errors"
	"image"
	"math"
	"slices"

	"vid2score/calibrate"
)

// Channels is the number of bytes in a pixel: blue, green and red.
const Channels = 3

// View is the note region of a frame.
type View struct {
	Width, Height int
	Lanes         []calibrate.Lane // of successive keys, in the columns of the view
	KeyWidth      float64          // of a white key, in pixels
	// Leaving is set where notes are played first and then move away from the keyboard.
	Leaving bool

	bounds     image.Rectangle
	frameWidth int
	upward     bool // row 0 is the region's lowest
	gap        int  // rows between the region and the keyboard
}

// fewestRows leaves room to see a note move.
const fewestRows = 24

// NarrowestKey is the least width, in pixels, at which a note has sides and a middle.
const NarrowestKey = 3

// ErrNoRoom reports a profile that leaves no place for notes.
var ErrNoRoom = errors.New("there is no room for notes beside the keyboard; check the region with vid2score calibrate")

// New returns the view of frames that have the profile's size.
func New(p calibrate.Profile) (View, error) {
	v := View{frameWidth: p.Width, upward: !p.NotesBelow, KeyWidth: KeyWidth(p.Lanes)}
	left, right := p.Lanes[0].Left-v.KeyWidth/2, p.Lanes[len(p.Lanes)-1].Right+v.KeyWidth/2
	side := image.Rect(int(left), 0, int(math.Ceil(right)), p.KeyboardTop)
	if p.NotesBelow {
		side.Min.Y, side.Max.Y = p.KeyboardBottom, p.Height
	}
	v.bounds = side.Intersect(image.Rect(0, 0, p.Width, p.Height))
	if r := p.Region; r != nil {
		v.bounds = v.bounds.Intersect(image.Rect(r.Left, r.Top, r.Right, r.Bottom))
	}
	v.Width, v.Height = v.bounds.Dx(), v.bounds.Dy()
	v.gap = side.Max.Y - v.bounds.Max.Y
	if p.NotesBelow {
		v.gap = v.bounds.Min.Y - side.Min.Y
	}
	for _, lane := range p.Lanes {
		// What shows of a key that the frame cuts still carries its notes.
		whole := lane.Right - lane.Left
		lane.Left = max(lane.Left-float64(v.bounds.Min.X), 0)
		lane.Right = min(lane.Right-float64(v.bounds.Min.X), float64(v.Width))
		if lane.Right-lane.Left < 0.4*whole {
			continue
		}
		// A white key may be cut more than the black one beyond it, and lanes must not skip a key.
		if last := len(v.Lanes) - 1; last == 0 && v.Lanes[0].Key+1 != lane.Key {
			v.Lanes = v.Lanes[:0]
		} else if last > 0 && v.Lanes[last].Key+1 != lane.Key {
			break
		}
		v.Lanes = append(v.Lanes, lane)
	}
	if v.Height < fewestRows || len(v.Lanes) == 0 || v.KeyWidth < NarrowestKey {
		return View{}, ErrNoRoom
	}
	return v, nil
}

// KeyWidth returns the usual width of the white keys among some lanes.
func KeyWidth(lanes []calibrate.Lane) float64 {
	var widths []float64
	for _, lane := range lanes {
		if !calibrate.IsBlack(lane.Key) {
			widths = append(widths, lane.Right-lane.Left)
		}
	}
	if len(widths) == 0 {
		return lanes[0].Right - lanes[0].Left
	}
	slices.Sort(widths)
	return widths[len(widths)/2]
}

// Shade returns 0 for a white key and 1 for a black one.
func Shade(key int) int {
	if calibrate.IsBlack(key) {
		return 1
	}
	return 0
}

// Reversed returns the view for notes that move the other way.
func (v View) Reversed() View {
	v.upward, v.Leaving = !v.upward, !v.Leaving
	return v
}

// PlayingRow returns the row, perhaps out of view, at which a note sounds.
func (v View) PlayingRow() float64 {
	if v.Leaving {
		return float64(v.Height + v.gap)
	}
	return float64(-v.gap)
}

// Row returns a row's pixels from a BGR frame.
func (v View) Row(frame []byte, row int) []byte {
	y := v.bounds.Min.Y + row
	if v.upward {
		y = v.bounds.Max.Y - 1 - row
	}
	start := (y*v.frameWidth + v.bounds.Min.X) * Channels
	return frame[start : start+v.Width*Channels]
}

// InFrame returns the place in the frame of some columns and rows of the view.
func (v View) InFrame(r image.Rectangle) image.Rectangle {
	if v.upward {
		r.Min.Y, r.Max.Y = v.Height-r.Max.Y, v.Height-r.Min.Y
	}
	return r.Add(v.bounds.Min)
}
