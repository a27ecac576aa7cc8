//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

// #include "host.h"
import "C"

import (
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// order returns the order of a, which must be square.
func order(job string, a matrix) int {
	rows, cols := a.Dims()
	if rows != cols {
		refuse(C.RNSFP_ERR_SHAPE, "%s needs a square matrix, not %d×%d", job, rows, cols)
	}
	return rows
}

// solutionShape returns the shape of x in a·x = b, and refuses shapes that do not fit.
func solutionShape(a, b matrix) (rows, cols int) {
	equations, rows := a.Dims()
	sides, cols := b.Dims()
	mustAgree(equations == sides, "a system needs as many rows in b as in a", a, b)
	return rows, cols
}

func (c context) solve(x *C.rnsfp_matrix, undecided *C.size_t, a, b matrix) {
	rows, cols := a.Dims()
	mustAgree(rows >= cols, "a system needs no more columns than rows in a", a, b)
	m := c.newMatrix(solutionShape(a, b))
	report(undecided, must(m.SolveReport(a.Matrix, b.Matrix)))
	c.give(x, m)
}

func (c context) inverse(z *C.rnsfp_matrix, a matrix) { c.inverseReport(z, nil, a) }

func (c context) inverseReport(z *C.rnsfp_matrix, undecided *C.size_t, a matrix) {
	n := order("an inverse", a)
	m := c.newMatrix(n, n)
	report(undecided, must(m.InverseReport(a.Matrix)))
	c.give(z, m)
}

func (c context) det(z *C.rnsfp_matrix, a matrix) {
	det, _ := c.determinant(a)
	c.give(z, c.scalar(det))
}

func (c context) detReport(z *C.rnsfp_matrix, undecided *C.size_t, a matrix) {
	det, count := c.determinant(a)
	if det.Flags()&(rnsfp.Overflow|rnsfp.Underflow) != 0 {
		refuse(C.RNSFP_ERR_RANGE, "the determinant lies outside %s", exponentRange)
	}
	c.give(z, c.scalar(det))
	report(undecided, count)
}

func (c context) determinant(a matrix) (det *rnsfp.Float, undecided int) {
	order("a determinant", a)
	if det = c.newFloat(); must(det.DetReport(a.Matrix)) {
		undecided = 1
	}
	return det, undecided
}

func (c context) lu(perm *C.size_t, l, u *C.rnsfp_matrix, a matrix) {
	rows, _ := a.Dims()
	places := array[int]("perm", perm, rows)
	pivots, lower, upper, err := linalg.LU(a.Matrix)
	check(err)
	copy(places, pivots)
	c.give(l, lower)
	c.give(u, upper)
}

func (c context) plu(perm *C.size_t, l, u *C.rnsfp_matrix, a matrix) {
	rows, _ := a.Dims()
	places := array[int]("perm", perm, rows)
	var f linalg.PLU
	check(f.Factorize(a.Matrix))
	lower, upper := f.L(), f.U()
	copy(places, f.RowPivots())
	c.give(l, lower)
	c.give(u, upper)
}

func (c context) cholesky(l *C.rnsfp_matrix, a matrix) { c.give(l, must(linalg.Cholesky(a.Matrix))) }

func (c context) qr(q, r *C.rnsfp_matrix, a matrix) {
	orthonormal, upper, err := linalg.QR(a.Matrix)
	check(err)
	c.give(q, orthonormal)
	c.give(r, upper)
}

func (c context) solveLower(x *C.rnsfp_matrix, t, b matrix) {
	solutionShape(t, b)
	c.give(x, must(linalg.SolveLower(t.Matrix, b.Matrix)))
}

func (c context) solveUpper(x *C.rnsfp_matrix, t, b matrix) {
	solutionShape(t, b)
	c.give(x, must(linalg.SolveUpper(t.Matrix, b.Matrix)))
}

func (c context) solveLeastNorm(x *C.rnsfp_matrix, a, b matrix) {
	solutionShape(a, b)
	c.give(x, must(linalg.SolveLeastNorm(a.Matrix, b.Matrix)))
}

func (c context) eigenSym(values, vectors *C.rnsfp_matrix, a matrix) {
	if vectors == nil {
		c.give(values, column(must(linalg.EigenvaluesSym(a.Matrix))))
		return
	}
	w, v, err := linalg.EigenSym(a.Matrix)
	check(err)
	c.give(vectors, v)
	c.give(values, column(w))
}

func (c context) svd(u, s, v *C.rnsfp_matrix, a matrix) {
	if u == nil && v == nil {
		c.give(s, column(must(linalg.SingularValues(a.Matrix))))
		return
	}
	left, values, right, err := linalg.SVD(a.Matrix)
	check(err)
	c.give(u, left)
	c.give(v, right)
	c.give(s, column(values))
}

func (context) rank(rank *C.size_t, a matrix) { report(rank, must(linalg.Rank(a.Matrix))) }

func (c context) cond(z *C.rnsfp_matrix, a matrix) { c.give(z, c.scalar(must(linalg.Cond(a.Matrix)))) }

func (context) rankTol(rank *C.size_t, a matrix, atol, rtol C.rnsfp_matrix, entryPrec C.long) {
	report(rank, must(linalg.RankTol(a.Matrix, tolerance(a, atol, rtol, entryPrec))))
}

func (c context) solveLeastNormTol(x *C.rnsfp_matrix, rank *C.size_t, a, b matrix, atol, rtol C.rnsfp_matrix, entryPrec C.long) {
	solutionShape(a, b)
	m, n, err := linalg.SolveLeastNormTol(a.Matrix, b.Matrix, tolerance(a, atol, rtol, entryPrec))
	check(err)
	c.give(x, m)
	report(rank, n)
}

// tolerance returns the caller's tolerance for the singular values of a.
func tolerance(a matrix, atol, rtol C.rnsfp_matrix, entryPrec C.long) linalg.Tolerance {
	if entryPrec < 0 {
		refuse(C.RNSFP_ERR_ARGUMENT, "entry_prec is %d, but cannot be negative", entryPrec)
	}
	bound := func(name string, handle C.rnsfp_matrix) *rnsfp.Float {
		if handle.id == 0 {
			return nil
		}
		m := matrices.get(handle.id)
		if m.size() != 1 {
			refuse(C.RNSFP_ERR_SHAPE, "%s must be one number, not %d", name, m.size())
		}
		x := m.At(0, 0)
		if x.IsNaN() || x.Sign() < 0 {
			refuse(C.RNSFP_ERR_ARGUMENT, "%s is %g, but must be 0 or more", name, x)
		}
		return x
	}
	// a.ctx has the precision that a had before it was extended to that of the other operand.
	return linalg.Tolerance{Abs: bound("atol", atol), Rel: bound("rtol", rtol), EntryPrec: min(uint(entryPrec), a.ctx.Prec())}
}
