package detect

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"vid2score/calibrate"
	"vid2score/internal/testkit/proptest"
	"vid2score/vision/internal/view"
)

func TestMain(m *testing.M) { proptest.Main(m) }

type block struct{ key, from, to int }

const rollRows = 700

func testView(t rapid.TB, keyWidth int) view.View {
	width := 15 * keyWidth
	lanes := calibrate.EvenLanes(calibrate.Keys{Lowest: 48, Highest: 72}, 0, float64(width))
	v, err := view.New(calibrate.Profile{Width: width, Height: 250, KeyboardTop: 200, KeyboardBottom: 250, Lanes: lanes})
	if err != nil {
		t.Fatalf("%v", err)
	}
	return v
}

// patch is a rectangle of colour in a key's lane, between two shares of its width.
type patch struct {
	block
	left, right float64
	bgr         [3]uint8
}

var (
	green, darkGreen = [3]uint8{90, 230, 160}, [3]uint8{20, 160, 90}
	blue, pale, dark = [3]uint8{230, 160, 110}, [3]uint8{190, 195, 190}, [3]uint8{40, 40, 40}
)

func solid(key, from, to int, bgr [3]uint8) patch { return patch{block{key, from, to}, 0, 1, bgr} }

// plain returns the patches of some notes, the black keys' darker and in front.
func plain(blocks []block) (patches []patch) {
	for pass, colour := range [][3]uint8{green, darkGreen} {
		for _, b := range blocks {
			if calibrate.IsBlack(b.key) == (pass == 1) {
				patches = append(patches, patch{b, 0, 1, colour})
			}
		}
	}
	return patches
}

// candidates draws patches, some columns right of their lanes, and returns the scored shapes.
func candidates(v view.View, patches []patch, shift int) []Shape {
	background := slices.Repeat(dark[:], v.Width)
	reader := NewReader(v)
	for row := range rollRows {
		pixels := slices.Clone(background)
		for _, p := range patches {
			if row >= p.from && row < p.to {
				lane := v.Lanes[p.key-48]
				at := func(share float64) int {
					return int(math.Round(lane.Left+1+share*(lane.Right-lane.Left-2))) + shift
				}
				copy(pixels[at(p.left)*view.Channels:], slices.Repeat(p.bgr[:], at(p.right)-at(p.left)))
			}
		}
		reader.Add(pixels, background, 0)
	}
	shapes := reader.Finish()
	for i := range shapes {
		shapes[i].Moved = true
	}
	Score(shapes, v)
	return shapes
}

func notesOf(v view.View, patches []patch, shift int) []Shape {
	return slices.DeleteFunc(candidates(v, patches, shift), func(s Shape) bool { return s.Odds < 0 })
}

func check(t rapid.TB, blocks []block, shapes []Shape) {
	var got []block
	for _, s := range shapes {
		got = append(got, block{s.Key, int(math.Round(s.From)), int(math.Round(s.To))})
	}
	order := func(a, b block) int { return cmp.Or(a.key-b.key, a.from-b.from) }
	slices.SortFunc(got, order)
	slices.SortFunc(blocks, order)
	if !slices.EqualFunc(got, blocks, func(a, b block) bool {
		return a.key == b.key && max(a.from-b.from, b.from-a.from, a.to-b.to, b.to-a.to) <= 3
	}) {
		without := func(all, some []block) []block {
			return slices.DeleteFunc(slices.Clone(all), func(b block) bool { return slices.Contains(some, b) })
		}
		t.Fatalf("of %v,\nread %v as %v", blocks, without(blocks, got), without(got, blocks))
	}
}

