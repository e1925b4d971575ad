package quantise

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/score"
)

// leftHand gives the first notes of the text to the left hand.
func (k take) leftHand(count int) take {
	for i := range count {
		k.Notes[i].Hand = score.LeftHand
	}
	return k
}

func TestHalfLengthEighthsAreStaccato(t *testing.T) {
	sequenced(t, "C4 0-0.25, D4 0.5-0.75, E4 1-1.25, F4 1.5-1.75, G4 2-3, A4 3-4").want("0+1/2' 1/2+1/2' 1+1/2' 3/2+1/2' 2+1 3+1")
}

func TestTouchTellsAStaccatoQuarterFromAnEighthAndARest(t *testing.T) {
	const legato = "C4 0-0.9, D4 1-1.9, E4 2-2.45, F4 2.5-2.95, G4 3-3.9, "
	const want = "0+1 1+1 2+1/2 5/2+1/2 3+1 "
	sequenced(t, legato+"C4 4-4.5, D4 5-5.5, E4 6-6.5, F4 7-7.9").want(want + "4+1' 5+1' 6+1' 7+1")
	sequenced(t, legato+"C4 4-4.45, D4 5-5.45, E4 6-6.45, F4 7-7.9").want(want + "4+1/2 5+1/2 6+1/2 7+1")
}

func TestShortNoteOffTheBeatKeepsItsRest(t *testing.T) {
	sequenced(t, "C4 0-0.5, D4 0.5-1, E4 1.5-2, F4 2.5-3, G4 3.5-4").want("0+1/2 1/2+1/2 3/2+1/2 5/2+1/2 7/2+1/2")
}

func TestRolls(t *testing.T) {
	sequenced(t, "C3 0-2, G3 0.08-2, D3 2-4").want("$0+2 $0+2 2+2")
	live(t, "C3 0-2, G3 0.08-2, D3 2-4").want("0+2 0+2 2+2")
	// Each step is a 32nd, but all the keys stay down.
	sequenced(t, "C4 0-2, E4 0.125-2, G4 0.25-2, C5 0.375-2, B4 2-4").want("$0+2 $0+2 $0+2 $0+2 2+2")
}

func TestRollThroughBothHandsIsOneChord(t *testing.T) {
	const want = "$1+2 $1+2 $1+2 $1+2 $1+2 0+1 3+1"
	sequenced(t, "C2 1-3, G2 1.083-3, E3 1.167-3, G4 1.25-3, C5 1.333-3, B4 0-1, D5 3-4").leftHand(3).want(want)
	sequenced(t, "C2 0.667-3, G2 0.75-3, E3 0.833-3, G4 0.917-3, C5 1-3, B4 0-1, D5 3-4").leftHand(3).want(want)
}

// shaken returns notes that go to and fro between two pitches from beat 1.
func shaken(first, second string, count int, beats float64) string {
	notes := make([]string, count)
	for i := range notes {
		notes[i] = fmt.Sprintf("%s %g-%g", [...]string{first, second}[i%2], 1+float64(i)*beats, 1+float64(i+1)*beats)
	}
	return strings.Join(notes, ", ")
}

func TestTrillIsOneNoteOnItsLowerPitch(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		pitches := rapid.Permutation([]string{"D5", rapid.SampledFrom([]string{"Eb5", "E5"}).Draw(rt, "upper")}).Draw(rt, "order")
		count := rapid.IntRange(10, 20).Draw(rt, "count")
		k := sequenced(t, "G4 0-1, "+shaken(pitches[0], pitches[1], count, 2/float64(count))+", C5 3-4")
		notes := NotesWithTrills(k.Performance, k.grid)
		if len(notes) != 3 {
			rt.Fatalf("got %+v, want three notes", notes)
		}
		upper := max(k.Notes[1].Pitch, k.Notes[2].Pitch)
		if n := notes[1]; n.On != quarter || n.Length != half || n.Pitch.MIDI != 74 || k.Notes[n.Source].Pitch != 74 || n.Trill != upper-74 {
			rt.Fatalf("the trill is %+v", n)
		}
		if got := len(Notes(k.Performance, k.grid)); got != len(k.Notes) {
			rt.Fatalf("without trills, %d notes became %d", len(k.Notes), got)
		}
	})
}

func TestWhatIsNoTrill(t *testing.T) {
	for name, text := range map[string]string{
		"counted sixteenths": shaken("E5", "D#5", 8, 0.25),
		"a tremolo":          shaken("C5", "E5", 16, 0.125),
		"a mordent":          shaken("C5", "D5", 3, 0.125),
	} {
		k := sequenced(t, text)
		if got := len(NotesWithTrills(k.Performance, k.grid)); got != len(k.Notes) {
			t.Errorf("%s: %d notes became %d", name, len(k.Notes), got)
		}
	}
}
