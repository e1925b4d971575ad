package notate

import (
	"strings"
	"testing"

	"vid2score/score"
)

func TestValuesFromWholeTo64th(t *testing.T) {
	const halving = "C4:1 | D4:2 E4:4 F4:8 G4:16 A4:32 B4:64 C5:64"
	played(t, "4/4", 50, halving).want(t, halving)
	survives(t, "4/4", "C4:2. D4:4 | E4:4. F4:8 G4:8. A4:16 B4:16. C5:32 D5:8")
	survives(t, "3/8", "C4:4. | D4:4 E4:8 | F4:8. G4:16 A4:8")
}

func TestTupletsAreCompleteGroups(t *testing.T) {
	survives(t, "2/4", "3(C4:8 D4:8 E4:8) 3(F4:4 G4:8) | 3(A4:4 G4:4 F4:4) | 3(r:8 D4:8 E4:8) 3(F4:8 r:8 G4:8)")
	survives(t, "2/4", "6(C4:16 D4:16 E4:16 F4:16 G4:16 A4:16) B4:8 3(C5:16 B4:16 A4:16)")
	survives(t, "2/4", "5(C4:16 D4:16 E4:16 F4:16 G4:16) 7(A4:16 G4:16 F4:16 E4:16 D4:16 C4:16 B3:16)")
	survives(t, "2/4", "3(C4:8 D4:16 E4:16 F4:8) G4:4")
	survives(t, "4/4", "C4:4~ 3(C4:8 D4:8 E4:8) 5(F4:8 G4:8 A4:8 B4:8 C5:8)")
	survives(t, "6/8", "4:3(C4:8 D4:8 E4:8 F4:8) 5:3(G4:8 A4:8 B4:8 C5:8 D5:8) | C5:8. B4:8. 3(A4:16 G4:16 F4:16) E4:4")
}

func TestThreeAgainstTwo(t *testing.T) {
	survives(t, "2/4", "3(C5:8 D5:8 E5:8) F5:4 / C3:8 D3:8 E3:4")
	survives(t, "2/4", "G5:8. G5:16 G5:4 & 3(G4:8 C5:8 E5:8) 3(G4:8 C5:8 E5:8)")
}

func TestSyncopationsThatStandAsOneValue(t *testing.T) {
	survives(t, "4/4", "C4:4 D4:2 E4:4 | F4:8 G4:4 A4:8 B4:8 C5:4. | C5:16 B4:8 A4:16 G4:2.")
	survives(t, "3/4", "C4:4 D4:2 | E4:4 F4:4. G4:8 | A4:8 B4:4 C5:8 D5:4")
}

func TestTiesShowTheBeat(t *testing.T) {
	rewritten(t, "4/4", "C4:4. D4:4. E4:4", "C4:4. D4:8~ D4:4 E4:4")
	rewritten(t, "4/4", "C4:8 D4:4 E4:4 F4:4 G4:8", "C4:8 D4:4 E4:8~ E4:8 F4:4 G4:8")
	rewritten(t, "2/4", "C4:8. D4:8. E4:8", "C4:8. D4:16~ D4:8 E4:8")
	rewritten(t, "3/4", "C4:4. D4:4.", "C4:4. D4:8~ D4:4")
	rewritten(t, "6/8", "C4:4 D4:4 E4:4", "C4:4 D4:8~ D4:8 E4:4")
	survives(t, "9/8", "C4:2.~ C4:4. | D4:4. E4:2.")
	survives(t, "5/4", "C4:2.~ C4:2 | D4:2 E4:4 F4:2")
	survives(t, "7/8", "C4:4 D4:4 E4:4. | F4:2~ F4:4.")
	survives(t, "4/4", "C4:2. r:8 D4:8~ | D4:1~ | D4:4 E4:2.")
}

