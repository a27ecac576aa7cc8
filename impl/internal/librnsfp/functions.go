//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

// #include "host.h"
import "C"

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// apply gives a function of each element. ofComplex may be nil if routines.txt keeps complex operands away.
func (c context) apply(z *C.rnsfp_matrix, a matrix, ofReal func(z, x *rnsfp.Matrix) *rnsfp.Matrix, ofComplex func(z, x *rnsfp.CMatrix) *rnsfp.CMatrix) {
	if a.im != nil {
		c.giveComplex(z, ofComplex(c.newCMatrix(a.Dims()), c.asComplex(a)))
	} else {
		c.give(z, ofReal(c.newMatrix(a.Dims()), a.Matrix))
	}
}

// eachFloat is apply for a cheap function of real numbers, which has no form for arrays.
func (c context) eachFloat(z *C.rnsfp_matrix, a matrix, f func(z, x *rnsfp.Float) *rnsfp.Float) {
	rows, cols := a.Dims()
	c.give(z, c.tabulate(rows, cols, func(x *rnsfp.Float, i, j int) { f(x, x.SetEntry(a.Matrix, i, j)) }))
}

// apply2 gives a function of the elements of two real matrices.
func (c context) apply2(z *C.rnsfp_matrix, a, b matrix, f func(z, x, y *rnsfp.Matrix) *rnsfp.Matrix) {
	a, b = c.broadcast(a, b)
	c.give(z, f(c.newMatrix(a.Dims()), a.Matrix, b.Matrix))
}

func (c context) abs(z *C.rnsfp_matrix, a matrix) {
	if a.im == nil {
		c.eachFloat(z, a, (*rnsfp.Float).Abs)
		return
	}
	c.give(z, c.newMatrix(a.Dims()).HypotElem(a.Matrix, a.im))
}

func (c context) arg(z *C.rnsfp_matrix, a matrix) {
	c.give(z, c.newMatrix(a.Dims()).Atan2Elem(c.asComplex(a).Imag(), a.Matrix))
}

func (c context) pow(z *C.rnsfp_matrix, a, b matrix) {
	if !anyComplex(a, b) {
		c.apply2(z, a, b, (*rnsfp.Matrix).PowElem)
		return
	}
	a, b = c.broadcast(a, b)
	c.giveComplex(z, c.newCMatrix(a.Dims()).PowElem(c.asComplex(a), c.asComplex(b)))
}

func (c context) fma(z *C.rnsfp_matrix, a, b, addend matrix) {
	rows, cols := commonShape(a, b, addend)
	a, b, addend = c.repeated(a, rows, cols), c.repeated(b, rows, cols), c.repeated(addend, rows, cols)
	if !anyComplex(a, b, addend) {
		x, y, u := c.NewFloat(), c.NewFloat(), c.NewFloat()
		c.give(z, c.tabulate(rows, cols, func(z *rnsfp.Float, i, j int) {
			z.FMA(x.SetEntry(a.Matrix, i, j), y.SetEntry(b.Matrix, i, j), u.SetEntry(addend.Matrix, i, j))
		}))
		return
	}
	xs, ys, us, x, y, u := c.asComplex(a), c.asComplex(b), c.asComplex(addend), c.NewComplex(), c.NewComplex(), c.NewComplex()
	c.giveComplex(z, c.tabulateComplex(rows, cols, func(z *rnsfp.Complex, i, j int) {
		z.FMA(x.SetEntry(xs, i, j), y.SetEntry(ys, i, j), u.SetEntry(us, i, j))
	}))
}