func TestAnyNotesOnAPlainRollAreFound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := testView(t, rapid.IntRange(14, 40).Draw(t, "key width"))
		var blocks []block
		keys := rapid.SliceOfNDistinct(rapid.IntRange(50, 70), 1, 5, rapid.ID).Draw(t, "keys")
		for _, key := range keys {
			narrowestGap := 2
			if slices.Contains(keys, key-1) && slices.Contains(keys, key+1) {
				narrowestGap = int(v.KeyWidth / 4) // its neighbours' notes show through it
			}
			for at := 5; ; {
				from := at + rapid.IntRange(narrowestGap, 150).Draw(t, "gap")
				at = from + rapid.IntRange(16, 260).Draw(t, "length")
				if at > rollRows-5 {
					break
				}
				blocks = append(blocks, block{key, from, at})
			}
		}
		check(t, blocks, notesOf(v, plain(blocks), 0))
	})
}

func TestNotesBesideTheirLanesAreLearnt(t *testing.T) {
	var scale []block
	for i := range 21 {
		scale = append(scale, block{50 + i, 70 + 12*i, 80 + 12*i})
	}
	check(t, scale, notesOf(testView(t, 24), plain(scale), 5))
}

// company is some ordinary notes, which set the look of a roll.
var company = []block{
	{55, 80, 130}, {59, 90, 150}, {66, 100, 160}, {69, 140, 190}, {57, 210, 260}, {70, 220, 250}, {67, 270, 330},
	{55, 300, 380}, {58, 400, 440}, {69, 420, 500}, {57, 470, 520}, {66, 540, 600}, {59, 560, 640}, {71, 610, 660},
}

func TestWhatIsCutAndWhatIsKept(t *testing.T) {
	long, smoke := solid(62, 400, 560, green), [3]uint8{55, 70, 60}
	part := func(key, from, to int, left, right float64, bgr [3]uint8) patch {
		return patch{block{key, from, to}, left, right, bgr}
	}
	whole, halves := []block{long.block}, []block{{62, 400, 480}, {62, 481, 560}}
	for name, c := range map[string]struct {
		drawn []patch
		want  []block
	}{
		"a seam":                 {[]patch{long, solid(62, 480, 482, darkGreen), solid(62, 480, 481, dark)}, halves},
		"corners that touch":     {[]patch{long, part(62, 477, 484, 0, 0.1, dark), part(62, 477, 484, 0.9, 1, dark), part(62, 479, 482, 0, 0.25, dark), part(62, 479, 482, 0.75, 1, dark)}, halves},
		"the other hand's turn":  {[]patch{long, solid(62, 481, 560, blue)}, halves},
		"hollow notes":           {[]patch{long, part(62, 402, 478, 0.12, 0.88, smoke), part(62, 483, 558, 0.12, 0.88, smoke)}, halves},
		"a letter":               {[]patch{long, part(62, 404, 414, 0.3, 0.45, dark), part(62, 412, 414, 0.3, 0.7, dark)}, whole},
		"a highlight":            {[]patch{long, solid(62, 555, 560, [3]uint8{200, 230, 215})}, whole},
		"an afterglow":           {[]patch{long, solid(62, 560, 580, smoke)}, whole},
		"a note over a long one": {[]patch{long, solid(62, 470, 490, blue)}, []block{long.block, {62, 470, 490}}},
		"a short, pale note":     {[]patch{solid(62, 400, 403, pale)}, []block{{62, 400, 403}}},
		"a rare colour":          {[]patch{solid(62, 400, 430, [3]uint8{60, 60, 230})}, []block{{62, 400, 430}}},
		"three semitones":        {[]patch{long, solid(61, 400, 560, darkGreen), solid(63, 400, 560, darkGreen)}, []block{{61, 400, 560}, long.block, {63, 400, 560}}},
		"a whole tone":           {[]patch{long, solid(64, 400, 560, green)}, []block{long.block, {64, 400, 560}}},
		"smoke":                  {[]patch{part(62, 400, 430, -0.6, 1.4, smoke)}, nil},
		"a bar number":           {[]patch{part(48, 400, 416, 0.5, 0.62, pale), part(48, 414, 416, 0.1, 0.8, pale)}, nil},
		"a speck":                {[]patch{part(62, 400, 404, 0.4, 0.6, pale)}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			check(t, slices.Concat(company, c.want), notesOf(testView(t, 20), append(plain(company), c.drawn...), 0))
		})
	}
}

