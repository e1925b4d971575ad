package intake

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"pgregory.net/rapid"

	"vid2score/internal/app/settings"
	"vid2score/internal/testkit/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func names(t *testing.T, folder string) (list []string) {
	t.Helper()
	entries, err := os.ReadDir(folder)
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		list = append(list, entry.Name())
	}
	return list
}

func TestAddOverwritesNothing(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "gone.mp4.corrections.json"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ name, content, want string }{
		{"song.mp4", "first", "song.mp4"},
		{"song.mp4", "other", "song (2).mp4"},
		{"song.mp4", "first", "song.mp4"},
		{"song.mp4", "other", "song (2).mp4"},
		{"../up/.hidden.mp4", "third", "hidden.mp4"},
		{"gone.mp4", "fourth", "gone (2).mp4"},
	} {
		path, err := Add(folder, c.name, strings.NewReader(c.content))
		saved, _ := os.ReadFile(path)
		if err != nil || path != filepath.Join(folder, c.want) || string(saved) != c.content {
			t.Errorf("%+v: %s holds %q: %v", c, path, saved, err)
		}
	}
	if got := names(t, folder); len(got) != 5 {
		t.Errorf("the folder holds %q", got)
	}
}

func TestRefusedUploadLeavesNothing(t *testing.T) {
	folder := t.TempDir()
	for name, content := range map[string]io.Reader{
		"letter.txt":              strings.NewReader("Dear"),
		"vid2score.settings.json": strings.NewReader(`{"version": 1}`),
		"empty.mp4":               strings.NewReader(""),
		"cut.mp4":                 io.MultiReader(strings.NewReader("half"), iotest.ErrReader(io.ErrUnexpectedEOF)),
	} {
		if path, err := Add(folder, name, content); err == nil {
			t.Errorf("%s was saved as %s", name, path)
		}
	}
	if err := receive(filepath.Join(folder, "large.mp4"), strings.NewReader("12345"), 4); !errors.Is(err, ErrTooLarge) {
		t.Errorf("over the limit: %v", err)
	}
	if got := names(t, folder); len(got) != 0 {
		t.Errorf("the folder holds %q", got)
	}
}

func TestAnyNameBecomesAPlainOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		parts := rapid.SliceOf(rapid.SampledFrom([]string{"/", `\`, ".", "..", " ", "\x00", "\xff", "é", "a", ".mp4", strings.Repeat("ü", 70)})).Draw(t, "parts")
		name := plainName(strings.Join(parts, ""))
		if name != filepath.Base(name) || name[0] == '.' || len(name) > longestName || !utf8.ValidString(name) || strings.Contains(name, "\x00") {
			t.Fatalf("got %q", name)
		}
	})
}

func TestDownload(t *testing.T) {
	if !CanDownload() {
		t.Skip("yt-dlp is not installed")
	}
	t.Setenv("no_proxy", "127.0.0.1")
	video := strings.Repeat("a stand-in for a video ", 1000)
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		switch r.URL.Path {
		case "/watch":
			w.Header().Set("Content-Type", "text/html")
			_, _ = io.WriteString(w, `<html><title>Minuet: 100% easy</title><video>
				<source src="/small.mp4" type='video/mp4; codecs="avc1.42E01E, mp4a.40.2"' res="720">
				<source src="/large.webm" type='video/webm; codecs="vp9, opus"' res="2160"></video></html>`)
		case "/small.mp4":
			w.Header().Set("Content-Length", "23000")
			_, _ = io.WriteString(w, video)
		default:
			http.NotFound(w, r)
		}
	}))
	defer server.Close()
	folder, furthest := t.TempDir(), 0.0

	path, err := Download(t.Context(), server.URL+"/watch", folder, func(share float64) { furthest = share })
	if saved, _ := os.ReadFile(path); err != nil || string(saved) != video || furthest != 1 {
		t.Fatalf("%s has %d bytes after a progress of %v: %v", path, len(saved), furthest, err)
	}
	if described, err := settings.ReadDownload(path); !strings.HasPrefix(described.Title, "Minuet: 100% easy") {
		t.Errorf("described as %+v: %v", described, err)
	}
	files, asked := names(t, folder), requests.Load()
	if again, err := Download(t.Context(), server.URL+"/watch", folder, nil); again != path || requests.Load() != asked {
		t.Errorf("the second time gave %s after %d more requests: %v", again, requests.Load()-asked, err)
	}
	if _, err := Download(t.Context(), server.URL+"/missing", folder, nil); err == nil || !strings.Contains(err.Error(), "404") {
		t.Errorf("a missing page: %v", err)
	}
	if got := names(t, folder); len(got) != 2 || !slices.Equal(got, files) {
		t.Errorf("the folder holds %q", got)
	}
}

func TestDownloadRefusals(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for address, want := range map[string]string{
		"--version": "no address", "lesson.mp4": "no address", "file:///lesson.mp4": "no address", "http://127.0.0.1/lesson": "not installed",
	} {
		if _, err := Download(t.Context(), address, t.TempDir(), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", address, err)
		}
	}
}
