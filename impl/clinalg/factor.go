package clinalg

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/checked"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// LU factors the m×n matrix a by Gaussian elimination with partial pivoting: row i of l·u is
// row perm[i] of a. With k = min(m, n), l is m×k and unit lower triangular, and u is k×n and
// upper triangular. The pivot is the first element of the greatest modulus in its column.
//
// A pivot that is exactly zero gives [rnsfp.ErrSingular]. Rounding may hide such a pivot or
// cause one, so neither outcome proves anything about the rank. [PLU] factors such a matrix too.
func LU(a *rnsfp.CMatrix) (perm []int, l, u *rnsfp.CMatrix, err error) {
	perm, lower, upper, err := checked.LU(blockOf(a))
	return perm, matrixOf(lower), matrixOf(upper), err
}

// PLU holds the factors of [LU] for a matrix of any shape and rank. Where LU fails on a pivot
// of zero, PLU leaves that zero on the diagonal of U and goes on, as LAPACK and SciPy do.
//
// The zero value is ready for Factorize. Its other methods panic until that has succeeded. A PLU
// must not be copied once it is in use.
type PLU struct{ factors checked.PLU }

// Factorize factors the m×n matrix a, and keeps no reference to it. It fails only if a or its
// factors are not finite. It reuses the storage of the factors before, if those have the same shape
// and context.
func (f *PLU) Factorize(a *rnsfp.CMatrix) error { return f.factors.Factorize(blockOf(a)) }

// SolveTo sets x, which has the shape of b, to the solution of a·x = b for the square matrix a that
// was factored. A pivot of zero gives [rnsfp.ErrSingular]. Goroutines may call it at the same time.
func (f *PLU) SolveTo(x, b *rnsfp.CMatrix) error { return f.factors.Solve(viewOf(x), viewOf(b)) }

// RowPivots returns the permutation: row i of L·U is row RowPivots()[i] of a.
func (f *PLU) RowPivots() []int { return f.factors.RowPivots() }

// L returns the unit lower triangular factor, which is m×k for k = min(m, n).
func (f *PLU) L() *rnsfp.CMatrix { return matrixOf(f.factors.L()) }

// U returns the upper triangular factor, which is k×n.
func (f *PLU) U() *rnsfp.CMatrix { return matrixOf(f.factors.U()) }

// Cholesky returns the lower triangular l, with a real and positive diagonal, for which l·lᴴ is
// the Hermitian matrix a. It reads only the lower triangle of a.
//
// A diagonal element of a that is not real, or a pivot that is not positive, gives
// [rnsfp.ErrNotPositiveDefinite].
func Cholesky(a *rnsfp.CMatrix) (l *rnsfp.CMatrix, err error) {
	lower, err := checked.Cholesky(nil, blockOf(a))
	return matrixOf(lower), err
}

// CholeskyTo is [Cholesky] into l, which has the shape of a.
func CholeskyTo(l, a *rnsfp.CMatrix) error {
	_, err := checked.Cholesky(viewOf(l), blockOf(a))
	return err
}

// QR factors the m×n matrix a as q·r, by Householder's reflections. With k = min(m, n), q is m×k
// with orthonormal columns, whatever the rank of a, and r is k×n and upper triangular. The diagonal
// of r is real, and has no negative element.
func QR(a *rnsfp.CMatrix) (q, r *rnsfp.CMatrix, err error) {
	orthonormal, upper, err := checked.QR(nil, nil, blockOf(a))
	return matrixOf(orthonormal), matrixOf(upper), err
}

// QRTo is [QR] into q and r, which have the shapes of its results and do not overlap each other.
func QRTo(q, r, a *rnsfp.CMatrix) error {
	_, _, err := checked.QR(viewOf(q), viewOf(r), blockOf(a))
	return err
}

// SolveLower returns the solution x of l·x = b, reading only the lower triangle of the square
// matrix l. To solve lᴴ·x = b, pass l.H() to [SolveUpper].
//
// A zero on the diagonal gives [rnsfp.ErrSingular].
func SolveLower(l, b *rnsfp.CMatrix) (*rnsfp.CMatrix, error) {
	return solveTriangle(nil, l, b, checked.LowerTriangle)
}

// SolveUpper is [SolveLower] for the upper triangle of u.
func SolveUpper(u, b *rnsfp.CMatrix) (*rnsfp.CMatrix, error) {
	return solveTriangle(nil, u, b, checked.UpperTriangle)
}

// SolveLowerTo is [SolveLower] into x, which has the shape of b.
func SolveLowerTo(x, l, b *rnsfp.CMatrix) error {
	_, err := solveTriangle(viewOf(x), l, b, checked.LowerTriangle)
	return err
}

// SolveUpperTo is [SolveUpper] into x, which has the shape of b.
func SolveUpperTo(x, u, b *rnsfp.CMatrix) error {
	_, err := solveTriangle(viewOf(x), u, b, checked.UpperTriangle)
	return err
}

func solveTriangle(dst *block.Matrix, t, b *rnsfp.CMatrix, triangle checked.Region) (*rnsfp.CMatrix, error) {
	x, err := checked.SolveTriangle(dst, viewOf(t), viewOf(b), triangle)
	return matrixOf(x), err
}
