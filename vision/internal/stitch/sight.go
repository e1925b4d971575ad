package stitch

import (
	"slices"

	"vid2score/calibrate"
	"vid2score/vision/internal/cover"
	"vid2score/vision/internal/view"
)

// bands is how many horizontal bands the view is judged in.
const bands = 20

// sight learns which bands of the view show the roll, and which are behind a
// banner, a toolbar or a glare: there, the marks that pass are not seen.
type sight struct {
	height        int
	marks, bodies sightings
}

// sightings are fading sums, for each band, of what passed through it and of what was seen to.
type sightings struct{ due, seen [bands]float64 }

func (s *sight) band(row int) int { return row * bands / s.height }

func (s *sightings) record(band, due, seen int) {
	if due == 0 {
		return
	}
	// A bar line marks every lane at once, and must not drown the notes.
	const mostWeight, fade = 3, 0.85
	weight := min(float64(due), mostWeight)
	s.due[band] = fade*s.due[band] + weight
	s.seen[band] = fade*s.seen[band] + weight*float64(seen)/float64(due)
}

// reach reports whether a band has shown some share, as one that nothing has passed yet may.
func (s *sightings) reach(band int, share float64) bool {
	const benefitOfDoubt = 0.3
	return s.seen[band]+benefitOfDoubt >= share*s.due[band]
}

// bandOpen reports whether a band shows the roll.
func (s *sight) bandOpen(b int) bool {
	const leastBody = 0.75
	return s.showsMarks(b) && s.bodies.reach(b, leastBody)
}

func (s *sight) showsMarks(b int) bool {
	const leastMarks = 0.25
	return s.marks.reach(b, leastMarks)
}

// tried reports whether marks have passed through most bands.
func (s *sight) tried() bool {
	count := 0
	for _, marks := range s.marks.due {
		if marks > 0 {
			count++
		}
	}
	return count > bands*2/3
}

func (s *sight) open(row int) bool { return s.bandOpen(s.band(row)) }

// rows returns how many rows are open; all of them where none is known to be.
func (s *sight) rows() int {
	count := 0
	for b := range bands {
		if s.bandOpen(b) {
			count++
		}
	}
	if count == 0 {
		return s.height
	}
	return count * s.height / bands
}

// nthOpen returns the row that has n open rows before it.
func (s *sight) nthOpen(n int) int {
	left := n
	for row := range s.height {
		if s.open(row) {
			left--
			if left < 0 {
				return row
			}
		}
	}
	return n
}

func (s *sight) extent() (from, to int) {
	first, last := 0, bands-1
	for first < last && !s.bandOpen(first) {
		first++
	}
	for last > first && !s.bandOpen(last) {
		last--
	}
	return first * s.height / bands, (last + 1) * s.height / bands
}

// blindSpots is a sight for each stretch of two keys. It finds the covers that have the background's colour.
type blindSpots struct {
	width  int // of a stretch, in pixels
	sights []sight
}

func newBlindSpots(v view.View) blindSpots {
	width := 4 * cover.CellOf(v)
	return blindSpots{width, slices.Repeat([]sight{{height: v.Height}}, v.Width/width+1)}
}

func (b blindSpots) record(lane calibrate.Lane, row int, shown bool) {
	seen := 0
	if shown {
		seen = 1
	}
	for i := int(lane.Left) / b.width; i <= int(lane.Right)/b.width; i++ {
		b.sights[i].marks.record(b.sights[i].band(row), 1, seen)
	}
}

// at reports whether marks go unseen at a pixel. Few pass any one band, so those beside it count too.
func (b blindSpots) at(x, row int) bool {
	s := &b.sights[x/b.width]
	var marks, seen float64
	for band := max(s.band(row)-1, 0); band <= min(s.band(row)+1, bands-1); band++ {
		weight := 0.5
		if band == s.band(row) {
			weight = 1
		}
		marks, seen = marks+weight*s.marks.due[band], seen+weight*s.marks.seen[band]
	}
	const fewest, leastSeen = 0.9, 0.3
	return marks >= fewest && seen < leastSeen*marks
}
