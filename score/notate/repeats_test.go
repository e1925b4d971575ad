package notate

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/format/printed"
	"vid2score/score"
)

// form returns a take with a bar for each letter. A tilde ties two bars.
func form(t testing.TB, letters string) *take {
	var bars []string
	for i, letter := range letters {
		if letter == '~' {
			continue
		}
		bar := fmt.Sprintf("G4:8 %c%d:8 G4:4", 'A'+(letter-'a')%7, 5+(letter-'a')/7)
		if strings.HasPrefix(letters[i+1:], "~") {
			bar += "~"
		}
		bars = append(bars, bar)
	}
	k := played(t, "2/4", 90, strings.Join(bars, " | "))
	k.options.Page.Editorial = true
	return k
}

// signs writes the printed bars of a form as letters.
func signs(s *score.Score) string {
	var text string
	bars := printed.Fold(s).Bars
	for i, bar := range bars {
		if bar.Repeat.Start {
			text += "|:"
		}
		if opens, _ := printed.EndingAt(bars, i); opens {
			text += fmt.Sprintf("[%d", bar.Repeat.Ending)
		}
		pitch := bar.Voices(0)[0][1].Heads[0].Pitch
		text += string(rune('a' + int(pitch.Name.Letter()[0]-'A') + 7*(pitch.Octave()-5)))
		if bar.Repeat.Times > 0 {
			text += fmt.Sprintf(":|%d ", bar.Repeat.Times)
		}
	}
	return strings.TrimSpace(text)
}

func TestRepeats(t *testing.T) {
	for letters, want := range map[string]string{
		"abcdabcd":         "|:abcd:|2",
		"eabcdabcdf":       "e|:abcd:|2 f",
		"abcdeabcdfg":      "|:abcd[1e:|2 [2fg",
		"abcdabcdabcd":     "|:abcd:|3",
		"abcdabcdefghefgh": "|:abcd:|2 |:efgh:|2",
		"abcabc":           "abcabc",             // saves less than a line
		"abcdefghiabcdj":   "abcdefghiabcdj",     // the ending would outweigh the body
		"abcde~fabcde~g":   "|:abcd[1ef:|2 [2eg", // no tie leads into an ending
	} {
		same(t, signs(form(t, letters).score(t)), want)
	}
}

func TestRepeatsAreAskedFor(t *testing.T) {
	for _, page := range []Page{{}, {Editorial: true, NoRepeats: true}} {
		k := form(t, "abcdabcd")
		k.options.Page = page
		same(t, signs(k.score(t)), "abcdabcd")
	}
}

func TestAnotherTempoOrLevelIsNoRepeat(t *testing.T) {
	k := form(t, "abcdabcd")
	for i := range k.Notes {
		k.Notes[i].Velocity = 45 + 55*(2*i/len(k.Notes))
	}
	same(t, signs(k.score(t)), "abcdabcd")

	k = form(t, "abcdabcd")
	for i := range score.Ticks(4) {
		bar := k.grid.Bars[0]
		bar.Start = (i + 1) * bar.Length
		k.grid.Bars = append(k.grid.Bars, bar)
	}
	k.grid.Bars[0].Tempo, k.grid.Bars[4].Tempo = 90, 120
	same(t, signs(k.score(t)), "abcdabcd")
}

// playOut follows the signs as a player does, and returns the printed bars that are met.
func playOut(bars []score.Bar) (order []int) {
	start, turn := 0, 1
	for i := 0; i < len(bars); i++ {
		sign := bars[i].Repeat
		if sign.Start && i != start {
			start, turn = i, 1
		}
		if sign.Ending == 1 && turn == 2 {
			continue
		}
		if order = append(order, i); turn < sign.Times {
			i, turn = start-1, turn+1
		}
	}
	return order
}

func TestSignsPlayOutToEveryBar(t *testing.T) {
	parts := []string{"abcd", "ab", "e", "f~", "g", "abcd~", "hi"}
	rapid.Check(t, func(r *rapid.T) {
		k := form(t, strings.Join(rapid.SliceOfN(rapid.SampledFrom(parts), 1, 10).Draw(r, "parts"), "")+"j")
		s := k.score(t)
		page := printed.Fold(s).Bars
		order := playOut(page)
		if len(order) != len(s.Bars) || s.Printed != nil && !slices.Equal(order, s.Printed) {
			r.Fatalf("%s is played as %v, and stands for %v", signs(s), order, s.Printed)
		}
		alike := func(a, b score.Event) bool {
			return slices.EqualFunc(a.Heads, b.Heads, func(a, b score.Head) bool { return a.Pitch == b.Pitch && a.TieStart == b.TieStart })
		}
		for i, index := range order {
			if !slices.EqualFunc(s.Bars[i].Voices(0)[0], page[index].Voices(0)[0], alike) || s.BarNumber(i) != index+1 {
				r.Fatalf("bar %d is not printed bar %d of %s", i, index, signs(s))
			}
		}
	})
}

func TestEachPieceHasItsOwnRepeats(t *testing.T) {
	parts := []section{{written: form(t, "abcdabcd").score(t)}, {written: form(t, "ab").score(t)}}
	same(t, fmt.Sprint(joinPrinted(parts)), "[0 1 2 3 0 1 2 3 4 5]")
}

func TestMarksHoldAfterAJump(t *testing.T) {
	const body = "C5:2 | C5+E5:2 | C5+G5:2 | B4+D5+G5:2 | "
	k := played(t, "2/4", 60, body+"C5+E5+G5:2 | "+body+"B4+D5+G5:4 B4+D5+G5:4 | C5+E5+G5:2")
	k.Pedal, k.PedalUnsure, k.options.Chords = []score.Span{{Start: 12, End: 16}}, true, true
	page := printed.Fold(k.onPage(t, Page{Editorial: true})).Bars
	same(t, fmt.Sprint(page[5].Repeat.Ending, page[5].Chords), "2 [{0 G major B}]")
	if !slices.Contains(page[1].Marks, score.Mark{Kind: score.PedalWords, Text: "con pedale"}) {
		t.Errorf("the second time's pedal is lost: %v", page[1].Marks)
	}
}
