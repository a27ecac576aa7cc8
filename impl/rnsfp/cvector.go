package rnsfp

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// A CVector is a column of complex numbers with p-bit parts, and a rounding mode. It rounds as a [CMatrix]
// does, and follows the rules of [Vector] for aliasing, lengths, views and the zero value.
type CVector core.CMatrix

// matrix returns v itself, as the receiver of a result of one column.
func (v *CVector) matrix() *CMatrix { return (*CMatrix)(v) }

// column returns v as an operand, which has one column even if v is the zero value.
func (v *CVector) column() *CMatrix {
	if v.Context() != nil {
		return v.matrix()
	}
	return v.matrix().view(func(plane *core.Matrix) *core.Matrix { return new((*core.Vector)(plane).AsColumn()) })
}

// NewCVector returns n elements of 0, with +0 in both parts.
func (c *Context) NewCVector(n int) *CVector { return (*CVector)(c.NewCMatrix(n, 1)) }

// Len returns the number of elements.
func (v *CVector) Len() int { return v.matrix().core().Re().Rows() }

// Context returns the context of v, or nil for the zero value.
func (v *CVector) Context() *Context { return v.matrix().Context() }

// Mode returns the rounding mode of v.
func (v *CVector) Mode() big.RoundingMode { return v.matrix().Mode() }

// SetMode sets the mode in which both parts of v's elements are rounded, and returns v.
func (v *CVector) SetMode(mode big.RoundingMode) *CVector {
	return (*CVector)(v.matrix().SetMode(mode))
}

// WithContext is [Matrix.WithContext] for a complex vector.
func (v *CVector) WithContext(c *Context) *CVector { return (*CVector)(v.column().WithContext(c)) }

// Set sets element i to x, of any context, rounded in v's mode.
func (v *CVector) Set(i int, x *Complex) { v.matrix().Set(i, 0, x) }

// At returns a copy of element i.
func (v *CVector) At(i int) *Complex { return v.matrix().At(i, 0) }

// SetAt sets z to element i of v, rounded if z is of another context, and returns z.
func (z *Complex) SetAt(v *CVector, i int) *Complex { return z.SetEntry(v.matrix(), i, 0) }

// Real returns a view of the real parts. That of the zero value has no elements, and cannot give v any.
func (v *CVector) Real() *Vector { return (*Vector)(v.matrix().Real()) }

// Imag is Real for the imaginary parts.
func (v *CVector) Imag() *Vector { return (*Vector)(v.matrix().Imag()) }

// Slice returns a view of the elements from i up to, and not including, j.
func (v *CVector) Slice(i, j int) *CVector {
	return v.matrix().line(func(plane *core.Matrix) *core.Vector { return (*core.Vector)(plane).Slice(i, j) })
}

// Reversed returns a view of the elements from the last to the first.
func (v *CVector) Reversed() *CVector {
	return v.matrix().line(func(plane *core.Matrix) *core.Vector { return (*core.Vector)(plane).Reversed() })
}

// Copy sets v to x, of any context, rounded in v's mode, and returns v.
func (v *CVector) Copy(x *CVector) *CVector { return (*CVector)(v.matrix().Copy(x.column())) }

// Conj is Copy for the conjugate of x.
func (v *CVector) Conj(x *CVector) *CVector { return (*CVector)(v.matrix().Conj(x.column())) }

// SetParts is Copy for re + im·i. A nil im stands for +0. The zero value takes the context of re.
func (v *CVector) SetParts(re, im *Vector) *CVector {
	return (*CVector)(v.matrix().core().SetParts(re.column(), im.column()))
}

// SetComplex128s is [CMatrix.SetComplex128s] for a vector. The zero value takes the length of x and 53 bits.
func (v *CVector) SetComplex128s(x []complex128) *CVector {
	if v.Context() == nil && len(x) > 0 {
		*v = *(*Context)(core.NearestContext(53)).NewCVector(len(x)).SetMode(v.Mode())
	}
	return (*CVector)(v.matrix().SetComplex128s(x))
}

// Complex128s is [CMatrix.Complex128s] for a vector.
func (v *CVector) Complex128s(dst []complex128) []complex128 { return v.matrix().Complex128s(dst) }

