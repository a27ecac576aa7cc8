package rnsfp

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/gemm"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// A CMatrix is a table of complex numbers with p-bit parts, and a rounding mode. The real and the imaginary part
// of every element of a result are each the exact value, rounded once in that mode.
//
// It follows the rules of [Matrix] for aliasing, shapes, views and the zero value. A sum of products, as in Mul or
// Scale, is computed from (a + bi)(c + di) = (ac − bd) + (ad + bc)i, with the rules of IEEE 754 for each real term.
type CMatrix core.CMatrix

func (m *CMatrix) core() *core.CMatrix { return (*core.CMatrix)(m) }

func (m *CMatrix) planes() gemm.Planes { return gemm.PlanesOf(m.core()) }

// view returns the view that f makes of both planes.
func (m *CMatrix) view(f func(plane *core.Matrix) *core.Matrix) *CMatrix {
	return (*CMatrix)(core.FromPlanes(f(m.core().Re()), f(m.core().Im())))
}

// line is view for a row, a column or the diagonal.
func (m *CMatrix) line(f func(plane *core.Matrix) *core.Vector) *CVector {
	return (*CVector)(m.view(func(plane *core.Matrix) *core.Matrix { return (*core.Matrix)(f(plane)) }))
}

// NewCMatrix returns rows × cols elements of 0, with +0 in both parts.
func (c *Context) NewCMatrix(rows, cols int) *CMatrix {
	return (*CMatrix)(c.core().NewCMatrix(rows, cols))
}

// Dims returns the numbers of rows and columns.
func (m *CMatrix) Dims() (rows, cols int) { return m.core().Re().Dims() }

// Context returns the context of m, or nil for the zero value.
func (m *CMatrix) Context() *Context { return (*Context)(m.core().Re().Context()) }

// Mode returns the rounding mode of m.
func (m *CMatrix) Mode() big.RoundingMode { return m.core().Re().Mode() }

// SetMode sets the mode in which both parts of m's elements are rounded, and returns m.
func (m *CMatrix) SetMode(mode big.RoundingMode) *CMatrix {
	return (*CMatrix)(m.core().SetMode(checkMode(mode)))
}

// WithContext is [Matrix.WithContext] for a complex matrix.
func (m *CMatrix) WithContext(c *Context) *CMatrix {
	return m.view(func(plane *core.Matrix) *core.Matrix { return plane.Under(c.core()) })
}

// Set sets element (i, j) to x, of any context, rounded in m's mode.
func (m *CMatrix) Set(i, j int, x *Complex) { m.core().Set(i, j, x.core()) }

// At returns a copy of element (i, j).
func (m *CMatrix) At(i, j int) *Complex { return new(Complex).SetEntry(m, i, j) }

// SetEntry sets z to element (i, j) of m, rounded if z is of another context, and returns z.
func (z *Complex) SetEntry(m *CMatrix, i, j int) *Complex {
	return (*Complex)(z.core().SetEntry(m.core(), i, j))
}

// Real returns a view of the real parts. That of the zero value has no elements, and cannot give m any.
func (m *CMatrix) Real() *Matrix { return (*Matrix)(new(*m.core().Re())) }

// Imag is Real for the imaginary parts.
func (m *CMatrix) Imag() *Matrix { return (*Matrix)(new(*m.core().Im())) }

// Row returns a view of row i.
func (m *CMatrix) Row(i int) *CVector {
	return m.line(func(plane *core.Matrix) *core.Vector { return plane.Row(i) })
}

// Col returns a view of column j.
func (m *CMatrix) Col(j int) *CVector {
	return m.line(func(plane *core.Matrix) *core.Vector { return plane.Col(j) })
}

// Diag returns a view of the elements (i, i). m need not be square.
func (m *CMatrix) Diag() *CVector { return m.line((*core.Matrix).Diag) }

// Slice returns a view of rows [i0, i1) and columns [j0, j1).
func (m *CMatrix) Slice(i0, i1, j0, j1 int) *CMatrix {
	return m.view(func(plane *core.Matrix) *core.Matrix { return plane.Slice(i0, i1, j0, j1) })
}

// T returns a view of the transpose, which is not conjugated.
func (m *CMatrix) T() *CMatrix { return m.view((*core.Matrix).T) }

// H returns the conjugate transpose, with m's mode. Unlike T it is a new matrix, and not a view, since its
// imaginary parts differ from those that m stores. [CMatrix.Mul] recognises a.H()·a and a·a.H(), and computes
// only one triangle of them.
func (m *CMatrix) H() *CMatrix { return (*CMatrix)(m.core().Conjugate()).T() }

