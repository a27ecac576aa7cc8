//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

// #include "host.h"
import "C"

import (
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// A matrix is what an rnsfp_matrix stands for. No routine of the header writes to it once it has a handle.
type matrix struct {
	*rnsfp.Matrix               // the real parts
	im            *rnsfp.Matrix // the imaginary parts, or nil for a real matrix
	ctx           context
	id            C.uint64_t
}

func (m matrix) size() int {
	rows, cols := m.Dims()
	return rows * cols
}

// planes returns the matrix whose real and imaginary parts are f of those of m.
func (m matrix) planes(f func(*rnsfp.Matrix) *rnsfp.Matrix) matrix {
	if m.Matrix = f(m.Matrix); m.im != nil {
		m.im = f(m.im)
	}
	return m
}

// anyComplex reports whether one of the matrices is complex.
func anyComplex(all ...matrix) bool {
	for _, m := range all {
		if m.im != nil {
			return true
		}
	}
	return false
}

// asComplex returns a view of m. A real matrix gets imaginary parts of +0.
func (c context) asComplex(m matrix) *rnsfp.CMatrix {
	if m.im == nil {
		m.im = c.newMatrix(m.Dims())
	}
	return (*rnsfp.CMatrix)(core.FromPlanes((*core.Matrix)(m.Matrix), (*core.Matrix)(m.im)))
}

// column returns v as the matrix of one column that it is stored as.
func column(v *rnsfp.Vector) *rnsfp.Matrix { return (*rnsfp.Matrix)(v) }

// mustAgree refuses a and b unless agree is true. The rule says what their shapes must be.
func mustAgree(agree bool, rule string, a, b matrix) {
	if !agree {
		m, n := a.Dims()
		p, q := b.Dims()
		refuse(C.RNSFP_ERR_SHAPE, "%s, not %d×%d and %d×%d", rule, m, n, p, q)
	}
}

func (c context) zeros(z *C.rnsfp_matrix, rows, cols C.size_t) {
	c.give(z, c.newMatrix(dimension(rows), dimension(cols)))
}

func (c context) identity(z *C.rnsfp_matrix, rows, cols C.size_t) {
	m, one := c.newMatrix(dimension(rows), dimension(cols)), c.NewFloat().SetInt64(1)
	for i := range min(m.Dims()) {
		m.Set(i, i, one)
	}
	c.give(z, m)
}

func (c context) convert(z *C.rnsfp_matrix, a matrix) { c.givePlanes(z, a.planes(c.copyOf)) }

func (context) shape(rows, cols *C.size_t, a matrix) {
	m, n := a.Dims()
	*rows, *cols = C.size_t(m), C.size_t(n)
}

func (c context) precision(prec *C.long, _ matrix) { *prec = C.long(c.Prec()) }

func (context) isComplex(yes *C.int, a matrix) {
	if *yes = 0; a.im != nil {
		*yes = 1
	}
}

func (c context) complex(z *C.rnsfp_matrix, re, im matrix) {
	m, n := re.Dims()
	p, q := im.Dims()
	mustAgree(m == p && n == q, "the real and the imaginary parts need one shape", re, im)
	c.givePlanes(z, matrix{Matrix: re.Matrix, im: im.Matrix})
}

func (c context) real(z *C.rnsfp_matrix, a matrix) { c.give(z, a.Matrix) }

func (c context) imag(z *C.rnsfp_matrix, a matrix) {
	if a.im == nil {
		a.im = c.newMatrix(a.Dims())
	}
	c.give(z, a.im)
}

func (c context) transpose(z *C.rnsfp_matrix, a matrix) { c.givePlanes(z, a.planes((*rnsfp.Matrix).T)) }

func (c context) slice(z *C.rnsfp_matrix, a matrix, i0, i1, j0, j1 C.size_t) {
	c.givePlanes(z, a.planes(func(m *rnsfp.Matrix) *rnsfp.Matrix { return m.Slice(int(i0), int(i1), int(j0), int(j1)) }))
}

func (c context) diagonal(z *C.rnsfp_matrix, a matrix) {
	c.givePlanes(z, a.planes(func(m *rnsfp.Matrix) *rnsfp.Matrix { return column(m.Diag()) }))
}

func (c context) take(z *C.rnsfp_matrix, a matrix, rows C.size_t, rowIndex *C.size_t, cols C.size_t, colIndex *C.size_t) {
	is, js := array[int]("row_index", rowIndex, dimension(rows)), array[int]("col_index", colIndex, dimension(cols))
	c.givePlanes(z, a.planes(func(m *rnsfp.Matrix) *rnsfp.Matrix {
		return c.tabulate(len(is), len(js), func(x *rnsfp.Float, i, j int) { x.SetEntry(m, is[i], js[j]) })
	}))
}

// tabulate returns the matrix whose element (i, j) is what set leaves in x.
func (c context) tabulate(rows, cols int, set func(x *rnsfp.Float, i, j int)) *rnsfp.Matrix {
	m, x := c.newMatrix(rows, cols), c.newFloat()
	c.eachPlace(rows, cols, func(i, j int) {
		set(x, i, j)
		m.Set(i, j, x)
	})
	return m
}

// tabulateComplex is tabulate for complex numbers.
func (c context) tabulateComplex(rows, cols int, set func(x *rnsfp.Complex, i, j int)) *rnsfp.CMatrix {
	m, x := c.newCMatrix(rows, cols), c.newComplex()
	c.eachPlace(rows, cols, func(i, j int) {
		set(x, i, j)
		m.Set(i, j, x)
	})
	return m
}

// eachPlace calls visit for each element, row by row, unless the call is cancelled.
func (c context) eachPlace(rows, cols int, visit func(i, j int)) {
	for n := range rows * cols {
		if n%fewElements == 0 {
			c.poll()
		}
		visit(n/cols, n%cols)
	}
}