func TestRestsShowTheBeat(t *testing.T) {
	rewritten(t, "4/4", "C4:4 r:2 D4:4 | r:2. E4:4", "C4:4 r:4 r:4 D4:4 | r:2 r:4 E4:4")
	rewritten(t, "3/4", "C4:4 r:2 | r:2. | r:2 D4:4", "C4:4 r:4 r:4 | R | r:4 r:4 D4:4")
	rewritten(t, "6/8", "C4:8 r:4 r:4 D4:8 | r:4. E4:4.", "C4:8 r:8 r:8 r:4 D4:8 | r:4. E4:4.")
	survives(t, "2/4", "r:8. C4:16 D4:16 r:16 r:8")
}

func TestPickupIsTheEndOfABar(t *testing.T) {
	const text = "G4:8 A4:4 | C5:2. / r:8 r:4 | C3:2."
	k := played(t, "3/4", 90, text)
	k.grid.Bars[0].Length = 3 * score.Quarter / 2
	k.want(t, text)
}

func TestPickupInsideATripletGetsTheWholeGroup(t *testing.T) {
	k := played(t, "2/4", 90, "3(G4:8 A4:8) C5:2")
	k.grid.Bars[0].Length = 2 * score.Quarter / 3
	k.grid = withWritablePickup(k.grid)
	k.want(t, "3(r:8 G4:8 A4:8) | C5:2")
}

func TestLengthsAreReadThroughAnExportersTouch(t *testing.T) {
	const text = "C4:8 D4:8 E4:4 F4:16 G4:16 A4:16 B4:16 C5:8 r:8 | B4:2. A4:8. r:16 | G4:4 F4:8 E4:8 D4:2~ | D4:1"
	for name, touch := range map[string]func(float64) float64{
		"a share":         func(s float64) float64 { return 0.85 * s },
		"a limited share": func(s float64) float64 { return s - min(0.15*s, 0.05) },
		"a fixed cut":     func(s float64) float64 { return s - 0.03 },
		"an overlap":      func(s float64) float64 { return s + 0.02 },
		"a least length":  func(s float64) float64 { return max(s, 0.15) },
	} {
		t.Run(name, func(t *testing.T) { played(t, "4/4", 140, text).holding(touch).want(t, text) })
	}
}

func TestLivePlayingGivesACleanPage(t *testing.T) {
	right := strings.Repeat("E5:4 D5:8 C5:8 G5:4. F5:8 | E5:8 D5:8 C5:8 B4:8 3(A4:8 B4:8 C5:8) D5:4 | ", 3) + "C5:2 r:2"
	left := strings.Repeat("C3:8 G3:8 E3:8 G3:8 C3:8 G3:8 E3:8 G3:8 | s:4 G3+B3:4 G3+B3:4 G3+B3:4 & G2:1 | ", 3) + "C3+G3:2 r:2"
	for seed := range uint64(10) {
		played(t, "4/4", 100, right+" / "+left).byHand(seed, 0.012).want(t, right+" / "+strings.ReplaceAll(left, "s:4", "r:4"))
	}
}

func TestLengthThatAUserSetIsKept(t *testing.T) {
	for quarters, want := range map[float64]string{
		0.125:   "C4:32 r:32 r:16 r:8 D4:4 | E4:2",
		1.0 / 3: "3(C4:8 r:8 r:8) D4:4 | E4:2",
		0.75:    "C4:8. r:16 D4:4 | E4:2",
		3:       "r:4 D4:4 & C4:2~ | E4:2 & C4:4 s:4",
	} {
		k := played(t, "2/4", 60, "C4:4 D4:4 | E4:2").byHand(1, 0.02)
		k.Notes[0].End, k.Notes[0].Exact = k.Notes[0].Start+quarters, true
		k.want(t, want)
	}
}

func TestDetachedNotesAreStaccatoNotRests(t *testing.T) {
	survives(t, "2/4", "C4:8' D4:8' E4:4' | F4:4' G4:4")
}

