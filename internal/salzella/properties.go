package salzella

import (
	"slices"
	"strings"
)

// properties are a segment's records by key. Once there is a problem, one may be missing and read as empty.
type properties struct {
	*reader
	records map[string]record
}

// properties checks that a segment has each of some keys once, and no other.
func (r *reader) properties(s segment, owner string, keys ...string) properties {
	p := properties{r, map[string]record{}}
	for _, record := range s {
		key := record.key
		if _, twice := p.records[key.text]; twice || key.text == "source" && !slices.Contains(keys, "source") {
			r.refuse(key.Span, "%q cannot stand here again; if a filter starts, put a line of %s before it", key.text, segmentDelimiter)
		} else if !slices.Contains(keys, key.text) {
			r.refuse(key.Span, "%s has no property %.30q; it takes %s", owner, key.text, strings.Join(keys, ", "))
		}
		p.records[key.text] = record
	}
	for _, key := range keys {
		if _, given := p.records[key]; !given {
			r.refuse(s[0].key.Span, "%s lacks %q; add it", owner, key)
		}
	}
	return p
}

// has checks the number of a row's words.
func (r *reader) has(words row, count int, form string) bool {
	if len(words) != count {
		r.refuse(words.span(), "%s; this one has %d values, not %d", form, len(words), count)
	}
	return len(words) == count
}

func (p properties) rows(key string) []row { return p.records[key].rows }

// words returns a value of one row.
func (p properties) words(key string) row {
	rows := p.rows(key)
	if len(rows) == 0 {
		return nil
	}
	if len(rows) > 1 {
		p.refuse(rows[1].span(), "%q takes no comma; part its values with spaces, and write decimals with a point", key)
	}
	return rows[0]
}

// word returns a value of one word.
func (p properties) word(key string) word {
	words := p.words(key)
	if len(words) == 0 {
		return word{}
	}
	if len(words) > 1 {
		p.refuse(words[1].Span, "%q takes one value; remove this one", key)
	}
	return words[0]
}
