package calibrate

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"

	xdraw "golang.org/x/image/draw"
)

var (
	whiteLaneInk = color.NRGBA{0, 190, 255, 255}
	blackLaneInk = color.NRGBA{255, 140, 0, 255}
	keyboardInk  = color.NRGBA{255, 0, 200, 255}
	regionInk    = color.NRGBA{60, 230, 90, 255}
	labelPaper   = color.NRGBA{0, 0, 0, 210}
)

const (
	// leastPreviewWidth leaves room for lines and names on the keys of a small video.
	leastPreviewWidth = 960
	// penSpan is the pixels of width for each pixel of line and lettering.
	penSpan = 960
	// guideOpacity is that of the lanes where they cross the notes, of 255.
	guideOpacity = 45
)

// Preview draws a profile over a frame: the keyboard's edges, every lane, the
// names of the Cs and the note region. A small frame is enlarged by a whole factor.
func Preview(frame image.Image, p Profile) image.Image {
	bounds := frame.Bounds()
	zoom := max((leastPreviewWidth+bounds.Dx()-1)/max(bounds.Dx(), 1), 1)
	zoom = min(zoom, max(2*leastPreviewWidth/max(bounds.Dy(), 1), 1))
	size := bounds.Size().Mul(zoom)
	c := canvas{RGBA: image.NewRGBA(image.Rectangle{Max: size}), pen: max(size.X/penSpan, 1)}
	xdraw.NearestNeighbor.Scale(c.RGBA, c.Rect, frame, bounds, draw.Src, nil)
	if p.Validate() != nil {
		return c.RGBA
	}
	p = p.Scaled(size.X, size.Y)
	region := p.noteArea()
	c.drawLanes(p, region)
	c.outline(region, regionInk)
	c.outline(image.Rect(region.Min.X, p.KeyboardTop, region.Max.X, p.KeyboardBottom), keyboardInk)
	caption := Keys{p.LowestKey, p.HighestKey}.String()
	if p.OctaveGuessed {
		caption += ", octave guessed (--keys changes it)"
	}
	c.label(caption, region.Min.Add(image.Pt(4*c.pen, 4*c.pen)))
	return c.RGBA
}

// noteArea returns the region, or without one all that lies on the notes' side of the keys.
func (p Profile) noteArea() image.Rectangle {
	if r := p.Region; r != nil {
		return image.Rect(r.Left, r.Top, r.Right, r.Bottom)
	}
	left, right := p.columns()
	if p.NotesBelow {
		return image.Rect(left, p.KeyboardBottom, right, p.Height)
	}
	return image.Rect(left, 0, right, p.KeyboardTop)
}

// columns returns the part of the frame's width that the lanes cover.
func (p Profile) columns() (left, right int) {
	return max(pixel(p.Lanes[0].Left), 0), min(pixel(p.Lanes[len(p.Lanes)-1].Right), p.Width)
}

func pixel(x float64) int { return int(math.Round(x)) }

type canvas struct {
	*image.RGBA
	pen int // pixels
}

func (c canvas) drawLanes(p Profile, region image.Rectangle) {
	third := (p.KeyboardBottom - p.KeyboardTop) / 3
	top, bottom := p.KeyboardTop, p.KeyboardTop+third
	if p.NotesBelow {
		top, bottom = p.KeyboardBottom-third, p.KeyboardBottom
	}
	for _, lane := range p.Lanes {
		left, right := pixel(lane.Left), pixel(lane.Right)
		if IsBlack(lane.Key) {
			c.fill(image.Rect(left, region.Min.Y, right, region.Max.Y), faint(blackLaneInk))
			c.outline(image.Rect(left, top, right, bottom), blackLaneInk)
			continue
		}
		left -= c.pen / 2
		c.fill(image.Rect(left, region.Min.Y, left+c.pen, region.Max.Y), faint(whiteLaneInk))
		c.fill(image.Rect(left, p.KeyboardTop, left+c.pen, p.KeyboardBottom), whiteLaneInk)
	}
	for _, lane := range p.Lanes {
		if lane.Key%octave == 0 {
			name := keyName(lane.Key)
			c.label(name, image.Pt(pixel(lane.centre())-len(name)*letters.Advance*c.pen/2, p.KeyboardTop+3*third/2))
		}
	}
}

func faint(ink color.NRGBA) color.NRGBA {
	ink.A = guideOpacity
	return ink
}

func (c canvas) fill(r image.Rectangle, ink color.Color) {
	draw.Draw(c.RGBA, r, image.NewUniform(ink), image.Point{}, draw.Over)
}

func (c canvas) outline(r image.Rectangle, ink color.Color) {
	in := r.Inset(c.pen)
	c.fill(image.Rect(r.Min.X, r.Min.Y, r.Max.X, in.Min.Y), ink)
	c.fill(image.Rect(r.Min.X, in.Max.Y, r.Max.X, r.Max.Y), ink)
	c.fill(image.Rect(r.Min.X, r.Min.Y, in.Min.X, r.Max.Y), ink)
	c.fill(image.Rect(in.Max.X, r.Min.Y, r.Max.X, r.Max.Y), ink)
}

var letters = basicfont.Face7x13

// label writes text with its top left corner at a point.
func (c canvas) label(text string, at image.Point) {
	paper := image.NewRGBA(image.Rect(0, 0, len(text)*letters.Advance+1, letters.Height))
	draw.Draw(paper, paper.Rect, image.NewUniform(labelPaper), image.Point{}, draw.Src)
	writer := font.Drawer{Dst: paper, Src: image.White, Face: letters, Dot: fixed.P(1, letters.Ascent)}
	writer.DrawString(text)
	xdraw.NearestNeighbor.Scale(c.RGBA, image.Rectangle{Min: at, Max: at.Add(paper.Rect.Max.Mul(c.pen))}, paper, paper.Rect, draw.Over, nil)
}
