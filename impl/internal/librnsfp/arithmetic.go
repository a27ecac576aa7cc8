//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

// #include "host.h"
import "C"

import (
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// broadcast returns the result of op on a and b, repeated to one shape.
func (c context) broadcast(a, b matrix, op func(z, a, b *rnsfp.Matrix) *rnsfp.Matrix) *rnsfp.Matrix {
	common := func(m, n int) int {
		mustAgree(m == n || m == 1 || n == 1, "each dimension must be the same in both operands, or 1", a, b)
		if m == 1 {
			return n
		}
		return m
	}
	m, n := a.Dims()
	p, q := b.Dims()
	rows, cols := common(m, p), common(n, q)
	return op(c.newMatrix(rows, cols), c.repeated(a.Matrix, rows, cols), c.repeated(b.Matrix, rows, cols))
}

// repeated returns a with its one row or column repeated to the given shape.
func (c context) repeated(a *rnsfp.Matrix, rows, cols int) *rnsfp.Matrix {
	m, n := a.Dims()
	if m == rows && n == cols {
		return a
	}
	return c.tabulate(rows, cols, func(x *rnsfp.Float, i, j int) { x.SetEntry(a, min(i, m-1), min(j, n-1)) })
}

func (c context) add(z *C.rnsfp_matrix, a, b matrix) {
	c.give(z, c.broadcast(a, b, (*rnsfp.Matrix).Add))
}

func (c context) sub(z *C.rnsfp_matrix, a, b matrix) {
	c.give(z, c.broadcast(a, b, (*rnsfp.Matrix).Sub))
}

func (c context) mulElements(z *C.rnsfp_matrix, a, b matrix) {
	switch {
	case a.size() == 1:
		c.give(z, c.newMatrix(b.Dims()).Scale(a.At(0, 0), b.Matrix))
	case b.size() == 1:
		c.give(z, c.newMatrix(a.Dims()).Scale(b.At(0, 0), a.Matrix))
	default:
		c.give(z, c.broadcast(a, b, (*rnsfp.Matrix).MulElem))
	}
}

func (c context) divElements(z *C.rnsfp_matrix, a, b matrix) {
	c.give(z, c.broadcast(a, b, func(z, a, b *rnsfp.Matrix) *rnsfp.Matrix {
		return (*rnsfp.Matrix)((*core.Matrix)(z).QuoElem((*core.Matrix)(a), (*core.Matrix)(b)))
	}))
}

func (c context) neg(z *C.rnsfp_matrix, a matrix) {
	c.give(z, c.newMatrix(a.Dims()).Scale(c.NewFloat().SetInt64(-1), a.Matrix))
}

func (c context) abs(z *C.rnsfp_matrix, a matrix) {
	rows, cols := a.Dims()
	c.give(z, c.tabulate(rows, cols, func(x *rnsfp.Float, i, j int) { x.Abs(x.SetEntry(a.Matrix, i, j)) }))
}

// newProduct returns zeros in the shape of a·b.
func (c context) newProduct(a, b matrix) *rnsfp.Matrix {
	rows, inner := a.Dims()
	depth, cols := b.Dims()
	mustAgree(inner == depth, "a product needs as many columns on the left as rows on the right", a, b)
	return c.newMatrix(rows, cols)
}

func (c context) mul(z *C.rnsfp_matrix, a, b matrix) {
	c.give(z, c.newProduct(a, b).Mul(a.Matrix, b.Matrix))
}

func (c context) addMul(z *C.rnsfp_matrix, addend, a, b matrix) {
	c.give(z, c.newProduct(a, b).AddMul(addend.Matrix, a.Matrix, b.Matrix))
}

func (c context) subMul(z *C.rnsfp_matrix, addend, a, b matrix) {
	c.give(z, c.newProduct(a, b).SubMul(addend.Matrix, a.Matrix, b.Matrix))
}

// norm gives the caller a norm of a, in the context's mode. The mode is set on a view, since other threads may use a.
func (c context) norm(z *C.rnsfp_matrix, a matrix, of func(*rnsfp.Matrix) *rnsfp.Float) {
	c.give(z, c.scalar(of(c.rounding(a.WithContext(c.Context)))))
}

func (c context) norm1(z *C.rnsfp_matrix, a matrix) { c.norm(z, a, (*rnsfp.Matrix).Norm1) }

func (c context) normInf(z *C.rnsfp_matrix, a matrix) { c.norm(z, a, (*rnsfp.Matrix).NormInf) }

func (c context) normFrobenius(z *C.rnsfp_matrix, a matrix) {
	c.norm(z, a, (*rnsfp.Matrix).NormFrobenius)
}
