package web

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/cdp"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/proto"
)

// patience bounds each wait. It is long for the sake of busy machines; a
// passing test never waits it out.
const patience = 2 * time.Minute

// chromium is started by the first test that needs it, and shared.
var chromium struct {
	launcher *launcher.Launcher
	browser  *rod.Browser
}

func TestMain(m *testing.M) {
	m.Run()
	if chromium.launcher != nil {
		_ = chromium.browser.Close()
		chromium.launcher.Cleanup()
	}
}

// needBrowser skips a test that cannot run here, unless it is required to run.
func needBrowser(t testing.TB) {
	t.Helper()
	if chromium.browser != nil {
		return
	}
	path, err := exec.LookPath("chromium")
	if err == nil {
		err = CanReview()
	}
	if err != nil && os.Getenv("VID2SCORE_REQUIRE_BROWSER") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skipf("run `make test` for the browser tests: %v", err)
	}
	started := launcher.New().Bin(path).NoSandbox(os.Geteuid() == 0).
		Set("disable-gpu").Set("disable-quic").Set("disable-component-update").Set("mute-audio").
		Set("use-fake-ui-for-media-stream").Set("use-fake-device-for-media-stream")
	address, err := started.Launch()
	if err != nil {
		t.Fatal(err)
	}
	chromium.launcher, chromium.browser = started, rod.New().ControlURL(address).NoDefaultDevice().MustConnect()
}

// tab is a page under test. Its methods end the test if they fail.
type tab struct {
	t    testing.TB
	page *rod.Page
}

// visit opens an address in a laptop's window. The test fails if the page
// throws, breaks its own policy, or asks another server for anything.
func visit(t testing.TB, address string) tab {
	t.Helper()
	needBrowser(t)
	b := tab{t, chromium.browser.MustPage()}
	b.resize(1366, 768)

	var mutex sync.Mutex
	var faults []string
	fault := func(text string) {
		mutex.Lock()
		defer mutex.Unlock()
		faults = append(faults, text)
	}
	origin := strings.Join(strings.Split(address, "/")[:3], "/")
	watching, stop := context.WithCancel(context.Background())
	go b.page.Context(watching).EachEvent(
		func(e *proto.RuntimeExceptionThrown) {
			if !strings.Contains(e.ExceptionDetails.Text, "in promise") { // the page shows those itself
				fault(e.ExceptionDetails.Exception.Description)
			}
		},
		func(e *proto.LogEntryAdded) {
			if e.Entry.Source == proto.LogLogEntrySourceSecurity {
				fault(e.Entry.Text)
			}
		},
		func(e *proto.NetworkRequestWillBeSent) {
			if url := e.Request.URL; strings.HasPrefix(url, "http") && !strings.HasPrefix(url, origin) {
				fault("asked for " + url)
			}
		},
	)()
	t.Cleanup(func() {
		stop()
		b.close()
		mutex.Lock()
		defer mutex.Unlock()
		for _, text := range faults {
			t.Error(text)
		}
	})
	b.check(b.wait().Navigate(address))
	b.check(b.wait().WaitLoad())
	return b
}

// close does not wait on a question about unsaved changes, as Page.Close would.
func (b tab) close() {
	_, _ = proto.TargetCloseTarget{TargetID: b.page.TargetID}.Call(chromium.browser)
}

func (b tab) wait() *rod.Page { return b.page.Timeout(patience) }

