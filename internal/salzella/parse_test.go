package salzella

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"vid2score/internal/salzella/examples"
	"vid2score/internal/testkit/proptest"
	"vid2score/score"
)

func TestMain(m *testing.M) { proptest.Main(m) }

const (
	header = `tempo: 120;
surface: 1x1 3 0 1 0 2 1 0 2 0 1 0 1, 1x2 1 0 2 0 1 1 0 3 0 1 0 2;
signature: 2 4 1x4, 2 2 1x4d;
tracks: lead 73 127 false false, kit 128 127 false false;
`
	melody = `---
source: cz.stepanvolf.salzella.plugin.GeneralMelody; input: lead; start: 0x1; duration: 99x1;
grid: 1x8; structure: 1 0.5, UP DOWN STEADY; chord: 0.5; relax: 0.5; min: 0; max: 2; low: c5; high: c7;
`
	beat = `---
source: SimpleDrums; input: kit; start: 0x1; duration: 2x1;
loop: 1x1; hihat: 1x8; snare: 1x4 3x4; kick: 0.3; crash: 0.1; variety: 0;
`
	whole = header + melody + beat
)

func TestProblemsSayWhereAndWhy(t *testing.T) {
	for _, c := range [][3]string{ // what is replaced, by what, and the problem
		{whole, " \n", "line 2, column 1: the program is empty"},
		{"120;", "120", `line 1, column 8: a semicolon should end the value of "tempo"`},
		{"tempo:", "tempo", `line 1, column 1: a colon should follow`},
		{"120", "fast", `line 1, column 8: the tempo is "fast"`},
		{"120", "", `line 1, column 8: a value of "tempo" is missing`},
		{"tempo: 120;", "", `line 2, column 1: the header lacks "tempo"`},
		{"1x2 1", "1x3 1", "line 2, column 39: the row's duration is"},
		{"0 1 0 2;", "0 1 0;", "line 2, column 39: filters need twelve numbers"},
		{"1x1 3", "1x1 4", "line 2, column 14: a pitch class's label"},
		{"2 4 1x4", "9999 4 1x4", "line 3, column 12: the number of bars"},
		{"2 4 1x4", "4999 4 1x4", "line 3, column 24: the piece is over the limit"},
		{"2 4 1x4", "2 4 1x8t", "line 3, column 12: no time signature"},
		{"kit 128", "lead 128", "line 4, column 34: there is a track"},
		{"lead 73", "léad2 73", "line 4, column 9: a track's name"},
		{"73 127 false", "73 127 no", `line 4, column 21: mute is "no"`},
		{"false;\n---\n", "false;\n", `line 5, column 1: "source" cannot stand here`},
		{"plugin.General", "plugin.Other", "line 6, column 9: there is no filter"},
		{"input: lead", "input: lead bass", `line 6, column 66: there is no track "bass"`},
		{"grid:", "grit:", `line 7, column 1: GeneralMelody has no property "grit"`},
		{"grid: 1x8", "grid: 0x8", "line 7, column 7: grid has no length"},
		{"0.5, UP", "0.5 UP", "line 7, column 12: structure is densities"},
		{"chord: 0.5", "chord: 0,5", `line 7, column 55: "chord" takes no comma`},
		{"min: 0", "min: 3", `line 7, column 83: max is "2"`},
		{"c7", "g#10", `line 7, column 101: high is "g#10"`},
		{"3x4", "5x4", "line 10, column 35: this snare comes after"},
		{"variety: 0;", "variety: 0;---", "line 11, column 1: no filter follows"},
	} {
		for _, lineEnd := range []string{"\n", "\r\n"} {
			text := strings.ReplaceAll(strings.Replace(whole, c[0], c[1], 1), "\n", lineEnd)
			if _, err := Parse(text); err == nil || !strings.HasPrefix(err.Error(), c[2]) {
				t.Errorf("%q for %.20q: got %v, want %s", c[1], c[0], err, c[2])
			}
		}
	}
}

