package checked

import (
	"fmt"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
)

// LU is linalg.LU.
func LU(a *block.Matrix) (perm []int, l, u *block.Matrix, err error) {
	defer core.Catch(&err)
	var f PLU
	done, err := f.factorize(a, factor.NoFloor)
	if err != nil {
		return nil, nil, nil, err
	}
	if done < min(a.Rows(), a.Cols()) {
		return nil, nil, nil, fmt.Errorf("%w: the pivot of column %d is zero", linerr.ErrSingular, done)
	}
	l, u = factor.Unpack(f.packed)
	return f.pivots.Order, l, u, nil
}

// PLU is linalg.PLU.
type PLU struct {
	packed *block.Matrix // L below the diagonal, and U on and above it; nil until Factorize succeeds
	pivots factor.Pivots
}

// Factorize factors a, of any shape and rank.
func (f *PLU) Factorize(a *block.Matrix) (err error) {
	defer core.Catch(&err)
	_, err = f.factorize(a, factor.AnyPivot)
	return err
}

// factorize returns how many pivots factor.LU accepted.
func (f *PLU) factorize(a *block.Matrix, floor int64) (done int, err error) {
	f.packed = nil
	if err := Finite("a", a, Whole); err != nil {
		return 0, err
	}
	packed := a.Clone()
	pivots, done := factor.LU(packed, floor)
	if err := Finite("the factors", packed, Whole); err != nil {
		return 0, err
	}
	f.packed, f.pivots = packed, pivots
	return done, nil
}

func (f *PLU) factored() *block.Matrix {
	if f.packed == nil {
		panic("rnsfp: a PLU is used without a successful Factorize")
	}
	return f.packed
}

// RowPivots returns the permutation.
func (f *PLU) RowPivots() []int {
	f.factored()
	return slices.Clone(f.pivots.Order)
}

// L returns the unit lower triangular factor.
func (f *PLU) L() *block.Matrix {
	m, n := f.factored().Dims()
	return factor.Lower(f.packed.Slice(0, m, 0, min(m, n)), factor.Unit)
}

// U returns the upper triangular factor.
func (f *PLU) U() *block.Matrix {
	m, n := f.factored().Dims()
	return factor.Upper(f.packed.Slice(0, min(m, n), 0, n))
}
