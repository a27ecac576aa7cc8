//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

// #include "host.h"
import "C"

import (
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/gemm"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// commonShape returns the shape to which the operands are broadcast.
func commonShape(a matrix, others ...matrix) (rows, cols int) {
	rows, cols = a.Dims()
	for _, b := range others {
		m, n := b.Dims()
		if (m != rows && m != 1 && rows != 1) || (n != cols && n != 1 && cols != 1) {
			refuse(C.RNSFP_ERR_SHAPE, "each dimension must be the same in both operands, or 1, not %d×%d and %d×%d", rows, cols, m, n)
		}
		if m != 1 {
			rows = m
		}
		if n != 1 {
			cols = n
		}
	}
	return rows, cols
}

// repeated returns a with its one row or column repeated to the given shape.
func (c context) repeated(a matrix, rows, cols int) matrix {
	m, n := a.Dims()
	if m == rows && n == cols {
		return a
	}
	return a.planes(func(plane *rnsfp.Matrix) *rnsfp.Matrix {
		return c.tabulate(rows, cols, func(x *rnsfp.Float, i, j int) { x.SetEntry(plane, min(i, m-1), min(j, n-1)) })
	})
}

// broadcast returns a and b, repeated to one shape.
func (c context) broadcast(a, b matrix) (matrix, matrix) {
	rows, cols := commonShape(a, b)
	return c.repeated(a, rows, cols), c.repeated(b, rows, cols)
}

// A real operand beside a complex one has no imaginary part, as in C and MPC, and not one of +0.
// So the other's imaginary part keeps its sign if it is zero, and an infinite one makes no NaN.

func (c context) add(z *C.rnsfp_matrix, a, b matrix) {
	c.sum(z, a, b, (*rnsfp.Matrix).Add, c.copyOf)
}

func (c context) sub(z *C.rnsfp_matrix, a, b matrix) {
	c.sum(z, a, b, (*rnsfp.Matrix).Sub, c.negated)
}

// sum gives op of a and b, plane by plane. alone is the result of op if it has only its second operand.
func (c context) sum(z *C.rnsfp_matrix, a, b matrix, op func(z, a, b *rnsfp.Matrix) *rnsfp.Matrix, alone func(*rnsfp.Matrix) *rnsfp.Matrix) {
	a, b = c.broadcast(a, b)
	m := matrix{Matrix: op(c.newMatrix(a.Dims()), a.Matrix, b.Matrix)}
	switch {
	case a.im != nil && b.im != nil:
		m.im = op(c.newMatrix(a.Dims()), a.im, b.im)
	case a.im != nil:
		m.im = c.copyOf(a.im)
	case b.im != nil:
		m.im = alone(b.im)
	}
	c.givePlanes(z, m)
}

func (c context) mulElements(z *C.rnsfp_matrix, a, b matrix) {
	if a.im == nil && (b.im != nil || a.size() == 1) {
		a, b = b, a // so that a real factor comes second, and a real scalar does
	}
	if b.im == nil && b.size() == 1 {
		c.givePlanes(z, a.planes(func(m *rnsfp.Matrix) *rnsfp.Matrix { return c.newMatrix(m.Dims()).Scale(b.At(0, 0), m) }))
		return
	}
	c.elementwise(z, a, b, (*rnsfp.Matrix).MulElem, (*rnsfp.CMatrix).MulElem)
}

func (c context) divElements(z *C.rnsfp_matrix, a, b matrix) {
	c.elementwise(z, a, b, (*rnsfp.Matrix).QuoElem, (*rnsfp.CMatrix).QuoElem)
}

// elementwise gives products or quotients. A real b acts on each plane of a by itself.
func (c context) elementwise(z *C.rnsfp_matrix, a, b matrix,
	byReal func(z, a, b *rnsfp.Matrix) *rnsfp.Matrix, byComplex func(z, a, b *rnsfp.CMatrix) *rnsfp.CMatrix,
) {
	if a, b = c.broadcast(a, b); b.im == nil {
		c.givePlanes(z, a.planes(func(m *rnsfp.Matrix) *rnsfp.Matrix { return byReal(c.newMatrix(m.Dims()), m, b.Matrix) }))
		return
	}
	c.giveComplex(z, byComplex(c.newCMatrix(a.Dims()), c.asComplex(a), c.asComplex(b)))
}

func (c context) negated(m *rnsfp.Matrix) *rnsfp.Matrix {
	return (*rnsfp.Matrix)((*core.Matrix)(m).Negated())
}

func (c context) neg(z *C.rnsfp_matrix, a matrix) { c.givePlanes(z, a.planes(c.negated)) }

func (c context) conjugate(a matrix) matrix {
	if a.im != nil {
		a.im = c.negated(a.im)
	}
	return a
}

func (c context) conj(z *C.rnsfp_matrix, a matrix) { c.givePlanes(z, c.conjugate(a)) }

func (c context) adjoint(z *C.rnsfp_matrix, a matrix) { c.transpose(z, c.conjugate(a)) }

// asPlanes returns m as an operand of a matrix product.
func asPlanes(m matrix) gemm.Planes {
	return gemm.Planes{Re: (*core.Matrix)(m.Matrix), Im: (*core.Matrix)(m.im)}
}

// newProduct returns zeros in the shape of a·b, which are complex if any operand is.
func (c context) newProduct(a, b, addend matrix) matrix {
	rows, inner := a.Dims()
	depth, cols := b.Dims()
	mustAgree(inner == depth, "a product needs as many columns on the left as rows on the right", a, b)
	m := matrix{Matrix: c.newMatrix(rows, cols)}
	if anyComplex(a, b, addend) {
		m.im = c.newMatrix(rows, cols)
	}
	return m
}

func (c context) mul(z *C.rnsfp_matrix, a, b matrix) {
	m := c.newProduct(a, b, matrix{})
	gemm.MulPlanes(asPlanes(m), asPlanes(a), asPlanes(b))
	c.givePlanes(z, m)
}

func (c context) addMul(z *C.rnsfp_matrix, addend, a, b matrix) {
	m := c.newProduct(a, b, addend)
	gemm.AddMulPlanes(asPlanes(m), asPlanes(addend), asPlanes(a), asPlanes(b))
	c.givePlanes(z, m)
}

func (c context) subMul(z *C.rnsfp_matrix, addend, a, b matrix) {
	m := c.newProduct(a, b, addend)
	gemm.SubMulPlanes(asPlanes(m), asPlanes(addend), asPlanes(a), asPlanes(b))
	c.givePlanes(z, m)
}

// norms are the methods that real and complex matrices share.
type norms interface {
	Norm1() *rnsfp.Float
	NormInf() *rnsfp.Float
	NormFrobenius() *rnsfp.Float
}

// norm gives a norm of a, in the context's mode. The mode is set on a view, since other threads may use a.
func (c context) norm(z *C.rnsfp_matrix, a matrix, of func(norms) *rnsfp.Float) {
	a.Matrix = c.rounding(a.WithContext(c.Context))
	if a.im != nil {
		c.give(z, c.scalar(of(c.asComplex(a))))
		return
	}
	c.give(z, c.scalar(of(a.Matrix)))
}

func (c context) norm1(z *C.rnsfp_matrix, a matrix) { c.norm(z, a, norms.Norm1) }

func (c context) normInf(z *C.rnsfp_matrix, a matrix) { c.norm(z, a, norms.NormInf) }

func (c context) normFrobenius(z *C.rnsfp_matrix, a matrix) { c.norm(z, a, norms.NormFrobenius) }
