package formattest

import (
	"slices"
	"strings"
	"testing"

	"vid2score/internal/testkit/scoretext"
	"vid2score/score"
	"vid2score/score/notate"
)

// Lesson returns a short score with what a learner's page adds: a repeat with two
// endings and a tie that leads back through it, slurs, a hairpin, a trill, triplets
// that go on "sim.", names, fingering, and a long title on letter paper.
func Lesson(t *testing.T) *score.Score {
	const (
		body  = "C5:4 D5:4 | E5:4 r:4 | {A5:8} G5:4 F#5:4 | C5+E5:2 |"
		right = "r:4 C5:4~ |" + body + "D5:4 C5:4~ |" + body + "D5:2 | C5:4 r:4 | E5:2 | C5:2 | C5:2"
		bass  = "C3:2 | G3:2 | D3:2 | C3:2 |"
	)
	left := "R |" + bass + "G2:2 |" + bass + "G2+D3:2 |" + strings.Repeat("3(C3:8 E3:8 G3:8) 3(C3:8 E3:8 G3:8) | ", 4)
	metre, pickup := score.Metre{Beats: 2, Unit: 4}, score.Quarter
	p, err := scoretext.Play(strings.ReplaceAll(right+" / "+left, "|", " | "), metre, 60)
	if err != nil {
		t.Fatal(err)
	}
	p.Title, p.Composer = "A lesson with a title that is far too long for one line of the page", "Its Composer"
	p.Pedal, p.PedalUnsure = []score.Span{{Start: 2, End: 20}}, true
	s, err := notate.Score(p, notate.Options{BPM: 60, Metre: metre, Key: &score.Key{}, Pickup: &pickup, Page: notate.Page{
		Editorial: true, Fingering: true, Names: score.Solfege, Paper: score.Letter, StaffSize: 22,
	}})
	if err != nil {
		t.Fatal(err)
	}
	last := len(s.Bars) - 1
	s.Bars[last-2].Voices(0)[0][0].Trill = 2
	s.Bars[last-2].Marks = slices.Insert(s.Bars[last-2].Marks, 0, score.Mark{Kind: score.Diminuendo})
	s.Bars[last].Marks = slices.Insert(s.Bars[last].Marks, 0, score.Mark{Kind: score.HairpinEnd}, score.Mark{Kind: score.Dynamic, Text: "p"})
	return s
}
