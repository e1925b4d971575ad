// Package scroll measures how far the roll has moved in each sampled frame, and
// turns places on the roll into times. It follows the ends of notes, a few
// hundred to a frame, and not the pixels.
package scroll

import (
	"math"

	"vid2score/vision/internal/cover"
	"vid2score/vision/internal/view"
)

const (
	// faintestEdge is the least change of a colour channel over two rows that
	// counts as an edge. Compression noise stays below it.
	faintestEdge = 24
	// fullEdge is the change from which edges weigh the same, so that a few
	// bright things cannot outvote many dim notes.
	fullEdge = 80
	// samePlace is how far apart, in rows, two sightings of one edge may fall.
	samePlace = 1.5
	// coveredWeight is what is left of an edge on a cover. It cannot be nothing, since the cover may prove to be background.
	coveredWeight = 0.35
	// mostEdges bounds the work in a lane that is all texture.
	mostEdges = 96
	// hitZone is the share of the view, beside the keyboard, that is left to flashes and wavy lines.
	hitZone = 0.05
)

// edge is a change of colour across the whole of a lane, such as a note's end.
type edge struct {
	row     float64
	weight  float64 // 0 to 1
	tint    tint
	rising  bool
	covered bool // it is on what may be a cover
}

// Edges are those of one frame, lane by lane in order of row.
type Edges struct {
	lanes   [][]edge
	slope   []int16 // scratch, lane by lane within each row
	cover   *cover.Mask
	centres []int // of the lanes
}

// Find replaces the edges by those of a frame and its cover.
func (e *Edges) Find(v view.View, frame []byte, covered *cover.Mask) {
	count := len(v.Lanes)
	if len(e.lanes) != count || len(e.slope) != count*v.Height {
		e.lanes, e.slope = make([][]edge, count), make([]int16, count*v.Height)
	}
	// Two probes to a lane, which a spark is too small to cover together.
	var probes [128][2]int
	e.cover, e.centres = covered, e.centres[:0]
	for i, lane := range v.Lanes {
		width := lane.Right - lane.Left
		e.centres = append(e.centres, int(lane.Left+width/2))
		probes[i] = [2]int{int(lane.Left+0.33*width) * view.Channels, int(lane.Left+0.67*width) * view.Channels}
	}
	from, to := int(hitZone*float64(v.Height))+1, v.Height-1
	if v.Leaving {
		from, to = v.Height-to, v.Height-from
	}
	for row := from; row < to; row++ {
		before, after := v.Row(frame, row-1), v.Row(frame, row+1)
		slopes := e.slope[row*count : (row+1)*count]
		for i := range slopes {
			slopes[i] = 0
			if at := probes[i][0]; [view.Channels]byte(before[at:]) == [view.Channels]byte(after[at:]) {
				continue
			}
			if left := steepest(before, after, probes[i][0]); left != 0 {
				slopes[i] = gentler(left, steepest(before, after, probes[i][1]))
			}
		}
	}
	for i := range e.lanes {
		e.lanes[i] = e.peaks(e.lanes[i][:0], i, from+1, to-1)
		for j, one := range e.lanes[i] {
			row, at := int(one.row), probes[i][0]
			e.lanes[i][j].tint = tintBetween(v.Row(frame, max(row-2, 0))[at:], v.Row(frame, min(row+2, v.Height-1))[at:])
		}
		discountCrowds(e.lanes[i], v.KeyWidth)
	}
}

// discountCrowds lightens the edges that have many others within some rows: dust, smoke or a picture's grain.
func discountCrowds(lane []edge, rows float64) {
	const ofANote = 5 // a seam, and a letter's strokes beside it
	from, to := 0, 0
	for i := range lane {
		for lane[from].row < lane[i].row-rows {
			from++
		}
		for to < len(lane) && lane[to].row <= lane[i].row+rows {
			to++
		}
		if share := ofANote / float64(to-from); share < 1 {
			lane[i].weight *= share * share
		}
	}
}

// steepest returns the change of the channel that changes most, or 0 if it is slight.
func steepest(before, after []byte, at int) int16 {
	a, b := before[at:at+view.Channels], after[at:at+view.Channels]
	blue, green, red := int16(b[0])-int16(a[0]), int16(b[1])-int16(a[1]), int16(b[2])-int16(a[2])
	rise, fall := max(blue, green, red), min(blue, green, red)
	switch {
	case max(rise, -fall) < faintestEdge/4:
		return 0
	case rise >= -fall:
		return rise
	default:
		return fall
	}
}

func gentler(a, b int16) int16 {
	if a > 0 {
		return max(min(a, b), 0)
	}
	return min(max(a, b), 0)
}

// peaks appends the steepest points of a lane, placed between rows by a parabola.
func (e *Edges) peaks(edges []edge, lane, from, to int) []edge {
	count := len(e.lanes)
	for row := from; row < to && len(edges) < mostEdges; row++ {
		at := row*count + lane
		if e.slope[at] < faintestEdge && e.slope[at] > -faintestEdge {
			continue
		}
		sign := math.Copysign(1, float64(e.slope[at]))
		before, here, after := sign*float64(e.slope[at-count]), sign*float64(e.slope[at]), sign*float64(e.slope[at+count])
		if here > before && here >= after {
			shift := (after - before) / (2 * (2*here - before - after))
			one := edge{row: float64(row) + 0.5 + shift, weight: min(here/fullEdge, 1), rising: sign > 0, covered: e.covered(lane, float64(row))}
			if one.covered {
				one.weight *= coveredWeight
			}
			edges = append(edges, one)
		}
	}
	return edges
}

func (e *Edges) covered(lane int, row float64) bool {
	return e.cover != nil && e.cover.At(e.centres[lane], int(row))
}

// holds reports whether a lane has an edge like e at the same place.
func holds(lane []edge, e edge) bool {
	const unmoved = 0.75 // rows
	for _, other := range lane {
		if other.rising == e.rising && math.Abs(other.row-e.row) <= unmoved {
			return true
		}
	}
	return false
}

// votes is a histogram of the shifts, in whole rows, that would pair edges up.
type votes []float64

func (v votes) add(shift, weight float64) {
	if at := int(shift); shift >= 0 && at+1 < len(v) {
		part := shift - float64(at)
		v[at] += weight * (1 - part)
		v[at+1] += weight * part
	}
}

// at returns the support for a shift, allowing a row either way.
func (v votes) at(shift int) float64 {
	if shift < 1 || shift+1 >= len(v) {
		return 0
	}
	return v[shift] + 0.8*(v[shift-1]+v[shift+1])
}

// peak returns the best shift between two, and its support.
func (v votes) peak(from, to float64) (shift int, support float64) {
	for at := max(int(math.Floor(from)), 0); at <= min(int(math.Ceil(to)), len(v)); at++ {
		if here := v.at(at); here > support {
			shift, support = at, here
		}
	}
	return shift, support
}
