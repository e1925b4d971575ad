package detect

import (
	"image"

	"gocv.io/x/gocv"
)

const (
	// faintestHalo is the share of a note's contrast, just outside it, that mere blur does not reach.
	faintestHalo = 0.16
	// brightestGlow is the share under which light near a glowing note is its glow.
	// A black key's darker shade is above it.
	brightestGlow = 0.47
)

// removeGlow clears the light round glowing notes, which would join them and
// pass for notes beside them. It is not done to every video, since the dim
// inside of an outlined note would go too.
func removeGlow(contrast []byte, width int, keyWidth float64) {
	picture, err := gocv.NewMatFromBytes(len(contrast)/width, width, gocv.MatTypeCV8UC1, contrast)
	if err != nil { // there are no rows
		return
	}
	defer picture.Close()
	reach := int(0.4*keyWidth) + 1
	window := gocv.GetStructuringElement(gocv.MorphRect, image.Pt(2*reach+1, 2*reach+1))
	defer window.Close()
	nearby := gocv.NewMat()
	defer nearby.Close()
	gocv.Dilate(picture, &nearby, window)
	brightest, _ := nearby.DataPtrUint8() // fails only for a Mat with gaps between its rows
	for i, c := range contrast {
		if c != 0 && c < share(brightest[i], brightestGlow) {
			contrast[i] = 0
		}
	}
}
