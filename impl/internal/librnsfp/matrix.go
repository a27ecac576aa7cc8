//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

// #include "host.h"
import "C"

import "github.com/rnsbench/rnsbench/impl/rnsfp"

// A matrix is what an rnsfp_matrix stands for. Nothing writes to it once it has a handle.
type matrix struct {
	*rnsfp.Matrix
	ctx context
	id  C.uint64_t
}

func (m matrix) size() int {
	rows, cols := m.Dims()
	return rows * cols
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

func (c context) convert(z *C.rnsfp_matrix, a matrix) {
	c.give(z, c.newMatrix(a.Dims()).Copy(a.Matrix))
}

func (context) shape(rows, cols *C.size_t, a matrix) {
	m, n := a.Dims()
	*rows, *cols = C.size_t(m), C.size_t(n)
}

func (c context) precision(prec *C.long, _ matrix) { *prec = C.long(c.Prec()) }

func (c context) transpose(z *C.rnsfp_matrix, a matrix) { c.give(z, a.T()) }

func (c context) slice(z *C.rnsfp_matrix, a matrix, i0, i1, j0, j1 C.size_t) {
	c.give(z, a.Slice(int(i0), int(i1), int(j0), int(j1)))
}

func (c context) diagonal(z *C.rnsfp_matrix, a matrix) { c.give(z, column(a.Diag())) }

func (c context) take(z *C.rnsfp_matrix, a matrix, rows C.size_t, rowIndex *C.size_t, cols C.size_t, colIndex *C.size_t) {
	is, js := array[int]("row_index", rowIndex, dimension(rows)), array[int]("col_index", colIndex, dimension(cols))
	c.give(z, c.tabulate(len(is), len(js), func(x *rnsfp.Float, i, j int) { x.SetEntry(a.Matrix, is[i], js[j]) }))
}

// tabulate returns the matrix whose element (i, j) is what set leaves in x.
func (c context) tabulate(rows, cols int, set func(x *rnsfp.Float, i, j int)) *rnsfp.Matrix {
	m, x := c.newMatrix(rows, cols), c.newFloat()
	for n := range rows * cols {
		if n%fewElements == 0 {
			c.poll()
		}
		set(x, n/cols, n%cols)
		m.Set(n/cols, n%cols, x)
	}
	return m
}
