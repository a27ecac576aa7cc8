package linalg

import (
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// PLU holds the factors of [LU] for a matrix of any shape and rank. Where LU fails on a pivot
// of zero, PLU leaves that zero on the diagonal of U and goes on, as LAPACK and SciPy do.
//
// The zero value is ready for Factorize. Its other methods panic until that has succeeded.
type PLU struct {
	packed *core.Matrix // L below the diagonal, and U on and above it
	pivots factor.Pivots
}

// Factorize factors the m×n matrix a, and keeps no reference to it. It fails only if a or its
// factors are not finite.
func (f *PLU) Factorize(a *rnsfp.Matrix) error {
	f.packed = nil
	in := operand(a)
	if err := checkFinite("a", in, whole); err != nil {
		return err
	}
	packed := in.Clone()
	pivots, _ := factor.LU(packed, factor.AnyPivot)
	if err := checkFinite("the factors", packed, whole); err != nil {
		return err
	}
	f.packed, f.pivots = packed, pivots
	return nil
}

func (f *PLU) factored() *core.Matrix {
	if f.packed == nil {
		panic("linalg: a PLU is used without a successful Factorize")
	}
	return f.packed
}

// RowPivots returns the permutation: row i of L·U is row RowPivots()[i] of a.
func (f *PLU) RowPivots() []int {
	f.factored()
	return slices.Clone(f.pivots.Order)
}

// L returns the unit lower triangular factor, which is m×k for k = min(m, n).
func (f *PLU) L() *rnsfp.Matrix {
	m, n := f.factored().Dims()
	return (*rnsfp.Matrix)(factor.Lower(f.packed.Slice(0, m, 0, min(m, n)), factor.Unit))
}

// U returns the upper triangular factor, which is k×n.
func (f *PLU) U() *rnsfp.Matrix {
	m, n := f.factored().Dims()
	u := f.packed.Slice(0, min(m, n), 0, n).Clone()
	factor.ClearUpper(u.T())
	return (*rnsfp.Matrix)(u)
}
