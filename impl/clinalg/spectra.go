package clinalg

import (
	"github.com/rnsbench/rnsbench/impl/internal/checked"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// ErrNotHermitian reports an element of the diagonal with an imaginary part.
var ErrNotHermitian = checked.ErrNotHermitian

// EigenHerm returns the real eigenvalues of a Hermitian matrix in ascending order, and an
// eigenvector for each in the columns of vectors. It reads only the lower triangle of a. A diagonal
// that is not real gives [ErrNotHermitian].
//
// The bounds are those of [linalg.EigenSym], with a component's error relative to its modulus.
// In each vector, one of the largest components is real and positive.
func EigenHerm(a *rnsfp.CMatrix) (values *rnsfp.Vector, vectors *rnsfp.CMatrix, err error) {
	values, x, err := checked.Hermitian("EigenHerm", blockOf(a), true)
	return values, matrixOf(x), err
}

// EigenvaluesHerm returns the values of [EigenHerm], with the same bounds, in less time.
func EigenvaluesHerm(a *rnsfp.CMatrix) (*rnsfp.Vector, error) {
	values, _, err := checked.Hermitian("EigenvaluesHerm", blockOf(a), false)
	return values, err
}

// SVD returns the thin singular value decomposition a = u·diag(s)·vᴴ, with real values in
// descending order. The shapes and the bounds are those of [linalg.SVD].
func SVD(a *rnsfp.CMatrix) (u *rnsfp.CMatrix, s *rnsfp.Vector, v *rnsfp.CMatrix, err error) {
	left, s, right, err := checked.SVD(blockOf(a))
	return matrixOf(left), s, matrixOf(right), err
}

// SingularValues returns the values of [SVD], with the same bounds, in less time.
func SingularValues(a *rnsfp.CMatrix) (*rnsfp.Vector, error) {
	return checked.SingularValues(blockOf(a))
}

// Cond returns the condition number in the 2-norm, as [linalg.Cond] does.
func Cond(a *rnsfp.CMatrix) (*rnsfp.Float, error) { return checked.Cond(blockOf(a)) }

// Tolerance says which singular values count as zero. With EntryPrec, each part of an entry is
// taken to be rounded, unless it is plainly exact.
type Tolerance = linalg.Tolerance

// Rank returns the exact rank of the stored matrix, as [linalg.Rank] does.
func Rank(a *rnsfp.CMatrix) (int, error) { return RankTol(a, Tolerance{}) }

// RankTol returns how many singular values of a do not count as zero, as [linalg.RankTol] does.
func RankTol(a *rnsfp.CMatrix, tol Tolerance) (int, error) {
	return checked.Rank(blockOf(a), checked.Tolerance(tol))
}

// SolveLeastNorm returns the pseudoinverse of a times b, with the bounds of [linalg.SolveLeastNorm].
func SolveLeastNorm(a, b *rnsfp.CMatrix) (*rnsfp.CMatrix, error) {
	x, _, err := SolveLeastNormTol(a, b, Tolerance{})
	return x, err
}

// SolveLeastNormTol is [SolveLeastNorm] without the singular values that count as zero, as
// [linalg.SolveLeastNormTol] is. It also returns the rank.
func SolveLeastNormTol(a, b *rnsfp.CMatrix, tol Tolerance) (x *rnsfp.CMatrix, rank int, err error) {
	solution, rank, err := checked.SolveLeastNorm(blockOf(a), blockOf(b), checked.Tolerance(tol))
	return matrixOf(solution), rank, err
}
