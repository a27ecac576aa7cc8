// Package block is the matrix that the factorisations, solvers and eigensolvers are written on,
// so that one algorithm serves real and complex numbers.
//
// A [Matrix] is a list of real planes of one shape: the real parts, and for a complex matrix the
// imaginary parts. An algorithm is written for complex numbers. On a real matrix the adjoint is
// then the transpose, and a loop over the parts runs once. Sizes, norms and bounds are always real.
//
// The type is concrete. A method asks once which kind of matrix it has, and then runs the real
// kernels on whole planes, so no interface or type parameter is in the path of an element.
package block

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/gemm"
)

// A Matrix is a view of a real or a complex matrix. The operands of one
// operation are of one kind, unless the method says otherwise.
type Matrix struct {
	planes [2]core.Matrix
	parts  int // how many planes are in use
	// conjugate says that the matrix is the conjugate of what its planes hold. Such a view is
	// only read.
	conjugate bool
}

// Real returns a view of m as a block.
func Real(m *core.Matrix) *Matrix { return &Matrix{planes: [2]core.Matrix{*m}, parts: 1} }

// Complex returns a view of the matrix with the given real and imaginary parts, which have one shape and context.
func Complex(re, im *core.Matrix) *Matrix { return &Matrix{planes: [2]core.Matrix{*re, *im}, parts: 2} }

// Of returns a view of m as a block.
func Of(m *core.CMatrix) *Matrix { return Complex(m.Re(), m.Im()) }

// CMatrix is the reverse of Of. m is complex, and not a conjugated view.
func (m *Matrix) CMatrix() *core.CMatrix { return core.FromPlanes(m.Part(0), m.Part(1)) }

// Parts returns 1 for a real matrix, and 2 for a complex one.
func (m *Matrix) Parts() int { return m.parts }

// Part returns the plane of the real parts for k = 0, and of the imaginary parts for k = 1.
// The plane of a conjugated view has the signs of the matrix that it views.
func (m *Matrix) Part(k int) *core.Matrix { return &m.planes[:m.parts][k] }

// Re returns the plane of the real parts, which is all of a real matrix.
func (m *Matrix) Re() *core.Matrix { return &m.planes[0] }

// Context returns the context of the elements.
func (m *Matrix) Context() *core.Context { return m.Re().Context() }

// Dims returns the numbers of rows and columns.
func (m *Matrix) Dims() (rows, cols int) { return m.Re().Dims() }

// Rows returns the number of rows.
func (m *Matrix) Rows() int { return m.Re().Rows() }

// Cols returns the number of columns.
func (m *Matrix) Cols() int { return m.Re().Cols() }

// Order returns the order of a square matrix, and panics with ErrShape for any other.
func (m *Matrix) Order() int { return m.Re().Order() }

// Views inline, as those of core do, so that one which is only passed down stays on the stack.

// Slice returns a view of rows [i0, i1) and columns [j0, j1).
func (m *Matrix) Slice(i0, i1, j0, j1 int) *Matrix { return new(m.slice(i0, i1, j0, j1)) }

func (m *Matrix) slice(i0, i1, j0, j1 int) (view Matrix) {
	view.parts, view.conjugate = m.parts, m.conjugate
	for k := range m.parts {
		view.planes[k] = *m.planes[k].Slice(i0, i1, j0, j1)
	}
	return view
}

// Row returns a view of row i, as a matrix.
func (m *Matrix) Row(i int) *Matrix { return new(m.row(i)) }

//go:noinline
func (m *Matrix) row(i int) Matrix { return m.slice(i, i+1, 0, m.Cols()) }

// Col returns a view of column j, as a matrix.
func (m *Matrix) Col(j int) *Matrix { return new(m.column(j)) }

//go:noinline
func (m *Matrix) column(j int) Matrix { return m.slice(0, m.Rows(), j, j+1) }

// T returns a view of the transpose.
func (m *Matrix) T() *Matrix { return new(m.transposed(false)) }

// H returns a view of the adjoint, the conjugate transpose.
func (m *Matrix) H() *Matrix { return new(m.transposed(true)) }

// Conj returns a view of the conjugate.
func (m *Matrix) Conj() *Matrix {
	view := *m
	view.conjugate = !m.conjugate && m.parts > 1
	return &view
}

//go:noinline
func (m *Matrix) transposed(conjugate bool) (view Matrix) {
	view.parts, view.conjugate = m.parts, m.conjugate != conjugate && m.parts > 1
	for k := range m.parts {
		view.planes[k] = *m.planes[k].T()
	}
	return view
}

// Map returns the matrix whose planes are f of those of m. f must commute with a change of
// sign, as copying, scaling and rounding to nearest do.
func (m *Matrix) Map(f func(plane *core.Matrix) *core.Matrix) *Matrix {
	z := &Matrix{parts: m.parts, conjugate: m.conjugate}
	for k := range m.parts {
		z.planes[k] = *f(&m.planes[k])
	}
	return z
}