func TestPlainNotesAreSureAndOthersAreStillGivenOut(t *testing.T) {
	faint := solid(62, 0, 5, pale) // as the glare on the keys leaves
	shapes := candidates(testView(t, 20), append(plain(company), faint), 0)
	if len(shapes) != len(company)+1 {
		t.Errorf("%d shapes for %d notes and a faint patch", len(shapes), len(company))
	}
	for _, s := range shapes {
		if sure := s.Confidence() > 0.9; sure == (s.Key == faint.key) {
			t.Errorf("the odds of key %d are %v", s.Key, s.Odds)
		}
	}
}

func TestTheWeightsWereFittedOnTheseFeatures(t *testing.T) {
	v, seen := testView(t, 20), map[*Network]bool{}
	compare := func(n *Network, f *Features) {
		seen[n] = true
		if first := n.Layers[0]; !slices.Equal(f.Names, n.Features) || len(first.Weights) != len(f.Values)*len(first.Biases) {
			t.Fatalf("the features are %q, but the weights are for %q; run make shapes", f.Names, n.Features)
		}
	}
	reader := fitted.NewReader(v, Observer{
		Presence: func(_, _ int, f *Features) { compare(&fitted.Presence, f) },
		Cut:      func(_, _, _, _ int, f *Features) { compare(&fitted.Cut, f) },
	})
	background := slices.Repeat(dark[:], v.Width)
	for row := range 60 {
		pixels := slices.Clone(background)
		copy(pixels[21*view.Channels:], slices.Repeat(green[:], 18*min(row%20, 1)))
		reader.Add(pixels, background, 0)
	}
	fitted.Score(reader.Finish(), v, func(_ int, f *Features) { compare(&fitted.Shape, f) })
	if len(seen) != 3 {
		t.Errorf("only %d of the scores were used", len(seen))
	}
}

func TestALayerIsAProductOfMatrices(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		numbers := func(count int) []float32 {
			return rapid.SliceOfN(rapid.Float32Range(-2, 2), count, count).Draw(t, "numbers")
		}
		inputs, units := numbers(rapid.IntRange(1, 9).Draw(t, "inputs")), numbers(rapid.IntRange(1, 9).Draw(t, "units"))
		layer := Layer{numbers(len(inputs) * len(units)), numbers(len(units))}
		layer.Apply(units, inputs, true)
		for unit, want := range layer.Biases {
			for i, x := range inputs {
				want += layer.Weights[unit*len(inputs)+i] * x
			}
			if math.Abs(float64(units[unit]-max(want, 0))) > 1e-4 {
				t.Fatalf("unit %d is %v, not %v", unit, units[unit], want)
			}
		}
	})
}

func TestBlackKeysAreAlignedOnlyByASteadyDifference(t *testing.T) {
	for name, c := range map[string]struct {
		late []float64
		left float64
	}{
		"a renderer": {[]float64{2, 2, 2, 2, 2, 2}, 0},
		"a player":   {[]float64{2, 5, 0, 4, 1, 6}, 2},
	} {
		var shapes []Shape
		for i, late := range c.late {
			at := 100 * float64(i)
			shapes = append(shapes, Shape{Key: 60, From: at, To: at + 50}, Shape{Key: 66, From: at + late, To: at + 50})
		}
		AlignBlackKeys(shapes, 20)
		if shapes[1].From != c.left {
			t.Errorf("%s: the first black key starts at %v", name, shapes[1].From)
		}
	}
}

func TestANoteMayFadeOutInTheFirstRowOfItsLane(t *testing.T) {
	l := lane{rows: make([]section, 12), keyRows: 12, black: true}
	for i := range l.rows {
		l.rows[i].walls, l.rows[i].beside = [2]uint8{100, 100}, [2]float32{1, 0}
	}
	l.rows[0].walls = [2]uint8{60, 60}
	if place, _ := l.end(0, -1, 0, len(l.rows)); place < 0 || place > 1 {
		t.Errorf("it starts at %v", place)
	}
}
