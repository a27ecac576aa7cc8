package solve

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
)

// awkwardSystems each make another term of the bound on the factors large.
func (tr trial) awkwardSystems(n int) map[string]*system {
	unit := func(i, j int) float64 { return map[bool]float64{true: 1}[i == j] }
	kahan := func(i, j int) float64 { return (1+tr.Float64()/16)*map[bool]float64{true: -0.9}[i > j] + unit(i, j) }
	return map[string]*system{
		"random":          tr.conditioned(n, n, 0),
		"ill-conditioned": tr.conditioned(n, n, 100),
		"Hilbert":         tr.unscaled(min(n, 10), func(i, j int) float64 { return 1 / float64(i+j+1) }),
		"pivots":          tr.unscaled(n, func(i, _ int) float64 { return math.Ldexp(tr.Float64(), -i) }),
		"lower":           tr.unscaled(n, kahan),
		"upper":           tr.unscaled(n, func(i, j int) float64 { return kahan(j, i) }),
		// The inverse has one heavy row, so its norm is n times that of its transpose.
		"row": tr.unscaled(n, func(i, j int) float64 { return max(unit(i, j), unit(i, 0)) }),
		// Wilkinson's matrix is well conditioned, but elimination doubles its last column at each step.
		"growth": tr.unscaled(n, func(i, j int) float64 {
			if j == n-1 {
				return 0.5 + tr.Float64()/2
			}
			return kahan(i, j)
		}),
	}
}

// requireGain checks that inv solves for Ne within the bound of its gain. fine holds Ne exactly.
func (tr trial) requireGain(inv *inverse, s *system, fine *core.Context, name string) {
	tr.Helper()
	e := tr.random(tr.Context, s.original.Cols(), 3).Converted(fine)
	d := e.Clone()
	inv.apply(d, block.Product(s.square(fine), e))
	for k := range d.Sub(d, e).Parts() {
		require.LessOrEqual(tr, bounds.Largest(d.Part(k)), bounds.Largest(e)-inv.gain, name)
	}
}

func TestInversesKeepTheirBounds(t *testing.T) {
	eachKind(t, 256, func(tr trial) {
		for _, n := range []int{1, 2, 7, 60} {
			if n > 7 && testing.Short() {
				continue
			}
			for name, s := range tr.awkwardSystems(n) {
				f := s.factoredInverse(768, false, nil).factors // far more bits than the test reads
				fine := f.context()
				norm := f.solve(tr.kind.Identity(fine, len(f.Order))).Re().InfNorm()
				cond := new(core.Float).Mul(norm, s.square(fine).Re().InfNorm())
				inverses := []*inverse{s.factoredInverse(192, false, nil)}
				if rough := s.roughInverse(); rough.gain >= minGain {
					inverses = append(inverses, rough, s.factoredInverse(192, false, rough))
				}
				if name == "Hilbert" {
					inverses = append(inverses, s.factoredInverse(192, true, nil))
				}
				for _, inv := range inverses {
					require.GreaterOrEqual(tr, inv.gain, int64(minGain), name)
					require.LessOrEqual(tr, norm.Number().Top(), inv.norm, name)
					require.LessOrEqual(tr, cond.Number().Top(), inv.cond, name)
					tr.requireGain(inv, s, fine, name)
				}
			}
		}
	})
}

// The bound is tight for a single equation, where every norm is exact. Let each rounding that
// package factor and the proof allow take its worst value. Real roundings never come near that.
func TestRoundoffBitsCoverTheWorstRoundings(t *testing.T) {
	eachKind(t, 64, func(tr trial) {
		inv := tr.unscaled(1, func(_, _ int) float64 { return 1 }).factoredInverse(64, false, nil)
		loss := inv.loss - inv.norm - bounds.LowerNormInf(inv.factors.lower, true) - bounds.UpperNormInf(inv.factors.upper)
		for _, q := range []int64{loss + minGain, 30} {
			moved := func(units int) *big.Rat { return big.NewRat(1<<q+int64(units), 1<<q) }
			d := new(big.Rat).Quo(moved(2), moved(-2)) // r over N
			for range 3 {                              // the factors, and the two solves
				d.Quo(d, moved(-factor.BackwardError(tr.kind)))
			}
			require.Negative(tr, d.Cmp(moved(1<<loss)))
			require.Positive(tr, d.Cmp(moved(1<<(loss-1))), "no bit is wasted")
		}
	})
}
