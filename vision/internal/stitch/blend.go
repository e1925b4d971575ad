package stitch

import (
	"slices"

	"gocv.io/x/gocv"

	"vid2score/vision/internal/view"
)

// mostLayers is as many views of a strip as are worth comparing.
const mostLayers = 9

// busyPicture is the noise of a background with detail as bold as the notes.
const busyPicture = 20

// blender makes one clean strip from several views of it.
//
// Each channel of each pixel takes the value nearest to the background that the
// middle third of the views allow. Like a median, that drops whatever does not
// move with the roll; unlike one, it also flattens a picture behind the notes.
type blender struct {
	layers     [mostLayers]layer
	spare      layer
	background layer
	texture    layer
	noise      uint8 // 0 where the background is plain
}

// layer is a Mat of one strip, with its memory in reach of Go.
type layer struct {
	gocv.Mat
	bytes []byte
}

func newLayer(width int) layer {
	mat := gocv.NewMatWithSize(StripRows, width*view.Channels, gocv.MatTypeCV8UC1)
	bytes, _ := mat.DataPtrUint8() // fails only for a Mat with gaps between its rows
	return layer{mat, bytes}
}

func newBlender(width int) *blender {
	b := &blender{spare: newLayer(width), background: newLayer(width), texture: newLayer(width)}
	for i := range b.layers {
		b.layers[i] = newLayer(width)
	}
	return b
}

func (b *blender) close() {
	for _, l := range append(b.layers[:], b.spare, b.background, b.texture) {
		_ = l.Close() // never fails
	}
}

// judgeBackground learns the background from some rows of the video.
func (b *blender) judgeBackground(rows [][]byte, keyWidth float64) {
	rowBytes := len(b.background.bytes) / StripRows
	Background(b.background.bytes[:rowBytes], b.texture.bytes[:rowBytes], rows, keyWidth)
	b.noise = slices.Max(b.texture.bytes[:rowBytes]) / 4
	for r := 1; r < StripRows; r++ {
		copy(b.background.bytes[r*rowBytes:], b.background.bytes[:rowBytes])
		copy(b.texture.bytes[r*rowBytes:], b.texture.bytes[:rowBytes])
	}
}

// glow returns how much brighter than the background each row is in the first count layers.
func (b *blender) glow(count int) (glow [StripRows]float64) {
	const probes, faint = 40, 8
	rowBytes := len(b.background.bytes) / StripRows
	var at [probes]int
	for i := range at {
		at[i] = (2*i+1)*rowBytes/view.Channels/(2*probes)*view.Channels + 1 // green is nearest to brightness
	}
	for row := 0; row < StripRows && count >= 3; row++ {
		var sums [mostLayers]int
		for i := range count {
			pixels := b.layers[i].bytes[row*rowBytes:]
			bold, boldSum := 0, 0
			for _, x := range at {
				if d := int(pixels[x]) - int(b.background.bytes[x]); d > faint || d < -faint {
					bold, boldSum = bold+1, boldSum+min(max(d, -faint), faint)
				} else {
					sums[i] += d
				}
			}
			// A few bold probes are notes; many are a bold line.
			if bold > probes/3 {
				sums[i] += boldSum
			}
		}
		// The extremes may be the edge of something that stands still.
		slices.Sort(sums[:count])
		kept := sums[count/4 : count-count/4]
		for _, sum := range kept {
			glow[row] += float64(sum) / float64(probes*len(kept))
		}
	}
	return glow
}

// blend returns the clean strip of the first count layers, and spoils them.
func (b *blender) blend(count int) []byte {
	for _, pair := range sortingNetworks[count] {
		low, high := &b.layers[pair[0]], &b.layers[pair[1]]
		gocv.Min(low.Mat, high.Mat, &b.spare.Mat)
		gocv.Max(low.Mat, high.Mat, &high.Mat)
		*low, b.spare = b.spare, *low
	}
	rank := count / 3
	if b.noise >= busyPicture {
		rank = min(rank, 1) // a picture looks alike in a third of the views too often
	}
	low, high := &b.layers[rank], &b.layers[count-1-rank]
	if b.noise > 0 && low != high {
		// Views of a note agree and views of a picture do not, so the more they differ the less they count.
		gocv.Subtract(b.layers[count-1-count/3].Mat, b.layers[count/3].Mat, &b.spare.Mat)
		b.spare.SubtractUChar(noiseLevel / 2)
		gocv.Add(b.spare.Mat, b.spare.Mat, &b.spare.Mat)
		gocv.Min(b.spare.Mat, b.texture.Mat, &b.spare.Mat)
		gocv.Subtract(low.Mat, b.spare.Mat, &low.Mat)
		gocv.Add(high.Mat, b.spare.Mat, &high.Mat)
	}
	gocv.Max(b.background.Mat, low.Mat, &b.spare.Mat)
	gocv.Min(b.spare.Mat, high.Mat, &b.spare.Mat)
	return b.spare.bytes
}

// sortingNetworks lists, for each number of layers, the pairs to put in order
// so that every pixel is sorted at once (Batcher's merge exchange).
var sortingNetworks = func() (networks [mostLayers + 1][][2]int) {
	for n := range networks {
		for p := 1; p < n; p *= 2 {
			for k := p; k >= 1; k /= 2 {
				for j := k % p; j+k < n; j += 2 * k {
					for i := j; i < min(j+k, n-k); i++ {
						if i/(2*p) == (i+k)/(2*p) {
							networks[n] = append(networks[n], [2]int{i, i + k})
						}
					}
				}
			}
		}
	}
	return networks
}()
