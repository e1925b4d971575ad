package network

// Lanes is the most outputs that are summed at once. Every layer has a multiple of it.
const Lanes = 32

// Matrix holds a row of values for each item of a sequence.
type Matrix struct {
	Values  []float32
	Columns int
}

// NewMatrix returns zeros.
func NewMatrix(rows, columns int) Matrix { return Matrix{make([]float32, rows*columns), columns} }

// Rows returns the number of rows.
func (m Matrix) Rows() int { return len(m.Values) / m.Columns }

// Row returns one row, which is not a copy.
func (m Matrix) Row(i int) []float32 { return m.Values[i*m.Columns : (i+1)*m.Columns] }

// Slice returns the rows from one up to another, which are not a copy.
func (m Matrix) Slice(from, to int) Matrix {
	return Matrix{m.Values[from*m.Columns : to*m.Columns], m.Columns}
}

// Append adds a row, of about so many in all.
func (m *Matrix) Append(row []float64, rows int) {
	if m.Values == nil {
		m.Values = make([]float32, 0, rows*len(row))
	}
	m.Columns = len(row)
	for _, x := range row {
		m.Values = append(m.Values, float32(x))
	}
}

// AddProduct adds a times b to m, whose columns are a multiple of Lanes.
func (m Matrix) AddProduct(a, b Matrix) { m.add(view{a.Values, a.Columns, 1}, a.Rows(), a.Columns, b) }

// AddTransposedProduct is AddProduct with a's rows and columns exchanged.
func (m Matrix) AddTransposedProduct(a, b Matrix) {
	m.add(view{a.Values, 1, a.Columns}, a.Columns, a.Rows(), b)
}

func (m Matrix) add(a view, rows, depth int, b Matrix) {
	if rows != m.Rows() || depth != b.Rows() || b.Columns != m.Columns || m.Columns%Lanes != 0 {
		panic("network: the matrices' shapes do not fit")
	}
	if depth > 0 {
		products[len(products)-1](m, a, b)
	}
}

type view struct {
	values              []float32
	rowStep, columnStep int
}

// product adds a times b to c.
type product func(c Matrix, a view, b Matrix)

// products are those that this processor can run, the fastest last.
var products = []product{plainProduct}

// plainProduct skips the zeros of a, which are about half of it.
func plainProduct(sums Matrix, a view, b Matrix) {
	const width = 8
	type term struct {
		value  float32
		offset int
	}
	var terms []term
	for i := range sums.Rows() {
		terms = terms[:0]
		for k := range b.Rows() {
			if x := a.values[i*a.rowStep+k*a.columnStep]; x != 0 {
				terms = append(terms, term{x, k * b.Columns})
			}
		}
		for j := 0; j < b.Columns; j += width {
			s := (*[width]float32)(sums.Row(i)[j:])
			s0, s1, s2, s3, s4, s5, s6, s7 := s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7]
			for _, t := range terms {
				w, x := (*[width]float32)(b.Values[t.offset+j:]), t.value
				s0, s1, s2, s3 = s0+x*w[0], s1+x*w[1], s2+x*w[2], s3+x*w[3]
				s4, s5, s6, s7 = s4+x*w[4], s5+x*w[5], s6+x*w[6], s7+x*w[7]
			}
			*s = [width]float32{s0, s1, s2, s3, s4, s5, s6, s7}
		}
	}
}
