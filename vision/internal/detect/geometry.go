package detect

import (
	"image"
	"math"
	"slices"

	"gocv.io/x/gocv"

	"vid2score/calibrate"
	"vid2score/vision/internal/view"
)

const (
	// enoughOutlines settles the geometry; later ones would cost time and change little.
	enoughOutlines = 240
	// A lone note is between these shares of a white key wide.
	narrowestNote, widestNote = 0.25, 1.2
)

// geometry learns where notes really run. Renderers draw them narrower than
// their keys, and over a filmed keyboard they are only roughly lined up.
type geometry struct {
	view     view.View
	outlines []outline
	columns  []column // one a lane
}

// outline is the extent across the roll of a note that stands alone.
type outline struct{ centre, width float64 }

func newGeometry(v view.View) *geometry {
	g := &geometry{view: v, columns: make([]column, len(v.Lanes))}
	g.fit()
	return g
}

// learn looks for lone notes in some rows of contrast.
func (g *geometry) learn(contrast []byte) {
	rows := len(contrast) / g.view.Width
	if len(g.outlines) >= enoughOutlines || rows == 0 || slices.Max(contrast) < faintest {
		return
	}
	for _, box := range contours(contrast, g.view.Width, rows) {
		share := float64(box.Dx()-1) / g.view.KeyWidth
		if share < narrowestNote || share > widestNote+2/g.view.KeyWidth || box.Dy() < 4 {
			continue
		}
		if o, ok := measureOutline(contrast, g.view.Width, box); ok {
			g.outlines = append(g.outlines, o)
		}
	}
	g.fit()
}

// contours returns the bounding boxes of whatever has sharp edges. Glow and smoke have none.
func contours(contrast []byte, width, rows int) []image.Rectangle {
	picture, err := gocv.NewMatFromBytes(rows, width, gocv.MatTypeCV8UC1, contrast)
	if err != nil {
		return nil
	}
	defer picture.Close()
	smooth, edges := gocv.NewMat(), gocv.NewMat()
	defer smooth.Close()
	defer edges.Close()
	gocv.GaussianBlur(picture, &smooth, image.Pt(3, 3), 0, 0, gocv.BorderReplicate)
	// After the blur, Canny's gradient is about three times the height of a step.
	gocv.Canny(smooth, &edges, 3*faintest, 5*faintest)
	found := gocv.FindContours(edges, gocv.RetrievalExternal, gocv.ChainApproxSimple)
	defer found.Close()
	boxes := make([]image.Rectangle, found.Size())
	for i := range boxes {
		boxes[i] = gocv.BoundingRect(found.At(i))
	}
	return boxes
}

// measureOutline finds, to a fraction of a pixel, where the contrast around a box rises and falls by half.
func measureOutline(contrast []byte, width int, box image.Rectangle) (outline, bool) {
	const margin, probes = 2, 8
	from, to := box.Min.X-margin, box.Max.X+margin
	if from < 0 || to > width {
		return outline{}, false
	}
	profile := make([]float64, to-from)
	for i := range probes {
		row := box.Min.Y + (probes+2*i+1)*box.Dy()/(4*probes) // its middle half, clear of rounded corners
		for x := range profile {
			profile[x] += float64(contrast[row*width+from+x]) / probes
		}
	}
	left, leftOK := halfRise(profile)
	slices.Reverse(profile)
	right, rightOK := halfRise(profile)
	left, right = float64(from)+left, float64(to)-right
	return outline{(left + right) / 2, right - left}, leftOK && rightOK && right > left
}

func halfRise(profile []float64) (float64, bool) {
	low, high := profile[0], slices.Max(profile[:len(profile)/2+1])
	if high-low < max(faintest, high/3) {
		return 0, false
	}
	half := (low + high) / 2
	x := slices.IndexFunc(profile, func(c float64) bool { return c >= half })
	return float64(x) + 0.5 - (profile[x]-half)/(profile[x]-profile[x-1]), true
}

// fit sets the columns from the lanes and the outlines seen so far.
func (g *geometry) fit() {
	lanes := g.view.Lanes
	expected := make([]outline, len(lanes))
	for i, lane := range lanes {
		const usualShare = 0.9
		expected[i] = outline{(lane.Left + lane.Right) / 2, usualShare * (lane.Right - lane.Left)}
	}
	shift := g.commonShift(expected)
	for i := range expected {
		expected[i].centre += shift
	}
	for range 2 {
		expected = g.adjusted(expected)
	}
	for i, o := range expected {
		g.columns[i] = column{left: o.centre - o.width/2, right: o.centre + o.width/2, black: calibrate.IsBlack(lanes[i].Key)}
	}
	layOut(g.columns, g.view)
}

// nearest returns the lane that an outline fits best, and its misfit in pixels.
func nearest(expected []outline, o outline) (lane int, misfit float64) {
	misfit = math.Inf(1)
	for i, e := range expected {
		if here := math.Abs(o.centre-e.centre) + math.Abs(o.width-e.width)/3; here < misfit {
			lane, misfit = i, here
		}
	}
	return lane, misfit
}

// commonShift returns how far all notes lie to the right of their keys.
func (g *geometry) commonShift(expected []outline) (best float64) {
	const steps, reach, fewest = 6, 0.3, 6 // reach is in keys; beyond it the next key is as likely
	least := math.Inf(1)
	for step := -steps; step <= steps && len(g.outlines) >= fewest; step++ {
		shift := reach * g.view.KeyWidth * float64(step) / steps
		cost := 0.2 * math.Abs(shift) * float64(len(g.outlines)) // a shift must earn its place
		for _, o := range g.outlines {
			_, misfit := nearest(expected, outline{o.centre - shift, o.width})
			cost += min(misfit, reach*g.view.KeyWidth)
		}
		if cost < least {
			best, least = shift, cost
		}
	}
	return best
}

// adjusted moves and narrows each lane to its own outlines, or failing those to its neighbours'.
func (g *geometry) adjusted(expected []outline) []outline {
	const fewest = 3
	offsets := make([][]float64, len(expected))
	var widths [2][]float64
	for _, o := range g.outlines {
		if lane, misfit := nearest(expected, o); misfit < 0.35*g.view.KeyWidth {
			offsets[lane] = append(offsets[lane], o.centre-expected[lane].centre)
			widths[g.shade(lane)] = append(widths[g.shade(lane)], o.width)
		}
	}
	adjusted := slices.Clone(expected)
	for lane := range adjusted {
		if own := widths[g.shade(lane)]; len(own) >= fewest {
			adjusted[lane].width = median(own)
		}
		near := slices.Clone(offsets[lane])
		for reach := 1; len(near) < fewest && reach < len(expected); reach++ {
			for _, other := range [2]int{lane - reach, lane + reach} {
				// A renderer may place black keys in its own way, so those speak only for their octaves.
				if other >= 0 && other < len(expected) && (g.shade(other) == 0 || reach%12 == 0) {
					near = append(near, offsets[other]...)
				}
			}
		}
		if len(near) >= fewest {
			adjusted[lane].centre += median(near)
		}
	}
	return adjusted
}

// shade returns 1 for a black key's lane and 0 for a white one's.
func (g *geometry) shade(lane int) int {
	if calibrate.IsBlack(g.view.Lanes[lane].Key) {
		return 1
	}
	return 0
}

func median[T float32 | float64 | uint8](values []T) T {
	slices.Sort(values)
	return values[len(values)/2]
}
