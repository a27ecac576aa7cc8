package rnsfp

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/solve"
)

// factorization is what LU and Cholesky share.
type factorization struct{ factors *solve.Factorization }

func (f *factorization) factored() *solve.Factorization {
	if f.factors == nil {
		panic("rnsfp: a factorization is used without a successful Factorize")
	}
	return f.factors
}

// SolveTo sets dst to the solution of a·dst = b, for the factored matrix a,
// with the accuracy and the errors of [Matrix.Solve].
func (f *factorization) SolveTo(dst, b *Matrix) error { return errorOf(f.SolveReport(dst, b)) }

// SolveReport is SolveTo, and also counts the entries that it left undecided.
func (f *factorization) SolveReport(dst, b *Matrix) (undecided int, err error) {
	return solveInto(dst.core(), func(x *block.Matrix) (int, error) { return f.factored().Solve(x, b.block()) })
}

// SolveVecTo is SolveTo for one right-hand side.
func (f *factorization) SolveVecTo(dst, b *Vector) error { return errorOf(f.SolveVecReport(dst, b)) }

// SolveVecReport is SolveVecTo, and also counts the entries that it left undecided.
func (f *factorization) SolveVecReport(dst, b *Vector) (undecided int, err error) {
	return solveInto(dst.matrix(), func(x *block.Matrix) (int, error) { return f.factored().Solve(x, block.Real(b.column())) })
}

// InverseTo sets dst to the inverse of the factored matrix, as [Matrix.Inverse] does.
func (f *factorization) InverseTo(dst *Matrix) error { return errorOf(f.InverseReport(dst)) }

// InverseReport is InverseTo, and also counts the entries that it left undecided.
func (f *factorization) InverseReport(dst *Matrix) (undecided int, err error) {
	return solveInto(dst.core(), f.factored().Inverse)
}

// Det returns the determinant of the factored matrix, as [Float.Det] gives it
// in rounding to nearest.
func (f *factorization) Det() *Float {
	det, _ := f.DetReport()
	return det
}

// DetReport is Det, and also reports whether it left the rounding undecided.
func (f *factorization) DetReport() (det *Float, undecided bool) {
	z, undecided := f.factored().Det()
	return (*Float)(z), undecided
}

// LU is the factorization PA = LU of a square matrix, with row pivoting. It
// solves for one right-hand side after another at a cost of order n² each.
//
// The zero value is ready for Factorize. Its other methods panic until that has
// succeeded, and are then safe for concurrent use.
type LU struct{ factorization }

// Factorize factors a, and keeps no reference to it. Its errors are those of
// [Matrix.Solve].
func (lu *LU) Factorize(a *Matrix) error {
	var err error
	lu.factors, err = solve.LU(a.core())
	return err
}

// RowPivots returns the permutation P: row i of LU is row RowPivots()[i] of A.
// Pivots are chosen after scaling, so an entry of L may be larger than 1.
func (lu *LU) RowPivots() []int {
	return lu.factored().RowPivots()
}

// L returns the unit lower triangular factor, computed with guard bits and
// rounded to nearest.
func (lu *LU) L() *Matrix {
	return (*Matrix)(lu.factored().L())
}

// U returns the upper triangular factor, computed as L is.
func (lu *LU) U() *Matrix {
	return (*Matrix)(lu.factored().U())
}

// Cholesky is the factorization A = LLᵀ of a symmetric positive definite
// matrix. It is used as [LU] is.
type Cholesky struct{ factorization }

// Factorize factors a, and keeps no reference to it. Success proves that a is
// positive definite. The error is [ErrNotFinite], or else
// [ErrNotPositiveDefinite]: a is not exactly symmetric, is not positive
// definite, or is too near to that to tell (its condition number after scaling
// passes 2^(2p)). For a singular a the error may match [ErrSingular] as well.
func (ch *Cholesky) Factorize(a *Matrix) error {
	var err error
	ch.factors = nil // also if a has the wrong shape
	ch.factors, err = solve.Cholesky(a.core())
	return err
}

// L returns the lower triangular factor, computed with guard bits and rounded
// to nearest. Its diagonal is positive.
func (ch *Cholesky) L() *Matrix {
	return (*Matrix)(ch.factored().CholeskyL())
}
