package fingering

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/proptest"
	"vid2score/score"
	"vid2score/score/internal/engrave"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/testkit/tonaltest"
	"vid2score/score/internal/tonality"
	"vid2score/score/internal/voices"
)

func TestMain(m *testing.M) { proptest.Main(m) }

// fingered returns a staff's moments with the fingers that are found for them.
func fingered(t rapid.TB, song tonaltest.Song, staff int) ([]moment, []grip) {
	voices.Assign(song.Bars, song.Notes)
	tonality.Spell(song.Bars, song.Notes)
	if err := engrave.Bars(song.Bars, song.Notes, make([]score.Note, len(song.Notes)), nil); err != nil {
		t.Fatal(err)
	}
	Mark(song.Bars)
	moments := momentsOf(song.Bars, staff)
	findDrills(moments, staff)
	return moments, search(moments)
}

// upAndDown returns the fingers for two octaves of a drill, and checks that they come back the same way.
func upAndDown(t *testing.T, tonic string, steps []int, hand score.Hand) string {
	root, err := score.ParsePitch(tonic + "3")
	if err != nil {
		t.Fatal(err)
	}
	song, top := tonaltest.Read(t, "4/4", strings.Repeat("C4:1 ", 4)), 2*len(steps)
	song.Notes = nil
	for i := range 2*top + 1 {
		degree := min(i, 2*top-i)
		pitch := root.MIDI + octave*(degree/len(steps)) + steps[degree%len(steps)]
		song.Notes = append(song.Notes, piece.Note{Source: i, Pitch: score.Pitch{MIDI: pitch}, Hand: hand, On: score.Ticks(i) * piece.Eighth, Length: piece.Eighth})
	}
	_, path := fingered(t, song, hand.Staff())
	found := ""
	for i, g := range path[:top+1] {
		if found += fmt.Sprint(g[0]); g != path[2*top-i] {
			t.Errorf("%s %v comes down with other fingers: %v", tonic, steps, path)
		}
	}
	return found
}

func TestScalesAndArpeggiosInAllKeys(t *testing.T) {
	major, minor := []int{0, 2, 4, 5, 7, 9, 11}, []int{0, 2, 3, 5, 7, 8, 11}
	for _, c := range []struct {
		steps               []int
		tonics, right, left string
	}{
		{major, "C G D A E", "123123412312345", "543213214321321"},
		{major, "F", "123412312341234", "543213214321321"},
		{major, "B", "123123412312345", "432143213214321"},
		{major, "F#", "234123123412312", "432132143213212"},
		{major, "Db", "231234123123412", "321432132143213"},
		{major, "Ab", "341231234123123", "321432132143213"},
		{major, "Eb", "312341231234123", "321432132143213"},
		{major, "Bb", "212312341231234", "321432132143213"},
		{minor, "A E D G C", "123123412312345", "543213214321321"},
		{minor, "F", "123412312341234", "543213214321321"},
		{minor, "B", "123123412312345", "432143213214321"},
		{minor, "F#", "341231234123123", "432132143213212"},
		{minor, "C# G#", "341231234123123", "321432132143213"},
		{minor, "Eb", "312341231234123", "214321321432132"},
		{minor, "Bb", "212312341231234", "213214321321432"},
		{[]int{0, 4, 7}, "C G F", "1231235", "5421421"},
		{[]int{0, 4, 7}, "D A E B F#", "1231235", "5321321"},
		{[]int{0, 4, 7}, "Db Eb Ab", "2124124", "2142142"},
		{[]int{0, 4, 7}, "Bb", "2124124", "3213213"},
		{[]int{0, 3, 7}, "A E B D G C F Eb", "1231235", "5421421"},
		{[]int{0, 3, 7}, "F# C# G#", "2124124", "2142142"},
		{[]int{0, 3, 7}, "Bb", "2312312", "3213213"},
	} {
		for tonic := range strings.FieldsSeq(c.tonics) {
			if right, left := upAndDown(t, tonic, c.steps, score.RightHand), upAndDown(t, tonic, c.steps, score.LeftHand); right != c.right || left != c.left {
				t.Errorf("%s %v: got %s and %s, want %s and %s", tonic, c.steps, right, left, c.right, c.left)
			}
		}
	}
}

func TestWhatIsPrinted(t *testing.T) {
	for text, want := range map[string]string{
		"E4:4 E4:4 F4:4 G4:4 G4:4 F4:4 E4:4 D4:4 C4:4 C4:4 D4:4 E4:4":           "3 . . . . . . . . . . .",
		"C4:8 D4:8 E4:8 F4:8 G4:8 A4:8 B4:8 C5:8 B4:8 A4:8 G4:8 F4:8 E4:8 D4:8": "1 . . 1 . . . . . . . . 3 .",
		"C4+E4+G4:2 C4+E4+G4:2 C4+F4+A4:2 B3+D4+G4:2":                           "135 ... 135 125",
		"C4+C5:2 D4+D5:2":       ".. ..",
		"C3+G3+E4+C5:1":         "....",
		"/ C3+G3:1 G2+D3:1":     "15 ..",
		"/ C3:4 G3:4 E3:4 G3:4": "5 . . .",
	} {
		moments, _ := fingered(t, tonaltest.Read(t, "4/4", text), strings.Count(text, "/"))
		var got []string
		for _, m := range moments {
			word := ""
			for _, k := range m.keys {
				word += string(".12345"[k.head.Finger])
			}
			got = append(got, word)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", text, strings.Join(got, " "), want)
		}
	}
}

func TestEveryFingeredChordCanBeReached(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		song, staff := tonaltest.Any(t), rapid.IntRange(0, 1).Draw(t, "staff")
		for i := range song.Notes {
			song.Notes[i].Pitch.MIDI = 60 + song.Notes[i].Pitch.MIDI%17
		}
		slices.SortStableFunc(song.Notes, func(a, b piece.Note) int { return int(a.On-b.On)*octave + a.Pitch.MIDI - b.Pitch.MIDI })
		moments, path := fingered(t, song, staff)
		for i, m := range moments {
			for j := 1; j < len(m.keys) && path[i][0] != 0; j++ {
				inner, outer := path[i][j-1], path[i][j]
				if inner >= outer || m.keys[j].outward-m.keys[j-1].outward > spans[inner][outer].maxPractical || m.keys[j].outward-m.keys[0].outward > 15 {
					t.Fatalf("moment %d has fingers %v on %v", i, path[i], m.keys)
				}
			}
			if path[i][0] == 0 && len(m.keys) < 4 && m.keys[len(m.keys)-1].outward-m.keys[0].outward <= octave {
				t.Fatalf("moment %d has no fingers on %v", i, m.keys)
			}
		}
	})
}
