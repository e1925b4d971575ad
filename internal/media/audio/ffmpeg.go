package audio

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"

	"vid2score/internal/file/safefile"
)

// containers lists the only demuxers that may run, so that a playlist or
// script posing as sound is never followed.
const containers = "mov,matroska,avi,mpegts,mpeg,flv,asf,ogg,gif,mp3,aac,ac3,flac,wav,w64,aiff,caf"

func ffmpeg(ctx context.Context, arguments ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, "ffmpeg", arguments...)
	command.Env = append(command.Environ(), "AV_LOG_FORCE_NOCOLOR=1")
	return command
}

func decodeArguments(path string, options Options) ([]string, error) {
	// This also refuses a pipe, on which ffmpeg would wait for ever.
	if _, err := safefile.Read(path, func(io.Reader) (none struct{}, err error) { return none, nil }); err != nil {
		return nil, err
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	arguments := []string{
		"-nostdin", "-hide_banner", "-nostats", "-loglevel", "level+info", "-filter_threads", "1",
		// A gap is filled in memory, so a time stamp that leaps further is taken for a fault.
		"-dts_error_threshold", "60",
		"-protocol_whitelist", "file", "-format_whitelist", containers, "-threads", "1", "-vn",
	}
	if options.Start > 0 {
		arguments = append(arguments, "-ss", fmt.Sprintf("%.6f", options.Start))
	}
	arguments = append(arguments, "-i", "file:"+path, "-map", "0:a:0")
	if options.End > 0 {
		arguments = append(arguments, "-t", fmt.Sprintf("%.6f", max(options.End-options.Start, 0)))
	}
	return append(arguments,
		"-af", fmt.Sprintf("aresample=%d:async=1:first_pts=0:rematrix_maxval=1", options.Rate), "-ac", "1",
		"-flush_packets", "0", "-f", "f32le", "pipe:1"), nil
}

func whyNotStarted(ctx context.Context, err error) error {
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, exec.ErrNotFound):
		return ErrNoFFmpeg
	default:
		return fmt.Errorf("ffmpeg, which decodes sound, does not run (%w); install it again", err)
	}
}

// Available reports whether ffmpeg is installed, without starting it.
func Available() bool {
	_, err := exec.LookPath("ffmpeg")
	return err == nil
}

// Version returns that of ffmpeg, such as "5.1.6".
func Version(ctx context.Context) (string, error) {
	output, err := ffmpeg(ctx, "-version").Output()
	if err != nil {
		return "", whyNotStarted(ctx, err)
	}
	version, _, _ := strings.Cut(strings.TrimPrefix(string(output), "ffmpeg version "), " ")
	return strings.TrimSpace(version), nil
}

// ffmpegLog keeps what matters of ffmpeg's messages, of which a damaged file gives no end.
type ffmpegLog struct {
	mutex                      sync.Mutex
	line                       []byte
	seconds                    float64
	noTrack, faults, estimated bool
}

func (l *ffmpegLog) Write(text []byte) (int, error) {
	const longestLine = 512 // bytes
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for part := range bytes.Lines(text) {
		l.line = append(l.line, part[:min(len(part), longestLine-len(l.line))]...)
		if part[len(part)-1] == '\n' {
			l.note(string(l.line))
			l.line = l.line[:0]
		}
	}
	return len(text), nil
}

func (l *ffmpegLog) note(line string) {
	// A line starts with its level, or with its source and then its level.
	source, rest, _ := strings.Cut(line, "] ")
	if strings.Contains(source, " @ ") {
		line = rest
	}
	var hours, minutes, seconds float64
	if n, _ := fmt.Sscanf(line, "[info] Duration: %f:%f:%f", &hours, &minutes, &seconds); n == 3 {
		l.seconds = (hours*60+minutes)*60 + seconds
	}
	l.estimated = l.estimated || strings.HasPrefix(line, "[warning] Estimating duration")
	if strings.HasPrefix(line, "[error]") || strings.HasPrefix(line, "[fatal]") {
		l.faults = true
		l.noTrack = l.noTrack || strings.Contains(line, "matches no streams")
	}
}

func (l *ffmpegLog) faulted() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.faults = true
}

func (l *ffmpegLog) statedSeconds() float64 { return guarded(l, &l.seconds) }
func (l *ffmpegLog) saysNoTrack() bool      { return guarded(l, &l.noTrack) }
func (l *ffmpegLog) guessedLength() bool    { return guarded(l, &l.estimated) }
func (l *ffmpegLog) hasFaults() bool        { return guarded(l, &l.faults) }

func guarded[T any](l *ffmpegLog, field *T) T {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return *field
}
