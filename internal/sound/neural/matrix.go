// Package neural runs and fits small dense networks, on a fast matrix product.
package neural

// #cgo CFLAGS: -O2
// #include "product.h"
import "C"

// Matrix is a view of Data. Rows may overlap, which is how a convolution
// becomes a product without a copy.
type Matrix struct {
	Data             []float32
	Rows, Cols       int
	RowStep, ColStep int
}

// Dense views data as whole rows of so many columns.
func Dense(data []float32, cols int) Matrix {
	return Matrix{Data: data, Rows: len(data) / cols, Cols: cols, RowStep: cols, ColStep: 1}
}

// Row returns one row of a matrix whose columns are adjacent.
func (m Matrix) Row(i int) []float32 { return m.Data[i*m.RowStep:][:m.Cols] }

func (m Matrix) transposed() Matrix {
	return Matrix{Data: m.Data, Rows: m.Cols, Cols: m.Rows, RowStep: m.ColStep, ColStep: m.RowStep}
}

// first returns the first element's address, having checked that the last lies within Data.
func (m Matrix) first() *C.float {
	_ = m.Data[(m.Rows-1)*m.RowStep+(m.Cols-1)*m.ColStep]
	return (*C.float)(&m.Data[0])
}

var widestLanes = int(C.widest_lanes())

// AddProduct adds a times b to c, whose columns must be adjacent.
func AddProduct(c, a, b Matrix) { addProduct(widestLanes, c, a, b) }

func addProduct(lanes int, c, a, b Matrix) {
	if a.Rows != c.Rows || b.Cols != c.Cols || a.Cols != b.Rows || c.ColStep != 1 {
		panic("neural: the matrices' shapes do not fit")
	}
	if c.Rows == 0 || c.Cols == 0 || a.Cols == 0 {
		return
	}
	C.add_product(C.int(lanes), c.first(), C.long(c.RowStep), a.first(), C.long(a.RowStep), C.long(a.ColStep),
		b.first(), C.long(b.RowStep), C.long(b.ColStep), C.long(c.Rows), C.long(c.Cols), C.long(a.Cols))
}