// Like returns rows × cols zeros in the context c, real or complex as m is.
func (m *Matrix) Like(c *core.Context, rows, cols int) *Matrix {
	z := &Matrix{parts: m.parts}
	for k := range m.parts {
		z.planes[k] = *c.NewMatrix(rows, cols)
	}
	return z
}

// Identity returns the identity of order n in the context c, real or complex as m is.
func (m *Matrix) Identity(c *core.Context, n int) *Matrix {
	z := m.Like(c, n, n)
	z.SetUnitDiagonal()
	return z
}

// Clone returns a copy of m that rounds to nearest. It is never a conjugated view.
func (m *Matrix) Clone() *Matrix { return m.Map((*core.Matrix).Clone).resolve() }

// CloneLower is Clone for the lower triangle, and has zeros above it.
func (m *Matrix) CloneLower() *Matrix { return m.Map((*core.Matrix).CloneLower).resolve() }

// Nearest returns a view of m that runs in c, and rounds to nearest.
func (m *Matrix) Nearest(c *core.Context) *Matrix {
	view := m.Under(c)
	for k := range m.parts {
		view.planes[k].SetMode(big.ToNearestEven)
	}
	return view
}

// Overlaps reports whether m and x may have a part of an element in common.
func (m *Matrix) Overlaps(x *Matrix) bool {
	for k := range m.parts * x.parts {
		if m.planes[k%m.parts].Overlaps(&x.planes[k/m.parts]) {
			return true
		}
	}
	return false
}

// resolve makes the planes of m, which it may change, hold the matrix itself and not its conjugate.
func (m *Matrix) resolve() *Matrix {
	if m.conjugate {
		negate(&m.planes[1])
		m.conjugate = false
	}
	return m
}

// Plain returns m or, if that is a conjugated view, a copy. Its planes hold the matrix itself.
func (m *Matrix) Plain() *Matrix {
	if m.conjugate {
		return m.Clone()
	}
	return m
}

// Converted returns a copy of m in c, rounded to nearest.
func (m *Matrix) Converted(c *core.Context) *Matrix { return m.Like(c, m.Rows(), m.Cols()).Copy(m) }

// In is Converted for a caller that only reads the result, which may be m.
func (m *Matrix) In(c *core.Context) *Matrix {
	if c.Matches(m.Context()) {
		return m
	}
	return m.Converted(c)
}

// Under returns a view of m that runs in c, as [core.Matrix.Under] does.
func (m *Matrix) Under(c *core.Context) *Matrix {
	return m.Map(func(plane *core.Matrix) *core.Matrix { return plane.Under(c) })
}

// Scaled is [core.Matrix.Scaled] for each part.
func (m *Matrix) Scaled(row, col []int64, floor int64) (scaled *Matrix, flushed bool) {
	scaled = m.Map(func(plane *core.Matrix) *core.Matrix {
		plane, dropped := plane.Scaled(row, col, floor)
		flushed = flushed || dropped
		return plane
	})
	return scaled, flushed
}

// Copy sets m to a, of any context, and returns m.
func (m *Matrix) Copy(a *Matrix) *Matrix {
	for k := range m.parts {
		m.planes[k].Copy(&a.planes[k])
	}
	if a.conjugate {
		negate(&m.planes[1])
	}
	return m
}

// Add sets m to a + b and returns m.
func (m *Matrix) Add(a, b *Matrix) *Matrix {
	a, b = a.Plain(), b.Plain()
	for k := range m.parts {
		m.planes[k].Add(&a.planes[k], &b.planes[k])
	}
	return m
}

// Sub sets m to a − b and returns m.
func (m *Matrix) Sub(a, b *Matrix) *Matrix {
	a, b = a.Plain(), b.Plain()
	for k := range m.parts {
		m.planes[k].Sub(&a.planes[k], &b.planes[k])
	}
	return m
}

func (m *Matrix) operand() gemm.Planes {
	if m.parts == 1 {
		return gemm.Planes{Re: &m.planes[0]}
	}
	return gemm.Planes{Re: &m.planes[0], Im: &m.planes[1], Conj: m.conjugate}
}

// Mul sets m to a·b, each part of each element rounded once, and returns m. If m is complex, either
// factor may be real.
func (m *Matrix) Mul(a, b *Matrix) *Matrix {
	gemm.MulPlanes(m.operand(), a.operand(), b.operand())
	return m
}

// SubMul is Mul for c − a·b.
func (m *Matrix) SubMul(c, a, b *Matrix) *Matrix {
	gemm.SubMulPlanes(m.operand(), c.Plain().operand(), a.operand(), b.operand())
	return m
}

// Product returns a·b as a new matrix, which is complex if either factor is.
func Product(a, b *Matrix) *Matrix {
	kind := a
	if b.parts > a.parts {
		kind = b
	}
	return kind.Like(a.Context(), a.Rows(), b.Cols()).Mul(a, b)
}
