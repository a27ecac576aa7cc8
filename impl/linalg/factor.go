package linalg

import (
	"cmp"
	"fmt"

	"github.com/rnsbench/rnsbench/impl/internal/factor"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// LU factors the m×n matrix a by Gaussian elimination with partial pivoting: row i of l·u is
// row perm[i] of a. With k = min(m, n), l is m×k and unit lower triangular, and u is k×n and
// upper triangular.
//
// A pivot that is exactly zero gives [rnsfp.ErrSingular]. Rounding may hide such a pivot or
// cause one, so neither outcome proves anything about the rank. [PLU] factors such a matrix too.
func LU(a *rnsfp.Matrix) (perm []int, l, u *rnsfp.Matrix, err error) {
	in := operand(a)
	if err := checkFinite("a", in, whole); err != nil {
		return nil, nil, nil, err
	}
	packed := in.Clone()
	pivots, done := factor.LU(packed, factor.NoFloor)
	if err := checkFinite("the factors", packed, whole); err != nil {
		return nil, nil, nil, err
	}
	if done < min(in.Rows(), in.Cols()) {
		return nil, nil, nil, fmt.Errorf("%w: the pivot of column %d is zero", rnsfp.ErrSingular, done)
	}
	lower, upper := factor.Unpack(packed)
	return pivots.Order, (*rnsfp.Matrix)(lower), (*rnsfp.Matrix)(upper), nil
}

// Cholesky returns the lower triangular l, with a positive diagonal, for which l·lᵀ is the
// symmetric matrix a. It reads only the lower triangle of a.
//
// A pivot that is not positive gives [rnsfp.ErrNotPositiveDefinite].
func Cholesky(a *rnsfp.Matrix) (l *rnsfp.Matrix, err error) {
	in := operand(a)
	mustBeSquare("Cholesky", in)
	if err := checkFinite("a", in, lowerTriangle); err != nil {
		return nil, err
	}
	lower := in.CloneLower()
	if done := factor.Cholesky(lower, factor.NoFloor); done < in.Rows() {
		return nil, fmt.Errorf("%w: the pivot of column %d is %.6g", rnsfp.ErrNotPositiveDefinite, done, (*rnsfp.Float)(lower.At(done, done)))
	}
	factor.ClearUpper(lower)
	return (*rnsfp.Matrix)(lower), nil
}

// QR factors the m×n matrix a as q·r, by Householder's reflections. With k = min(m, n), q is m×k
// with orthonormal columns, whatever the rank of a, and r is k×n and upper triangular, with no
// negative element on its diagonal.
func QR(a *rnsfp.Matrix) (q, r *rnsfp.Matrix, err error) {
	in := operand(a)
	if err := checkFinite("a", in, whole); err != nil {
		return nil, nil, err
	}
	orthonormal, upper := factor.QR(in)
	if err := cmp.Or(checkFinite("r", upper, upperTriangle), checkFinite("q", orthonormal, whole)); err != nil {
		return nil, nil, err
	}
	return (*rnsfp.Matrix)(orthonormal), (*rnsfp.Matrix)(upper), nil
}
