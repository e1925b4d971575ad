package input

import (
	"os"
	"path/filepath"
	"strings"

	"vid2score/internal/file/sidecar"
)

// IsSoundStream reports whether a file is the sound that yt-dlp fetched to merge
// with a picture, such as Song.f251.webm. In doubt, it is not.
func IsSoundStream(path string) bool {
	_, tag := sidecar.SplitFormat(path)
	if tag == "" {
		return false
	}
	if held := tracksOf(path); held.known() {
		return !held.picture
	}
	return strings.Contains(strings.ToLower(tag), "audio") // HLS sound may be in no container
}

// SoundOf returns the file that may hold a video's sound: itself, or the stream
// that yt-dlp left beside it. It is "" where there is surely none.
func SoundOf(video string) string {
	held := tracksOf(video)
	if held.sound {
		return video
	}
	if stream := streamBeside(video); stream != "" || held.known() {
		return stream
	}
	return video
}

func streamBeside(video string) string {
	stem, tag := sidecar.SplitFormat(filepath.Base(video))
	if tag == "" {
		return ""
	}
	entries, _ := os.ReadDir(filepath.Dir(video)) // a folder that cannot be listed offers none
	for _, entry := range entries {
		path := filepath.Join(filepath.Dir(video), entry.Name())
		if other, _ := sidecar.SplitFormat(entry.Name()); other == stem && IsSoundStream(path) {
			return path
		}
	}
	return ""
}
