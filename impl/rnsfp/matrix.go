package rnsfp

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/gemm"
)

// A Matrix is a table of p-bit numbers in flat storage, with a rounding mode.
// Every element of a sum or product is the exact value rounded once in that mode.
//
// Arguments may alias or overlap the receiver. Shapes that do not fit panic with
// [ErrShape], except that the zero value takes the context and shape of the first
// result it receives. A view shares its elements, and starts with the mode of
// what it views.
type Matrix core.Matrix

func (m *Matrix) core() *core.Matrix { return (*core.Matrix)(m) }

// NewMatrix returns rows × cols elements of +0.
func (c *Context) NewMatrix(rows, cols int) *Matrix {
	return (*Matrix)(c.core().NewMatrix(rows, cols))
}

// Identity returns the identity matrix of order n.
func (c *Context) Identity(n int) *Matrix { return (*Matrix)(c.core().Identity(n)) }

// Dims returns the numbers of rows and columns.
func (m *Matrix) Dims() (rows, cols int) { return m.core().Dims() }

// Context returns the context of m, or nil for the zero value.
func (m *Matrix) Context() *Context { return (*Context)(m.core().Context()) }

// Mode returns the rounding mode of m.
func (m *Matrix) Mode() big.RoundingMode { return m.core().Mode() }

// SetMode sets the mode in which m's elements are rounded, and returns m.
func (m *Matrix) SetMode(mode big.RoundingMode) *Matrix {
	return (*Matrix)(m.core().SetMode(checkMode(mode)))
}

// Set sets element (i, j) to x, of any context, rounded in m's mode.
func (m *Matrix) Set(i, j int, x *Float) { m.core().Set(i, j, x.core()) }

// At returns a copy of element (i, j).
func (m *Matrix) At(i, j int) *Float { return (*Float)(m.core().At(i, j)) }

// SetEntry sets z to element (i, j) of m, as SetAt does, and returns z.
func (z *Float) SetEntry(m *Matrix, i, j int) *Float {
	return (*Float)(z.core().SetEntry(m.core(), i, j))
}

// Row returns a view of row i.
func (m *Matrix) Row(i int) *Vector { return (*Vector)((*core.Matrix)(m).Row(i)) }

// Col returns a view of column j.
func (m *Matrix) Col(j int) *Vector { return (*Vector)((*core.Matrix)(m).Col(j)) }

// Diag returns a view of the elements (i, i). m need not be square.
func (m *Matrix) Diag() *Vector { return (*Vector)((*core.Matrix)(m).Diag()) }

// Slice returns a view of rows [i0, i1) and columns [j0, j1).
func (m *Matrix) Slice(i0, i1, j0, j1 int) *Matrix {
	return (*Matrix)((*core.Matrix)(m).Slice(i0, i1, j0, j1))
}

// T returns a view of the transpose.
func (m *Matrix) T() *Matrix { return (*Matrix)((*core.Matrix)(m).T()) }

// Copy sets m to a, of any context, rounded in m's mode, and returns m.
func (m *Matrix) Copy(a *Matrix) *Matrix { return (*Matrix)(m.core().Copy(a.core())) }

// Add sets m to a + b and returns m.
func (m *Matrix) Add(a, b *Matrix) *Matrix { return (*Matrix)(m.core().Add(a.core(), b.core())) }

// Sub sets m to a − b and returns m.
func (m *Matrix) Sub(a, b *Matrix) *Matrix { return (*Matrix)(m.core().Sub(a.core(), b.core())) }

// MulElem sets m to the products of the elements of a and b, and returns m.
func (m *Matrix) MulElem(a, b *Matrix) *Matrix {
	return (*Matrix)(m.core().MulElem(a.core(), b.core()))
}

// Scale sets m to alpha·a and returns m.
func (m *Matrix) Scale(alpha *Float, a *Matrix) *Matrix {
	return (*Matrix)(m.core().Scale(alpha.core(), a.core()))
}

// AddScaled sets m to a + alpha·b and returns m.
func (m *Matrix) AddScaled(a *Matrix, alpha *Float, b *Matrix) *Matrix {
	return (*Matrix)(m.core().AddScaled(a.core(), alpha.core(), b.core()))
}

// Mul sets m to the matrix product a·b and returns m.
func (m *Matrix) Mul(a, b *Matrix) *Matrix {
	return (*Matrix)(gemm.Mul(m.core(), a.core(), b.core()))
}

// AddMul sets m to c + a·b and returns m.
func (m *Matrix) AddMul(c, a, b *Matrix) *Matrix {
	return (*Matrix)(gemm.AddMul(m.core(), c.core(), a.core(), b.core()))
}

// SubMul sets m to c − a·b and returns m.
func (m *Matrix) SubMul(c, a, b *Matrix) *Matrix {
	return (*Matrix)(gemm.SubMul(m.core(), c.core(), a.core(), b.core()))
}

// A norm is a new Float with the operand's context and mode, and is the exact norm rounded
// once. Nothing overflows or underflows on the way to it. It is NaN if any element is, and
// +0 if there is none.

// Norm1 returns the sum of the magnitudes of v's elements, rounded once in v's mode.
func (v *Vector) Norm1() *Float { return (*Float)(v.matrix().T().InfNorm()) }

// Norm2 returns the Euclidean length of v, rounded once in v's mode.
func (v *Vector) Norm2() *Float { return (*Float)(v.matrix().FrobeniusNorm()) }

// NormInf returns the largest magnitude of an element of v, or NaN if any element is.
func (v *Vector) NormInf() *Float { return (*Float)(v.matrix().MaxNorm()) }

// Norm1 returns the largest sum of the magnitudes in a column, rounded once in m's mode.
func (m *Matrix) Norm1() *Float { return (*Float)(m.core().T().InfNorm()) }

// NormInf returns the largest sum of the magnitudes in a row, rounded once in m's mode.
func (m *Matrix) NormInf() *Float { return (*Float)(m.core().InfNorm()) }

// NormFrobenius returns the root of the sum of the squares of m's elements, rounded once in
// m's mode.
func (m *Matrix) NormFrobenius() *Float { return (*Float)(m.core().FrobeniusNorm()) }
