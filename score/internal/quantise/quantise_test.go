package quantise

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/proptest"
	"vid2score/score"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/testkit/tonaltest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

// take is the right hand's playing on a known beat of half a second.
type take struct {
	t *testing.T
	score.Performance
	grid piece.Grid
}

// live takes a player's notes in 4/4, such as "C4 0.02-0.9, D4 1-2", with the
// press and the release of each key in beats.
func live(t *testing.T, text string) take {
	t.Helper()
	const beat = 0.5
	k := take{t: t, grid: piece.Grid{
		Bars:   []score.Bar{{Length: score.Whole, Metre: score.Metre{Beats: 4, Unit: 4}}},
		Timing: score.Timing{{}, {At: score.Quarter, Seconds: beat}}, Jitter: 0.02,
	}}
	for note := range strings.SplitSeq(text, ", ") {
		var name string
		var press, release float64
		if _, err := fmt.Sscanf(strings.Replace(note, "-", " ", 1), "%s %g %g", &name, &press, &release); err != nil {
			t.Fatalf("%q: %v", note, err)
		}
		pitch, err := score.ParsePitch(name)
		if err != nil {
			t.Fatal(err)
		}
		k.Notes = append(k.Notes, score.Note{Pitch: pitch.MIDI, Start: press * beat, End: release * beat, Hand: score.RightHand, Confidence: 1})
	}
	return k
}

func sequenced(t *testing.T, text string) take {
	t.Helper()
	k := live(t, text)
	k.grid.Jitter = 0.001
	return k
}

func (k take) swung() take {
	k.grid.Swing = true
	return k
}

func (k take) pedalled() take {
	k.Pedal = []score.Span{{End: k.Notes[len(k.Notes)-1].End}}
	return k
}

// setByUser marks a note's length as chosen in review.
func (k take) setByUser(note int) take {
	k.Notes[note].Exact = true
	return k
}

// want checks the written notes, in the order of the text. Each is its place and
// length in beats, as "3/2+1/2", or the place of a grace note in braces. "'" is
// staccato and "$" rolled.
func (k take) want(want string) {
	k.t.Helper()
	beats := func(at score.Ticks) string { return big.NewRat(int64(at), int64(score.Quarter)).RatString() }
	words := make([]string, len(k.Notes))
	for _, n := range Notes(k.Performance, k.grid) {
		word := beats(n.On) + "+" + beats(n.Length)
		if n.Grace {
			word = "{" + beats(n.On) + "}"
		}
		if n.Rolled {
			word = "$" + word
		}
		if n.Staccato {
			word += "'"
		}
		words[n.Source] = word
	}
	if got := strings.Join(words, " "); got != want {
		k.t.Errorf("\n got %s\nwant %s", got, want)
	}
}

func TestUnevenPlayingGetsThePlainRhythm(t *testing.T) {
	live(t, "C4 0.03-0.95, D4 0.96-1.5, E4 1.54-1.97, F4 2.02-3.9").want("0+1 1+1/2 3/2+1/2 2+2")
	live(t, "C4 0-0.74, D4 0.77-0.98, E4 1.01-1.95").want("0+3/4 3/4+1/4 1+1")
	live(t, "C4 0-0.3, D4 0.35-0.63, E4 0.65-0.97, F4 1.02-1.95").want("0+1/3 1/3+1/3 2/3+1/3 1+1")
	live(t, "C4 0-1.45, D4 1.47-3.9").want("0+3/2 3/2+5/2")
}

func TestSequencerIsTakenAtItsWord(t *testing.T) {
	sequenced(t, "C4 0-1.75, D4 1.75-2, E4 2-4").want("0+7/4 7/4+1/4 2+2")
	sequenced(t, "C4 0-0.75, D4 0.75-0.875, E4 0.875-1, F4 1-2").want("0+3/4 3/4+1/8 7/8+1/8 1+1")
	sequenced(t, "C4 0-0.2, D4 0.2-0.4, E4 0.4-0.6, F4 0.6-0.8, G4 0.8-1, A4 1-2").want("0+1/5 1/5+1/5 2/5+1/5 3/5+1/5 4/5+1/5 1+1")
	sequenced(t, "C4 0-0.75, D4 1-1.75, G4 1.75-2, E4 2-2.5, F4 3-4").want("0+3/4 1+3/4 7/4+1/4 2+1/2 3+1")
}

func TestMusicInEighthsGetsNoSixteenthRests(t *testing.T) {
	sequenced(t, "C4 0-0.75, D4 1-2, E4 2-2.5, F4 3-4").want("0+1 1+1 2+1/2 3+1")
}

