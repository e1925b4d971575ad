package lilypond

import (
	"encoding/xml"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/format/printed"
	"vid2score/internal/testkit/formattest"
	"vid2score/musicxml"
	"vid2score/score"
)

// head is a note head as each format states it. A grace note has no length.
type head struct {
	staff, voice     int
	at, length       score.Ticks
	letter           string
	alter, octave    int
	tied, accidental bool
}

func sorted(heads []head) []string {
	var lines []string
	for _, h := range heads {
		lines = append(lines, fmt.Sprintf("%+v", h))
	}
	slices.Sort(lines)
	return lines
}

func checkAgreement(t rapid.TB, s *score.Score) {
	var document strings.Builder
	if err := musicxml.Write(&document, s); err != nil {
		t.Fatal(err)
	}
	page := asPrinted(s)
	want := sorted(scoreHeads(page))
	for format, heads := range map[string][]head{
		"MusicXML": xmlHeads(t, document.String(), printed.Staves(s.Layout)[0]), "LilyPond": sourceHeads(t, source(t, s), page),
	} {
		if got := sorted(heads); !slices.Equal(got, want) {
			t.Fatalf("%s holds\n%s\nbut the score holds\n%s", format, strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
	}
}

// asPrinted returns the printed bars, end to end.
func asPrinted(s *score.Score) *score.Score {
	page := &score.Score{Bars: slices.Clone(printed.Fold(s).Bars)}
	for i := range page.Bars[1:] {
		page.Bars[i+1].Start = page.Bars[i].Start + page.Bars[i].Length
	}
	return page
}

func TestMusicXMLAndLilyPondHoldTheSameNotes(t *testing.T) {
	checkAgreement(t, formattest.Showcase())
	checkAgreement(t, formattest.Lesson(t))
	rapid.Check(t, func(t *rapid.T) { checkAgreement(t, formattest.Score(t)) })
}

func scoreHeads(s *score.Score) []head {
	var heads []head
	for _, bar := range s.Bars {
		for staff := range 2 {
			for v, voice := range bar.Voices(staff) {
				at := bar.Start
				for _, e := range voice {
					for _, h := range e.Heads {
						name := h.Pitch.Name
						heads = append(heads, head{staff, v, at, e.Length(), name.Letter(), name.Alter(), h.Pitch.Octave(), h.TieStart, h.Accidental})
					}
					at += e.Length()
				}
			}
		}
	}
	return heads
}

type xmlElement struct {
	XMLName    xml.Name
	Divisions  score.Ticks `xml:"divisions"`
	Duration   score.Ticks `xml:"duration"`
	Chord      *struct{}   `xml:"chord"`
	Step       string      `xml:"pitch>step"`
	Alter      int         `xml:"pitch>alter"`
	Octave     int         `xml:"pitch>octave"`
	Accidental string      `xml:"accidental"`
	Staff      int         `xml:"staff"`
	Voice      int         `xml:"voice"`
	Ties       []struct {
		Type string `xml:"type,attr"`
	} `xml:"tie"`
}

func xmlHeads(t rapid.TB, text string, topStaff int) []head {
	var document struct {
		Measures []struct {
			Elements []xmlElement `xml:",any"`
		} `xml:"part>measure"`
	}
	if err := xml.Unmarshal([]byte(text), &document); err != nil {
		t.Fatal(err)
	}
	var heads []head
	var end, onset score.Ticks
	first := document.Measures[0].Elements
	division := score.Quarter / first[slices.IndexFunc(first, func(e xmlElement) bool { return e.Divisions > 0 })].Divisions
	for _, measure := range document.Measures {
		at := end
		for _, e := range measure.Elements {
			length := e.Duration * division
			if e.XMLName.Local == "backup" {
				at -= length
			} else if e.Chord == nil {
				onset, at = at, at+length
			}
			end = max(end, at)
			if e.Step != "" {
				tied := len(e.Ties) > 0 && e.Ties[len(e.Ties)-1].Type == "start"
				heads = append(heads, head{topStaff + e.Staff - 1, (e.Voice - 1) % 4, onset, length, e.Step, e.Alter, e.Octave, tied, e.Accidental != ""})
			}
		}
	}
	return heads
}

var (
	voicePattern = regexp.MustCompile(`(?m)^(upper|lower)(One|Two|Three|Four) = \{\n((?:  .*\n)*)`)
	tokenPattern = regexp.MustCompile(`%.*|\\tuplet (\d+)/(\d+) \{|\\grace \{|\\\w+|[}|]|(<.*?>|[a-grRs][sf',!]*)(\d+)(\.*)(?:\*(\d+)/(\d+))?(~?)`)
	signPattern  = regexp.MustCompile(`\} \\alternative|\|( \})+|[\^_]\d|\\laissezVibrer`)
	pitchPattern = regexp.MustCompile(`\b([a-g])(s*)(f*)('*)(,*)(!?)(~?)`)
)

func sourceHeads(t rapid.TB, text string, s *score.Score) []head {
	var heads []head
	for _, voice := range voicePattern.FindAllStringSubmatch(text, -1) {
		r := voiceReader{staff: slices.Index(staffNames[:], voice[1]), voice: slices.Index(voiceNames[:], voice[2])}
		for _, token := range tokenPattern.FindAllStringSubmatch(signPattern.ReplaceAllStringFunc(voice[3], plainSign), -1) {
			r.read(token)
		}
		for i, bar := range s.Bars {
			if len(r.barChecks) != len(s.Bars) || r.barChecks[i] != bar.Start+bar.Length {
				t.Fatalf("bar %d does not add up in\n%s", i, voice[0])
			}
		}
		heads = append(heads, r.heads...)
	}
	return heads
}

// plainSign drops fingers and the braces of repeats, and makes a hanging tie a tie.
func plainSign(sign string) string {
	return when(sign[0] == '|', "|") + when(sign == `\laissezVibrer`, "~")
}

// voiceReader reads the part of LilyPond's language that voices are written in.
type voiceReader struct {
	staff, voice int
	at           score.Ticks
	scales       [][2]score.Ticks // a fraction for each open brace
	graceNext    bool
	heads        []head
	barChecks    []score.Ticks
}

func number(digits string) score.Ticks {
	n, _ := strconv.Atoi(digits)
	return score.Ticks(max(n, 1))
}

func (r *voiceReader) read(token []string) {
	switch text := token[0]; {
	case text == "|":
		r.barChecks = append(r.barChecks, r.at)
	case text == "}":
		r.scales = r.scales[:len(r.scales)-1]
	case text == `\grace {`:
		r.scales = append(r.scales, [2]score.Ticks{0, 1})
	case text == `\grace` || text == `\slashedGrace`:
		r.graceNext = true
	case token[1] != "":
		r.scales = append(r.scales, [2]score.Ticks{number(token[2]), number(token[1])})
	case token[3] != "":
		length := score.Value{Unit: int(number(token[4])), Dots: len(token[5])}.Length() * number(token[6]) / number(token[7])
		for _, scale := range r.scales {
			length = length * scale[0] / scale[1]
		}
		if r.graceNext {
			length, r.graceNext = 0, false
		}
		for _, p := range pitchPattern.FindAllStringSubmatch(token[3]+token[8], -1) {
			alter, octave := len(p[2])-len(p[3]), 3+len(p[4])-len(p[5])
			r.heads = append(r.heads, head{r.staff, r.voice, r.at, length, strings.ToUpper(p[1]), alter, octave, p[7] != "", p[6] != ""})
		}
		r.at += length
	}
}
