package detect

import (
	"slices"

	"vid2score/vision/internal/view"
)

// faintest is the least contrast of a note with its background.
const faintest = 22

// measureContrast sets how far each pixel stands out from the background. On a
// dark background, mere darkening does not count: that is a shadow or an outline.
func measureContrast(contrast, pixels, background []byte, noise uint8) {
	const group = 8 // pixels; most groups equal the background, which is quick to see
	for start := 0; start < len(contrast); start += group {
		end := min(start+group, len(contrast))
		p, b := pixels[start*view.Channels:end*view.Channels], background[start*view.Channels:end*view.Channels]
		if end-start == group && [group * view.Channels]byte(p) == [group * view.Channels]byte(b) {
			*(*[group]byte)(contrast[start:]) = [group]byte{}
			continue
		}
		for x := start; x < end; x++ {
			contrast[x] = standsOut(p, b)
			if contrast[x] <= noise {
				contrast[x] = 0
			}
			p, b = p[view.Channels:], b[view.Channels:]
		}
	}
}

func standsOut(p, b []byte) uint8 {
	const lightBackground = 3 * 128
	blue, green, red := int(p[0])-int(b[0]), int(p[1])-int(b[1]), int(p[2])-int(b[2])
	most, least := max(blue, green, red), min(blue, green, red)
	contrast := max(most, most-least)
	if int(b[0])+int(b[1])+int(b[2]) >= lightBackground {
		contrast = max(contrast, -least)
	}
	return uint8(min(contrast, 255))
}

// eraseLine removes what lights up a whole row, such as a bar line, and leaves the notes on it.
func eraseLine(contrast, pixels []byte) {
	var probes [24]int
	dark := 0
	for i := range probes {
		probes[i] = (2*i + 1) * len(contrast) / (2 * len(probes))
		if contrast[probes[i]] < faintest/2 {
			dark++
			if dark > len(probes)/4 {
				return
			}
		}
	}
	slices.SortFunc(probes[:], func(a, b int) int { return int(contrast[a]) - int(contrast[b]) })
	at := probes[len(probes)/4]
	line, colour := int(contrast[at]), span{at, at + 1}.colour(pixels)
	for x, c := range contrast {
		if int(c) <= line+line/4+faintest/2 && (c < 2*faintest || view.Distance(span{x, x + 1}.colour(pixels), colour) < 2*otherColour) {
			contrast[x] = 0
		}
	}
}
