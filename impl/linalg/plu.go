package linalg

import (
	"github.com/rnsbench/rnsbench/impl/internal/checked"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// PLU holds the factors of [LU] for a matrix of any shape and rank. Where LU fails on a pivot
// of zero, PLU leaves that zero on the diagonal of U and goes on, as LAPACK and SciPy do.
//
// The zero value is ready for Factorize. Its other methods panic until that has succeeded. A PLU
// must not be copied once it is in use.
type PLU struct{ factors checked.PLU }

// Factorize factors the m×n matrix a, and keeps no reference to it. It fails only if a or its
// factors are not finite. It reuses the storage of the factors before, if those have the same shape
// and context.
func (f *PLU) Factorize(a *rnsfp.Matrix) error { return f.factors.Factorize(blockOf(a)) }

// SolveTo sets x, which has the shape of b, to the solution of a·x = b for the square matrix a that
// was factored. A pivot of zero gives [rnsfp.ErrSingular]. Goroutines may call it at the same time.
func (f *PLU) SolveTo(x, b *rnsfp.Matrix) error { return f.factors.Solve(viewOf(x), viewOf(b)) }

// RowPivots returns the permutation: row i of L·U is row RowPivots()[i] of a.
func (f *PLU) RowPivots() []int { return f.factors.RowPivots() }

// L returns the unit lower triangular factor, which is m×k for k = min(m, n).
func (f *PLU) L() *rnsfp.Matrix { return matrixOf(f.factors.L()) }

// U returns the upper triangular factor, which is k×n.
func (f *PLU) U() *rnsfp.Matrix { return matrixOf(f.factors.U()) }