func (c context) sqrt(z *C.rnsfp_matrix, a matrix) {
	c.apply(z, a, (*rnsfp.Matrix).SqrtElem, (*rnsfp.CMatrix).SqrtElem)
}
func (c context) exp(z *C.rnsfp_matrix, a matrix) {
	c.apply(z, a, (*rnsfp.Matrix).ExpElem, (*rnsfp.CMatrix).ExpElem)
}
func (c context) log(z *C.rnsfp_matrix, a matrix) {
	c.apply(z, a, (*rnsfp.Matrix).LogElem, (*rnsfp.CMatrix).LogElem)
}
func (c context) sin(z *C.rnsfp_matrix, a matrix) {
	c.apply(z, a, (*rnsfp.Matrix).SinElem, (*rnsfp.CMatrix).SinElem)
}
func (c context) cos(z *C.rnsfp_matrix, a matrix) {
	c.apply(z, a, (*rnsfp.Matrix).CosElem, (*rnsfp.CMatrix).CosElem)
}
func (c context) sinh(z *C.rnsfp_matrix, a matrix) {
	c.apply(z, a, (*rnsfp.Matrix).SinhElem, (*rnsfp.CMatrix).SinhElem)
}
func (c context) cosh(z *C.rnsfp_matrix, a matrix) {
	c.apply(z, a, (*rnsfp.Matrix).CoshElem, (*rnsfp.CMatrix).CoshElem)
}

func (c context) cbrt(z *C.rnsfp_matrix, a matrix)  { c.apply(z, a, (*rnsfp.Matrix).CbrtElem, nil) }
func (c context) exp2(z *C.rnsfp_matrix, a matrix)  { c.apply(z, a, (*rnsfp.Matrix).Exp2Elem, nil) }
func (c context) expm1(z *C.rnsfp_matrix, a matrix) { c.apply(z, a, (*rnsfp.Matrix).Expm1Elem, nil) }
func (c context) log2(z *C.rnsfp_matrix, a matrix)  { c.apply(z, a, (*rnsfp.Matrix).Log2Elem, nil) }
func (c context) log10(z *C.rnsfp_matrix, a matrix) { c.apply(z, a, (*rnsfp.Matrix).Log10Elem, nil) }
func (c context) log1p(z *C.rnsfp_matrix, a matrix) { c.apply(z, a, (*rnsfp.Matrix).Log1pElem, nil) }
func (c context) tan(z *C.rnsfp_matrix, a matrix)   { c.apply(z, a, (*rnsfp.Matrix).TanElem, nil) }
func (c context) asin(z *C.rnsfp_matrix, a matrix)  { c.apply(z, a, (*rnsfp.Matrix).AsinElem, nil) }
func (c context) acos(z *C.rnsfp_matrix, a matrix)  { c.apply(z, a, (*rnsfp.Matrix).AcosElem, nil) }
func (c context) atan(z *C.rnsfp_matrix, a matrix)  { c.apply(z, a, (*rnsfp.Matrix).AtanElem, nil) }
func (c context) tanh(z *C.rnsfp_matrix, a matrix)  { c.apply(z, a, (*rnsfp.Matrix).TanhElem, nil) }
func (c context) asinh(z *C.rnsfp_matrix, a matrix) { c.apply(z, a, (*rnsfp.Matrix).AsinhElem, nil) }
func (c context) acosh(z *C.rnsfp_matrix, a matrix) { c.apply(z, a, (*rnsfp.Matrix).AcoshElem, nil) }
func (c context) atanh(z *C.rnsfp_matrix, a matrix) { c.apply(z, a, (*rnsfp.Matrix).AtanhElem, nil) }

func (c context) floor(z *C.rnsfp_matrix, a matrix) { c.eachFloat(z, a, (*rnsfp.Float).Floor) }
func (c context) ceil(z *C.rnsfp_matrix, a matrix)  { c.eachFloat(z, a, (*rnsfp.Float).Ceil) }
func (c context) trunc(z *C.rnsfp_matrix, a matrix) { c.eachFloat(z, a, (*rnsfp.Float).Trunc) }
func (c context) rint(z *C.rnsfp_matrix, a matrix) {
	c.eachFloat(z, a, func(z, x *rnsfp.Float) *rnsfp.Float { return z.SetMode(big.ToNearestEven).RoundToInt(x) })
}

func (c context) atan2(z *C.rnsfp_matrix, a, b matrix) { c.apply2(z, a, b, (*rnsfp.Matrix).Atan2Elem) }
func (c context) hypot(z *C.rnsfp_matrix, a, b matrix) { c.apply2(z, a, b, (*rnsfp.Matrix).HypotElem) }
func (c context) remainder(z *C.rnsfp_matrix, a, b matrix) {
	c.apply2(z, a, b, (*rnsfp.Matrix).RemainderElem)
}
