// Package solve solves linear systems and rounds each entry of the result correctly, as rnsfp
// documents. Its files are named for the steps in docs/solving.md:
//
//  1. Scale the matrix by powers of two, to a square matrix N.
//  2. Find an approximate inverse of N, and prove how good it is.
//  3. Refine the solution with exact residuals, until its error is below a chosen depth.
//  4. Round each entry whose error bound allows that, and go deeper for the others.
//  5. Settle the entries that no bound can decide: zeros, ties, and those very near one.
//
// det.go takes a determinant from the factors of step 2, and reuse.go keeps such factors for
// many right-hand sides.
//
// Norms are infinity norms, and a bound is an exponent of two, as in package bounds. These words
// have one meaning throughout:
//
//   - The gain of an inverse is the number of bits by which it is proved to shrink an error.
//   - The depth of a solution is how many bits its error lies below its column's largest entry.
//     The reach is the depth at which the search ends.
//   - A breakpoint is zero or a number of p+1 bits. Between two of them, the rounding to p bits
//     and its direction stay the same in every mode.
//   - An entry is open until its rounding is known, and is then closed. One that is still open
//     at the reach is undecided.
package solve

import (
	"errors"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
)

// Solve sets m to the solution of a·m = b, by least squares if a is tall, and counts the entries
// whose rounding it could not decide. On an error m is unchanged.
func Solve(m, a, b *core.Matrix) (undecided int, err error) {
	defer core.Catch(&err)
	c := m.Context().Join(a.Context()).Join(b.Context())
	checkShapes(m, a, b)
	if a, b = a.Under(c), b.Under(c); !b.IsFinite() {
		return 0, linerr.ErrNotFinite
	}
	s, err := newSolver(block.Real(a), cheapestDemand(a.Cols(), b.Cols(), firstDepth(a.Context())))
	if err != nil {
		return 0, err
	}
	return s.solve(m, block.Real(b))
}

// checkShapes panics unless m can be the solution of a·m = b.
func checkShapes(m, a, b *core.Matrix) {
	if a.Rows() < a.Cols() || a.Rows() != b.Rows() || m.Context() != nil && (m.Rows() != a.Cols() || m.Cols() != b.Cols()) {
		panic(core.ErrShape)
	}
}

// Inverse is [Solve] with the identity for b.
func Inverse(m, a *core.Matrix) (undecided int, err error) {
	defer core.Catch(&err)
	a = a.Under(m.Context())
	return Solve(m, a, a.Context().Identity(a.Order()))
}

// Det sets z to the determinant of the square matrix a, and reports whether its rounding is
// undecided. On an error z is unchanged.
func Det(z *core.Float, a *core.Matrix) (undecided bool, err error) {
	defer core.Catch(&err)
	a = a.Under(z.Context())
	z.Enter(a.Context())
	s, err := newSolver(block.Real(a), directDemand(firstDepth(a.Context())+bounds.CeilLog2(a.Order())))
	switch {
	case errors.Is(err, linerr.ErrSingular):
		z.SetNumber(dyadic.Number{})
		return false, nil
	case err != nil:
		return false, err
	}
	return s.setDet(z), nil
}
