package notesfile

import (
	"bytes"
	_ "embed"
	"errors"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"vid2score/internal/testkit/formattest"
	"vid2score/internal/testkit/proptest"
	"vid2score/score"
)

func TestMain(m *testing.M) { proptest.Main(m) }

//go:embed testdata/version-1.json
var versionOne string

//go:embed testdata/version-2.json
var versionTwo string

// fullSample needs version 2.
var fullSample = func() score.Performance {
	p := sample
	p.Doubts = []score.Doubt{{Span: score.Span{Start: 0.5, End: 1}, Cause: "something covers the notes"}}
	p.Breaks = []float64{1.5}
	return p
}()

func TestVersionTwoHoldsDoubtsAndBreaks(t *testing.T) {
	if p, err := Read(strings.NewReader(versionTwo)); err != nil || !reflect.DeepEqual(p, fullSample) {
		t.Errorf("got %+v, %v", p, err)
	}
	var text bytes.Buffer
	if err := Write(&text, fullSample); err != nil || text.String() != versionTwo {
		t.Errorf("got %v and\n%s", err, &text)
	}
	for fault, change := range map[string][2]string{`"cause"`: {"covers", `\n`}, `"end" must not`: {`"end":1,`, `"end":0,`}} {
		if _, err := Read(strings.NewReader(strings.Replace(versionTwo, change[0], change[1], 1))); err == nil || !strings.Contains(err.Error(), fault) {
			t.Errorf("got %v, want an error about %s", err, fault)
		}
	}
}

//go:embed testdata/version-3.json
var versionThree string

// unsureSample needs version 3.
var unsureSample = func() score.Performance {
	p := fullSample
	p.PedalUnsure = true
	return p
}()

func TestVersionThreeHoldsAnUnsurePedal(t *testing.T) {
	if p, err := Read(strings.NewReader(versionThree)); err != nil || !reflect.DeepEqual(p, unsureSample) {
		t.Errorf("got %+v, %v", p, err)
	}
	var text bytes.Buffer
	if err := Write(&text, unsureSample); err != nil || text.String() != versionThree {
		t.Errorf("got %v and\n%s", err, &text)
	}
}

//go:embed testdata/version-4.json
var versionFour string

// bandSample needs version 4.
var bandSample = func() score.Performance {
	p := unsureSample
	p.Parts = []score.Part{{Name: "Bass", Program: 33}, {Name: "Kit", Drums: true}}
	p.Notes = append([]score.Note{{Pitch: 12, End: 0.5, Confidence: 1, Part: 1}}, p.Notes...)
	p.Stated.Length, p.Stated.Swing = 2*score.Quarter, true
	return p
}()

func TestVersionFourHoldsPartsAndAStatedLength(t *testing.T) {
	if p, err := Read(strings.NewReader(versionFour)); err != nil || !reflect.DeepEqual(p, bandSample) {
		t.Errorf("got %+v, %v", p, err)
	}
	var text bytes.Buffer
	if err := Write(&text, bandSample); err != nil || text.String() != versionFour {
		t.Errorf("got %v and\n%s", err, &text)
	}
	if _, err := Read(strings.NewReader(strings.Replace(versionFour, `"part":1`, `"part":2`, 1))); err == nil || !strings.Contains(err.Error(), `"part" is 2`) {
		t.Errorf("got %v", err)
	}
}

var sample = score.Performance{
	Title: `Für <Elise> & "Co"`, Composer: "Beethoven",
	Notes: []score.Note{
		{Pitch: 76, Start: 0.125, End: 0.25, Hand: score.RightHand, Velocity: 64, Confidence: 1, Exact: true},
		{Pitch: 45, Start: 0.25, End: 1.5, Hand: score.LeftHand, Confidence: 0.8},
		{Pitch: 60, Start: 0.5, End: 0.75},
	},
	Pedal:    []score.Span{{Start: 0.25, End: 1.5}},
	BarLines: []float64{0.25, 1.75},
	Pauses:   []score.Pause{{At: 0.5, Seconds: 3}},
	Stated: score.Stated{
		Timing: score.Timing{{}, {At: 3 * score.Quarter / 2, Seconds: 0.75}},
		Metres: []score.StatedMetre{{At: score.Quarter / 2, Metre: score.Metre{Beats: 3, Unit: 8}}},
		Keys:   []score.StatedKey{{Key: score.Key{Fifths: -1, Minor: true}}},
	},
}

