//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

// #include "host.h"
import "C"

import (
	"github.com/rnsbench/rnsbench/impl/clinalg"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

func (c context) eigenSym(values, vectors *C.rnsfp_matrix, a matrix) {
	switch {
	case vectors == nil && a.im != nil:
		c.give(values, column(must(clinalg.EigenvaluesHerm(c.asComplex(a)))))
	case vectors == nil:
		c.give(values, column(must(linalg.EigenvaluesSym(a.Matrix))))
	case a.im != nil:
		w, v, err := clinalg.EigenHerm(c.asComplex(a))
		check(err)
		c.giveComplex(vectors, v)
		c.give(values, column(w))
	default:
		w, v, err := linalg.EigenSym(a.Matrix)
		check(err)
		c.give(vectors, v)
		c.give(values, column(w))
	}
}

func (c context) generalizedEigenSym(values, vectors *C.rnsfp_matrix, a, b matrix) {
	if mustBePencil(a, b); anyComplex(a, b) {
		w, v, err := clinalg.GeneralizedEigenHerm(c.asComplex(a), c.asComplex(b))
		check(err)
		c.giveComplex(vectors, v)
		c.give(values, column(w))
		return
	}
	w, v, err := linalg.GeneralizedEigenSym(a.Matrix, b.Matrix)
	check(err)
	c.give(vectors, v)
	c.give(values, column(w))
}

func (c context) eigen(values, vectors *C.rnsfp_matrix, a matrix) {
	order("an eigenproblem", a)
	switch give := c.pairsTo(values, vectors); {
	case vectors == nil && a.im != nil:
		c.giveValues(values, must(clinalg.Eigenvalues(c.asComplex(a))))
	case vectors == nil:
		c.giveValues(values, must(linalg.Eigenvalues(a.Matrix)))
	case a.im != nil:
		give(clinalg.Eigen(c.asComplex(a)))
	default:
		give(linalg.Eigen(a.Matrix))
	}
}

func (c context) generalizedEigen(values, vectors *C.rnsfp_matrix, a, b matrix) {
	mustBePencil(a, b)
	switch give := c.pairsTo(values, vectors); {
	case vectors == nil && anyComplex(a, b):
		c.giveValues(values, must(clinalg.GeneralizedEigenvalues(c.asComplex(a), c.asComplex(b))))
	case vectors == nil:
		c.giveValues(values, must(linalg.GeneralizedEigenvalues(a.Matrix, b.Matrix)))
	case anyComplex(a, b):
		give(clinalg.GeneralizedEigen(c.asComplex(a), c.asComplex(b)))
	default:
		give(linalg.GeneralizedEigen(a.Matrix, b.Matrix))
	}
}

func mustBePencil(a, b matrix) {
	mustAgree(order("an eigenproblem", a) == order("an eigenproblem", b), "a pencil needs matrices of one order", a, b)
}

// pairsTo returns a function that hands the results of a general eigensolver to the caller.
func (c context) pairsTo(values, vectors *C.rnsfp_matrix) func(*rnsfp.CVector, *rnsfp.CMatrix, error) {
	return func(w *rnsfp.CVector, v *rnsfp.CMatrix, err error) {
		check(err)
		c.giveComplex(vectors, v)
		c.giveValues(values, w)
	}
}

func (c context) giveValues(z *C.rnsfp_matrix, v *rnsfp.CVector) {
	c.givePlanes(z, matrix{Matrix: column(v.Real()), im: column(v.Imag())})
}

func (c context) roots(z *C.rnsfp_matrix, coefficients matrix) {
	switch rows, cols := coefficients.Dims(); {
	case cols == 1:
	case rows == 1:
		coefficients = coefficients.planes((*rnsfp.Matrix).T)
	default:
		refuse(C.RNSFP_ERR_SHAPE, "a polynomial needs one row or one column of coefficients, not %d×%d", rows, cols)
	}
	if coefficients.im != nil {
		c.giveValues(z, must(clinalg.Roots(c.asComplex(coefficients).Col(0))))
	} else {
		c.giveValues(z, must(linalg.Roots(coefficients.Col(0))))
	}
}

func (c context) svd(u, s, v *C.rnsfp_matrix, a matrix) {
	switch alone := u == nil && v == nil; {
	case alone && a.im != nil:
		c.give(s, column(must(clinalg.SingularValues(c.asComplex(a)))))
	case alone:
		c.give(s, column(must(linalg.SingularValues(a.Matrix))))
	case a.im != nil:
		c.give(s, column(giveSVD(c.giveComplex, u, v, clinalg.SVD, c.asComplex(a))))
	default:
		c.give(s, column(giveSVD(c.give, u, v, linalg.SVD, a.Matrix)))
	}
}

func giveSVD[M any](give func(*C.rnsfp_matrix, M), u, v *C.rnsfp_matrix, svd func(M) (M, *rnsfp.Vector, M, error), a M) *rnsfp.Vector {
	left, values, right, err := svd(a)
	check(err)
	give(u, left)
	give(v, right)
	return values
}

func (c context) cond(z *C.rnsfp_matrix, a matrix) {
	if a.im != nil {
		c.give(z, c.scalar(must(clinalg.Cond(c.asComplex(a)))))
	} else {
		c.give(z, c.scalar(must(linalg.Cond(a.Matrix))))
	}
}

func (c context) rank(rank *C.size_t, a matrix) {
	c.rankTol(rank, a, C.rnsfp_matrix{}, C.rnsfp_matrix{}, 0)
}

func (c context) rankTol(rank *C.size_t, a matrix, atol, rtol C.rnsfp_matrix, entryPrec C.long) {
	if tol := tolerance(a, atol, rtol, entryPrec); a.im != nil {
		report(rank, must(clinalg.RankTol(c.asComplex(a), tol)))
	} else {
		report(rank, must(linalg.RankTol(a.Matrix, tol)))
	}
}

func (c context) solveLeastNorm(x *C.rnsfp_matrix, a, b matrix) {
	c.system(x, a, b, linalg.SolveLeastNorm, clinalg.SolveLeastNorm)
}

func (c context) solveLeastNormTol(x *C.rnsfp_matrix, rank *C.size_t, a, b matrix, atol, rtol C.rnsfp_matrix, entryPrec C.long) {
	tol, n := tolerance(a, atol, rtol, entryPrec), 0
	c.system(x, a, b, func(a, b *rnsfp.Matrix) (m *rnsfp.Matrix, err error) {
		m, n, err = linalg.SolveLeastNormTol(a, b, tol)
		return m, err
	}, func(a, b *rnsfp.CMatrix) (m *rnsfp.CMatrix, err error) {
		m, n, err = clinalg.SolveLeastNormTol(a, b, tol)
		return m, err
	})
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
		if m.im != nil {
			refuse(C.RNSFP_ERR_COMPLEX, "%s must be real", name)
		}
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
