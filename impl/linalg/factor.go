package linalg

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/checked"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// LU factors the m×n matrix a by Gaussian elimination with partial pivoting: row i of l·u is
// row perm[i] of a. With k = min(m, n), l is m×k and unit lower triangular, and u is k×n and
// upper triangular.
//
// A pivot that is exactly zero gives [rnsfp.ErrSingular]. Rounding may hide such a pivot or
// cause one, so neither outcome proves anything about the rank. [PLU] factors such a matrix too.
func LU(a *rnsfp.Matrix) (perm []int, l, u *rnsfp.Matrix, err error) {
	perm, lower, upper, err := checked.LU(blockOf(a))
	return perm, matrixOf(lower), matrixOf(upper), err
}

// Cholesky returns the lower triangular l, with a positive diagonal, for which l·lᵀ is the
// symmetric matrix a. It reads only the lower triangle of a.
//
// A pivot that is not positive gives [rnsfp.ErrNotPositiveDefinite].
func Cholesky(a *rnsfp.Matrix) (l *rnsfp.Matrix, err error) {
	lower, err := checked.Cholesky(nil, blockOf(a))
	return matrixOf(lower), err
}

// CholeskyTo is [Cholesky] into l, which has the shape of a.
func CholeskyTo(l, a *rnsfp.Matrix) error {
	_, err := checked.Cholesky(viewOf(l), blockOf(a))
	return err
}

// QR factors the m×n matrix a as q·r, by Householder's reflections. With k = min(m, n), q is m×k
// with orthonormal columns, whatever the rank of a, and r is k×n and upper triangular, with no
// negative element on its diagonal.
func QR(a *rnsfp.Matrix) (q, r *rnsfp.Matrix, err error) {
	orthonormal, upper, err := checked.QR(nil, nil, blockOf(a))
	return matrixOf(orthonormal), matrixOf(upper), err
}

// QRTo is [QR] into q and r, which have the shapes of its results and do not overlap each other.
func QRTo(q, r, a *rnsfp.Matrix) error {
	_, _, err := checked.QR(viewOf(q), viewOf(r), blockOf(a))
	return err
}

// SolveLower returns the solution x of l·x = b, reading only the lower triangle of the square
// matrix l. To solve lᵀ·x = b, pass l.T() to [SolveUpper].
//
// A zero on the diagonal gives [rnsfp.ErrSingular].
func SolveLower(l, b *rnsfp.Matrix) (*rnsfp.Matrix, error) {
	return solveTriangle(nil, l, b, checked.LowerTriangle)
}

// SolveUpper is [SolveLower] for the upper triangle of u.
func SolveUpper(u, b *rnsfp.Matrix) (*rnsfp.Matrix, error) {
	return solveTriangle(nil, u, b, checked.UpperTriangle)
}

// SolveLowerTo is [SolveLower] into x, which has the shape of b.
func SolveLowerTo(x, l, b *rnsfp.Matrix) error {
	_, err := solveTriangle(viewOf(x), l, b, checked.LowerTriangle)
	return err
}

// SolveUpperTo is [SolveUpper] into x, which has the shape of b.
func SolveUpperTo(x, u, b *rnsfp.Matrix) error {
	_, err := solveTriangle(viewOf(x), u, b, checked.UpperTriangle)
	return err
}

func solveTriangle(dst *block.Matrix, t, b *rnsfp.Matrix, triangle checked.Region) (*rnsfp.Matrix, error) {
	x, err := checked.SolveTriangle(dst, viewOf(t), viewOf(b), triangle)
	return matrixOf(x), err
}