func (b tab) check(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func (b tab) resize(width, height int) {
	b.t.Helper()
	b.check(b.page.SetViewport(&proto.EmulationSetDeviceMetricsOverride{Width: width, Height: height, DeviceScaleFactor: 1}))
}

// script makes a function of an expression, in which $ and $$ find one element and all.
func script(expression string) string {
	return `() => { const $ = (s) => document.querySelector(s), $$ = (s) => [...document.querySelectorAll(s)];
		return (` + expression + `); }`
}

func (b tab) eval(expression string) *proto.RuntimeRemoteObject {
	b.t.Helper()
	result, err := b.wait().Eval(script(expression))
	b.check(err)
	return result
}

func (b tab) number(expression string) float64 {
	b.t.Helper()
	return b.eval(expression).Value.Num()
}

// until waits for an expression to be true, and fails at once if the page shows an error.
func (b tab) until(format string, values ...any) {
	b.t.Helper()
	condition := fmt.Sprintf(format, values...)
	for deadline := time.Now().Add(patience); ; time.Sleep(50 * time.Millisecond) {
		result, err := b.wait().Eval(script(`[Boolean(` + condition + `), $('#errors')?.textContent ?? '']`))
		if _, leaving := errors.AsType[*cdp.Error](err); leaving && time.Now().Before(deadline) {
			continue // the page gave way to another while it was asked
		}
		b.check(err)
		state := result.Value.Arr()
		if state[0].Bool() {
			return
		}
		if state[1].Str() != "" || time.Now().After(deadline) {
			b.t.Fatalf("waited in vain for %s; the page's error is %q", condition, state[1].Str())
		}
	}
}

func (b tab) shows(selector, text string) {
	b.t.Helper()
	b.until(`$(%q)?.textContent.includes(%q)`, selector, text)
}

// refuses waits for the page to show an error, and dismisses it.
func (b tab) refuses(text string) {
	b.t.Helper()
	b.shows("#errors", text)
	b.click("#errors button")
}

// centre scrolls an element into view and returns its middle.
func (b tab) centre(selector string) proto.Point {
	b.t.Helper()
	b.until(`$(%q)?.checkVisibility() && !$(%[1]q).disabled`, selector)
	at := b.eval(fmt.Sprintf(`((element) => {
		element.scrollIntoView({block: 'nearest'});
		const {x, y, width, height} = element.getBoundingClientRect();
		return [x + width / 2, y + height / 2];
	})($(%q))`, selector)).Value.Arr()
	return proto.Point{X: at[0].Num(), Y: at[1].Num()}
}

func (b tab) click(selector string) {
	b.t.Helper()
	b.clickAt(b.centre(selector))
}

func (b tab) clickAt(at proto.Point) {
	b.t.Helper()
	b.check(b.page.Mouse.MoveTo(at))
	b.check(b.page.Mouse.Click(proto.InputMouseButtonLeft, 1))
}

func (b tab) drag(from, to proto.Point) {
	b.t.Helper()
	b.check(b.page.Mouse.MoveTo(from))
	b.check(b.page.Mouse.Down(proto.InputMouseButtonLeft, 1))
	b.check(b.page.Mouse.MoveLinear(to, 3))
	b.check(b.page.Mouse.Up(proto.InputMouseButtonLeft, 1))
}

func (b tab) press(keys ...input.Key) {
	b.t.Helper()
	b.check(b.page.Keyboard.Type(keys...))
}

func (b tab) pressWith(modifier input.Key, keys ...input.Key) {
	b.t.Helper()
	b.check(b.page.Keyboard.Press(modifier))
	b.press(keys...)
	b.check(b.page.Keyboard.Release(modifier))
}

// tabTo reaches an element with the Tab key alone.
func (b tab) tabTo(selector string) {
	b.t.Helper()
	const mostStops = 200
	for range mostStops {
		if b.eval(fmt.Sprintf(`document.activeElement.matches(%q)`, selector)).Value.Bool() {
			return
		}
		b.press(input.Tab)
	}
	b.t.Fatalf("Tab never reaches %s", selector)
}

// retype replaces the text of a field, and presses Enter.
func (b tab) retype(selector, text string) {
	b.t.Helper()
	b.click(selector)
	b.eval(`document.activeElement.select()`)
	b.check(b.page.InsertText(text))
	b.press(input.Enter)
}

// set gives a list or a slider a value. A list's menu is out of the reach of headless input.
func (b tab) set(selector string, value any) {
	b.t.Helper()
	b.until(`$(%q)?.checkVisibility() && !$(%[1]q).disabled`, selector)
	b.eval(fmt.Sprintf(`((field) => {
		field.value = %q;
		for (const type of ['input', 'change']) field.dispatchEvent(new Event(type, {bubbles: true}));
	})($(%q))`, fmt.Sprint(value), selector))
}

// download clicks a button and returns the file that the browser saves.
func (b tab) download(selector string) (name string, content []byte) {
	b.t.Helper()
	folder := b.t.TempDir()
	saved := chromium.browser.Timeout(patience).WaitDownload(folder)
	b.click(selector)
	file := saved()
	if file == nil {
		b.t.Fatalf("nothing was downloaded; the page's error is %q", b.eval(`$('#errors').textContent`).Value.Str())
	}
	content, err := os.ReadFile(filepath.Join(folder, file.GUID))
	b.check(err)
	return file.SuggestedFilename, content
}
