package rnsfp

import "github.com/rnsbench/rnsbench/impl/internal/funcs"

// This file has the functions of each element of a vector or a matrix. A method of Matrix
// ends in Elem, since the exponential or the root of a matrix is something else.

// Exp sets each element of v to e to the power of that of x, and returns v.
//
// It and the other functions of a vector or matrix give the value of the method of [Float] that has
// the same name, rounded once in the receiver's mode. They compute eight elements at a time.
func (v *Vector) Exp(x *Vector) *Vector { return v.apply(funcs.ExpElem, x) }

// Exp2 sets each element of v to [Float.Exp2] of that of x, and returns v.
func (v *Vector) Exp2(x *Vector) *Vector { return v.apply(funcs.Exp2Elem, x) }

// Expm1 sets each element of v to [Float.Expm1] of that of x, and returns v.
func (v *Vector) Expm1(x *Vector) *Vector { return v.apply(funcs.Expm1Elem, x) }

// Log sets each element of v to [Float.Log] of that of x, and returns v.
func (v *Vector) Log(x *Vector) *Vector { return v.apply(funcs.LogElem, x) }

// Log2 sets each element of v to [Float.Log2] of that of x, and returns v.
func (v *Vector) Log2(x *Vector) *Vector { return v.apply(funcs.Log2Elem, x) }

// Log10 sets each element of v to [Float.Log10] of that of x, and returns v.
func (v *Vector) Log10(x *Vector) *Vector { return v.apply(funcs.Log10Elem, x) }

// Log1p sets each element of v to [Float.Log1p] of that of x, and returns v.
func (v *Vector) Log1p(x *Vector) *Vector { return v.apply(funcs.Log1pElem, x) }

// Sqrt sets each element of v to [Float.Sqrt] of that of x, and returns v.
func (v *Vector) Sqrt(x *Vector) *Vector { return v.apply(funcs.SqrtElem, x) }

// Cbrt sets each element of v to [Float.Cbrt] of that of x, and returns v.
func (v *Vector) Cbrt(x *Vector) *Vector { return v.apply(funcs.CbrtElem, x) }

// Sin sets each element of v to [Float.Sin] of that of x, and returns v.
func (v *Vector) Sin(x *Vector) *Vector { return v.apply(funcs.SinElem, x) }

// Cos sets each element of v to [Float.Cos] of that of x, and returns v.
func (v *Vector) Cos(x *Vector) *Vector { return v.apply(funcs.CosElem, x) }

// Tan sets each element of v to [Float.Tan] of that of x, and returns v.
func (v *Vector) Tan(x *Vector) *Vector { return v.apply(funcs.TanElem, x) }

// Asin sets each element of v to [Float.Asin] of that of x, and returns v.
func (v *Vector) Asin(x *Vector) *Vector { return v.apply(funcs.AsinElem, x) }

// Acos sets each element of v to [Float.Acos] of that of x, and returns v.
func (v *Vector) Acos(x *Vector) *Vector { return v.apply(funcs.AcosElem, x) }

// Atan sets each element of v to [Float.Atan] of that of x, and returns v.
func (v *Vector) Atan(x *Vector) *Vector { return v.apply(funcs.AtanElem, x) }

// Sinh sets each element of v to [Float.Sinh] of that of x, and returns v.
func (v *Vector) Sinh(x *Vector) *Vector { return v.apply(funcs.SinhElem, x) }

// Cosh sets each element of v to [Float.Cosh] of that of x, and returns v.
func (v *Vector) Cosh(x *Vector) *Vector { return v.apply(funcs.CoshElem, x) }

// Tanh sets each element of v to [Float.Tanh] of that of x, and returns v.
func (v *Vector) Tanh(x *Vector) *Vector { return v.apply(funcs.TanhElem, x) }

// Asinh sets each element of v to [Float.Asinh] of that of x, and returns v.
func (v *Vector) Asinh(x *Vector) *Vector { return v.apply(funcs.AsinhElem, x) }

// Acosh sets each element of v to [Float.Acosh] of that of x, and returns v.
func (v *Vector) Acosh(x *Vector) *Vector { return v.apply(funcs.AcoshElem, x) }

// Atanh sets each element of v to [Float.Atanh] of that of x, and returns v.
func (v *Vector) Atanh(x *Vector) *Vector { return v.apply(funcs.AtanhElem, x) }

// Pow sets each element of v to [Float.Pow] of those of x and y, and returns v.
func (v *Vector) Pow(x, y *Vector) *Vector { return v.apply2(funcs.PowElem, x, y) }

// Atan2 sets each element of v to [Float.Atan2] of those of y and x, and returns v.
func (v *Vector) Atan2(y, x *Vector) *Vector { return v.apply2(funcs.Atan2Elem, y, x) }

// Hypot sets each element of v to [Float.Hypot] of those of x and y, and returns v.
func (v *Vector) Hypot(x, y *Vector) *Vector { return v.apply2(funcs.HypotElem, x, y) }

// Remainder sets each element of v to [Float.Remainder] of those of x and y, and returns v.
func (v *Vector) Remainder(x, y *Vector) *Vector { return v.apply2(funcs.RemainderElem, x, y) }

// ExpElem is [Vector.Exp] for a matrix.
func (m *Matrix) ExpElem(x *Matrix) *Matrix { return m.apply(funcs.ExpElem, x) }

