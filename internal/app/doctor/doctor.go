// Package doctor checks what vid2score needs from the system.
package doctor

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"vid2score/internal/app/web"
	"vid2score/internal/file/safefile"
	"vid2score/internal/format/lilypond"
	"vid2score/internal/media/audio"
	"vid2score/internal/media/video"
	"vid2score/internal/sound"
)

// OpenCV cannot list its decoders, so each is tried on a tiny clip named after it.
//
//go:generate ./samples.sh
//go:embed samples
var samples embed.FS

// versionTime is many times what ffmpeg and LilyPond take to state their versions.
const versionTime = 30 * time.Second

// Finding is the state of one thing.
type Finding struct {
	Name, Detail string
	OK           bool
	Essential    bool // without it, the usual video does not convert
}

// Examine checks OpenCV, the codecs, what sound needs, LilyPond and the review page.
func Examine(ctx context.Context) []Finding {
	version, hasFFmpeg := video.Describe()
	openCV := Finding{Name: "OpenCV", Detail: version + ", with FFmpeg", OK: hasFFmpeg, Essential: true}
	if !hasFFmpeg {
		openCV.Detail = version + " was built without FFmpeg, so it reads no videos; install a build that has it"
	}
	findings := append([]Finding{openCV}, codecs()...)

	ctx, cancel := context.WithTimeout(ctx, versionTime)
	defer cancel()
	version, err := audio.Version(ctx)
	findings = append(findings, finding("ffmpeg", version+", for sound", err), finding("Hearing", "its model is built in", sound.CanTranscribe()))
	version, err = lilypond.Version(ctx)
	return append(findings, finding("LilyPond", version+", for PDF", err), finding("Review", "its engraver is built in", web.CanReview()))
}

func finding(name, detail string, err error) Finding {
	if err != nil {
		return Finding{Name: name, Detail: err.Error()}
	}
	return Finding{Name: name, Detail: detail, OK: true}
}

func codecs() (findings []Finding) {
	entries, _ := samples.ReadDir("samples") // embedded, so it is there
	for _, entry := range entries {
		codec := strings.TrimSuffix(entry.Name(), filepath.Ext(entry.Name()))
		found := finding(codec, "decodes", decode(entry.Name()))
		found.Essential = codec == "H.264"
		findings = append(findings, found)
	}
	return findings
}

func decode(sample string) error {
	content, _ := samples.ReadFile("samples/" + sample)
	folder, err := os.MkdirTemp("", "vid2score-doctor-")
	if err == nil {
		defer os.RemoveAll(folder)
		err = os.WriteFile(filepath.Join(folder, sample), content, 0o600)
	}
	if err != nil {
		return fmt.Errorf("not tried, since %s cannot be written (%w); set TMPDIR", os.TempDir(), safefile.Cause(err))
	}
	clip, err := video.Open(filepath.Join(folder, sample))
	if err == nil {
		defer clip.Close()
		_, err = clip.FrameAt(0)
	}
	if err != nil {
		return errors.New("does not decode; install an FFmpeg that has this codec, or download videos as H.264")
	}
	return nil
}
