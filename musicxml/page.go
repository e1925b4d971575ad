package musicxml

import (
	"math"

	"vid2score/internal/format/printed"
	"vid2score/score"
)

const (
	pointMillimetres = 25.4 / 72
	staffTenths      = 40 // MusicXML measures a page in tenths of a staff space
	// The letters of the headings, as a share of the staff's height.
	titleSize, composerSize = 1.05, 0.58
	leading                 = 1.3 // from line to line, in sizes of the letters
)

// page is the paper, and the headings that need placing on it. Lengths are in tenths.
type page struct {
	StaffMillimetres      float64
	Width, Height, Margin float64
	Credits               []credit
	FirstStaff            float64 // below the top margin, where there are credits
}

type credit struct {
	Type, Justify, Anchor string
	X, Y, Points          float64
	Lines                 []text
}

// newPage returns nil for a score that leaves its layout to the reader.
func newPage(s *score.Score) *page {
	if s.Layout.Paper == "" && s.Layout.StaffSize == 0 {
		return nil
	}
	points := printed.StaffSize(s.Layout)
	tenths := func(millimetres float64) float64 {
		return math.Round(millimetres / (points * pointMillimetres) * staffTenths)
	}
	width, height := printed.PaperSize(s.Layout)
	p := &page{StaffMillimetres: points * pointMillimetres, Width: tenths(width), Height: tenths(height), Margin: tenths(printed.Margin)}
	title, composer := printed.Headings(s)
	if len(title) < 2 && len(composer) < 2 {
		return p // score editors place short headings well by themselves
	}
	top := p.Height - p.Margin
	y := top
	add := func(c credit, lines []string, size float64) {
		c.Y, c.Points = y, math.Round(size*points)
		for _, line := range lines {
			c.Lines = append(c.Lines, text(line))
		}
		if len(lines) > 0 {
			y -= math.Round((float64(len(lines))*leading*size + 0.5) * staffTenths)
			if c.Anchor == "bottom" {
				c.Y = y
			}
			p.Credits = append(p.Credits, c)
		}
	}
	add(credit{Type: "title", Justify: "center", Anchor: "top", X: p.Width / 2}, title, titleSize)
	// Verovio goes by the anchor alone, and would set two of "top" side by side.
	add(credit{Type: "composer", Justify: "right", Anchor: "bottom", X: p.Width - p.Margin}, composer, composerSize)
	p.FirstStaff = top - y + 2*staffTenths
	return p
}
