package solve

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
)

// checkRefinement checks the enclosures of a solution at each of the depths, with each inverse.
func (tr trial) checkRefinement(s *system, depths []int64, inverses ...*inverse) {
	tr.Helper()
	// The solution for this b is of ordinary size, where a random b would make it as large as possible.
	b := block.Product(s.original, tr.random(tr.Context, s.original.Cols(), 1))
	want := exactSolution(s.original.Embedded(), b.Stacked())
	for _, depth := range depths {
		for _, inv := range inverses {
			require.GreaterOrEqual(tr, inv.gain, int64(minGain))
			y, err := (&solver{s, inv}).refine(b, depth)
			require.NoError(tr, err)
			for i, x := range want {
				requireEnclosure(tr.T, y.enclosure(i, 0), x)
			}
		}
	}
}

// consecutive depths meet the last step of refinement at every distance.
func consecutive(first int64, count int) (depths []int64) {
	for k := range int64(count) {
		depths = append(depths, first+k)
	}
	return depths
}

func TestRefinementKeepsItsErrorBound(t *testing.T) {
	eachKind(t, 128, func(tr trial) {
		for _, n := range []int{1, 3} {
			s, depth := tr.conditioned(n, n, 0), firstDepth(tr.Context)
			tr.checkRefinement(s, consecutive(depth, 16), damagedInverse(s, 14), damagedInverse(s, depth))
		}
	})
}

// The last depths are those that two terms of the operands' own precision would reach if the
// system were well conditioned.
func TestRefinementOfIllConditionedSystems(t *testing.T) {
	eachKind(t, 256, func(tr trial) {
		for _, cond := range []int64{40, 150, 245} {
			s := tr.conditioned(3, 3, cond)
			tr.checkRefinement(s, []int64{60, firstDepth(tr.Context), 400, 480, 496}, damagedInverse(s, 14), damagedInverse(s, 40))
		}
	})
}

// The matrix is the exact product of two triangles with tiny diagonals, so its condition number
// has more bits than its entries.
func TestRefinementBeyondTheOperandsPrecision(t *testing.T) {
	eachKind(t, 128, func(tr trial) {
		triangle := func() *block.Matrix {
			l := factor.Lower(tr.random(tr.WithPrec(20), 4, 4).Converted(tr.Context), factor.Stored)
			for i := range 4 {
				l.SetReal(i, i, tr.NewFloat().SetFloat64(0x3p-42))
			}
			return l
		}
		a := block.Product(triangle(), triangle().T())
		s := newSystem(a, scaleColumns(a))
		inv := damagedInverse(s, 14)
		require.Greater(tr, inv.cond, 2*tr.Bits())
		tr.checkRefinement(s, []int64{60, firstDepth(tr.Context)}, inv)

		// A step must shrink any error, although its residual is rounded to the working precision.
		e := tr.random(inv.factors.context(), 4, 1)
		d, working := e.Clone(), tr.WithPrec(uint((&solver{s, inv}).workingPrec(60)))
		inv.apply(d, block.Product(s.square(e.Context()), e).Converted(working))
		require.LessOrEqual(tr, bounds.Largest(d.Sub(d, e)), bounds.Largest(e)-inv.gain+1)
	})
}

func TestRefinementOfIllConditionedLeastSquares(t *testing.T) {
	eachKind(t, 128, func(tr trial) {
		for _, cond := range []int64{0, 20, 60, 110} {
			s := tr.conditioned(5, 3, cond)
			tr.checkRefinement(s, []int64{firstDepth(tr.Context), 184, 248, 376}, damagedInverse(s, 14))
		}
	})
}

// An iteration cannot gain more than the rounding of its residuals leaves, however good its inverse.
func TestRefinementCountsItsOwnRoundings(t *testing.T) {
	eachKind(t, 256, func(tr trial) {
		s := tr.conditioned(3, 3, 180)
		inv := damagedInverse(s, 200)
		for _, depth := range []int64{250, 280, 300} {
			tr.checkRefinement(s, []int64{depth}, inv)
		}
	})
}

func TestAnInnerIterationKeepsItsBounds(t *testing.T) {
	coretest.SkipIfShort(t)
	eachKind(t, nestFrom, func(tr trial) {
		for _, cond := range []int64{0, 120} {
			s := tr.conditioned(2, 2, cond)
			weak := damagedInverse(s, 14)
			nested := weak.nestedFor(s.scaled)
			require.NotNil(tr, nested.inner)
			tr.requireGain(nested, s, tr.Working(2*nestFrom+200), fmt.Sprint("condition 2^", cond))
			tr.checkRefinement(s, consecutive(firstDepth(tr.Context), 4), weak)
		}
	})
}

func TestTheDeterminantKeepsItsErrorBound(t *testing.T) {
	eachKind(t, 128, func(tr trial) {
		for _, n := range []int{1, 3, 16 / tr.kind.Parts()} {
			s := tr.conditioned(n, n, 0)
			want := integerDet(s.original)
			for k, e := range (&solver{s, damagedInverse(s, 100)}).detEnclosures() {
				requireEnclosure(tr.T, e, ratOf(want[k]))
			}
		}
	})
}