// Exp2Elem is [Vector.Exp2] for a matrix.
func (m *Matrix) Exp2Elem(x *Matrix) *Matrix { return m.apply(funcs.Exp2Elem, x) }

// Expm1Elem is [Vector.Expm1] for a matrix.
func (m *Matrix) Expm1Elem(x *Matrix) *Matrix { return m.apply(funcs.Expm1Elem, x) }

// LogElem is [Vector.Log] for a matrix.
func (m *Matrix) LogElem(x *Matrix) *Matrix { return m.apply(funcs.LogElem, x) }

// Log2Elem is [Vector.Log2] for a matrix.
func (m *Matrix) Log2Elem(x *Matrix) *Matrix { return m.apply(funcs.Log2Elem, x) }

// Log10Elem is [Vector.Log10] for a matrix.
func (m *Matrix) Log10Elem(x *Matrix) *Matrix { return m.apply(funcs.Log10Elem, x) }

// Log1pElem is [Vector.Log1p] for a matrix.
func (m *Matrix) Log1pElem(x *Matrix) *Matrix { return m.apply(funcs.Log1pElem, x) }

// SqrtElem is [Vector.Sqrt] for a matrix.
func (m *Matrix) SqrtElem(x *Matrix) *Matrix { return m.apply(funcs.SqrtElem, x) }

// CbrtElem is [Vector.Cbrt] for a matrix.
func (m *Matrix) CbrtElem(x *Matrix) *Matrix { return m.apply(funcs.CbrtElem, x) }

// SinElem is [Vector.Sin] for a matrix.
func (m *Matrix) SinElem(x *Matrix) *Matrix { return m.apply(funcs.SinElem, x) }

// CosElem is [Vector.Cos] for a matrix.
func (m *Matrix) CosElem(x *Matrix) *Matrix { return m.apply(funcs.CosElem, x) }

// TanElem is [Vector.Tan] for a matrix.
func (m *Matrix) TanElem(x *Matrix) *Matrix { return m.apply(funcs.TanElem, x) }

// AsinElem is [Vector.Asin] for a matrix.
func (m *Matrix) AsinElem(x *Matrix) *Matrix { return m.apply(funcs.AsinElem, x) }

// AcosElem is [Vector.Acos] for a matrix.
func (m *Matrix) AcosElem(x *Matrix) *Matrix { return m.apply(funcs.AcosElem, x) }

// AtanElem is [Vector.Atan] for a matrix.
func (m *Matrix) AtanElem(x *Matrix) *Matrix { return m.apply(funcs.AtanElem, x) }

// SinhElem is [Vector.Sinh] for a matrix.
func (m *Matrix) SinhElem(x *Matrix) *Matrix { return m.apply(funcs.SinhElem, x) }

// CoshElem is [Vector.Cosh] for a matrix.
func (m *Matrix) CoshElem(x *Matrix) *Matrix { return m.apply(funcs.CoshElem, x) }

// TanhElem is [Vector.Tanh] for a matrix.
func (m *Matrix) TanhElem(x *Matrix) *Matrix { return m.apply(funcs.TanhElem, x) }

// AsinhElem is [Vector.Asinh] for a matrix.
func (m *Matrix) AsinhElem(x *Matrix) *Matrix { return m.apply(funcs.AsinhElem, x) }

// AcoshElem is [Vector.Acosh] for a matrix.
func (m *Matrix) AcoshElem(x *Matrix) *Matrix { return m.apply(funcs.AcoshElem, x) }

// AtanhElem is [Vector.Atanh] for a matrix.
func (m *Matrix) AtanhElem(x *Matrix) *Matrix { return m.apply(funcs.AtanhElem, x) }

// QuoElem is [Vector.Quo] for matrices.
func (m *Matrix) QuoElem(x, y *Matrix) *Matrix { return m.apply2(funcs.QuoElem, x, y) }

// PowElem is [Vector.Pow] for matrices.
func (m *Matrix) PowElem(x, y *Matrix) *Matrix { return m.apply2(funcs.PowElem, x, y) }

// Atan2Elem is [Vector.Atan2] for matrices.
func (m *Matrix) Atan2Elem(y, x *Matrix) *Matrix { return m.apply2(funcs.Atan2Elem, y, x) }

// HypotElem is [Vector.Hypot] for matrices.
func (m *Matrix) HypotElem(x, y *Matrix) *Matrix { return m.apply2(funcs.HypotElem, x, y) }

// RemainderElem is [Vector.Remainder] for matrices.
func (m *Matrix) RemainderElem(x, y *Matrix) *Matrix { return m.apply2(funcs.RemainderElem, x, y) }

func (v *Vector) apply(f *funcs.ArrayFunction, x *Vector) *Vector {
	return (*Vector)(f.Apply(v.matrix(), x.column()))
}

func (v *Vector) apply2(f *funcs.ArrayFunction, x, y *Vector) *Vector {
	return (*Vector)(f.Apply(v.matrix(), x.column(), y.column()))
}

func (m *Matrix) apply(f *funcs.ArrayFunction, x *Matrix) *Matrix {
	return (*Matrix)(f.Apply(m.core(), x.core()))
}

func (m *Matrix) apply2(f *funcs.ArrayFunction, x, y *Matrix) *Matrix {
	return (*Matrix)(f.Apply(m.core(), x.core(), y.core()))
}