func TestPedalCarriesShortNotesToTheNext(t *testing.T) {
	k := played(t, "3/4", 90, "C3:4' E3+G3:2' | D3:2.")
	k.Pedal = []score.Span{{Start: 0.1, End: 1.95}}
	k.want(t, "C3:4 E3+G3:2 | D3:2.")
}

func TestGraceNotes(t *testing.T) {
	survives(t, "2/4", "C4:4 {F4:8} E4:4 | {G4:16} {A4:16} B4+D5:2")
}

func TestGraceNoteOnTheBeatLeavesItsMainNoteThere(t *testing.T) {
	k := played(t, "2/4", 90, "C4:4 {F4:8} E4:4")
	grace, main := &k.Notes[1], &k.Notes[2]
	grace.Start, grace.End, main.Start = main.Start, main.Start+0.06, main.Start+0.06
	k.want(t, "C4:4 {F4:8} E4:4")
}

func TestOrnamentThatStraddlesTheBeat(t *testing.T) {
	k := played(t, "2/4", 125, "C4:4 {E4:16} {D4:16} C4:4")
	for i, start := range []float64{0.455, 0.515, 0.57} {
		k.Notes[i+1].Start = start
	}
	k.Notes[0].End, k.Notes[1].End, k.Notes[2].End = 0.45, 0.565, 0.6
	k.want(t, "C4:4 {E4:16} {D4:16} C4:4")
}

func TestStretchedNotesStayOneVoice(t *testing.T) {
	const text = "3(A3:8 C4:8 G4:8) 3(B4:8 E5:16 D5:16 C5:8) | 3(A3:8 C4:8 G4:8) A4:8' r:8"
	played(t, "2/4", 130, text).holding(func(float64) float64 { return 0.118 }).want(t, text)
}

func TestRubatoInsideTheBeatIsNotRhythm(t *testing.T) {
	text := strings.Repeat("C4:8 E4:8 G4:8 E4:8 | ", 3) + "C4:2"
	k := played(t, "2/4", 60, text)
	k.grid.Timing, k.grid.Jitter = nil, 0.02
	var bent score.Timing // beats of 0.9 and 1.1 s by turns, their second eighths late
	for beat := range score.Ticks(9) {
		seconds := float64(beat) - 0.1*float64(beat%2)
		k.grid.Timing = append(k.grid.Timing, score.Anchor{At: beat * score.Quarter, Seconds: seconds})
		bent = append(bent, k.grid.Timing[beat], score.Anchor{At: beat*score.Quarter + score.Quarter/2, Seconds: seconds + 0.62})
	}
	for i := range k.Notes {
		n := &k.Notes[i]
		n.Start, n.End = bent.Seconds(score.Ticks(n.Start*float64(score.Quarter))), bent.Seconds(score.Ticks(n.End*float64(score.Quarter)))
	}
	k.want(t, text)
}

func TestRolledChordStaysAChord(t *testing.T) {
	k := played(t, "2/4", 90, "C4:4 C4+E4+G4+C5:4")
	for i := range 4 {
		k.Notes[i+1].Start += 0.033 * float64(i)
	}
	k.want(t, "C4:4 $C4+E4+G4+C5:4")
}

func TestSwingIsWrittenStraight(t *testing.T) {
	k := played(t, "4/4", 120, "3(C4:4 D4:8) 3(E4:4 F4:8~) F4:4 3(G4:8 A4:8 B4:8) | 3(C5:4 r:8) 3(r:4 G4:8) C4:2")
	k.grid.Swing = true
	k.want(t, "C4:8 D4:8 E4:8 F4:8~ F4:4 3(G4:8 A4:8 B4:8) | C5:8 r:8 r:8 G4:8 C4:2")
}

func TestFermataStandsOnBothStaves(t *testing.T) {
	k := played(t, "3/4", 90, "C5:4 D5:2 | E5:2. / C3:4 r:2 | C3:2.")
	k.grid.Fermatas = []score.Ticks{score.Quarter}
	k.want(t, "C5:4 D5:2U | E5:2. / C3:4 r:4U r:4 | C3:2.")
}
