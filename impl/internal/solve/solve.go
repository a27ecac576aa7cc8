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
// Steps 1 to 3 work on real and complex blocks alike, and bound moduli. Steps 4 and 5 round real
// numbers. They see a complex system as the real one of twice the order (see block.Matrix.Embedded),
// so each part of a complex entry is an entry to them.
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

// System sets x to the solution of a·x = b, by least squares if a is tall, and counts the parts of
// entries whose rounding it could not decide. The three are all real or all complex. If x has no
// context, its planes receive new storage. An error of package linerr leaves x unchanged.
func System(x, a, b *block.Matrix) (undecided int, err error) {
	defer core.Catch(&err)
	c := x.Context().Join(a.Context()).Join(b.Context())
	checkShapes(x, a, b)
	if a, b = a.Under(c).Plain(), b.Under(c).Plain(); !b.IsFinite() {
		return 0, linerr.ErrNotFinite
	}
	d := cheapestDemand(a.Cols(), b.Cols(), firstDepth(a.Context()))
	s := tryDefinite(a, d)
	if s == nil {
		if s, err = newSolver(a, d); err != nil {
			return 0, err
		}
	}
	return s.solve(x, b)
}

// checkShapes panics unless x can be the solution of a·x = b.
func checkShapes(x, a, b *block.Matrix) {
	if a.Rows() < a.Cols() || a.Rows() != b.Rows() || x.Context() != nil && (x.Rows() != a.Cols() || x.Cols() != b.Cols()) {
		panic(core.ErrShape)
	}
}

// Inverse is [System] with the identity for b.
func Inverse(x, a *block.Matrix) (undecided int, err error) {
	defer core.Catch(&err)
	a = a.Under(x.Context())
	return System(x, a, a.Identity(a.Context(), a.Order()))
}

// Det sets z, which has a Float for each part, to the determinant of the square matrix a. It reports
// whether the rounding of a part is undecided. On an error z is unchanged.
func Det(a *block.Matrix, z ...*core.Float) (undecided bool, err error) {
	defer core.Catch(&err)
	a = a.Under(z[0].Context()).Plain()
	for _, part := range z {
		part.Enter(a.Context())
	}
	s, err := newSolver(a, directDemand(firstDepth(a.Context())+bounds.CeilLog2(a.Order())))
	switch {
	case errors.Is(err, linerr.ErrSingular):
		for _, part := range z {
			part.SetNumber(dyadic.Number{})
		}
		return false, nil
	case err != nil:
		return false, err
	}
	return s.setDet(z...), nil
}
