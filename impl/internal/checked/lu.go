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
	packed *block.Matrix // L below the diagonal, and U on and above it
	pivots factor.Pivots
	valid  bool // the latest Factorize succeeded; otherwise packed is only storage, or nil
}

// Factorize factors a, of any shape and rank.
func (f *PLU) Factorize(a *block.Matrix) (err error) {
	defer core.Catch(&err)
	_, err = f.factorize(a, factor.AnyPivot)
	return err
}

// factorize returns how many pivots factor.LU accepted.
func (f *PLU) factorize(a *block.Matrix, floor int64) (done int, err error) {
	f.valid = false
	if err := Finite("a", a, Whole); err != nil {
		return 0, err
	}
	if old := f.packed; old != nil && old.Rows() == a.Rows() && old.Cols() == a.Cols() && a.Context().Matches(old.Context()) {
		f.packed = old.Under(a.Context()).Copy(a)
	} else {
		f.packed = a.Clone()
	}
	f.pivots, done = factor.LU(f.packed, floor)
	if err := Finite("the factors", f.packed, Whole); err != nil {
		return 0, err
	}
	f.valid = true
	return done, nil
}

func (f *PLU) factored() *block.Matrix {
	if !f.valid {
		panic("rnsfp: a PLU is used without a successful Factorize")
	}
	return f.packed
}

// Solve sets dst to the solution for b.
func (f *PLU) Solve(dst, b *block.Matrix) (err error) {
	defer core.Catch(&err)
	c, n := b.Context().Join(f.factored().Context()), b.Rows()
	lu := f.packed.Under(c)
	if lu.Rows() != n || lu.Cols() != n {
		panic(fmt.Errorf("%w: SolveTo needs the factors of a square matrix with as many rows as b, not %d×%d and %d×%d",
			core.ErrShape, lu.Rows(), lu.Cols(), n, b.Cols()))
	}
	x := destination("SolveTo", dst, c, n, b.Cols())
	if err := Finite("b", b, Whole); err != nil {
		return err
	}
	for i := range n {
		if lu.IsZero(i, i) {
			return fmt.Errorf("%w: the pivot of column %d is zero", linerr.ErrSingular, i)
		}
	}
	x.Copy(b).PermuteRows(f.pivots.Order)
	factor.SolveLower(lu, x, factor.Unit)
	factor.SolveUpper(lu, x, factor.Stored)
	return Finite("the solution", x, Whole)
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
