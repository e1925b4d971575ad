package detect

import (
	"cmp"
	"image"
	"math"
	"slices"
	"sort"

	"vid2score/calibrate"
	"vid2score/vision/internal/view"
)

// enoughOutlines settles a key; more would cost time and change little.
const enoughOutlines = 5

// mostOutlines bounds the work on a roll whose keys never settle.
const mostOutlines = 1000

// geometry learns where notes really run. Renderers draw them narrower than
// their keys, and over a filmed keyboard they are only roughly lined up.
type geometry struct {
	view     view.View
	outlines []outline
	expected []outline // of each lane
	seen     []int     // how many outlines each lane has
	columns  []column
	style    style
}

func newGeometry(v view.View) *geometry {
	g := &geometry{view: v, seen: make([]int, len(v.Lanes)), columns: make([]column, len(v.Lanes))}
	g.style = style{keyWidth: float32(v.KeyWidth), contrast: 150, fill: 1} // a plain one, until notes are seen
	g.fit()
	return g
}

// learn looks for lone notes in some rows of contrast.
func (g *geometry) learn(contrast []byte) {
	g.learnFrom(contrast, g.unsettled(contrast, enoughOutlines), false)
	// In a scale, each note touches the next at a corner and none stands alone, but slices of them do.
	g.learnFrom(contrast, g.unsettled(contrast, 1), true)
}

func (g *geometry) learnFrom(contrast []byte, parts []image.Rectangle, sliced bool) {
	known := len(g.outlines)
	for _, part := range parts {
		for _, o := range findOutlines(contrast, g.view, part, sliced) {
			lane, misfit := nearest(g.expected, o)
			// A black key's notes may be wider than the key, but not as wide as a letter of a title.
			fits := misfit < g.view.KeyWidth/2 && o.width < 1.5*(g.view.Lanes[lane].Right-g.view.Lanes[lane].Left)+1
			// What is left of a picture barely stands out from its noise.
			if fits && o.contrast >= faintest+float64(g.style.noise) && g.seen[lane] < enoughOutlines && len(g.outlines) < mostOutlines {
				g.outlines = append(g.outlines, o)
			}
		}
	}
	if len(g.outlines) > known {
		g.dropSpecks()
		g.fit()
	}
}

// unsettled returns the parts of a picture in which a key with fewer than enough outlines may have notes.
func (g *geometry) unsettled(contrast []byte, enough int) []image.Rectangle {
	width := g.view.Width
	whole, margin := image.Rect(0, 0, width, len(contrast)/width), int(g.view.KeyWidth*3/4)
	var parts []image.Rectangle
	for lane, c := range g.columns {
		var part image.Rectangle
		for row := 0; row < whole.Dy() && g.seen[lane] < enough; row += 2 {
			if g.mayHold(lane, contrast[row*width:]) {
				part = part.Union(image.Rect(int(c.left), row, int(c.right), row+1).Inset(-margin))
			}
		}
		switch last := len(parts) - 1; {
		case part.Empty():
		case last >= 0 && parts[last].Max.X > part.Min.X:
			parts[last] = parts[last].Union(part).Intersect(whole)
		default:
			parts = append(parts, part.Intersect(whole))
		}
	}
	return parts
}

// roughlyRight reports whether enough notes have been seen to go by.
func (g *geometry) roughlyRight() bool {
	const fewest = 30
	return len(g.outlines) >= fewest
}

// mayHold reports whether a lane may have a note of its own in a row. Once the
// columns are roughly right, half of one that is lit beside a neighbour is that neighbour's note.
func (g *geometry) mayHold(lane int, row []byte) bool {
	c := &g.columns[lane]
	if c.inner.most(row) < faintest {
		return false
	}
	for side, other := range [2]int{lane - 1, lane + 1} {
		beside := other >= 0 && other < len(g.columns) && g.columns[other].core.least(row) >= faintest
		if g.roughlyRight() && beside && c.walls[1-side].most(row) < faintest {
			return false
		}
	}
	return true
}

// dropSpecks forgets outlines that are too faint or small to be notes like the others.
func (g *geometry) dropSpecks() {
	contrast := weightedMedian(g.outlines, func(o outline) float64 { return o.contrast })
	g.outlines = slices.DeleteFunc(g.outlines, func(o outline) bool { return o.contrast < contrast/3 })
}

// weightedMedian returns the median of some measure of outlines, by their ink.
func weightedMedian(outlines []outline, measure func(outline) float64) float64 {
	slices.SortFunc(outlines, func(a, b outline) int { return cmp.Compare(measure(a), measure(b)) })
	total := 0.0
	for _, o := range outlines {
		total += o.ink
	}
	for _, o := range outlines {
		total -= 2 * o.ink
		if total <= 0 {
			return measure(o)
		}
	}
	return 0
}

