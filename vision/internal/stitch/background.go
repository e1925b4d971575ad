package stitch

import (
	"slices"

	"vid2score/vision/internal/view"
)

const (
	// neighbourhood is how many keys either side are taken to be mostly free of notes.
	neighbourhood = 7
	// noiseLevel is how far, in one channel, a plain background strays through compression.
	noiseLevel = 16
	// faintStripe is the strongest grey stripe that is taken for background and not for a held note.
	faintStripe = 64
)

type colour [view.Channels]uint8

func pixel(row []byte, x int) colour { return colour(row[x*view.Channels:]) }

// distance returns the largest difference in a channel.
func (c colour) distance(d colour) int {
	return max(absDiff(c[0], d[0]), absDiff(c[1], d[1]), absDiff(c[2], d[2]))
}

func absDiff(a, b uint8) int { return int(max(a, b) - min(a, b)) }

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
func Background(out []byte, rows [][]byte, keyWidth float64) {
	width, key := len(out)/view.Channels, max(int(keyWidth), 1)
	var h histogram
	distances := make([]int, 0, len(rows)*(2*neighbourhood+1))
	for left := 0; left < width; left += key {
		from, to := max(left-neighbourhood*key, 0), min(left+(neighbourhood+1)*key, width)
		eachPixel(rows, from, to, key, h.add)
		around := h.takeMedian()
		distances = distances[:0]
		eachPixel(rows, from, to, 3*key, func(c colour) { distances = append(distances, c.distance(around)) })
		slices.Sort(distances)
		within := noiseLevel + 4*distances[len(distances)*2/5]
		for x := left; x < min(left+key, width); x++ {
			c := columnColour(&h, rows, x, around, within)
			copy(out[x*view.Channels:], c[:])
		}
	}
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
