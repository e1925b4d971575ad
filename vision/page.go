package vision

import (
	"image"
	"math"
	"slices"
	"sort"

	"vid2score/calibrate"
	"vid2score/score"
	"vid2score/vision/internal/stitch"
	"vid2score/vision/internal/view"
)

// page is a picture of a roll, with the notes that were read in its time.
type page struct {
	*rollPicture
	lanes   []calibrate.Lane          // where each key's notes run
	seconds func(row float64) float64 // on the notes' clock
	notes   []score.Note
}

// pages returns one for each take that gave notes.
func (m *music) pages() (pages []page) {
	for i, t := range m.takes {
		p := page{rollPicture: t.take.picture, lanes: slices.Clone(t.take.View.Lanes)}
		p.seconds = func(row float64) float64 { return t.seconds(row) - m.Seams[i].Delay }
		for _, s := range t.shapes {
			p.lanes[s.Key-p.lanes[0].Key] = calibrate.Lane{Key: s.Key, Left: s.Left, Right: s.Right}
		}
		for j := range p.lanes {
			p.lanes[j].Key += m.Seams[i].Transpose
		}
		pages = append(pages, p)
	}
	if len(pages) == 0 {
		pages = append(pages, m.blankPage())
	}
	for _, n := range m.Notes {
		if p := &pages[n.Take]; n.Pitch >= p.lanes[0].Key && n.Pitch <= p.lanes[len(p.lanes)-1].Key {
			p.notes = append(p.notes, n.Note)
		}
	}
	return slices.DeleteFunc(pages, func(p page) bool { return len(p.notes) == 0 })
}

// blankPage stands for the roll of a video that has only lights.
func (m *music) blankPage() page {
	const rowsASecond, width = 80, 900
	lanes := calibrate.EvenLanes(calibrate.Keys{Lowest: score.LowestKey, Highest: score.HighestKey}, 0, width)
	p := page{rollPicture: (&album{}).newPicture(view.View{Width: width}), lanes: lanes, seconds: func(row float64) float64 { return row / rowsASecond }}
	row := make([]byte, width*view.Channels)
	for range int(rowsASecond * (m.pass.stoppedAt + 1)) {
		p.add(stitch.Strip{Pixels: row, Background: row})
	}
	return p
}

// rowAt returns the row of the picture that is played at a moment.
func (p page) rowAt(seconds float64) int {
	return sort.Search(len(p.rows), func(row int) bool { return p.seconds((float64(row)+0.5)*float64(p.factor)) >= seconds })
}

// box returns a note's place in the picture.
func (p page) box(n score.Note) image.Rectangle {
	lane, whole := p.lanes[n.Pitch-p.lanes[0].Key], func(x float64) int { return int(math.Round(x / float64(p.factor))) }
	return image.Rect(whole(lane.Left), p.rowAt(n.Start), whole(lane.Right), p.rowAt(n.End))
}

// extent returns the part of the picture that holds notes, with a margin.
func (p page) extent() image.Rectangle {
	var all image.Rectangle
	for _, n := range p.notes {
		all = all.Union(p.box(n).Inset(-1))
	}
	margin := int(2*view.KeyWidth(p.lanes)) / p.factor
	return all.Inset(-margin).Intersect(image.Rect(0, 0, p.width, len(p.rows)))
}
