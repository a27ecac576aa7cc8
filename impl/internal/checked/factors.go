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

// The functions here take a destination for each result, and return it. If that is nil, the result is new.

// destination returns a view of dst that runs in c and rounds to nearest. It panics, in the name of a
// function, unless dst has the given shape and a context that matches c.
func destination(function string, dst *block.Matrix, c *core.Context, rows, cols int) *block.Matrix {
	if dst.Rows() != rows || dst.Cols() != cols {
		panic(fmt.Errorf("%w: %s needs a %d×%d destination, not %d×%d", core.ErrShape, function, rows, cols, dst.Rows(), dst.Cols()))
	}
	return dst.Nearest(c)
}

// Cholesky is linalg.Cholesky and linalg.CholeskyTo.
func Cholesky(dst, a *block.Matrix) (l *block.Matrix, err error) {
	defer core.Catch(&err)
	MustBeSquare("Cholesky", a)
	if err := Finite("a", a, LowerTriangle); err != nil {
		return nil, err
	}
	if err := RealDiagonal(a, linerr.ErrNotPositiveDefinite); err != nil {
		return nil, err
	}
	var lower *block.Matrix
	if dst == nil {
		lower = a.CloneLower()
	} else {
		lower = destination("CholeskyTo", dst, a.Context(), a.Rows(), a.Cols()).Copy(a)
		lower.ClearUpper()
	}
	if done := factor.Cholesky(lower, factor.NoFloor); done < a.Rows() {
		pivot := (*rnsfp.Float)(lower.Re().At(done, done))
		return nil, fmt.Errorf("%w: the pivot of column %d is %.6g", linerr.ErrNotPositiveDefinite, done, pivot)
	}
	lower.ClearUpper()
	return lower, nil
}

// QR is linalg.QR and linalg.QRTo.
func QR(dstQ, dstR, a *block.Matrix) (q, r *block.Matrix, err error) {
	defer core.Catch(&err)
	if err := Finite("a", a, Whole); err != nil {
		return nil, nil, err
	}
	if m, n := a.Dims(); dstQ == nil {
		q, r = factor.QR(a)
	} else {
		q, r = destination("QRTo", dstQ, a.Context(), m, min(m, n)), destination("QRTo", dstR, a.Context(), min(m, n), n)
		if q.Overlaps(r) {
			panic("rnsfp: QRTo needs destinations that do not overlap each other")
		}
		factor.QRInto(q, r, apartFrom(r, apartFrom(q, a)))
	}
	if err := cmp.Or(Finite("r", r, UpperTriangle), Finite("q", q, Whole)); err != nil {
		return nil, nil, err
	}
	return q, r, nil
}

// apartFrom returns a, or a copy if writing to dst would change it.
func apartFrom(dst, a *block.Matrix) *block.Matrix {
	if dst.Overlaps(a) {
		return a.Clone()
	}
	return a
}

// SolveTriangle is linalg.SolveLower or linalg.SolveUpper, for the given triangle of t, and their forms with a destination.
func SolveTriangle(dst, t, b *block.Matrix, triangle Region) (_ *block.Matrix, err error) {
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
	var x *block.Matrix
	if dst == nil {
		x = b.Clone()
	} else {
		x = destination(function+"To", dst, t.Context(), b.Rows(), b.Cols())
		t = apartFrom(x, t)
		x.Copy(b)
	}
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
