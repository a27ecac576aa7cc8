package block

import "github.com/rnsbench/rnsbench/impl/internal/core"

// A complex system is also a real one of twice the order: Ax = b says the same as
//
//	[Re A  −Im A] [Re x]   [Re b]
//	[Im A   Re A] [Im x] = [Im b]
//
// and so do the two least-squares problems. That takes several times the work, so it serves only
// the rare steps that treat each part as a number of its own.

// Embedded returns the real matrix of that system. For a real m it is m's own plane.
func (m *Matrix) Embedded() *core.Matrix {
	if m.parts == 1 {
		return m.Re()
	}
	rows, cols := m.Dims()
	z := m.Context().NewMatrix(2*rows, 2*cols)
	m.Unstacked(z.Slice(0, 2*rows, 0, cols)).Copy(m)
	z.Slice(rows, 2*rows, cols, 2*cols).Copy(m.Re())
	negate(z.Slice(0, rows, cols, 2*cols).Copy(z.Slice(rows, 2*rows, 0, cols)))
	return z
}

// Stacked returns the real parts above the imaginary ones. For a real m it is m's own plane.
func (m *Matrix) Stacked() *core.Matrix {
	if m.parts == 1 {
		return m.Re()
	}
	z := m.Context().NewMatrix(2*m.Rows(), m.Cols())
	m.Unstacked(z).Copy(m)
	return z
}

// Unstacked is the reverse of Stacked, for a matrix of m's kind. It returns a view.
func (m *Matrix) Unstacked(stacked *core.Matrix) *Matrix {
	z, rows := &Matrix{parts: m.parts}, stacked.Rows()/m.parts
	for k := range m.parts {
		z.planes[k] = *stacked.Slice(k*rows, (k+1)*rows, 0, stacked.Cols())
	}
	return z
}
