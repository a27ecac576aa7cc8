package linalg

import (
	"github.com/rnsbench/rnsbench/impl/internal/checked"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// EigenSym returns the eigenvalues of a symmetric matrix in ascending order, and an eigenvector
// for each in the columns of vectors. It reads only the lower triangle of a.
//
// At precision p, every value has a proved relative error below 2^(2-p), and an exact zero is +0.
// That holds to a depth of 4p + 8192 bits below the largest magnitude. A value past the depth errs
// by less than 2^-depth times the largest, and is +0 if it cannot be told from zero.
//
// At order n, the vectors are orthonormal to n·2^(2-p), and their residuals are below
// n·2^(2-p)·‖a‖, however close the values are. The small components of a simple value's vector,
// those below 2^-32, have a relative error below 2^(2-p) too; docs/eigen.md has the limits of that.
func EigenSym(a *rnsfp.Matrix) (values *rnsfp.Vector, vectors *rnsfp.Matrix, err error) {
	values, x, err := checked.Hermitian("EigenSym", blockOf(a), true)
	return values, matrixOf(x), err
}

// EigenvaluesSym returns the values of [EigenSym], with the same bounds. It takes about half the
// time unless values are repeated.
func EigenvaluesSym(a *rnsfp.Matrix) (*rnsfp.Vector, error) {
	values, _, err := checked.Hermitian("EigenvaluesSym", blockOf(a), false)
	return values, err
}