// Swap exchanges the elements of v and x. Where they overlap, x takes those of v.
func (v *CVector) Swap(x *CVector) {
	v.Real().Swap(x.Real())
	v.Imag().Swap(x.Imag())
}

// Add sets v to x + y and returns v.
func (v *CVector) Add(x, y *CVector) *CVector {
	return (*CVector)(v.matrix().Add(x.column(), y.column()))
}

// Sub sets v to x − y and returns v.
func (v *CVector) Sub(x, y *CVector) *CVector {
	return (*CVector)(v.matrix().Sub(x.column(), y.column()))
}

// Mul sets v to the products of the elements of x and y, as [Complex.Mul] gives them, and returns v.
func (v *CVector) Mul(x, y *CVector) *CVector {
	return (*CVector)(v.matrix().MulElem(x.column(), y.column()))
}

// Quo sets v to the quotients of the elements of x and y, as [Complex.Quo] gives them, and returns v.
func (v *CVector) Quo(x, y *CVector) *CVector {
	return (*CVector)(v.matrix().QuoElem(x.column(), y.column()))
}

// Scale sets v to alpha·x and returns v.
func (v *CVector) Scale(alpha *Complex, x *CVector) *CVector {
	return (*CVector)(v.matrix().Scale(alpha, x.column()))
}

// AddScaled sets v to x + alpha·y and returns v.
func (v *CVector) AddScaled(x *CVector, alpha *Complex, y *CVector) *CVector {
	return (*CVector)(v.matrix().AddScaled(x.column(), alpha, y.column()))
}

// Combine sets v to the sum of alphas[k]·xs[k], each part of each element rounded once, and
// returns v. The sum of no vectors is +0.
func (v *CVector) Combine(alphas []*Complex, xs []*CVector) *CVector {
	if len(alphas) != len(xs) {
		panic(ErrShape)
	}
	summands := make([]core.CSummand, len(xs))
	for k, x := range xs {
		summands[k] = core.CSummand{X: x.column().core(), Alpha: alphas[k].core()}
	}
	return (*CVector)(v.matrix().core().SetSum(summands...))
}

// MulVec sets v to a·x and returns v.
func (v *CVector) MulVec(a *CMatrix, x *CVector) *CVector {
	return (*CVector)(v.matrix().Mul(a, x.column()))
}

// AddMulVec sets v to c + a·x and returns v.
func (v *CVector) AddMulVec(c *CVector, a *CMatrix, x *CVector) *CVector {
	return (*CVector)(v.matrix().AddMul(c.column(), a, x.column()))
}

// SubMulVec sets v to the residual c − a·x and returns v.
func (v *CVector) SubMulVec(c *CVector, a *CMatrix, x *CVector) *CVector {
	return (*CVector)(v.matrix().SubMul(c.column(), a, x.column()))
}

// Norm1 returns the sum of the moduli of v's elements, rounded once in v's mode. Like the other norms, it is NaN
// if any part of an element is.
func (v *CVector) Norm1() *Float { return v.matrix().Norm1() }

// Norm2 returns the Euclidean length of v, rounded once in v's mode.
func (v *CVector) Norm2() *Float { return v.matrix().NormFrobenius() }

// NormInf returns the largest modulus of an element of v, rounded once in v's mode.
func (v *CVector) NormInf() *Float { return (*Float)(v.matrix().core().MaxNorm()) }

// Sum sets z to the sum of the elements of x, as one operation, and returns z.
func (z *Complex) Sum(x *CVector) *Complex {
	z.Real().Sum(x.Real())
	z.Imag().Sum(x.Imag())
	return z
}

// Dot sets z to the sum of the products of the elements of x and y, as one operation, and returns z. It
// conjugates neither, as NumPy's dot and BLAS's dotu do not.
func (z *Complex) Dot(x, y *CVector) *Complex {
	return (*Complex)(z.core().Dot(x.matrix().core(), y.matrix().core(), core.Plus))
}

// DotConj is Dot for the conjugate of x: the inner product xᴴy, as in NumPy's vdot and BLAS's dotc.
func (z *Complex) DotConj(x, y *CVector) *Complex {
	return (*Complex)(z.core().Dot(x.matrix().core(), y.matrix().core(), core.Minus))
}
