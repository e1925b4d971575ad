package intake

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"vid2score/internal/app/batch"
	"vid2score/internal/file/child"
	"vid2score/internal/file/limits"
	"vid2score/internal/file/safefile"
	"vid2score/internal/file/sidecar"
)

const (
	downloader = "yt-dlp"
	// quickToRead prefers H.264, which decodes fastest and which every browser
	// plays, at 720 rows, which give each key all the pixels that it needs.
	quickToRead = "vcodec:h264,res:720,acodec:aac"
	// progressMark starts the lines that give bytes done, and in all.
	progressMark = "progress"
)

// ErrNoDownloader says how to do without yt-dlp.
var ErrNoDownloader = errors.New("an address is fetched by yt-dlp, which is not installed; install it, or download the video yourself")

// CanDownload reports whether addresses can be fetched.
func CanDownload() bool {
	_, err := exec.LookPath(downloader)
	return err == nil
}

// IsAddress reports whether text is the address of a page or file on the web.
func IsAddress(text string) bool {
	address, err := url.Parse(text)
	return err == nil && (address.Scheme == "http" || address.Scheme == "https") && address.Host != ""
}

// Download fetches the one video at an address into a folder, with yt-dlp's
// description beside it, and returns its path. One that was fetched before is not fetched again.
func Download(ctx context.Context, address, folder string, progress func(share float64)) (string, error) {
	if !IsAddress(address) {
		return "", errors.New("it is no address of a video; copy the whole address, from http:// or https:// on")
	}
	if path := fetchedBefore(address, folder); path != "" {
		return path, nil
	}
	if !CanDownload() {
		return "", ErrNoDownloader
	}
	stage, err := newStage(folder)
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(stage)
	if err := fetch(ctx, address, stage, progress); err != nil {
		return "", err
	}
	fetched, err := batch.InputsInside(stage)
	if err != nil || len(fetched) == 0 {
		return "", fmt.Errorf("yt-dlp brought no video from it; it may be a live stream, or larger than %d GB", MostBytes>>30)
	}
	return place(fetched[0], folder)
}

func fetch(ctx context.Context, address, stage string, progress func(float64)) error {
	// A user's own configuration could send the file elsewhere, or strip its picture.
	cmd := exec.CommandContext(ctx, downloader, "--ignore-config", "--no-playlist", "--playlist-items", "1",
		"--format-sort", quickToRead, "--match-filter", "!is_live", "--max-filesize", strconv.Itoa(MostBytes),
		"--write-info-json", "--no-write-playlist-metafiles", "--no-mtime", "--output", "%(title).150B [%(id).30B].%(ext)s",
		"--quiet", "--progress", "--newline", "--progress-template",
		progressMark+" %(progress.downloaded_bytes)s %(progress.total_bytes,progress.total_bytes_estimate)s", "--", address)
	var complaints bytes.Buffer
	cmd.Dir, cmd.Stderr = stage, &complaints
	output, err := cmd.StdoutPipe()
	if err == nil {
		err = child.Start(cmd)
	}
	if err != nil {
		return fmt.Errorf("yt-dlp cannot be started: %w", err)
	}
	follow(output, progress)
	switch err := cmd.Wait(); {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case err != nil:
		return fmt.Errorf("yt-dlp could not fetch it (%s); check the address, or update yt-dlp", reason(complaints.String(), err))
	}
	return nil
}

// follow reports only gains, since the sound comes after the picture and counts from nothing again.
func follow(output io.Reader, progress func(float64)) {
	furthest := 0.0
	for lines := bufio.NewScanner(output); lines.Scan(); {
		var done, total float64
		if _, err := fmt.Sscanf(lines.Text(), progressMark+" %g %g", &done, &total); err == nil && total > 0 && done/total > furthest {
			furthest = done / total
			progress(min(furthest, 1))
		}
	}
	_, _ = io.Copy(io.Discard, output) // after a line too long to scan
}

func reason(complaints string, ending error) string {
	_, last, found := strings.Cut(complaints, "ERROR: ")
	if !found {
		return ending.Error()
	}
	last, _, _ = strings.Cut(last, "\n")
	last, _, _ = strings.Cut(last, " (caused by")
	return strings.TrimSpace(last)
}

// fetchedBefore returns the lesson in a folder whose description names an address, or "".
func fetchedBefore(address, folder string) string {
	entries, _ := os.ReadDir(folder) // the download meets any error again
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if entry.Type().IsRegular() && sidecar.Exists(sidecar.Info(path)) && batch.IsInput(path) && addressOf(path) == address {
			return path
		}
	}
	return ""
}

func addressOf(path string) string {
	address, _ := safefile.Read(sidecar.Info(path), func(r io.Reader) (string, error) { // a damaged description names none
		var info struct {
			Address string `json:"webpage_url"`
		}
		err := json.NewDecoder(io.LimitReader(r, limits.JSONBytes)).Decode(&info)
		return info.Address, err
	})
	return address
}
