package web

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"vid2score/internal/app/batch"
	"vid2score/internal/app/intake"
	"vid2score/internal/format/notesfile"
	"vid2score/internal/testkit/tunes"
	"vid2score/score"
)

func savedNotes(t testing.TB, music score.Performance) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := notesfile.Write(&file, music); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func put(t testing.TB, path string, content []byte) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
}

// call posts a body, or with none gets, and returns the status and the answer.
func call(t *testing.T, address string, body []byte) (int, []byte) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), map[bool]string{true: http.MethodGet, false: http.MethodPost}[body == nil], address, bytes.NewReader(body))
	if err != nil {
		t.Fatal(err)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return response.StatusCode, answer
}

func TestLibraryStaysInsideItsFolder(t *testing.T) {
	if err := CanReview(); err != nil {
		t.Skip(err)
	}
	root, notes := t.TempDir(), savedNotes(t, tunes.OdeToJoy().Performance)
	folder := filepath.Join(root, "lessons")
	put(t, filepath.Join(folder, "grade 1", "ode.json"), notes)
	put(t, filepath.Join(root, "outside", "private.json"), notes)
	for link, target := range map[string]string{"file.json": "../outside/private.json", "folder": "../outside"} {
		if err := os.Symlink(target, filepath.Join(folder, link)); err != nil {
			t.Fatal(err)
		}
	}
	address, _ := start(t, Library, LibraryJob{Folder: folder, Options: batch.Options{Stall: batch.DefaultStall}})
	if status, answer := call(t, address+"api/upload?name="+url.QueryEscape("../outside/new.json"), notes); status != http.StatusOK {
		t.Fatalf("%d: %s", status, answer)
	}
	var cards []card
	_, answer := call(t, address+"api/lessons", nil)
	if err := json.Unmarshal(answer, &cards); err != nil || len(cards) != 2 {
		t.Fatalf("listed %s: %v", answer, err)
	}
	ids := map[string]string{cards[0].Name: cards[0].ID, cards[1].Name: cards[1].ID}
	if ids["new.json"] == "" || ids["grade 1/ode.json"] == "" {
		t.Fatalf("listed %v", ids)
	}
	id := ids["new.json"]
	for path, ours := range map[string]bool{
		"lesson/" + id + "/": true, "lesson/" + id + "/api/job": true, "picture/" + id: true,
		"lesson/new.json/": false, "picture/new.json": false, "new.json": false, "lesson/" + id + "/video": false, "lesson/" + id + "/calibrate/api/job": false,
	} {
		if served(t, address+path) != ours {
			t.Errorf("%q: want served to be %v", path, ours)
		}
	}
	if status, _ := call(t, address[:strings.LastIndex(address[:len(address)-1], "/")]+"/api/upload?name=x.json", notes); status != http.StatusForbidden {
		t.Errorf("an upload without the token got %d", status)
	}
}

func TestOversizedUploadIsRefusedUnread(t *testing.T) {
	request := httptest.NewRequest(http.MethodPost, "/api/upload?name=long.mp4", strings.NewReader("video"))
	request.ContentLength = intake.MostBytes + 1
	folder := t.TempDir()
	err := (&library{folder: folder}).upload(httptest.NewRecorder(), request)
	if left, _ := os.ReadDir(folder); err == nil || !strings.Contains(err.Error(), "long.mp4: it is larger than") || len(left) > 0 {
		t.Errorf("error is %v, and the folder holds %v", err, left)
	}
}

func TestStopsOnlyWhenIdle(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		began, stopped := time.Now(), make(chan struct{})
		busy := func() bool { return time.Since(began) <= time.Hour }
		routes := stopWhenIdle(t.Context(), http.NotFoundHandler(), busy, func() { close(stopped) })
		time.Sleep(80*time.Minute + time.Second)
		routes.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil))
		<-stopped
		if after := time.Since(began); after != (80+idleMinutes)*time.Minute {
			t.Errorf("stopped after %v", after)
		}
	})
}
