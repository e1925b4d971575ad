package web

import (
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"

	"vid2score/calibrate"
	"vid2score/internal/app/convert"
	"vid2score/internal/file/safefile"
	"vid2score/internal/file/sidecar"
	"vid2score/internal/testkit/render"
	"vid2score/score"
)

func openCalibration(t *testing.T, path string, from *calibrate.Profile) tab {
	t.Helper()
	address, _ := start(t, Calibrate, CalibrateJob{Input: path, SaveTo: sidecar.Profile(path), Profile: from})
	b := visit(t, address)
	b.outlined()
	return b
}

func (b tab) outlined() {
	b.t.Helper()
	b.until(`$('#boxes').ariaBusy === 'false'`)
}

func (b tab) savedProfile(path string) calibrate.Profile {
	b.t.Helper()
	b.shows("#saved", "Saved as "+filepath.Base(sidecar.Profile(path)))
	profile, err := convert.ReadProfile(sidecar.Profile(path))
	b.check(err)
	return profile
}

// dragBy moves a handle by pixels of a frame of the given width.
func (b tab) dragBy(id string, width int, x, y float64) {
	b.t.Helper()
	scale := b.number(`$('#frame').clientWidth`) / float64(width)
	grip := b.centre("#" + id)
	if id == "keyboard-top" { // its grip is off centre, clear of the region's
		grip.X -= 0.38 * b.number(`$('#keyboard-top').clientWidth`)
	}
	b.drag(grip, proto.Point{X: grip.X + x*scale, Y: grip.Y + y*scale})
}

func writeStill(t *testing.T, picture image.Image) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "still.png")
	if err := safefile.Write(path, func(w io.Writer) error { return png.Encode(w, picture) }); err != nil {
		t.Fatal(err)
	}
	return path
}

// missing counts the notes that were not read with their pitch, hand and time.
func missing(played, read []score.Note) (count int) {
	for _, want := range played {
		if !slices.ContainsFunc(read, func(n score.Note) bool {
			return n.Pitch == want.Pitch && n.Hand == want.Hand && math.Abs(n.Start-want.Start) < 0.05
		}) {
			count++
		}
	}
	return count
}

func TestRepairAWrongCalibration(t *testing.T) {
	needBrowser(t)
	style := cheapStyle()
	clip := render.New(style, shortMinuet())
	path := film(t, clip)
	// An octave low, too narrow, too high, with the hands' colours exchanged.
	right, left := style.Notes.Colours[0], style.Notes.Colours[1]
	wrong := calibrate.Profile{
		Width: style.Width, Height: style.Height, LowestKey: 36, HighestKey: 72,
		KeyboardTop: clip.KeyboardTop - 40, KeyboardBottom: clip.KeyboardBottom,
		Lanes:  calibrate.EvenLanes(calibrate.Keys{Lowest: 36, Highest: 72}, 30, float64(style.Width-50)),
		Region: &calibrate.Region{Left: 200, Right: style.Width, Bottom: clip.KeyboardTop - 40},
		Colours: []calibrate.HandColour{
			{Hand: "left", RGB: [3]uint8{right.R, right.G, right.B}}, {Hand: "right", RGB: [3]uint8{left.R, left.G, left.B}},
		},
	}
	b := openCalibration(t, path, &wrong)
	b.dragBy("keyboard-left", style.Width, -30, 0)
	b.dragBy("keyboard-right", style.Width, 50, 0)
	b.dragBy("keyboard-top", style.Width, 0, 40)
	b.dragBy("region-left", style.Width, -250, 0)
	b.click("#octave-up")
	b.until(`$$('.name').map((name) => name.textContent).join() === 'C3,C4,C5,C6'`)

	b.set("#time", 1)
	b.click("#mark-start")
	b.set("#time", 1.5) // the first bar is in view
	for note, hand := range map[string]string{"D5": "right", "G3": "left"} {
		b.outlined()
		b.click(fmt.Sprintf(`#boxes [title^="%s"]`, note))
		b.click("#choose-" + hand)
		b.until(`$('#boxes [title="%s, %s hand"]')`, note, hand)
	}
	b.click("#save")

	if p := b.savedProfile(path); p.KeyboardTop != clip.KeyboardTop || p.Region.Bottom != clip.KeyboardTop || p.Start != 1 {
		t.Errorf("saved top %d, region %+v and start %v; the top is at %d", p.KeyboardTop, p.Region, p.Start, clip.KeyboardTop)
	}
	if played, read := clip.Played(), readNotes(t, path).Notes; len(read) != len(played) || missing(played, read) > 0 {
		t.Errorf("read %d notes, and missed %d of the %d played:\n%v", len(read), missing(played, read), len(played), read)
	}
}

