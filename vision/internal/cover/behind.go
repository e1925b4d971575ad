package cover

import (
	"image"

	"vid2score/vision/internal/view"
)

// NotesPassOver takes the places at which notes were seen in a frame. An even
// colour that they lie well inside is background, such as a second tone of it, and no cover.
func (f *Finder) NotesPassOver(m *Mask, seen []image.Point) {
	const across, down = 5, 3 // cells
	for _, p := range seen {
		if m == nil || !m.At(p.X, p.Y-down*m.Cell) || !m.At(p.X, p.Y+down*m.Cell) {
			continue
		}
		at, column := p.Y/m.Cell*m.Columns+p.X/m.Cell, p.X/m.Cell
		if column >= across && column+across < m.Columns && m.cells[at-across] && m.cells[at+across] && view.Distance(m.colours[at-across], m.colours[at+across]) <= compression {
			f.flood(m, at-across)
		}
	}
}

// flood learns the colours of the covered cells that an even colour reaches from one.
func (f *Finder) flood(m *Mask, from int) {
	if len(f.own) != len(m.cells) {
		f.own = make([]*colour, len(m.cells))
	}
	for reached := []int{from}; len(reached) > 0; {
		at := reached[len(reached)-1]
		reached = reached[:len(reached)-1]
		if at < 0 || at >= len(m.cells) || !m.cells[at] || f.behind(at, m.colours[at]) || view.Distance(m.colours[at], m.colours[from]) > compression {
			continue
		}
		c, row := m.colours[at], at-at%m.Columns
		f.own[at] = &c
		reached = append(reached, at-m.Columns, at+m.Columns, max(at-1, row), min(at+1, row+m.Columns-1))
	}
}

// behind reports whether a colour is a cell's own background.
func (f *Finder) behind(cell int, c colour) bool {
	return cell < len(f.own) && f.own[cell] != nil && view.Distance(c, *f.own[cell]) <= compression
}
