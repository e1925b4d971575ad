package web

import (
	"context"
	"image"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"vid2score/internal/testkit/tunes"
)

// addressWatcher is an Options.Out that passes on the printed address.
type addressWatcher chan string

func (w addressWatcher) Write(text []byte) (int, error) {
	if address := regexp.MustCompile(`http://\S+`).Find(text); address != nil {
		w <- string(address)
	}
	return len(text), nil
}

// start runs a server until stop is called, or the test ends.
func start[Job any](t testing.TB, run func(context.Context, Job, Options) error, job Job) (address string, stop func()) {
	t.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	printed, ended := make(addressWatcher, 1), make(chan error, 1)
	go func() { ended <- run(ctx, job, Options{NoOpen: true, Out: printed}) }()
	select {
	case address = <-printed:
	case err := <-ended:
		t.Fatal(err)
	}
	stop = sync.OnceFunc(func() {
		cancel()
		if err := <-ended; err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(stop)
	return address, stop
}

func served(t *testing.T, address string) bool {
	t.Helper()
	response, err := http.Get(address)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	return response.StatusCode == http.StatusOK
}

func TestGuard(t *testing.T) {
	const own = "127.0.0.1:8000"
	guarded := guard(own, "secret", http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/api/job" {
			t.Errorf("passed on as %s", r.URL.Path)
		}
		w.WriteHeader(http.StatusNoContent)
	}))
	for _, c := range []struct {
		host, origin, path string
		want               int
	}{
		{own, "", "/secret/api/job", http.StatusNoContent},
		{own, "http://" + own, "/secret/api/job", http.StatusNoContent},
		{"localhost:8000", "http://localhost:8000", "/secret/api/job", http.StatusNoContent},
		{own, "", "/secret", http.StatusFound},
		{own, "", "/", http.StatusForbidden},
		{own, "", "/api/job", http.StatusForbidden},
		{own, "", "/secre/api/job", http.StatusForbidden},
		{own, "", "/secrets/api/job", http.StatusForbidden},
		{"other.test:8000", "", "/secret/api/job", http.StatusForbidden},
		{"127.0.0.1:8001", "", "/secret/api/job", http.StatusForbidden},
		{own, "http://other.test", "/secret/api/job", http.StatusForbidden},
		{own, "http://127.0.0.1:8001", "/secret/api/job", http.StatusForbidden},
		{own, "null", "/secret/api/job", http.StatusForbidden},
	} {
		request, response := httptest.NewRequest(http.MethodPost, c.path, nil), httptest.NewRecorder()
		request.Host = c.host
		request.Header.Set("Origin", c.origin)
		guarded.ServeHTTP(response, request)
		if response.Code != c.want || !strings.Contains(response.Header().Get("Content-Security-Policy"), "default-src 'none'") {
			t.Errorf("%+v: status %d, headers %v", c, response.Code, response.Header())
		}
	}
}

func TestServesOnlyTheJobsFiles(t *testing.T) {
	folder := t.TempDir()
	job := videoJob(filepath.Join(folder, "song.mp4"), tunes.OdeToJoy().Performance)
	for _, name := range []string{"song.mp4", "private.js"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte("content of "+name), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	address, _ := start(t, serveReview, job)
	if !strings.HasPrefix(address, "http://127.0.0.1:") {
		t.Errorf("listens at %s", address)
	}
	for path, ours := range map[string]bool{
		"": true, "video": true, "pages/review/main.js": true, "download/musicxml": true,
		"private.js": false, "song.mp4": false, "video/../private.js": false, "pages/review/": false,
		"pages/review/..%2f..%2fprivate.js": false, "engraver/README.md": false, "download/..%2fprivate.js": false,
		"pages/common/" + url.PathEscape(filepath.Join(folder, "private.js")): false,
	} {
		if served(t, address+path) != ours {
			t.Errorf("%q: want served to be %v", path, ours)
		}
	}
}

func TestFrameTimesAreChecked(t *testing.T) {
	path := writeStill(t, image.NewRGBA(image.Rect(0, 0, 64, 36)))
	address, _ := start(t, Calibrate, CalibrateJob{Input: path})
	for seconds, valid := range map[string]bool{"0": true, "NaN": false, "Inf": false, "-1": false, "soon": false} {
		if served(t, address+"frame/"+seconds) != valid {
			t.Errorf("the frame at %s: want served to be %v", seconds, valid)
		}
	}
}

func TestBusyPortIsNamed(t *testing.T) {
	taken, err := net.Listen("tcp", loopback+":0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	port := taken.Addr().(*net.TCPAddr).Port
	err = serve(t.Context(), http.NotFoundHandler(), "", Options{Port: port, NoOpen: true, Out: io.Discard})
	if err == nil || !strings.Contains(err.Error(), "port "+strconv.Itoa(port)+" is in use") {
		t.Errorf("error is %v", err)
	}
}

func TestPlainBuildSaysHowToGetTheEngraver(t *testing.T) {
	err := findEngraver(fstest.MapFS{"engraver/README.md": {}})
	if err == nil || !strings.Contains(err.Error(), "make install") {
		t.Errorf("error is %v", err)
	}
}
