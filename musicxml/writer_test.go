package musicxml

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"io/fs"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/formattest"
	"vid2score/internal/testkit/proptest"
	"vid2score/score"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func written(t rapid.TB, write func(io.Writer, *score.Score) error, s *score.Score) string {
	var text strings.Builder
	if err := write(&text, s); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestShowcase(t *testing.T) {
	formattest.Snapshot(t, "showcase.musicxml", written(t, Write, formattest.Showcase()))
}

func TestTextStaysText(t *testing.T) {
	for typed, want := range map[string]string{
		formattest.HardTitle:     formattest.HardTitle,
		"]]> &amp; <!-- {{.}}":   "]]> &amp; <!-- {{.}}",
		"月光 🎹":                   "月光 🎹",
		"a\x00b\x1B\uFFFFc\n\td": "abc  d",
		"caf\xE9":                "caf\uFFFD",
	} {
		s := formattest.Showcase()
		s.Title, s.Composer = typed, typed
		s.Bars[0].Marks = []score.Mark{{Kind: score.Words, Text: typed}, {Kind: score.Dynamic, Text: typed}}
		s.Bars[3].Marks, s.Swing = nil, false
		var got struct {
			Title    string `xml:"work>work-title"`
			Composer string `xml:"identification>creator"`
			Words    string `xml:"part>measure>direction>direction-type>words"`
			Dynamic  string `xml:"part>measure>direction>direction-type>dynamics>other-dynamics"`
		}
		if err := xml.Unmarshal([]byte(written(t, Write, s)), &got); err != nil {
			t.Fatal(err)
		}
		if got.Title != want || got.Composer != want || got.Words != want || got.Dynamic != want {
			t.Errorf("%q became %q", typed, got)
		}
	}
}

var idAttribute = regexp.MustCompile(` id="([nb][-\d]+)"`)

func TestLinkedAddsOnlyUniqueIDs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := formattest.Score(t)
		linked := written(t, WriteLinked, s)
		if idAttribute.ReplaceAllString(linked, "") != written(t, Write, s) {
			t.Error("the linked score differs in more than ids")
		}
		seen := map[string]bool{}
		for _, match := range idAttribute.FindAllStringSubmatch(linked, -1) {
			if seen[match[1]] {
				t.Errorf("%s is used twice", match[1])
			}
			seen[match[1]] = true
		}
	})
}

func TestLinkedCountsTiedHeads(t *testing.T) {
	linked := written(t, WriteLinked, formattest.Showcase())
	for _, want := range []string{`<measure number="0" implicit="yes" id="b0">`, `id="n0-0"`, `id="n10-0"`, `id="n10-1"`} {
		if !strings.Contains(linked, want) {
			t.Errorf("no %s", want)
		}
	}
}

func TestPedalHangsFromTheLowerStaff(t *testing.T) {
	s := formattest.Showcase()
	// The left hand of bar 2 plays a half note, then two quarters.
	s.Bars[2].Marks = []score.Mark{{At: 3 * score.Quarter / 2, Kind: score.PedalUp}}
	if got := anchoredPedal(s.Bars, 1)[2]; len(got) != 1 || got[0].At != 2*score.Quarter {
		t.Errorf("got %v", got)
	}
	if s.Bars[2].Marks[0].At != 3*score.Quarter/2 {
		t.Error("the score was changed")
	}
}

func TestCompressed(t *testing.T) {
	s := formattest.Showcase()
	data := written(t, WriteCompressed, s)
	const firstName = 30 // bytes into a zip file
	if !strings.HasPrefix(data[firstName:], "mimetype"+mediaType) {
		t.Errorf("the archive opens with %.80q", data)
	}
	archive, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"mimetype": mediaType, "META-INF/container.xml": `full-path="score.musicxml"`, "score.musicxml": written(t, Write, s),
	} {
		if got, err := fs.ReadFile(archive, name); err != nil || !bytes.Contains(got, []byte(want)) {
			t.Errorf("%s holds %.80q, %v", name, got, err)
		}
	}
}

func TestFailures(t *testing.T) {
	for _, write := range []func(io.Writer, *score.Score) error{Write, WriteLinked, WriteCompressed} {
		s := formattest.Showcase()
		for _, room := range []int{0, len(written(t, write, s)) - 1} {
			if err := write(&formattest.FullDisk{Room: room}, s); !errors.Is(err, formattest.ErrFull) {
				t.Errorf("a disk with room for %d bytes gave %v", room, err)
			}
		}
		if write(io.Discard, &score.Score{}) == nil {
			t.Error("a score with no bars was written")
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	s := formattest.LongScore(b)
	for b.Loop() {
		if err := Write(io.Discard, s); err != nil {
			b.Fatal(err)
		}
	}
}
