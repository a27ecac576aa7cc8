package checked

import (
	"cmp"
	"fmt"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// Cholesky is linalg.Cholesky.
func Cholesky(a *block.Matrix) (l *block.Matrix, err error) {
	defer core.Catch(&err)
	MustBeSquare("Cholesky", a)
	if err := Finite("a", a, LowerTriangle); err != nil {
		return nil, err
	}
	if err := RealDiagonal(a, linerr.ErrNotPositiveDefinite); err != nil {
		return nil, err
	}
	lower := a.CloneLower()
	if done := factor.Cholesky(lower, factor.NoFloor); done < a.Rows() {
		pivot := (*rnsfp.Float)(lower.Re().At(done, done))
		return nil, fmt.Errorf("%w: the pivot of column %d is %.6g", linerr.ErrNotPositiveDefinite, done, pivot)
	}
	lower.ClearUpper()
	return lower, nil
}

// QR is linalg.QR.
func QR(a *block.Matrix) (q, r *block.Matrix, err error) {
	defer core.Catch(&err)
	if err := Finite("a", a, Whole); err != nil {
		return nil, nil, err
	}
	q, r = factor.QR(a)
	if err := cmp.Or(Finite("r", r, UpperTriangle), Finite("q", q, Whole)); err != nil {
		return nil, nil, err
	}
	return q, r, nil
}

// SolveTriangle is linalg.SolveLower or linalg.SolveUpper, for the given triangle of t.
func SolveTriangle(t, b *block.Matrix, triangle Region) (_ *block.Matrix, err error) {
	defer core.Catch(&err)
	function, name := "SolveLower", "l"
	if triangle == UpperTriangle {
		function, name = "SolveUpper", "u"
	}
	if t.Rows() != t.Cols() || t.Rows() != b.Rows() {
		panic(fmt.Errorf("%w: %s needs a square %s with as many rows as b, not %d×%d and %d×%d",
			core.ErrShape, function, name, t.Rows(), t.Cols(), b.Rows(), b.Cols()))
	}
	b = b.Under(t.Context())
	if err := cmp.Or(Finite(name, t, triangle), Finite("b", b, Whole)); err != nil {
		return nil, err
	}
	for i := range t.Rows() {
		if t.IsZero(i, i) {
			return nil, fmt.Errorf("%w: element (%d, %[2]d) of %s is zero", linerr.ErrSingular, i, name)
		}
	}
	x := b.Clone()
	if triangle == UpperTriangle {
		factor.SolveUpper(t, x, factor.Stored)
	} else {
		factor.SolveLower(t, x, factor.Stored)
	}
	if err := Finite("the solution", x, Whole); err != nil {
		return nil, err
	}
	return x, nil
}