func TestTooManyNotesAreRefusedBeforeAnyIsMade(t *testing.T) {
	text := strings.NewReplacer("2 4 1x4", "4900 8 1x4", "grid: 1x8", "grid: 1x64t", "99x1", "9999x1").Replace(whole)
	if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), "could make over") {
		t.Errorf("got %v", err)
	}
}

func mustParse(t testing.TB, text string) *Program {
	t.Helper()
	p, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestHeader(t *testing.T) {
	p := mustParse(t, whole)
	want := []score.StatedMetre{{Metre: score.Metre{Beats: 4, Unit: 4}}, {At: 2 * score.Whole, Metre: score.Metre{Beats: 6, Unit: 8}}}
	if !reflect.DeepEqual(p.Metres, want) || p.Length != 14*score.Quarter {
		t.Errorf("got %v, %d ticks", p.Metres, p.Length)
	}
	if h := p.Surface.At(11 * score.Quarter); h.From != 10*score.Quarter || !h.Is(67, Root) {
		t.Errorf("the surface does not start again: %+v", h)
	}
	// Labels are free where no filter reads them.
	mustParse(t, strings.Replace(header+beat, "1x1 3", "1x1 77 3", 1))
}

func TestLiteralsReadBack(t *testing.T) {
	for text, want := range map[string]score.Ticks{"3x1d": 18 * score.Quarter, "1x2t": 4 * score.Quarter / 3, "0x4": 0, "1x64d": score.Quarter * 3 / 32} {
		if got := new(reader).duration(word{text: text}, ""); got != want {
			t.Errorf("%s is %d ticks", text, got)
		}
	}
	for length := score.Ticks(0); length < 3*score.Whole; length += score.Quarter / 24 {
		if got := new(reader).duration(word{text: DurationLiteral(length)}, ""); got != length {
			t.Errorf("%d ticks are written %s", length, DurationLiteral(length))
		}
	}
	for text, want := range map[string]int{"c0": 0, "c5": 60, "f#7": 90, "g10": 127} {
		if got := new(reader).pitch(word{text: text}, ""); got != want || PitchLiteral(want) != text {
			t.Errorf("%s is %d", text, got)
		}
	}
}

func TestTextReadsHoweverItWasSaved(t *testing.T) {
	wide, err := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(whole)
	if err != nil {
		t.Fatal(err)
	}
	for _, saved := range []string{"\uFEFF" + whole, strings.ReplaceAll(whole, "\n", "\r\n"), wide} {
		if text, err := ReadText(strings.NewReader(saved)); err != nil || text != whole {
			t.Errorf("got %q, %v", text, err)
		}
	}
}

func TestExamplesAndBlocksAreFormattedAndRun(t *testing.T) {
	programs := examples.All()
	for _, block := range Blocks() {
		head, _ := Format(header)
		programs[block.Name] = head + "           ---\n" + strings.Replace(block.Text, "TRACK", "lead", 1)
	}
	for name, text := range programs {
		if formatted, err := Format(strings.Join(strings.Fields(text), " ")); err != nil || formatted != text {
			t.Errorf("%s is formatted as\n%s%v", name, formatted, err)
		}
		if _, err := mustParse(t, text).Run(0); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(whole)
	for _, text := range examples.All() {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := Parse(text)
		if problem, ok := errors.AsType[*Problem](err); err != nil {
			if !ok || problem.Line < 1 || problem.Column < 1 || problem.From > problem.To || problem.To > len(text) {
				t.Fatalf("got %#v", err)
			}
			return
		}
		formatted, err := Format(text)
		if err != nil {
			t.Fatal(err)
		}
		played, _ := p.Run(1)
		if again, _ := mustParse(t, formatted).Run(1); !reflect.DeepEqual(played, again) {
			t.Fatal("formatting changed the notes")
		}
		for _, n := range played.Notes {
			if n.Start < 0 || n.End <= n.Start || n.End > p.Seconds(p.Length) {
				t.Fatalf("got %+v", n)
			}
		}
	})
}