// Copy sets m to a, of any context, rounded in m's mode, and returns m.
func (m *CMatrix) Copy(a *CMatrix) *CMatrix { return (*CMatrix)(m.core().Copy(a.core())) }

// Conj is Copy for the conjugate of a.
func (m *CMatrix) Conj(a *CMatrix) *CMatrix { return (*CMatrix)(m.core().Conj(a.core())) }

// SetParts is Copy for re + im·i. A nil im stands for +0. The zero value takes the context of re.
func (m *CMatrix) SetParts(re, im *Matrix) *CMatrix {
	return (*CMatrix)(m.core().SetParts(re.core(), im.core()))
}

// SetComplex128s sets the elements of m to x, row by row, rounded in m's mode, and returns m. It panics with
// [ErrShape] unless x has a number for each element. For big.Floats, convert Real and Imag.
func (m *CMatrix) SetComplex128s(x []complex128) *CMatrix {
	parts := memory.Make[float64](len(x))
	for n, z := range x {
		parts[n] = real(z)
	}
	m.core().Re().SetFloat64s(parts)
	for n, z := range x {
		parts[n] = imag(z)
	}
	m.core().Im().SetFloat64s(parts)
	return m
}

// Complex128s returns the elements of m, row by row, with each part rounded to the nearest float64. It
// reuses dst if that has the capacity.
func (m *CMatrix) Complex128s(dst []complex128) []complex128 {
	re, im := m.core().Re().Float64s(nil), m.core().Im().Float64s(nil)
	if cap(dst) < len(re) {
		dst = memory.Make[complex128](len(re))
	}
	dst = dst[:len(re)]
	for n := range dst {
		dst[n] = complex(re[n], im[n])
	}
	return dst
}

// Add sets m to a + b and returns m.
func (m *CMatrix) Add(a, b *CMatrix) *CMatrix { return (*CMatrix)(m.core().Add(a.core(), b.core())) }

// Sub sets m to a − b and returns m.
func (m *CMatrix) Sub(a, b *CMatrix) *CMatrix { return (*CMatrix)(m.core().Sub(a.core(), b.core())) }

// MulElem sets m to the products of the elements of a and b, as [Complex.Mul] gives them, and returns m.
func (m *CMatrix) MulElem(a, b *CMatrix) *CMatrix {
	return (*CMatrix)(m.core().MulElem(a.core(), b.core()))
}

// Scale sets m to alpha·a and returns m.
func (m *CMatrix) Scale(alpha *Complex, a *CMatrix) *CMatrix {
	return (*CMatrix)(m.core().SetSum(core.CSummand{X: a.core(), Alpha: alpha.core()}))
}

// AddScaled sets m to a + alpha·b and returns m.
func (m *CMatrix) AddScaled(a *CMatrix, alpha *Complex, b *CMatrix) *CMatrix {
	return (*CMatrix)(m.core().SetSum(core.CSummand{X: a.core()}, core.CSummand{X: b.core(), Alpha: alpha.core()}))
}

// Mul sets m to the matrix product a·b and returns m. A large one costs about two real products, and one where
// a is the conjugate transpose of b two thirds of that, unless the mode rounds up or down. A factor whose imaginary
// parts are all zero is multiplied as a real one.
func (m *CMatrix) Mul(a, b *CMatrix) *CMatrix {
	gemm.MulPlanes(m.planes(), a.planes(), b.planes())
	return m
}

// AddMul sets m to c + a·b and returns m.
func (m *CMatrix) AddMul(c, a, b *CMatrix) *CMatrix {
	gemm.AddMulPlanes(m.planes(), c.planes(), a.planes(), b.planes())
	return m
}

// SubMul sets m to c − a·b and returns m.
func (m *CMatrix) SubMul(c, a, b *CMatrix) *CMatrix {
	gemm.SubMulPlanes(m.planes(), c.planes(), a.planes(), b.planes())
	return m
}

// Norm1 returns the largest sum of the moduli in a column, rounded once in m's mode. Like the other norms, it is
// NaN if any part of an element is.
func (m *CMatrix) Norm1() *Float { return (*Float)(m.T().core().InfNorm()) }

// NormInf returns the largest sum of the moduli in a row, rounded once in m's mode.
func (m *CMatrix) NormInf() *Float { return (*Float)(m.core().InfNorm()) }

// NormFrobenius returns the root of the sum of the squared moduli, rounded once in m's mode.
func (m *CMatrix) NormFrobenius() *Float { return (*Float)(m.core().FrobeniusNorm()) }
