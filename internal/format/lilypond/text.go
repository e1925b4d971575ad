package lilypond

import (
	"strings"

	"vid2score/internal/format/printed"
)

// In a LilyPond string only the backslash and the quote mean anything.
var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

// quote returns a user's text as a LilyPond string.
func quote(text string) string { return `"` + escaper.Replace(printed.Text(text)) + `"` }

// heading is a title or a name, for the page and for the PDF's properties.
type heading struct{ Markup, Plain string }

// newHeading returns nil for no text. A long text is stacked with the markup command column.
func newHeading(text string, lines []string, column string) *heading {
	if len(lines) == 0 {
		return nil
	}
	h := &heading{Markup: quote(text), Plain: quote(text)}
	if len(lines) > 1 {
		for i, line := range lines {
			lines[i] = quote(line)
		}
		h.Markup = `\markup \` + column + " { " + strings.Join(lines, " ") + " }"
	}
	return h
}