func TestVersionOneReadsHoweverItWasSaved(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(versionOne)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{versionOne, "\uFEFF" + versionOne, strings.ReplaceAll(versionOne, "\n", "\r\n"), wide} {
		if p, err := Read(strings.NewReader(text)); err != nil || !reflect.DeepEqual(p, sample) {
			t.Errorf("got %+v, %v", p, err)
		}
		if !Is([]byte(text[:100])) {
			t.Errorf("%.20q is not recognised", text)
		}
	}
}

func TestOtherJSONIsNotNotes(t *testing.T) {
	for _, text := range []string{"", `{"version": 1, "lowest_key": 21}`, `{"title": "vid2score notes", "format": "137 - 1080p"}`} {
		if Is([]byte(text)) {
			t.Errorf("%q is taken for notes", text)
		}
	}
}

// A field added to the model must be added to the sample, and so to the format.
func TestSampleFillsTheModel(t *testing.T) {
	note := sample.Notes[0]
	note.Part = bandSample.Notes[0].Part
	for _, part := range []any{bandSample, bandSample.Stated, note} {
		for field, value := range reflect.ValueOf(part).Fields() {
			if value.IsZero() {
				t.Errorf("%s is not saved", field.Name)
			}
		}
	}
}

func TestLayout(t *testing.T) {
	var text strings.Builder
	if err := Write(&text, sample); err != nil || text.String() != versionOne {
		t.Errorf("got %v and\n%s", err, &text)
	}
	if err := Write(&formattest.FullDisk{}, sample); !errors.Is(err, formattest.ErrFull) {
		t.Errorf("a full disk gave %v", err)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range [][3]string{
		{`"version": 1`, `"version": 5`, "version 5"},
		{`"velocity"`, `"loudness"`, `"loudness"`},
		{`vid2score notes`, `other`, "not saved notes"},
		{`"pitch":45`, `"pitch":109`, `item 2 of "notes": "pitch" is 109`},
		{`"pitch":45,`, ``, `"pitch" is 0`},
		{`"start":0.5,`, ``, `"start" is missing`},
		{`"end":0.75`, `"end":0.5`, `"end" must be after`},
		{`"end":0.75`, `"end":1e9`, `"end" is 1e+09`},
		{`"left"`, `"foot"`, `"hand" is "foot"`},
		{`"velocity":64`, `"velocity":128`, `"velocity" is 128`},
		{`0.8`, `80`, `"confidence" is 80`},
		{`{"start":0.25`, `{"start":2`, `item 1 of "pedal"`},
		{`1.75`, `0.1`, `item 2 of "bar_lines": it must come after`},
		{`"seconds":3`, `"seconds":1e9`, `item 1 of "pauses"`},
		{`"quarter":1.5`, `"quarter":0`, `item 2 of "tempo_map"`},
		{`{"quarter":0,"at":0},`, ``, "two items or more"},
		{`3/8`, `3/0`, `"metre" must be`},
		{`3/8`, `3/8x`, `"metre" must be`},
		{`"fifths":-1`, `"fifths":8`, `"fifths" is 8`},
		{versionOne, `{"format": "vid2score notes", "version": 1}`, `"notes" is empty`},
	} {
		_, err := Read(strings.NewReader(strings.Replace(versionOne, c[0], c[1], 1)))
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %s: got %v, want %s", c[1], err, c[2])
		}
	}
}

func checkRoundTrip(t rapid.TB, p score.Performance) {
	var saved bytes.Buffer
	if err := Write(&saved, p); err != nil {
		t.Fatal(err)
	}
	if again, err := Read(&saved); err != nil || !reflect.DeepEqual(again, p) {
		t.Fatalf("saved %+v, read %+v, %v", p, again, err)
	}
}

func TestRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { checkRoundTrip(t, formattest.Performance(t)) })
}

func FuzzRead(f *testing.F) {
	f.Add(versionOne)
	f.Fuzz(func(t *testing.T, text string) {
		if p, err := Read(strings.NewReader(text)); err == nil {
			checkRoundTrip(t, p)
		}
	})
}
