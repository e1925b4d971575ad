package stitch

import (
	"math"
	"slices"

	"vid2score/vision/internal/view"
)

const (
	// neighbourhood is how many keys either side are taken to be mostly free of notes.
	neighbourhood = 7
	// noiseLevel is how far, in one channel, a plain background strays through compression.
	noiseLevel = 16
	// pictureStray is how far the pixels of a picture stray from their usual colour.
	pictureStray = 12
	// faintStripe is the strongest grey stripe that is taken for background and not for a held note.
	faintStripe = 64
)

type colour [view.Channels]uint8

func pixel(row []byte, x int) colour { return colour(row[x*view.Channels:]) }

func (c colour) distance(d colour) int { return int(view.Distance(c, d)) }

// histogram finds the median of each channel without sorting.
type histogram struct {
	counts [view.Channels][256]uint16
	total  int
}

func (h *histogram) add(c colour) {
	h.counts[0][c[0]]++
	h.counts[1][c[1]]++
	h.counts[2][c[2]]++
	h.total++
}

// takeMedian returns the median and empties the histogram.
func (h *histogram) takeMedian() (median colour) {
	for channel := range h.counts {
		value, below := 0, int(h.counts[channel][0])
		for 2*below < h.total {
			value++
			below += int(h.counts[channel][value])
		}
		median[channel] = uint8(value)
	}
	*h = histogram{}
	return median
}

// Background sets out to the colour behind the notes in each column, judged
// from a few dozen rows. A lane may hold notes in nearly every row, so its
// background is looked for among the pixels that resemble the wider neighbourhood.
//
// It sets texture, unless that is nil, to how far the background strays from
// that colour: 0 where it is plain.
func Background(out, texture []byte, rows [][]byte, keyWidth float64) {
	width, key := len(out)/view.Channels, max(int(keyWidth), 1)
	var h histogram
	var areas []area
	distances := make([]int, 0, len(rows)*(2*neighbourhood+1))
	for left := 0; left < width; left += key {
		from, to := max(left-neighbourhood*key, 0), min(left+(neighbourhood+1)*key, width)
		eachPixel(rows, from, to, key, h.add)
		around := h.takeMedian()
		distances = distances[:0]
		eachPixel(rows, from, to, 3*key, func(c colour) { distances = append(distances, c.distance(around)) })
		slices.Sort(distances)
		stray := distances[len(distances)*2/5]
		areas = append(areas, area{around, stray})
	}
	for x := range width {
		here := between(areas, (float64(x)+0.5)/float64(key)-0.5)
		// In a picture, notes cannot be told from a column's own colours.
		if here.stray <= pictureStray {
			here.colour = columnColour(&h, rows, x, here.colour, noiseLevel+2*here.stray)
		}
		copy(out[x*view.Channels:], here.colour[:])
		for i := x * view.Channels; i < min((x+1)*view.Channels, len(texture)); i++ {
			texture[i] = uint8(min(max(4*here.stray-noiseLevel, 0), 255))
		}
	}
}

// area is the usual colour round a key, and how far pixels there stray from it.
type area struct {
	colour colour
	stray  int
}

// between blends the areas either side of a place, since a step would look like a note's side.
func between(areas []area, place float64) area {
	place = min(max(place, 0), float64(len(areas)-1))
	a, b := areas[int(place)], areas[min(int(place)+1, len(areas)-1)]
	mix := func(from, to int) int { return from + int(math.Round(float64(to-from)*(place-math.Floor(place)))) }
	for channel := range a.colour {
		a.colour[channel] = uint8(mix(int(a.colour[channel]), int(b.colour[channel])))
	}
	a.stray = mix(a.stray, b.stray)
	return a
}

// eachPixel visits every step-th column, starting at another one in each row.
func eachPixel(rows [][]byte, from, to, step int, visit func(colour)) {
	const stagger = 7
	for i, row := range rows {
		for x := from + i*stagger%min(step, to-from); x < to; x += step {
			visit(pixel(row, x))
		}
	}
}

func columnColour(h *histogram, rows [][]byte, x int, around colour, within int) colour {
	for _, row := range rows {
		if c := pixel(row, x); c.distance(around) <= within {
			h.add(c)
		}
	}
	if 10*h.total >= len(rows) {
		return h.takeMedian()
	}
	for _, row := range rows {
		h.add(pixel(row, x))
	}
	if own := h.takeMedian(); own.distance(around) <= faintStripe && greyApart(own, around) {
		return own
	}
	return around
}

// greyApart reports whether two colours differ only in brightness.
func greyApart(a, b colour) bool {
	blue, green, red := int(a[0])-int(b[0]), int(a[1])-int(b[1]), int(a[2])-int(b[2])
	return max(blue, green, red)-min(blue, green, red) <= noiseLevel
}