func TestOneStrayNoteIsNotTiedOverA64th(t *testing.T) {
	sequenced(t, "C4 0-0.5, D4 0.5-0.94, E4 0.94-1.5, F4 1.5-2, G4 2-4").want("0+1/2 1/2+1/2 1+1/2 3/2+1/2 2+2")
}

func TestChordIsOnePlaceAndOneLength(t *testing.T) {
	live(t, "E4 0-1.8, C4 0.02-1.95, G4 0.04-1.7, F4 2-3.9").want("0+2 0+2 0+2 2+2")
	live(t, "C4 0-1.9, E4 0.07-1.9, G4 0.14-1.9, C5 0.21-1.9, B4 2-3.9").want("$0+2 $0+2 $0+2 $0+2 2+2")
}

func TestCrushedNoteIsAGraceNote(t *testing.T) {
	live(t, "C4 0-0.85, F4 0.88-1, E4 1-1.95").want("0+1 {1} 1+1")
	for _, step := range []float64{0.085, 0.1} { // near twelfths of the beat
		sequenced(t, fmt.Sprintf("C4 0-1, A4 %[1]g-%[2]g, C5 %[2]g-2, A5 2-3", 2-2*step, 2-step)).want("0+1 {2} {2} 2+1")
	}
}

func TestTouchIsNotRhythm(t *testing.T) {
	live(t, "C4 0-1.15, D4 1-2.1, E4 2-3.2, F4 3-3.95").want("0+1 1+1 2+1 3+1")
	live(t, "C4 0-0.8, D4 1-1.7, E4 2-2.85, F4 3-3.9").want("0+1 1+1 2+1 3+1")
}

func TestAPlayersDotsComeInRuns(t *testing.T) {
	live(t, "C4 0-0.2, D4 1-1.3, E4 2-2.18, F4 3-3.9").want("0+1' 1+1' 2+1' 3+1")
	live(t, "C4 0-0.8, D4 1-1.2, E4 2-2.95, F4 3-3.7").want("0+1 1+1 2+1 3+1")
	live(t, "C4 0-0.2, D4 1-1.15, E4 2-2.43, F4 3-3.3, G4 4-4.1, A4 5-5.8").want("0+1' 1+1' 2+1' 3+1' 4+1' 5+1")
}

func TestSilenceIsARestUnlessThePedalFillsIt(t *testing.T) {
	live(t, "C4 0-0.93, D4 3-3.9").want("0+1 3+1")
	live(t, "C4 0-0.93, D4 3-3.9").pedalled().want("0+3 3+1")
}

func TestNoteHeldUnderALineKeepsItsLength(t *testing.T) {
	live(t, "C4 0-3.9, E4 1-1.95, G4 2-2.9, E4 3-3.9").want("0+4 1+1 2+1 3+1")
}

func TestLongShortPairsAreStraightOnlyUnderSwing(t *testing.T) {
	const pairs = "C4 0-0.64, D4 0.67-0.98, E4 1-1.63, F4 1.66-1.97, G4 2-3.9"
	live(t, pairs).want("0+2/3 2/3+1/3 1+2/3 5/3+1/3 2+2")
	live(t, pairs).swung().want("0+1/2 1/2+1/2 1+1/2 3/2+1/2 2+2")
}

func TestLengthThatAUserSetIsNotReadAsTouch(t *testing.T) {
	live(t, "C4 0-0.75, D4 1-1.7, E4 2-3.9").setByUser(0).want("0+3/4 1+1 2+2")
	live(t, "C4 0-1.25, D4 1-2.1, E4 2-3.9").setByUser(0).want("0+5/4 1+1 2+2")
}

func TestSongsAreReadBackAtTheirPlaces(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		song := tonaltest.PopSong(rapid.Uint64().Draw(t, "seed"), 0)
		song.Notes = song.Notes[:60] // a few bars keep the test quick
		notes := Notes(score.Performance{Notes: song.Played()}, piece.Grid{Bars: song.Bars, Timing: song.Timing(), Jitter: 0.005})
		if len(notes) != len(song.Notes) {
			t.Fatalf("%d notes became %d", len(song.Notes), len(notes))
		}
		for _, n := range notes {
			if want := song.Notes[n.Source]; n.On != want.On || n.Pitch.MIDI != want.Pitch.MIDI || n.Length <= 0 || math.Abs(n.Misfit) > 0.02 {
				t.Fatalf("%+v became %+v", want, n)
			}
		}
	})
}
