package pulse

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"vid2score/internal/testkit/tunes"
	"vid2score/score"
	"vid2score/score/internal/piece"
	"vid2score/score/internal/testkit/sample"
)

var (
	waltzTime = score.Metre{Beats: 3, Unit: 4}
	sixEight  = score.Metre{Beats: 6, Unit: 8}
)

// song returns a pop song that the weights were not fitted to, with a video's error.
func song(seed uint64, m score.Metre, bpm float64, bars int) sample.Piece {
	return sample.Pop(5000+seed, m, bpm, bars).Jittered(random(seed), 0.003)
}

func random(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

func hinted(p sample.Piece) Hints { return Hints{BPM: p.BPM() * 1.05, Metre: p.Metre} }

func fromTune(t *testing.T, tune tunes.Tune) sample.Piece {
	t.Helper()
	m, err := score.ParseMetre(tune.Metre)
	if err != nil {
		t.Fatal(err)
	}
	first := score.Ticks(math.Mod(float64(m.BarLength())-tune.Pickup*float64(score.Quarter), float64(m.BarLength())))
	return sample.Piece{Name: tune.Title, Performance: tune.Performance, Metre: m, Truth: score.Timing{
		{At: first, Seconds: tunes.LeadIn}, {At: first + score.Quarter, Seconds: tunes.LeadIn + 60/tune.BPM},
	}}
}

// barLines returns the moments of the grid's bar lines, from the first full bar to the last onset.
func barLines(p sample.Piece, g piece.Grid) []float64 {
	var lines []float64
	for _, bar := range g.Bars {
		if t := g.Timing.Seconds(bar.Start); !bar.Pickup() && t > p.Span().Start-0.05 && t < p.Span().End+0.05 {
			lines = append(lines, t)
		}
	}
	return lines
}

// trueLines returns the moment of every so many ticks, within the piece.
func trueLines(p sample.Piece, every score.Ticks) []float64 {
	var lines []float64
	for at := score.Ticks(0); p.Truth.Seconds(at) < p.Span().End+0.05; at += every {
		if t := p.Truth.Seconds(at); t > p.Span().Start-0.05 {
			lines = append(lines, t)
		}
	}
	return lines
}

// barsRight returns the F1 of the bar lines, within so many seconds.
func barsRight(p sample.Piece, g piece.Grid, seconds float64) float64 {
	got, want := barLines(p, g), trueLines(p, p.Metre.BarLength())
	var hits float64
	for _, w := range want {
		if slices.ContainsFunc(got, func(t float64) bool { return math.Abs(t-w) <= seconds }) {
			hits++
		}
	}
	return 2 * hits / float64(len(got)+len(want))
}

func wantBars(t *testing.T, p sample.Piece, g piece.Grid, seconds float64) {
	t.Helper()
	if f1 := barsRight(p, g, seconds); f1 < 1 {
		t.Errorf("%s: read in %v at %v, with an F1 of %.2f for bar lines within %v s", p.Name, g.Bars[0].Metre, g.Bars[0].Tempo, f1, seconds)
	}
}

// directions lists the grid's tempos and words, each after the index of its bar.
func directions(g piece.Grid) string {
	var list []string
	for i, bar := range g.Bars {
		if bar.Tempo > 0 {
			list = append(list, fmt.Sprint(i, ":", bar.Tempo))
		}
		for _, mark := range bar.Marks {
			list = append(list, fmt.Sprint(i, ":", mark.Text))
		}
	}
	return fmt.Sprint(list)
}

func wantDirections(t *testing.T, g piece.Grid, want string) {
	t.Helper()
	if got := directions(g); got != want {
		t.Errorf("the directions are %s, want %s", got, want)
	}
}

func TestTunesNeedNoHints(t *testing.T) {
	for _, tune := range tunes.All() {
		p := fromTune(t, tune)
		g := Find(p.Performance, Hints{})
		wantBars(t, p, g, 0.002)
		if first := g.Bars[0]; first.Metre != p.Metre || first.Tempo != tune.BPM || first.Pickup() != (tune.Pickup > 0) {
			t.Errorf("%s: %v at %v with a first bar of %d ticks", p.Name, first.Metre, first.Tempo, first.Length)
		}
	}
}

func TestHintsGiveTheExactGrid(t *testing.T) {
	const mayMiss = 1 // a song that pushes its chords over even eighths can be heard an eighth early
	var missed []string
	for seed := range uint64(24) {
		m := []score.Metre{commonTime, commonTime, waltzTime, sixEight}[seed%4]
		bpm := 63 + 5*float64(seed)
		p := song(seed, m, bpm, 24)
		g := Find(p.Performance, hinted(p))
		wantDirections(t, g, fmt.Sprintf("[0:%v]", bpm))
		if barsRight(p, g, 0.003) < 1 {
			missed = append(missed, p.Name)
		}
	}
	if len(missed) > mayMiss {
		t.Errorf("missed the bar lines of %q", missed)
	}
}

func TestSyncopatedPopIsFoundInFour(t *testing.T) {
	const songs, mayMiss = 30, 2
	var missed []string
	for seed := range uint64(songs) {
		p := song(100+seed, commonTime, 80+3*float64(seed), 16)
		if g := Find(p.Performance, Hints{}); g.Bars[0].Metre != commonTime || barsRight(p, g, 0.003) < 1 {
			missed = append(missed, fmt.Sprintf("%s as %v at %v", p.Name, g.Bars[0].Metre, g.Bars[0].Tempo))
		}
	}
	if len(missed) > mayMiss {
		t.Errorf("missed %q", missed)
	}
}

func TestATempoHintSetsTheNoteValues(t *testing.T) {
	p := song(1, commonTime, 120, 16)
	for hint, want := range map[float64]string{57: "[0:60]", 112: "[0:120]", 130: "[0:120]", 250: "[0:240]"} {
		wantDirections(t, Find(p.Performance, Hints{BPM: hint}), want)
	}
}

func TestPickupsAndOpeningRests(t *testing.T) {
	whole := sample.Pop(5002, commonTime, 100, 17)
	for _, c := range []struct{ from, firstBar score.Ticks }{
		{3 * score.Quarter, score.Quarter}, {7 * score.Quarter / 2, score.Quarter / 2}, {score.Quarter / 2, score.Whole},
	} {
		p := whole.Excerpt(score.Span{Start: whole.Truth.Seconds(score.Whole) - 0.01, End: math.Inf(1)})
		start := whole.Truth.Seconds(c.from)
		p.Notes = append(p.Notes, score.Note{Pitch: 72, Start: start, End: start + 0.25, Hand: score.RightHand})
		g := Find(p.Performance, hinted(p))
		wantBars(t, p, g, 0.002)
		if g.Bars[0].Length != c.firstBar {
			t.Errorf("with the first note at tick %d the first bar lasts %d, want %d", c.from, g.Bars[0].Length, c.firstBar)
		}
	}
}

func TestAGivenPickupOverridesTheNotes(t *testing.T) {
	strict := fromTune(t, tunes.Minuet())
	for _, p := range []sample.Piece{strict, strict.Played(random(1), 0.6)} {
		h := hinted(p)
		h.Pickup = new(score.Quarter)
		g := Find(p.Performance, h)
		if miss := g.Timing.Seconds(g.Bars[1].Start) - p.Truth.Seconds(score.Quarter); g.Bars[0].Length != score.Quarter || math.Abs(miss) > 0.05 {
			t.Errorf("the first bar lasts %d ticks and ends %.3f s from the second beat", g.Bars[0].Length, miss)
		}
	}
}

// arpeggios returns bars of broken chords in quarters, with a new chord in each.
func arpeggios(bpm float64, beats ...int) sample.Piece {
	p := sample.Piece{Name: "arpeggios", Metre: score.Metre{Beats: beats[0], Unit: 4}, Truth: score.Timing{{}, {At: score.Quarter, Seconds: 60 / bpm}}}
	var at score.Ticks
	for bar, count := range beats {
		root := []int{48, 53, 43, 45}[bar%4]
		p.Notes = append(p.Notes, score.Note{
			Pitch: root, Hand: score.LeftHand, Start: p.Truth.Seconds(at), End: p.Truth.Seconds(at + score.Ticks(count)*score.Quarter),
		})
		for beat := range count {
			p.Notes = append(p.Notes, score.Note{
				Pitch: root + []int{12, 19, 24, 28, 24, 19, 16}[beat], Hand: score.RightHand,
				Start: p.Truth.Seconds(at), End: p.Truth.Seconds(at + score.Quarter),
			})
			at += score.Quarter
		}
	}
	return p
}

func TestOddMetres(t *testing.T) {
	five := arpeggios(132, slices.Repeat([]int{5}, 16)...)
	wantBars(t, five, Find(five.Performance, Hints{BPM: 128, Metre: five.Metre}), 0.002)

	seven := arpeggios(200, slices.Repeat([]int{7}, 16)...)
	g := Find(seven.Performance, Hints{BPM: 104, Metre: score.Metre{Beats: 7, Unit: 8}})
	wantBars(t, seven, g, 0.002)
	wantDirections(t, g, "[0:100]")
}

func TestQuickPlainFoursAreCutTime(t *testing.T) {
	p := arpeggios(208, slices.Repeat([]int{4}, 16)...)
	if got := Find(p.Performance, Hints{BPM: 200}).Bars[0].Metre; got != (score.Metre{Beats: 2, Unit: 2}) {
		t.Errorf("read in %v", got)
	}
}

func TestAnAmbiguousMetreHasARunnerUp(t *testing.T) {
	var even score.Performance
	for i := range 48 {
		even.Notes = append(even.Notes, score.Note{Pitch: 60, Start: 0.4 * float64(i), End: 0.4*float64(i) + 0.3})
	}
	if g := Find(even, Hints{}); g.RunnerUp == (score.Metre{}) || g.RunnerUp == g.Bars[0].Metre {
		t.Errorf("one repeated note is in %v with the runner-up %v", g.Bars[0].Metre, g.RunnerUp)
	}
	if g := Find(fromTune(t, tunes.Minuet()).Performance, Hints{}); g.RunnerUp != (score.Metre{}) {
		t.Errorf("a minuet has the runner-up %v", g.RunnerUp)
	}
}

func TestSwing(t *testing.T) {
	straight := fromTune(t, tunes.OdeToJoy())
	for _, n := range straight.Notes { // an offbeat after each note of the tune
		if n.Hand == score.RightHand {
			n.Start, n.Pitch = n.Start+30/straight.BPM(), n.Pitch+12
			n.End = n.Start + 0.1
			straight.Notes = append(straight.Notes, n)
		}
	}
	straight.Notes = slices.DeleteFunc(straight.Notes, func(n score.Note) bool { // each third beat is anticipated
		eighths := math.Round(2 * straight.Truth.Place(n.Start) / float64(score.Quarter))
		return n.Hand == score.RightHand && int(eighths)%8 == 4
	})
	if Find(straight.Performance, Hints{}).Swing {
		t.Error("even eighths are swung")
	}
	for _, share := range []float64{0.57, 0.6, 2.0 / 3, 0.7} {
		p := straight.Swung(share).Jittered(random(2), 0.003)
		for _, h := range []Hints{{}, hinted(p)} {
			g := Find(p.Performance, h)
			wantBars(t, p, g, 0.005)
			if !g.Swing || g.Bars[0].Metre != commonTime {
				t.Errorf("a share of %.2f with hints %v: swing is %v in %v", share, h, g.Swing, g.Bars[0].Metre)
			}
		}
	}
}

func TestDoubtfulNotesHaveNoSay(t *testing.T) {
	p := song(3, commonTime, 120, 8)
	sure := Find(p.Performance, Hints{})
	for i := range 30 {
		p.Notes = append(p.Notes, score.Note{Pitch: 30 + i, Start: 2 + 0.437*float64(i), End: 3 + 0.437*float64(i), Confidence: 0.2})
	}
	if g := Find(p.Performance, Hints{}); !slices.Equal(g.Timing, sure.Timing) {
		t.Errorf("the timing went from %v to %v", sure.Timing, g.Timing)
	}
}

func TestFewNotesKeepTheHints(t *testing.T) {
	for count := range 4 {
		var p score.Performance
		for i := range count {
			p.Notes = append(p.Notes, score.Note{Pitch: 60, Start: float64(i) * 0.75, End: float64(i+1) * 0.75})
		}
		g := Find(p, Hints{BPM: 80, Metre: waltzTime})
		wantDirections(t, g, "[0:80]")
		if g.Bars[0].Pickup() {
			t.Errorf("%d notes start with a pickup", count)
		}
	}
}

func BenchmarkFind(b *testing.B) {
	for _, notes := range []int{300, 5000, 50000} {
		steady := song(1, commonTime, 120, notes/8)
		slices.SortFunc(steady.Notes, func(a, b score.Note) int { return int(math.Copysign(1, a.Start-b.Start)) })
		steady.Notes = steady.Notes[:notes]
		for i, p := range []sample.Piece{steady, steady.Played(random(1), 1)} {
			b.Run(fmt.Sprint([]string{"steady", "played"}[i], "/", notes), func(b *testing.B) {
				for b.Loop() {
					Find(p.Performance, Hints{})
				}
			})
		}
	}
}
