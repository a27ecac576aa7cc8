package core

import "math/big"

// NewMatrix returns rows × cols elements of +0.
func (c *Context) NewMatrix(rows, cols int) *Matrix { return new(c.newMatrix(rows, cols)) }

// Dims returns the numbers of rows and columns.
func (m *Matrix) Dims() (rows, cols int) { return m.rows, m.cols }

// Rows returns the number of rows.
func (m *Matrix) Rows() int { return m.rows }

// Cols returns the number of columns.
func (m *Matrix) Cols() int { return m.cols }

// Context returns the context of m, or nil for the zero value.
func (m *Matrix) Context() *Context { return m.ctx }

// Mode returns the rounding mode of m.
func (m *Matrix) Mode() big.RoundingMode { return m.mode }

// SetMode sets the mode in which m's elements are rounded, and returns m.
func (m *Matrix) SetMode(mode big.RoundingMode) *Matrix {
	m.mode = checkMode(mode)
	return m
}

// Set sets element (i, j) to x, of any context, rounded in m's mode.
func (m *Matrix) Set(i, j int, x *Float) { m.set(i, j, x) }

// At returns a copy of element (i, j).
func (m *Matrix) At(i, j int) *Float { return new(Float).SetEntry(m, i, j) }

// SetEntry sets z to element (i, j) of m, as SetAt does, and returns z.
func (z *Float) SetEntry(m *Matrix, i, j int) *Float { return z.setElement(m, i, j) }

// The methods that return views must inline, so that a view which is only passed to a call stays on the
// stack. Their work is in functions marked noinline, to keep them within the compiler's budget.

// Row returns a view of row i.
func (m *Matrix) Row(i int) *Vector { return new(m.row(i)) }

//go:noinline
func (m *Matrix) row(i int) Vector {
	row := m.block(i, i+1, 0, m.cols)
	return Vector(row.transposed())
}

// Col returns a view of column j.
func (m *Matrix) Col(j int) *Vector { return new(m.column(j)) }

//go:noinline
func (m *Matrix) column(j int) Vector { return Vector(m.block(0, m.rows, j, j+1)) }

// Diag returns a view of the elements (i, i).
func (m *Matrix) Diag() *Vector { return new(m.diagonal()) }

//go:noinline
func (m *Matrix) diagonal() Vector {
	n := min(m.rows, m.cols)
	d := m.block(0, n, 0, n)
	if m.ctx != nil {
		d.cols, d.rowStep, d.colStep = 1, m.rowStep+m.colStep, 1
	}
	return Vector(d)
}

// Slice returns a view of rows [i0, i1) and columns [j0, j1).
func (m *Matrix) Slice(i0, i1, j0, j1 int) *Matrix { return new(m.block(i0, i1, j0, j1)) }

// T returns a view of the transpose.
func (m *Matrix) T() *Matrix { return new(m.transposed()) }

// Copy sets m to a, of any context, rounded in m's mode, and returns m.
func (m *Matrix) Copy(a *Matrix) *Matrix {
	m.copyFrom(a)
	return m
}

// Add sets m to a + b and returns m.
func (m *Matrix) Add(a, b *Matrix) *Matrix { return m.SetSum(a.plus(), b.plus()) }

// Sub sets m to a − b and returns m.
func (m *Matrix) Sub(a, b *Matrix) *Matrix { return m.SetSum(a.plus(), b.minus()) }

// MulElem sets m to the products of the elements of a and b, and returns m.
func (m *Matrix) MulElem(a, b *Matrix) *Matrix { return m.SetSum(a.times(b)) }

// Scale sets m to alpha·a and returns m.
func (m *Matrix) Scale(alpha *Float, a *Matrix) *Matrix { return m.SetSum(a.ScaledBy(alpha)) }

// AddScaled sets m to a + alpha·b and returns m.
func (m *Matrix) AddScaled(a *Matrix, alpha *Float, b *Matrix) *Matrix {
	return m.SetSum(a.plus(), b.ScaledBy(alpha))
}

// SetSum sets each element of m to the sum of the summands, rounded once, and returns m.
func (m *Matrix) SetSum(summands ...Summand) *Matrix {
	m.combine(summands, 0)
	return m
}

// Identity returns the identity matrix of order n.
func (c *Context) Identity(n int) *Matrix {
	m := c.NewMatrix(n, n)
	for i := range n {
		c.assign(m.Cell(i, i), c.one)
	}
	return m
}

// Order returns the order of a square matrix, and panics with ErrShape for any other.
func (m *Matrix) Order() int {
	if m.rows != m.cols {
		panic(ErrShape)
	}
	return m.rows
}

// Under returns a view of m that runs with the kernel and threads of c, which must match
// its context or be nil. The view has a context even if m is the zero value.
func (m *Matrix) Under(c *Context) *Matrix {
	view := new(*m)
	if view.ctx = c.Join(m.ctx); view.ctx == nil {
		view.ctx = NearestContext(MinPrec) // m has no elements
	}
	return view
}

// Converted returns a copy of m in c, rounded to nearest.
func (m *Matrix) Converted(c *Context) *Matrix { return c.NewMatrix(m.rows, m.cols).Copy(m) }

// In is Converted for a caller that only reads the result. It returns m itself if c matches its context.
func (m *Matrix) In(c *Context) *Matrix {
	if c.Matches(m.ctx) {
		return m
	}
	return m.Converted(c)
}
