// Package solve solves linear systems and rounds each entry of the result correctly, as rnsfp
// documents. It scales the matrix, finds an approximate inverse whose error it bounds, and
// refines with exact residuals until the bound decides each rounding.
package solve

import (
	"errors"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
)

// These stay until package eigen has moved to linerr.
var (
	ErrSingular            = linerr.ErrSingular
	ErrIllConditioned      = linerr.ErrIllConditioned
	ErrNotFinite           = linerr.ErrNotFinite
	ErrNotPositiveDefinite = linerr.ErrNotPositiveDefinite
)

// Solve sets m to the solution of a·m = b, by least squares if a is tall, and counts the entries
// whose rounding it could not decide. On an error m is unchanged.
func Solve(m, a, b *core.Matrix) (undecided int, err error) {
	a, b = checkOperands(m, a, b)
	if !b.IsFinite() {
		return 0, ErrNotFinite
	}
	s, err := newSolver(a, economicalGoal(a, b, firstDepth(a.Context())))
	if err != nil {
		return 0, err
	}
	return s.solve(m, b)
}

// checkOperands checks that m can be the solution of a·m = b, and returns views of a
// and b in the context that the work runs in.
func checkOperands(m, a, b *core.Matrix) (_, _ *core.Matrix) {
	c := m.Context().Join(a.Context()).Join(b.Context())
	if a.Rows() < a.Cols() || a.Rows() != b.Rows() || m.Context() != nil && (m.Rows() != a.Cols() || m.Cols() != b.Cols()) {
		panic(core.ErrShape)
	}
	return a.Under(c), b.Under(c)
}

// Inverse is [Solve] with the identity for b.
func Inverse(m, a *core.Matrix) (undecided int, err error) {
	a = a.Under(m.Context())
	return Solve(m, a, a.Context().Identity(a.Order()))
}

// Det sets z to the determinant of the square matrix a, and reports whether its rounding is
// undecided. On an error z is unchanged.
func Det(z *core.Float, a *core.Matrix) (undecided bool, err error) {
	a = a.Under(z.Context())
	z.Enter(a.Context())
	s, err := newSolver(a, directGoal(firstDepth(a.Context())+ceilLog2(a.Order())))
	switch {
	case errors.Is(err, ErrSingular):
		z.SetNumber(dyadic.Number{})
		return false, nil
	case err != nil:
		return false, err
	}
	return s.setDet(z), nil
}
