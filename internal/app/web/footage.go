package web

import (
	"fmt"
	"image"
	"io/fs"
	"math"
	"sync"

	"vid2score/internal/app/input"
	"vid2score/internal/file/limits"
	"vid2score/internal/media/video"
)

// footage gives the frames of a video, or the one frame of a still image.
type footage struct {
	size    image.Point
	seconds float64     // 0 for a still
	still   image.Image // nil for a video

	mutex sync.Mutex
	clip  *video.Clip // nil for a still, and once closed
	// The last frame is kept, as every adjustment looks at it again.
	last   image.Image
	lastAt float64
}

func openFootage(path string) (*footage, error) {
	still, err := input.Still(path)
	if err != nil {
		return nil, err
	}
	if still != nil {
		return &footage{size: still.Bounds().Size(), still: still, last: still}, nil
	}
	clip, err := video.Open(path)
	if err != nil {
		return nil, err
	}
	return &footage{size: image.Pt(clip.Width, clip.Height), seconds: clip.Seconds, clip: clip}, nil
}

func (f *footage) frameAt(seconds float64) (image.Image, error) {
	if math.IsNaN(seconds) || seconds < 0 || seconds > limits.Seconds {
		return nil, fmt.Errorf("%g is not a time in the video", seconds)
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.clip != nil && (f.last == nil || seconds != f.lastAt) {
		frame, err := f.clip.FrameAt(seconds)
		if err != nil {
			return nil, err
		}
		f.last, f.lastAt = frame, seconds
	}
	if f.last == nil {
		return nil, fs.ErrClosed
	}
	return f.last, nil
}

// close leaves a decoder that is still busy to the end of the process, so that
// one that hangs cannot hold up Ctrl-C.
func (f *footage) close() {
	if !f.mutex.TryLock() {
		return
	}
	defer f.mutex.Unlock()
	if f.clip != nil {
		f.clip.Close()
		f.clip = nil
	}
}
