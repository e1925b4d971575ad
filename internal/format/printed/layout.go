package printed

import (
	"cmp"
	"strings"

	"github.com/rivo/uniseg"

	"vid2score/score"
)

// Margin is the space round the page, in millimetres.
const Margin = 15

const usualStaff = 19 // points

// The most characters on a line of a heading at the usual staff size, with wide
// ones counted twice. Engraving programs let a longer line run off the page.
const (
	titleWidth    = 44
	composerWidth = 70
)

// StaffSize returns the height of a staff in points.
func StaffSize(l score.Layout) float64 { return cmp.Or(l.StaffSize, usualStaff) }

// PaperSize returns the page's width and height in millimetres.
func PaperSize(l score.Layout) (width, height float64) {
	if l.Paper == score.Letter {
		return 215.9, 279.4
	}
	return 210, 297
}

// Staves returns the staves that are printed, from the top down.
func Staves(l score.Layout) []int {
	if l.Only == score.UnknownHand {
		return []int{0, 1}
	}
	return []int{l.Only.Staff()}
}

// Headings returns the lines of the title and of the composer. Their letters grow with the staff.
func Headings(s *score.Score) (title, composer []string) {
	scale := usualStaff / StaffSize(s.Layout)
	return wrap(Text(s.Title), int(titleWidth*scale)), wrap(Text(s.Composer), int(composerWidth*scale))
}

// wrap breaks text where Unicode allows, and inside a word only if it is
// longer than a line.
func wrap(text string, width int) []string {
	if text == "" {
		return nil
	}
	lines, used := []string{""}, 0
	add := func(piece string) {
		if used > 0 && used+uniseg.StringWidth(strings.TrimRight(piece, " ")) > width {
			lines, used = append(lines, ""), 0
		}
		lines[len(lines)-1] += piece
		used += uniseg.StringWidth(piece)
	}
	for state := -1; text != ""; {
		var word string
		word, text, _, state = uniseg.FirstLineSegmentInString(text, state)
		if uniseg.StringWidth(word) <= width {
			add(word)
			continue
		}
		for letters := uniseg.NewGraphemes(word); letters.Next(); {
			add(letters.Str())
		}
	}
	return lines
}
