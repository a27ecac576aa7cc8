package rnsfp

import "github.com/rnsbench/rnsbench/impl/internal/funcs"

// This file has the functions of each element of a complex vector or matrix. For the moduli and the
// arguments of the elements, use [Vector.Hypot] and [Vector.Atan2] on the parts.

// Exp sets each element of v to [Complex.Exp] of that of x, rounded in v's mode, and returns v.
func (v *CVector) Exp(x *CVector) *CVector { return (*CVector)(v.matrix().ExpElem(x.column())) }

// Log sets each element of v to [Complex.Log] of that of x, rounded in v's mode, and returns v.
func (v *CVector) Log(x *CVector) *CVector { return (*CVector)(v.matrix().LogElem(x.column())) }

// Sqrt sets each element of v to [Complex.Sqrt] of that of x, rounded in v's mode, and returns v.
func (v *CVector) Sqrt(x *CVector) *CVector { return (*CVector)(v.matrix().SqrtElem(x.column())) }

// Sin sets each element of v to [Complex.Sin] of that of x, rounded in v's mode, and returns v.
func (v *CVector) Sin(x *CVector) *CVector { return (*CVector)(v.matrix().SinElem(x.column())) }

// Cos sets each element of v to [Complex.Cos] of that of x, rounded in v's mode, and returns v.
func (v *CVector) Cos(x *CVector) *CVector { return (*CVector)(v.matrix().CosElem(x.column())) }

// Sinh sets each element of v to [Complex.Sinh] of that of x, rounded in v's mode, and returns v.
func (v *CVector) Sinh(x *CVector) *CVector { return (*CVector)(v.matrix().SinhElem(x.column())) }

// Cosh sets each element of v to [Complex.Cosh] of that of x, rounded in v's mode, and returns v.
func (v *CVector) Cosh(x *CVector) *CVector { return (*CVector)(v.matrix().CoshElem(x.column())) }

// Pow sets each element of v to [Complex.Pow] of those of x and y, rounded in v's mode, and returns v.
func (v *CVector) Pow(x, y *CVector) *CVector {
	return (*CVector)(v.matrix().PowElem(x.column(), y.column()))
}

// ExpElem is [CVector.Exp] for a matrix.
func (m *CMatrix) ExpElem(x *CMatrix) *CMatrix {
	return (*CMatrix)(funcs.ComplexExpElem.ApplyComplex(m.core(), x.core()))
}

// LogElem is [CVector.Log] for a matrix.
func (m *CMatrix) LogElem(x *CMatrix) *CMatrix {
	return (*CMatrix)(funcs.ComplexLogElem.ApplyComplex(m.core(), x.core()))
}

// SqrtElem is [CVector.Sqrt] for a matrix.
func (m *CMatrix) SqrtElem(x *CMatrix) *CMatrix {
	return (*CMatrix)(funcs.ComplexSqrtElem.ApplyComplex(m.core(), x.core()))
}

// SinElem is [CVector.Sin] for a matrix.
func (m *CMatrix) SinElem(x *CMatrix) *CMatrix {
	return (*CMatrix)(funcs.ComplexSinElem.ApplyComplex(m.core(), x.core()))
}

// CosElem is [CVector.Cos] for a matrix.
func (m *CMatrix) CosElem(x *CMatrix) *CMatrix {
	return (*CMatrix)(funcs.ComplexCosElem.ApplyComplex(m.core(), x.core()))
}

// SinhElem is [CVector.Sinh] for a matrix.
func (m *CMatrix) SinhElem(x *CMatrix) *CMatrix {
	return (*CMatrix)(funcs.ComplexSinhElem.ApplyComplex(m.core(), x.core()))
}

// CoshElem is [CVector.Cosh] for a matrix.
func (m *CMatrix) CoshElem(x *CMatrix) *CMatrix {
	return (*CMatrix)(funcs.ComplexCoshElem.ApplyComplex(m.core(), x.core()))
}

// PowElem is [CVector.Pow] for matrices.
func (m *CMatrix) PowElem(x, y *CMatrix) *CMatrix {
	return (*CMatrix)(funcs.ComplexPowElem.ApplyComplex(m.core(), x.core(), y.core()))
}

// QuoElem is [CVector.Quo] for matrices.
func (m *CMatrix) QuoElem(x, y *CMatrix) *CMatrix {
	return (*CMatrix)(funcs.ComplexQuoElem.ApplyComplex(m.core(), x.core(), y.core()))
}
