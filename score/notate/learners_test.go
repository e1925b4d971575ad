package notate

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/format/printed"
	"vid2score/internal/testkit/scoretext"
	"vid2score/internal/testkit/tunes"
	"vid2score/score"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/testkit/tonaltest"
	"vid2score/score/internal/voices"
)

// onPage notates a take whose page may leave notes out or move them.
func (k *take) onPage(t rapid.TB, page Page) *score.Score {
	t.Helper()
	k.options.Page = page
	s, err := onGrid(k.Performance, k.grid, k.options)
	if err != nil {
		t.Fatal(err)
	}
	for i := range 2 * voices.Most {
		if err := checkVoice(s, i%2, i/2, make([]int, len(s.Played))); err != nil {
			t.Fatalf("%v in %s", err, scoretext.Format(s))
		}
	}
	return s
}

func staffEvents(s *score.Score, staff int) (events []score.Event) {
	for i := range s.Bars {
		events = append(events, slices.Concat(s.Bars[i].Voices(staff)...)...)
	}
	return events
}

func TestTranspose(t *testing.T) {
	const text = "E5:4 G#5:4 Bb4:4 A4:4 / A2+C3+E3:1"
	for _, c := range []struct {
		page Page
		want string
	}{
		{Page{Transpose: 2}, "B minor Bm: F#5:4 A#5:4 C5:4 B4:4 / B2+D3+F#3:1"},
		{Page{Transpose: -1}, "G# minor G#m: D#5:4 F##5:4 A4:4 G#4:4 / G#2+B2+D#3:1"},
		{Page{TransposeTo: &score.Key{Fifths: -7, Minor: true}}, "Ab minor Abm: Eb5:4 G5:4 Bbb4:4 Ab4:4 / Ab2+Cb3+Eb3:1"},
		{Page{TransposeTo: &score.Key{Fifths: 1}}, "E minor Em: B4:4 D#5:4 F4:4 E4:4 / E2+G2+B2:1"},
	} {
		k := played(t, "4/4", 90, text)
		k.options = Options{Key: &score.Key{Minor: true}, Chords: true}
		s := k.onPage(t, c.page)
		chord := s.Bars[0].Chords[0]
		same(t, fmt.Sprintf("%s %sm: %s", s.Bars[0].Key, chord.Root, scoretext.Format(s)), c.want)
	}
}

func TestTransposedNotesStayOnThePiano(t *testing.T) {
	s := played(t, "2/4", 90, "E5:2 / A0+A1:4 A0:4").onPage(t, Page{Transpose: -2})
	same(t, scoretext.Format(s), "D5:2 / G1:4 G1:4")
	if s.Bars[0].Doubt == "" {
		t.Error("the bar does not tell of the moved note")
	}
}

func TestSimplify(t *testing.T) {
	for text, want := range map[string]string{
		"C5+E5:2 G4+D5:2 / C3:8 G3:8 E3:8 G3:8 B2:8 G3:8 D3:8 G3:8":     "E5:2 D5:2 / C3+G3:2 B2+D3:2",
		"{D5:8} E5:1 & G4:4 G4:4 G4:4 G4:4 / C2:4 G2:4 E3:4 G2:4":       "{D5:8} E5:1 / C3+G3:1",
		"E5:1 | D5:1 / C2+C3:2. r:8 G1+G2:8~ | G1+G2:2 G1+G2:4 G1+G2:4": "E5:1 | D5:1 / C3:1 | G2:1",
	} {
		same(t, scoretext.Format(played(t, "4/4", 90, text).onPage(t, Page{Simplify: true})), want)
	}
}

func TestAnyArrangementIsSoundAndSounds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		song := tonaltest.Any(t)
		k := take{grid: piece.Grid{Bars: song.Bars, Timing: song.Timing()}}
		for _, n := range song.Notes {
			k.Notes = append(k.Notes, score.Note{Pitch: n.Pitch.MIDI, Hand: n.Hand, Velocity: n.Velocity, Start: k.grid.Timing.Seconds(n.On), End: k.grid.Timing.Seconds(n.End())})
		}
		page := Page{
			Transpose: rapid.IntRange(1, 24).Draw(t, "up") - 25*rapid.IntRange(0, 1).Draw(t, "down"), Fingering: true,
			Simplify: rapid.Bool().Draw(t, "simplify"), Hand: score.Hand(rapid.IntRange(0, 2).Draw(t, "hand")),
		}
		s := k.onPage(t, page)
		var written, sounded []int
		for _, e := range append(staffEvents(s, 0), staffEvents(s, 1)...) {
			for _, h := range e.Heads {
				if h.Pitch.Name.Class() != h.Pitch.MIDI%12 || (h.Pitch.MIDI-s.Played[h.Source].Pitch-page.Transpose)%12 != 0 {
					t.Fatalf("%d became %d, spelt %s", s.Played[h.Source].Pitch, h.Pitch.MIDI, h.Pitch)
				}
				if !h.TieStop {
					written = append(written, h.Pitch.MIDI)
				}
			}
		}
		for _, n := range s.Arranged {
			sounded = append(sounded, n.Pitch)
		}
		slices.Sort(written)
		if slices.Sort(sounded); !slices.Equal(written, sounded) {
			t.Fatalf("%v is written, and %v sounds", written, sounded)
		}
		if page.Simplify && !easy(s) {
			t.Fatalf("%s is not easy", scoretext.Format(s))
		}
	})
}

