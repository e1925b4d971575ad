package salzella

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Span is a part of a program's text, in bytes.
type Span struct{ From, To int }

// Problem is a fault in a program. Line and Column count from 1, the latter in characters.
type Problem struct {
	Span
	Line, Column int
	Cause        string
}

func (p *Problem) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", p.Line, p.Column, p.Cause)
}

// word is a run of characters with no space or delimiter among them.
type word struct {
	Span
	text string
}

// row is the words between two commas.
type row []word

func (r row) span() Span { return Span{r[0].From, r[len(r)-1].To} }

// record is "key: value;". It has at least one row, and no row is empty.
type record struct {
	key  word
	rows []row
}

// segment is the header or a filter, and has at least one record.
type segment []record

const segmentDelimiter = "---"

// reader keeps a text's first problem. After that its methods give zeros, so that callers need not check each step.
type reader struct {
	text    string
	at      int
	problem *Problem
}

func (r *reader) refuse(where Span, format string, values ...any) {
	if r.problem != nil {
		return
	}
	before := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(r.text[:where.From])
	line := before[strings.LastIndexByte(before, '\n')+1:]
	r.problem = &Problem{where, strings.Count(before, "\n") + 1, utf8.RuneCountInString(line) + 1, fmt.Sprintf(format, values...)}
}

func (r *reader) err() error {
	if r.problem == nil {
		return nil
	}
	return r.problem
}

// next returns a word or a delimiter, which is empty at the end of the text.
func (r *reader) next() word {
	rest := strings.TrimLeftFunc(r.text[r.at:], unicode.IsSpace)
	length := strings.IndexFunc(rest+" ", func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune(":;,", c) })
	switch {
	case strings.HasPrefix(rest, segmentDelimiter):
		length = len(rest) - len(strings.TrimLeft(rest, "-"))
	case length == 0 && rest != "":
		length = 1
	}
	from := len(r.text) - len(rest)
	r.at = from + length
	return word{Span{from, r.at}, rest[:length]}
}

func (w word) partsSegments() bool { return strings.HasPrefix(w.text, segmentDelimiter) }

func (w word) delimits() bool {
	return w.text == "" || w.text == ":" || w.text == ";" || w.text == "," || w.partsSegments()
}

// segments reads the whole text, with no regard to what its keys mean.
func (r *reader) segments() (segments []segment) {
	var open segment
	for r.problem == nil {
		switch key := r.next(); {
		case (key.text == "" || key.partsSegments()) && len(open) > 0:
			if segments, open = append(segments, open), nil; key.text == "" {
				return segments
			}
		case key.text == "" && len(segments) == 0:
			r.refuse(key.Span, "the program is empty; begin with its header, such as tempo: 120;")
		case key.text == "":
			r.refuse(key.Span, "no filter follows the last %s; add one, or remove that line", segmentDelimiter)
		case key.delimits():
			r.refuse(key.Span, "a property's name should stand here, not %q", key.text)
		default:
			open = append(open, r.record(key))
		}
	}
	return nil
}

func (r *reader) record(key word) record {
	if colon := r.next(); colon.text != ":" {
		r.refuse(key.Span, "a colon should follow the name %.30q", key.text)
	}
	rows, last := []row{nil}, key
	for r.problem == nil {
		w, open := r.next(), &rows[len(rows)-1]
		switch {
		case !w.delimits():
			*open, last = append(*open, w), w
		case len(*open) == 0:
			r.refuse(w.Span, "a value of %.30q is missing here", key.text)
		case w.text == ",":
			rows = append(rows, nil)
		case w.text == ";":
			return record{key, rows}
		case w.text == ":" && len(*open) > 1: // the last word was the next name
			last = (*open)[len(*open)-2]
			fallthrough
		default:
			r.refuse(last.Span, "a semicolon should end the value of %.30q here", key.text)
		}
	}
	return record{}
}

// Format lays a program out, with its names to the right and a row on each line. It changes no word.
func Format(text string) (string, error) {
	const nameWidth = len("structure")
	r := reader{text: text}
	var out strings.Builder
	margin := strings.Repeat(" ", nameWidth+len(": "))
	for i, s := range r.segments() {
		if i > 0 {
			out.WriteString(margin + segmentDelimiter + "\n")
		}
		for _, record := range s {
			var lines []string
			for _, row := range record.rows {
				var words []string
				for _, w := range row {
					words = append(words, w.text)
				}
				lines = append(lines, strings.Join(words, " "))
			}
			fmt.Fprintf(&out, "%*s: %s;\n", nameWidth, record.key.text, strings.Join(lines, ",\n"+margin))
		}
	}
	return out.String(), r.err()
}
