package linalg

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/checked"
	"github.com/rnsbench/rnsbench/impl/internal/core"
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
	lower, err := checked.Cholesky(blockOf(a))
	return matrixOf(lower), err
}

// QR factors the m×n matrix a as q·r, by Householder's reflections. With k = min(m, n), q is m×k
// with orthonormal columns, whatever the rank of a, and r is k×n and upper triangular, with no
// negative element on its diagonal.
func QR(a *rnsfp.Matrix) (q, r *rnsfp.Matrix, err error) {
	orthonormal, upper, err := checked.QR(blockOf(a))
	return matrixOf(orthonormal), matrixOf(upper), err
}

// SolveLower returns the solution x of l·x = b, reading only the lower triangle of the square
// matrix l. To solve lᵀ·x = b, pass l.T() to [SolveUpper].
//
// A zero on the diagonal gives [rnsfp.ErrSingular].
func SolveLower(l, b *rnsfp.Matrix) (*rnsfp.Matrix, error) {
	return solveTriangle(l, b, checked.LowerTriangle)
}

// SolveUpper is [SolveLower] for the upper triangle of u.
func SolveUpper(u, b *rnsfp.Matrix) (*rnsfp.Matrix, error) {
	return solveTriangle(u, b, checked.UpperTriangle)
}

func solveTriangle(t, b *rnsfp.Matrix, triangle checked.Region) (*rnsfp.Matrix, error) {
	x, err := checked.SolveTriangle(block.Real((*core.Matrix)(t)), block.Real((*core.Matrix)(b)), triangle)
	return matrixOf(x), err
}