// easy reports whether the right hand has one note at a time, and the left at most two within an octave.
func easy(s *score.Score) bool {
	for staff := range 2 {
		for _, e := range staffEvents(s, staff) {
			if top := len(e.Heads) - 1; !e.Grace && top > 0 && (top > staff || e.Heads[top].Pitch.MIDI-e.Heads[0].Pitch.MIDI > 12) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(s.Bars, func(b score.Bar) bool { return len(b.Voices(0))+len(b.Voices(1)) > 2 })
}

func TestStaves(t *testing.T) {
	const melody, both = "C5:4 D5:4 E5:2", "C5:4 D5:4 E5:2 / C3:1"
	for _, c := range []struct {
		text string
		page Page
		want string
	}{
		{melody, Page{}, "[0 1]"}, {melody, Page{Editorial: true}, "[0]"}, {both, Page{Editorial: true}, "[0 1]"},
		{both, Page{Hand: score.LeftHand}, "[1]"},
		{melody, Page{Hand: score.LeftHand}, "the left hand has no notes; ask for the other hand, or for both"},
		{both, Page{StaffSize: 2}, "a staff of 2 points is out of range; give 12 to 36"},
	} {
		s, err := Score(played(t, "4/4", 90, c.text).Performance, Options{Page: c.page})
		if err != nil {
			same(t, err.Error(), c.want)
		} else {
			same(t, fmt.Sprint(printed.Staves(s.Layout)), c.want)
		}
	}
}

// phrasing writes a dot for each note of the right hand, with its slurs.
func phrasing(s *score.Score) (text string) {
	for _, e := range staffEvents(s, 0) {
		if e.SlurStart {
			text += "("
		}
		if text += strings.Repeat(".", min(len(e.Heads), 1)); e.SlurStop {
			text += ")"
		}
	}
	return text
}

func TestSlurs(t *testing.T) {
	const walk, arrival = "C5:4 D5:4 E5:4 D5:4 | ", "C5:1 | "
	for text, want := range map[string]string{
		"C5:4 D5:4 E5:4 r:4 | G5:4 F5:4 E5:4 r:4": "(...)(...)",
		"C5:4 D5:4 r:2":                      "..",
		"C5:4 C5:4 C5:4 D5:4":                "....",
		"C5:4' D5:4' E5:4' F5:4'":            "....",
		strings.Repeat(walk, 5):              strings.Repeat(".", 20),
		strings.Repeat(walk+walk+arrival, 2): "(.........)(.........)",
	} {
		same(t, phrasing(played(t, "4/4", 120, text).onPage(t, Page{Editorial: true, NoRepeats: true})), want)
	}
}

func TestConstantTripletsSayThreeOnce(t *testing.T) {
	for bars, want := range map[int]string{2: "3333", 4: "3s......"} {
		got := ""
		s := played(t, "2/4", 90, strings.Repeat("3(C4:8 E4:8 G4:8) 3(C5:8 G4:8 E4:8) | ", bars)).onPage(t, Page{Editorial: true})
		for _, e := range staffEvents(s, 0) {
			switch {
			case e.Tuplet.Simile:
				got += "s"
			case e.Tuplet.Unmarked:
				got += "."
			case e.Tuplet.First:
				got += "3"
			}
		}
		same(t, got, want)
	}
}

func TestTrillIsASignThatStillSounds(t *testing.T) {
	k := played(t, "4/4", 100, "C5:4 "+strings.Repeat("D5:32 E5:32 ", 8)+"C5:4 / C3:1")
	s := k.onPage(t, Page{Editorial: true, Transpose: 2})
	same(t, fmt.Sprint(scoretext.Format(s), " ", staffEvents(s, 0)[1].Trill, " ", len(s.Arranged)), "D5:4 E5:2 D5:4 / D3:1 2 19")
}

func TestLaterPiecesMoveAsTheFirstDoes(t *testing.T) {
	first, second := tunes.All()[0].Notes, transposed(tunes.All()[1].Notes, 3)
	p, _ := tunes.Join(tunes.Take{Notes: first}, tunes.Take{Notes: second, Gap: 10})
	opening := notated(t, p).Bars[0].Key.Fifths
	for semitones, fifths := range map[int]int{0: opening, 2: opening + 2} {
		s, err := Score(p, Options{Page: Page{TransposeTo: &score.Key{Fifths: fifths}}})
		if err != nil {
			t.Fatal(err)
		}
		sum := func(notes []score.Note) (pitches int) {
			for _, n := range notes {
				pitches += n.Pitch
			}
			return pitches
		}
		if len(laterPieces(s)) != 1 || s.Transposed != semitones || sum(s.Arranged) != sum(transposed(p.Notes, semitones)) {
			t.Errorf("by %d semitones, %d of %d notes sound, moved by %d", semitones, len(s.Arranged), len(p.Notes), s.Transposed)
		}
	}
}
