package vision

import (
	"vid2score/calibrate"
	"vid2score/vision/internal/view"
)

// keyboardWatch tells frames that show the tutorial from title cards and fades,
// by whether the keyboard is there as usual.
type keyboardWatch struct {
	probes [2][]int // offsets in a frame of pixels on white keys and on black ones
	usual  float64  // how much brighter the white ones are
}

func newKeyboardWatch(p calibrate.Profile) keyboardWatch {
	var w keyboardWatch
	// Black keys reach this row whichever way up the keyboard is.
	row := (p.KeyboardTop + p.KeyboardBottom) / 2
	for _, lane := range p.Lanes {
		x, shade := int(lane.Left+lane.Right)/2, 0
		if calibrate.IsBlack(lane.Key) {
			shade = 1
		}
		if x >= 0 && x < p.Width {
			w.probes[shade] = append(w.probes[shade], (row*p.Width+x)*view.Channels+1)
		}
	}
	return w
}

// shows reports whether a frame has the keyboard. Until the roll is running,
// any frame may be the tutorial, so all pass and set what is usual.
func (w *keyboardWatch) shows(frame []byte, running bool) bool {
	const (
		clear   = 20  // the least contrast at which a keyboard is sure to be under the probes
		fadedTo = 0.5 // of the usual contrast
	)
	var means [2]float64
	for shade, probes := range w.probes {
		for _, at := range probes {
			means[shade] += float64(frame[at]) / float64(len(probes))
		}
	}
	contrast := means[0] - means[1]
	switch {
	case !running:
		w.usual = contrast
	case w.usual >= clear && contrast < fadedTo*w.usual:
		return false
	default:
		w.usual += (contrast - w.usual) / 8
	}
	return true
}
