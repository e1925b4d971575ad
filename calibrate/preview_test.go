package calibrate

import (
	"image"
	"image/color"
	"testing"
)

func TestPreviewDrawsTheProfileOnAnEnlargedCopy(t *testing.T) {
	p := sample()
	frame := image.NewRGBA(image.Rect(0, 0, p.Width, p.Height))
	preview := Preview(frame, p)
	const zoom = 2
	if got := preview.Bounds().Size(); got != frame.Rect.Size().Mul(zoom) {
		t.Fatalf("size %v", got)
	}
	for name, c := range map[string]struct {
		x, y int
		want color.NRGBA
	}{
		"keyboard": {310, p.KeyboardTop, keyboardInk},
		"region":   {310, p.Region.Top, regionInk},
		"E to F":   {140, 30, whiteLaneInk},
	} {
		if got := color.NRGBAModel.Convert(preview.At(zoom*c.x, zoom*c.y)); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
	if frame.RGBAAt(310, p.KeyboardTop) != (color.RGBA{}) {
		t.Error("the frame was drawn on")
	}
}
