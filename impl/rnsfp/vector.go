package rnsfp

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/funcs"
	"github.com/rnsbench/rnsbench/impl/internal/gemm"
)

// A Vector is a column of p-bit numbers in flat storage, with a rounding mode.
// Every element of a result is the exact value rounded once in that mode.
//
// Arguments may alias or overlap the receiver. Lengths that differ panic with
// [ErrShape], except that the zero value takes the context and length of the
// first result it receives. A view shares its elements, and starts with the mode
// of what it views.
type Vector core.Vector

func (v *Vector) core() *core.Vector { return (*core.Vector)(v) }

// matrix returns v itself, as the receiver of a result of one column.
func (v *Vector) matrix() *core.Matrix { return (*core.Matrix)(v) }

// column returns v as an operand of one column, or nil if v is nil.
func (v *Vector) column() *core.Matrix {
	if v == nil {
		return nil
	}
	return new(v.core().AsColumn())
}

// NewVector returns n elements of +0.
func (c *Context) NewVector(n int) *Vector { return (*Vector)(c.core().NewVector(n)) }

// Len returns the number of elements.
func (v *Vector) Len() int { return v.core().Len() }

// Context returns the context of v, or nil for the zero value.
func (v *Vector) Context() *Context { return (*Context)(v.core().Context()) }

// Mode returns the rounding mode of v.
func (v *Vector) Mode() big.RoundingMode { return v.core().Mode() }

// SetMode sets the mode in which v's elements are rounded, and returns v.
func (v *Vector) SetMode(mode big.RoundingMode) *Vector {
	return (*Vector)(v.core().SetMode(checkMode(mode)))
}

// Set sets element i to x, of any context, rounded in v's mode.
func (v *Vector) Set(i int, x *Float) { v.core().Set(i, x.core()) }

// At returns a copy of element i.
func (v *Vector) At(i int) *Float { return (*Float)(v.core().At(i)) }

// SetAt sets z to element i of v, rounded if z is of another context, and returns z.
func (z *Float) SetAt(v *Vector, i int) *Float { return (*Float)(z.core().SetAt(v.core(), i)) }

// Slice returns a view of the elements from i up to, and not including, j.
func (v *Vector) Slice(i, j int) *Vector { return (*Vector)((*core.Vector)(v).Slice(i, j)) }

// Reversed returns a view of the elements from the last to the first. With it a
// convolution is a [Float.Dot].
func (v *Vector) Reversed() *Vector { return (*Vector)((*core.Vector)(v).Reversed()) }

// Copy sets v to x, of any context, rounded in v's mode, and returns v.
func (v *Vector) Copy(x *Vector) *Vector { return (*Vector)(v.core().Copy(x.core())) }

// Swap exchanges the elements of v and x. Where they overlap, x takes those of v.
func (v *Vector) Swap(x *Vector) { v.core().Swap(x.core()) }

// Add sets v to x + y and returns v.
func (v *Vector) Add(x, y *Vector) *Vector { return (*Vector)(v.core().Add(x.core(), y.core())) }

// Sub sets v to x − y and returns v.
func (v *Vector) Sub(x, y *Vector) *Vector { return (*Vector)(v.core().Sub(x.core(), y.core())) }

// Mul sets v to the products of the elements of x and y, and returns v.
func (v *Vector) Mul(x, y *Vector) *Vector { return (*Vector)(v.core().Mul(x.core(), y.core())) }

// Quo sets v to the quotients of the elements of x and y, and returns v.
func (v *Vector) Quo(x, y *Vector) *Vector { return v.apply2(funcs.QuoElem, x, y) }

// Scale sets v to alpha·x and returns v.
func (v *Vector) Scale(alpha *Float, x *Vector) *Vector {
	return (*Vector)(v.core().Scale(alpha.core(), x.core()))
}

// AddScaled sets v to x + alpha·y and returns v.
func (v *Vector) AddScaled(x *Vector, alpha *Float, y *Vector) *Vector {
	return (*Vector)(v.core().AddScaled(x.core(), alpha.core(), y.core()))
}

// Combine sets v to the sum of alphas[k]·xs[k], each element rounded once, and
// returns v. The sum of no vectors is +0.
func (v *Vector) Combine(alphas []*Float, xs []*Vector) *Vector {
	if len(alphas) != len(xs) {
		panic(ErrShape)
	}
	summands := make([]core.Summand, len(xs))
	for k, x := range xs {
		summands[k] = x.matrix().ScaledBy(alphas[k].core())
	}
	return (*Vector)(v.core().SetSum(summands...))
}

// MulVec sets v to a·x and returns v.
func (v *Vector) MulVec(a *Matrix, x *Vector) *Vector {
	return (*Vector)(gemm.Mul(v.matrix(), a.core(), x.column()))
}

// AddMulVec sets v to c + a·x and returns v.
func (v *Vector) AddMulVec(c *Vector, a *Matrix, x *Vector) *Vector {
	return (*Vector)(gemm.AddMul(v.matrix(), c.column(), a.core(), x.column()))
}

// SubMulVec sets v to the residual c − a·x and returns v.
func (v *Vector) SubMulVec(c *Vector, a *Matrix, x *Vector) *Vector {
	return (*Vector)(gemm.SubMul(v.matrix(), c.column(), a.core(), x.column()))
}

// Sum sets z to the sum of the elements of x, as one operation, and returns z.
func (z *Float) Sum(x *Vector) *Float { return (*Float)(z.core().Sum(x.core())) }

// Dot sets z to the sum of the products of the elements of x and y, as one
// operation, and returns z.
func (z *Float) Dot(x, y *Vector) *Float {
	return (*Float)((*core.Float)(z).Dot((*core.Vector)(x), (*core.Vector)(y)))
}