func TestCalibrateByHandFromTheKeyboard(t *testing.T) {
	needBrowser(t)
	style := cheapStyle()
	style.Keyboard.Dim, style.Keyboard.Felt, style.Keyboard.MiddleC = 1, false, false // no keys to be seen
	clip := render.New(style, shortMinuet())
	path := writeStill(t, clip.Frame(1.5))
	b := openCalibration(t, path, nil)
	b.shows("#notices", "No keyboard was found")

	nudge := func(selector string, to int) {
		b.tabTo(selector)
		by := to - int(b.number(`Number(document.activeElement.ariaValueNow)`))
		key := map[bool]input.Key{true: input.ArrowDown, false: input.ArrowUp}[by > 0]
		by = max(by, -by)
		b.pressWith(input.ShiftLeft, slices.Repeat([]input.Key{key}, by/10)...)
		b.press(slices.Repeat([]input.Key{key}, by%10)...)
	}
	nudge("#region-top", 12)
	nudge("#keyboard-top", clip.KeyboardTop)
	b.tabTo("#size")
	b.press(input.Digit3, input.Digit7)
	b.until(`$('#lowest').value === '48' && $('#boxes [title^="D5"]')`)
	b.outlined()
	b.tabTo(`#boxes [title^="G3"]`)
	b.press(input.Enter, input.Enter) // the left hand is offered first
	b.until(`$('#left-colours .swatch')`)
	b.pressWith(input.ControlLeft, input.KeyS)

	p := b.savedProfile(path)
	want := calibrate.Region{Top: 12, Right: style.Width, Bottom: clip.KeyboardTop}
	if p.LowestKey != 48 || p.HighestKey != 84 || p.KeyboardTop != clip.KeyboardTop || *p.Region != want {
		t.Errorf("saved keys %d to %d, top %d and region %+v", p.LowestKey, p.HighestKey, p.KeyboardTop, p.Region)
	}
	if len(p.Colours) != 1 || p.Colours[0].Hand != "left" || p.Colours[0].RGB[2] <= p.Colours[0].RGB[0] {
		t.Errorf("saved colours %v, want blue for the left hand", p.Colours)
	}
}

func TestCalibrationOpensOnWhatWasDetected(t *testing.T) {
	needBrowser(t)
	clip := render.New(cheapStyle(), shortMinuet())
	path := film(t, clip)
	b := openCalibration(t, path, nil)
	b.set("#time", 1.5)
	b.until(`$('#size').value === '48-84' && $$('.lane').length === 37 && $$('aside .swatch').length === 2`)
	b.until(`$('#boxes [title="D5, right hand"]')`)
	const lanes = `$$('.lane').map((lane) => Math.round(100 * parseFloat(lane.style.left))).join()`
	measured := b.eval(lanes).Value.Str()
	b.set("#size", "21-108")
	b.until(`$$('.lane').length === 88`)
	b.set("#size", "48-84")
	b.until(lanes+` === %q`, measured)
	b.click("#even")
	b.until(lanes+` !== %q`, measured)
	b.pressWith(input.ControlLeft, input.KeyZ)
	b.until(lanes+` === %q`, measured)
	b.click("#redo")
	b.until(lanes+` !== %q`, measured)
	b.click("#detect")
	b.until(lanes+` === %q`, measured)

	b.click("#swap")
	b.until(`$('#boxes [title="D5, left hand"]')`)

	b.click("#octave-down")
	b.until(`$('#boxes [title^="D4"]') && !$('#boxes [title^="D5"]')`)
	b.set("#lowest", 100)
	b.refuses("must be below")
	b.click("#reset")
	b.set("#time", 9)
	b.click("#mark-end")
	b.click("#save")
	if p := b.savedProfile(path); p.LowestKey != 48 || p.End != 9 || max(p.KeyboardTop-clip.KeyboardTop, clip.KeyboardTop-p.KeyboardTop) > 3 {
		t.Errorf("saved lowest key %d, end %v and top %d; the top is at %d", p.LowestKey, p.End, p.KeyboardTop, clip.KeyboardTop)
	}
}