// fit sets the columns from the lanes and the outlines seen so far.
func (g *geometry) fit() {
	lanes := g.view.Lanes
	expected := make([]outline, len(lanes))
	for i, lane := range lanes {
		const usualShare = 0.9
		expected[i] = outline{centre: (lane.Left + lane.Right) / 2, width: usualShare * (lane.Right - lane.Left)}
	}
	for i, shift := range g.shifts(expected) {
		expected[i].centre += shift
	}
	for range 2 {
		expected = g.adjusted(expected)
	}
	g.expected = expected
	for i, o := range expected {
		g.columns[i] = column{left: o.centre - o.width/2, right: o.centre + o.width/2, black: calibrate.IsBlack(lanes[i].Key)}
	}
	layOut(g.columns, g.view)
}

// nearest returns the lane that an outline fits best, and its misfit in pixels.
func nearest(expected []outline, o outline) (lane int, misfit float64) {
	const reach = 2 // lanes
	misfit = math.Inf(1)
	next := sort.Search(len(expected), func(i int) bool { return expected[i].centre >= o.centre })
	for i := max(next-reach, 0); i < min(next+reach, len(expected)); i++ {
		e := &expected[i]
		if here := math.Abs(o.centre-e.centre) + math.Abs(o.width-e.width)/3; here < misfit {
			lane, misfit = i, here
		}
	}
	return lane, misfit
}

// shifts returns how far the notes near each lane lie to the right of their keys.
// Over a filmed keyboard, that changes from one end to the other.
func (g *geometry) shifts(expected []outline) []float64 {
	const steps, reach, fewest = 6, 0.3, 4 // reach is in keys; beyond it the next key is as likely
	const near, far = 6, 0.02              // lanes within which outlines count most, and what the others count
	shiftAt := func(step int) float64 { return reach * g.view.KeyWidth * float64(step-steps) / steps }
	costs, shifts := make([][2*steps + 1]float64, len(expected)), make([]float64, len(expected))
	if len(g.outlines) < fewest {
		return shifts
	}
	for _, o := range g.outlines {
		lane, _ := nearest(expected, o)
		for step := range costs[lane] {
			_, misfit := nearest(expected, outline{centre: o.centre - shiftAt(step), width: o.width})
			costs[lane][step] += min(misfit, reach*g.view.KeyWidth) + 0.2*math.Abs(shiftAt(step)) // a shift must earn its place
		}
	}
	for lane := range shifts {
		var sums [2*steps + 1]float64
		for other := range costs {
			apart := float64(other-lane) / near
			weight := far + 1/(1+apart*apart*apart*apart)
			for step, cost := range &costs[other] {
				sums[step] += weight * cost
			}
		}
		shifts[lane] = shiftAt(slices.Index(sums[:], slices.Min(sums[:])))
	}
	return shifts
}

// adjusted moves and narrows each lane to its own outlines, or failing those to its neighbours'.
func (g *geometry) adjusted(expected []outline) []outline {
	own := make([][]outline, len(expected)) // centres are from the lane's
	var byShade [2][]outline
	for _, o := range g.outlines {
		if lane, misfit := nearest(expected, o); misfit < 0.4*g.view.KeyWidth {
			o.centre -= expected[lane].centre
			own[lane], byShade[g.shade(lane)] = append(own[lane], o), append(byShade[g.shade(lane)], o)
		}
	}
	g.style.learn(byShade)
	adjusted := slices.Clone(expected)
	var widths [2]float64
	for shade, alike := range byShade {
		widths[shade] = weightedMedian(alike, func(o outline) float64 { return o.width })
	}
	for lane := range adjusted {
		adjusted[lane].width = cmp.Or(widths[g.shade(lane)], adjusted[lane].width)
		// One of another width is two neighbours taken for one, or part of a note.
		own[lane] = slices.DeleteFunc(own[lane], func(o outline) bool {
			return math.Abs(o.width-adjusted[lane].width) > 0.8+0.06*g.view.KeyWidth
		})
		g.seen[lane] = len(own[lane])
	}
	for lane := range adjusted {
		near := g.likeliest(own, lane)
		adjusted[lane].centre += weightedMedian(near, func(o outline) float64 { return o.centre })
	}
	return adjusted
}

// likeliest returns a lane's own outlines or, failing those, the ones that say most about it.
func (g *geometry) likeliest(own [][]outline, lane int) []outline {
	const fewest, enough = 2, 4
	if len(own[lane]) > 0 {
		return own[lane]
	}
	// A renderer may place black keys in its own way, so the same key in another octave comes first.
	for _, alike := range [...]func(other int) bool{
		func(other int) bool { return g.shade(lane) == 1 && (other-lane)%12 == 0 },
		func(other int) bool { return g.shade(other) == g.shade(lane) },
		func(int) bool { return true },
	} {
		var near []outline
		for reach := 1; len(near) < enough && reach < len(own); reach++ {
			for _, other := range [2]int{lane - reach, lane + reach} {
				if other >= 0 && other < len(own) && alike(other) {
					near = append(near, own[other]...)
				}
			}
		}
		if len(near) >= fewest {
			return near
		}
	}
	return nil
}

// shade returns 1 for a black key's lane and 0 for a white one's.
func (g *geometry) shade(lane int) int { return view.Shade(g.view.Lanes[lane].Key) }
