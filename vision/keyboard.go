package vision

import (
	"vid2score/calibrate"
	"vid2score/vision/internal/view"
)

// keyboardWatch tells frames that show the tutorial from title cards and fades,
// by whether the keyboard is there as usual.
type keyboardWatch struct {
	rows  [3][2][]int // at each of three heights, offsets in a frame of pixels on white keys and on black ones
	usual float64     // how much brighter the white ones are
	// blind lets every frame pass, for a profile that was laid over no visible keys.
	blind bool
}

func newKeyboardWatch(p calibrate.Profile) keyboardWatch {
	var w keyboardWatch
	for i := range w.rows {
		row := p.KeyboardTop + (i+1)*(p.KeyboardBottom-p.KeyboardTop)/(len(w.rows)+1)
		for _, lane := range p.Lanes {
			x, shade := int(lane.Left+lane.Right)/2, 0
			if calibrate.IsBlack(lane.Key) {
				shade = 1
			}
			if x >= 0 && x < p.Width {
				w.rows[i][shade] = append(w.rows[i][shade], (row*p.Width+x)*view.Channels+1)
			}
		}
	}
	return w
}

// contrast returns how much brighter than the black keys the white ones are in a frame.
func (w *keyboardWatch) contrast(frame []byte) float64 {
	contrast := 0.0
	for _, row := range w.rows {
		var means [2]float64
		for shade, probes := range row {
			for _, at := range probes {
				means[shade] += float64(frame[at]) / float64(len(probes))
			}
		}
		contrast = max(contrast, means[0]-means[1])
	}
	return contrast
}

// shows reports whether a frame of some contrast has the keyboard.
func (w *keyboardWatch) shows(contrast float64) bool {
	const (
		dimmest = 12  // the contrast of the dimmest keyboard
		fadedTo = 0.5 // of the usual contrast
	)
	if contrast < dimmest {
		return w.blind
	}
	shown := contrast >= fadedTo*w.usual
	w.usual += (contrast - w.usual) / 8
	return shown || w.blind
}
