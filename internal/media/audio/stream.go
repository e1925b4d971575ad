// Package audio decodes the sound of a local file through an ffmpeg child
// process, since OpenCV gives none. Samples are streamed, so memory does not
// grow with the file. Errors leave it to the caller to name the file.
package audio

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os/exec"

	"vid2score/internal/file/limits"

	"vid2score/internal/file/child"
)

// Why a file gives no samples, or no more.
var (
	ErrNoFFmpeg    = errors.New("ffmpeg, which decodes sound, is not installed; install it (sudo apt install ffmpeg)")
	ErrNoSound     = errors.New("it has no sound")
	ErrUndecodable = errors.New("its sound cannot be decoded; it may be damaged, so fetch it again, or save it as WAV or MP3")
	ErrTooLong     = fmt.Errorf("its sound lasts over the limit of %d hours; choose a part with --start and --end", limits.SoundSeconds/3600)
)

const (
	sampleBytes = 4
	// loudest is far over full scale, which is 1. A file of floats can hold anything.
	loudest = 16
)

// Options choose what is decoded.
type Options struct {
	Rate       int     // samples a second
	Start, End float64 // seconds of the file; an End of 0 is its end
}

// Stream is the first sound track of a file, mixed to mono. Sample n sounds at
// Start + n/Rate on the file's clock: gaps in the track are filled with silence.
type Stream struct {
	ctx     context.Context
	stop    context.CancelFunc
	command *exec.Cmd
	output  io.Reader
	log     *ffmpegLog
	bytes   []byte
	options Options
	count   int64 // of the samples read
	end     error // set once ffmpeg is gone
}

// Open starts decoding. What is wrong with the file's content shows only in Read.
func Open(ctx context.Context, path string, options Options) (*Stream, error) {
	arguments, err := decodeArguments(path, options)
	if err != nil {
		return nil, err
	}
	s := &Stream{ctx: ctx, log: &ffmpegLog{}, options: options}
	ctx, s.stop = context.WithCancel(ctx)
	s.command = ffmpeg(ctx, arguments...)
	s.command.Stderr = s.log
	if s.output, err = s.command.StdoutPipe(); err == nil {
		err = child.Start(s.command)
	}
	if err != nil {
		s.stop()
		return nil, whyNotStarted(s.ctx, err)
	}
	return s, nil
}

// Read fills samples, which are finite, with 1 as full scale. It returns fewer
// only with an error: io.EOF at the end, or one of this package's, or the context's.
func (s *Stream) Read(samples []float32) (int, error) {
	if s.end != nil {
		return 0, s.end
	}
	if len(s.bytes) < sampleBytes*len(samples) {
		s.bytes = make([]byte, sampleBytes*len(samples))
	}
	length, err := io.ReadFull(s.output, s.bytes[:sampleBytes*len(samples)])
	n := length / sampleBytes
	for i := range n {
		sample := math.Float32frombits(binary.LittleEndian.Uint32(s.bytes[sampleBytes*i:]))
		if !(sample > -loudest && sample < loudest) { // so also if it is no number
			sample = 0
		}
		samples[i] = sample
	}
	s.count += int64(n)
	switch {
	case s.count > limits.SoundSeconds*int64(s.options.Rate):
		s.Close()
		s.end = ErrTooLong
	case err != nil:
		s.end = s.finish()
	}
	return n, s.end
}

func (s *Stream) finish() error {
	failure := s.command.Wait()
	switch {
	case s.ctx.Err() != nil:
		return s.ctx.Err()
	case s.log.saysNoTrack():
		return ErrNoSound
	case s.count == 0 && (failure != nil || s.log.hasFaults()):
		return ErrUndecodable
	case failure != nil:
		s.log.faulted()
	}
	return io.EOF
}

// Seconds returns the length that the whole file states, or 0. It is known after the first Read, or just after.
func (s *Stream) Seconds() float64 { return s.log.statedSeconds() }

// Damaged reports whether a part of the sound could not be decoded. Ask after Read has returned io.EOF.
func (s *Stream) Damaged() bool { return s.log.hasFaults() }

// EndsEarly reports whether the sound stopped well before the length that the file states. Ask after Read has returned io.EOF.
func (s *Stream) EndsEarly() bool {
	const leastShare, leeway = 0.97, 2 // seconds; a picture may run on
	end := min(s.Seconds(), cmp.Or(s.options.End, math.Inf(1)))
	return !s.log.guessedLength() && s.options.Start+float64(s.count)/float64(s.options.Rate) < leastShare*end-leeway
}

// Close ends ffmpeg, if it still runs.
func (s *Stream) Close() {
	s.stop()
	if s.end == nil {
		_ = s.command.Wait() // it reports only that ffmpeg was stopped
		s.end = io.ErrClosedPipe
	}
}
