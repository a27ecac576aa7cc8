package linalg

import (
	"github.com/rnsbench/rnsbench/impl/internal/checked"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// SVD returns the thin singular value decomposition a = u·diag(s)·vᵀ of an m×n matrix. With
// k = min(m, n), s has k values in descending order, u is m×k and v is n×k. The values and the
// vectors have the bounds of [EigenSym], with max(m, n) for the order.
func SVD(a *rnsfp.Matrix) (u *rnsfp.Matrix, s *rnsfp.Vector, v *rnsfp.Matrix, err error) {
	left, s, right, err := checked.SVD(blockOf(a))
	return matrixOf(left), s, matrixOf(right), err
}

// SingularValues returns the values of [SVD], with the same bounds, in less time.
func SingularValues(a *rnsfp.Matrix) (*rnsfp.Vector, error) {
	return checked.SingularValues(blockOf(a))
}

// Cond returns the condition number in the 2-norm, the largest singular value over the least, with
// a relative error below 2^(2-p). It is +Inf if the least is zero, and 1 for a matrix with no
// elements. If the least lies past the depth of [SVD], the error is [rnsfp.ErrIllConditioned].
func Cond(a *rnsfp.Matrix) (*rnsfp.Float, error) {
	return checked.Cond(blockOf(a))
}
