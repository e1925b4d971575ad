// Package sound listens to a file. Beside a picture, whose notes are exact, the
// sound adds the touch and may settle a doubt, but overrules nothing that is
// sure. Alone, it gives the notes too. Errors leave it to the caller to name the file.
package sound

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"vid2score/internal/media/audio"
	"vid2score/internal/sound/track"
)

// Source is a file's sound, or a part of it.
type Source struct {
	Path       string
	Start, End float64 // seconds; an End of 0 is the file's end
}

// widened adds some seconds at each end.
func (s Source) widened(seconds float64) Source {
	s.Start = max(s.Start-seconds, 0)
	if s.End > 0 {
		s.End += seconds
	}
	return s
}

// decoder gives a source's samples, and tells of the share that it has given.
type decoder struct {
	*audio.Stream
	Source
	rate     int
	seconds  float64 // given so far
	progress func(share float64)
}

func (s Source) open(ctx context.Context, rate int, progress func(share float64)) (*decoder, error) {
	stream, err := audio.Open(ctx, s.Path, audio.Options{Rate: rate, Start: s.Start, End: s.End})
	return &decoder{Stream: stream, Source: s, rate: rate, progress: progress}, err
}

func (d *decoder) Read(samples []float32) (int, error) {
	n, err := d.Stream.Read(samples)
	d.seconds += float64(n) / float64(d.rate)
	end := d.Seconds()
	if d.End > 0 && (end == 0 || d.End < end) {
		end = d.End
	}
	if end > d.Start {
		d.progress(min(d.seconds/(end-d.Start), 1))
	} else {
		d.progress(0)
	}
	return n, err
}

// recording is a source that has been analysed.
type recording struct {
	Source
	*track.Track
	damaged, endsEarly bool
}

func (s Source) analyse(ctx context.Context, progress func(share float64)) (_ *recording, err error) {
	defer catch(&err)
	samples, err := s.open(ctx, track.Rate, progress)
	if err != nil {
		return nil, err
	}
	defer samples.Close()
	spectrogram, err := track.Analyse(samples)
	if err != nil {
		return nil, err
	}
	return &recording{s, spectrogram, samples.Damaged(), samples.EndsEarly()}, nil
}

// catch keeps a fault of ours from costing a score that the picture could give.
func catch(err *error) {
	if fault := recover(); fault != nil {
		*err = fmt.Errorf("vid2score has a bug that this sound brings out (%v); please report it, with the file", fault)
	}
}

// Listener analyses a sound in the background, while its picture is read.
type Listener struct {
	source    Source
	stop      context.CancelFunc
	reads     atomic.Int64
	done      chan struct{}
	recording *recording
	err       error
}

// Listen starts on a source. Close the result.
func Listen(ctx context.Context, source Source) *Listener {
	const margin = 2 // seconds: more than any delay
	l := &Listener{source: source, done: make(chan struct{})}
	ctx, l.stop = context.WithCancel(ctx)
	go func() {
		defer close(l.done)
		l.recording, l.err = source.widened(margin).analyse(ctx, func(float64) { l.reads.Add(1) })
	}()
	return l
}

var errStalled = errors.New("ffmpeg stopped giving its sound; the file may be damaged, so fetch it again")

// wait calls alive until the analysis is done. It counts ticks, which leaves out time spent suspended.
func (l *Listener) wait(alive func()) (*recording, error) {
	const tick, mostIdleTicks = 250 * time.Millisecond, 120
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for idle := 0; idle < mostIdleTicks; idle++ {
		select {
		case <-l.done:
			return l.recording, l.err
		case <-ticker.C:
			alive()
			if l.reads.Swap(0) > 0 {
				idle = 0
			}
		}
	}
	return nil, errStalled
}

// Close ends the analysis, and frees it.
func (l *Listener) Close() {
	l.stop()
	<-l.done
	if l.recording != nil {
		l.recording.Close()
	}
}
