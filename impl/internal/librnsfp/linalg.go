//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

// #include "host.h"
import "C"

import (
	"github.com/rnsbench/rnsbench/impl/clinalg"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// Each routine here takes its complex form if any operand is complex.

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
	if anyComplex(a, b) {
		m := c.newCMatrix(solutionShape(a, b))
		report(undecided, must(m.SolveReport(c.asComplex(a), c.asComplex(b))))
		c.giveComplex(x, m)
		return
	}
	m := c.newMatrix(solutionShape(a, b))
	report(undecided, must(m.SolveReport(a.Matrix, b.Matrix)))
	c.give(x, m)
}

func (c context) inverse(z *C.rnsfp_matrix, a matrix) { c.inverseReport(z, nil, a) }

func (c context) inverseReport(z *C.rnsfp_matrix, undecided *C.size_t, a matrix) {
	n := order("an inverse", a)
	if a.im != nil {
		m := c.newCMatrix(n, n)
		report(undecided, must(m.InverseReport(c.asComplex(a))))
		c.giveComplex(z, m)
		return
	}
	m := c.newMatrix(n, n)
	report(undecided, must(m.InverseReport(a.Matrix)))
	c.give(z, m)
}

func (c context) det(z *C.rnsfp_matrix, a matrix) {
	det, _, _ := c.determinant(a)
	c.givePlanes(z, det)
}

func (c context) detReport(z *C.rnsfp_matrix, undecided *C.size_t, a matrix) {
	det, flags, open := c.determinant(a)
	if flags&(rnsfp.Overflow|rnsfp.Underflow) != 0 {
		refuse(C.RNSFP_ERR_RANGE, "the determinant lies outside %s", exponentRange)
	}
	c.givePlanes(z, det)
	if report(undecided, 0); open {
		report(undecided, 1)
	}
}

func (c context) determinant(a matrix) (det matrix, flags rnsfp.Flags, undecided bool) {
	if order("a determinant", a); a.im != nil {
		x := c.newComplex()
		undecided = must(x.DetReport(c.asComplex(a)))
		return matrix{Matrix: c.scalar(x.Real()), im: c.scalar(x.Imag())}, x.Flags(), undecided
	}
	x := c.newFloat()
	undecided = must(x.DetReport(a.Matrix))
	return matrix{Matrix: c.scalar(x)}, x.Flags(), undecided
}

func (c context) lu(perm *C.size_t, l, u *C.rnsfp_matrix, a matrix) {
	rows, _ := a.Dims()
	if places := array[int]("perm", perm, rows); a.im != nil {
		copy(places, giveLU(c.giveComplex, l, u, clinalg.LU, c.asComplex(a)))
	} else {
		copy(places, giveLU(c.give, l, u, linalg.LU, a.Matrix))
	}
}

func giveLU[M any](give func(*C.rnsfp_matrix, M), l, u *C.rnsfp_matrix, factor func(M) ([]int, M, M, error), a M) []int {
	pivots, lower, upper, err := factor(a)
	check(err)
	give(l, lower)
	give(u, upper)
	return pivots
}

func (c context) plu(perm *C.size_t, l, u *C.rnsfp_matrix, a matrix) {
	rows, _ := a.Dims()
	if places := array[int]("perm", perm, rows); a.im != nil {
		copy(places, givePLU(c.giveComplex, l, u, new(clinalg.PLU), c.asComplex(a)))
	} else {
		copy(places, givePLU(c.give, l, u, new(linalg.PLU), a.Matrix))
	}
}

// A factorization is the PLU of linalg or of clinalg.
type factorization[M any] interface {
	Factorize(a M) error
	RowPivots() []int
	L() M
	U() M
}

func givePLU[M any](give func(*C.rnsfp_matrix, M), l, u *C.rnsfp_matrix, f factorization[M], a M) []int {
	check(f.Factorize(a))
	lower, upper := f.L(), f.U()
	give(l, lower)
	give(u, upper)
	return f.RowPivots()
}

func (c context) cholesky(l *C.rnsfp_matrix, a matrix) {
	if a.im != nil {
		c.giveComplex(l, must(clinalg.Cholesky(c.asComplex(a))))
	} else {
		c.give(l, must(linalg.Cholesky(a.Matrix)))
	}
}

func (c context) qr(q, r *C.rnsfp_matrix, a matrix) {
	if a.im != nil {
		giveQR(c.giveComplex, q, r, clinalg.QR, c.asComplex(a))
	} else {
		giveQR(c.give, q, r, linalg.QR, a.Matrix)
	}
}

func giveQR[M any](give func(*C.rnsfp_matrix, M), q, r *C.rnsfp_matrix, factor func(M) (M, M, error), a M) {
	orthonormal, upper, err := factor(a)
	check(err)
	give(q, orthonormal)
	give(r, upper)
}

// system gives the solution of a·x = b, by the solver that suits the operands.
func (c context) system(x *C.rnsfp_matrix, a, b matrix,
	ofReal func(a, b *rnsfp.Matrix) (*rnsfp.Matrix, error), ofComplex func(a, b *rnsfp.CMatrix) (*rnsfp.CMatrix, error),
) {
	if solutionShape(a, b); anyComplex(a, b) {
		c.giveComplex(x, must(ofComplex(c.asComplex(a), c.asComplex(b))))
	} else {
		c.give(x, must(ofReal(a.Matrix, b.Matrix)))
	}
}

func (c context) solveLower(x *C.rnsfp_matrix, t, b matrix) {
	c.system(x, t, b, linalg.SolveLower, clinalg.SolveLower)
}

func (c context) solveUpper(x *C.rnsfp_matrix, t, b matrix) {
	c.system(x, t, b, linalg.SolveUpper, clinalg.SolveUpper)
}

func (c context) expm(z *C.rnsfp_matrix, a matrix) {
	c.matrixFunction(z, "an exponential", a, linalg.Exp, clinalg.Exp)
}

func (c context) logm(z *C.rnsfp_matrix, a matrix) {
	c.matrixFunction(z, "a logarithm", a, linalg.Log, clinalg.Log)
}

func (c context) sqrtm(z *C.rnsfp_matrix, a matrix) {
	c.matrixFunction(z, "a square root", a, linalg.Sqrt, clinalg.Sqrt)
}

// matrixFunction gives a function of a square matrix, by the routine that suits it.
func (c context) matrixFunction(z *C.rnsfp_matrix, job string, a matrix,
	ofReal func(*rnsfp.Matrix) (*rnsfp.Matrix, error), ofComplex func(*rnsfp.CMatrix) (*rnsfp.CMatrix, error),
) {
	if order(job, a); a.im != nil {
		c.giveComplex(z, must(ofComplex(c.asComplex(a))))
	} else {
		c.give(z, must(ofReal(a.Matrix)))
	}
}
