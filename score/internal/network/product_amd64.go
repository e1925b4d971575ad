package network

import "golang.org/x/sys/cpu"

// A kernel adds a times b to four rows of c. Its steps are in bytes.
type kernel func(c *float32, cRow int, a *float32, aRow, aColumn int, b *float32, bRow, depth int)

//go:noescape
func addTile16(c *float32, cRow int, a *float32, aRow, aColumn int, b *float32, bRow, depth int)

//go:noescape
func addTile32(c *float32, cRow int, a *float32, aRow, aColumn int, b *float32, bRow, depth int)

// Go has no vector instructions and notation uses no cgo, so the kernels are in assembly.
func init() {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		products = append(products, tiled(addTile16, 16))
	}
	if cpu.X86.HasAVX512F {
		products = append(products, tiled(addTile32, 32))
	}
}

func tiled(add kernel, width int) product {
	const bytes, height = 4, 4
	return func(c Matrix, a view, b Matrix) {
		for j := 0; j < c.Columns; j += width {
			for i, rows := 0, c.Rows(); i < rows; {
				down := bytes
				if i+height > rows { // one row, done four times over
					down = 0
				}
				add(&c.Values[i*c.Columns+j], down*c.Columns, &a.values[i*a.rowStep], down*a.rowStep, bytes*a.columnStep, &b.Values[j], bytes*b.Columns, b.Rows())
				i += max(down/bytes*height, 1)
			}
		}
	}
}
