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
				f := s.factoredInverse(768, demand{}, nil).factors // far more bits than the test reads
				fine := f.context()
				norm := f.solve(tr.kind.Identity(fine, len(f.Order))).Re().InfNorm()
				cond := new(core.Float).Mul(norm, s.square(fine).Re().InfNorm())
				inverses := []*inverse{s.factoredInverse(192, demand{}, nil)}
				if rough := s.roughInverse(); rough.gain >= minGain {
					inverses = append(inverses, rough, s.factoredInverse(192, demand{}, rough))
				}
				if name == "Hilbert" {
					inverses = append(inverses, s.factoredInverse(192, demand{definite: true}, nil), s.factoredInverse(192, demand{definite: true, fixed: true}, nil))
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
		inv := tr.unscaled(1, func(_, _ int) float64 { return 1 }).factoredInverse(64, demand{}, nil)
		loss := inv.loss - inv.norm - bounds.LowerNormInf(inv.factors.lower, true) - bounds.UpperNormInf(inv.factors.upper)
		for _, q := range []int64{loss + minGain, 30} {
			moved := func(units int) *big.Rat { return big.NewRat(1<<q+int64(units), 1<<q) }
			d := new(big.Rat).Quo(moved(2), moved(-3)) // r over N, with the unit of fixed point
			for range 3 {                              // the factors, and the two solves
				d.Quo(d, moved(-factor.BackwardError(tr.kind)))
			}
			require.Negative(tr, d.Cmp(moved(1<<loss)))
			require.Positive(tr, d.Cmp(moved(1<<(loss-1))), "no bit is wasted")
		}
	})
}

// The last row of this triangle cancels in its inverse, but for the bits that lie tiny below the rest:
//
//	| 1/2           |
//	| 1/2+t  s      |    the inverse's corner is about t/s², and the rounded triangle has t = 0.
//	| 1/2    s    s |
//
// The columns are scaled down, as the pivots of an ill-conditioned matrix are.
func TestAShortInverseBoundsOnlyWhatItResolves(t *testing.T) {
	const short, down = 64, 100
	eachKind(t, 256, func(tr trial) {
		accepted := 0
		for s := 40; s < short; s++ {
			l := tr.unscaled(3, func(_, j int) float64 {
				return math.Ldexp(1, -down-map[bool]int{true: 1, false: s}[j == 0])
			}).original
			tiny := tr.NewFloat().SetFloat64(math.Ldexp(0.99, -down-short-1))
			l.SetReal(1, 0, tiny.Add(tiny, l.Re().At(1, 0)))
			want := factor.InvertLower(l, factor.Stored).Re().InfNorm().Number().Top()
			if norm, ok := shortInverseNorm(l, factor.Stored, []int64{down, down, down}, tr.Working(short)); ok {
				accepted++
				require.LessOrEqual(tr, want, norm, "s = 2^-%d", s)
				require.Less(tr, s, short-6, "the residual may pass 1/2")
			}
		}
		require.Greater(tr, accepted, 10)
	})
}

func TestOnlyADefiniteMatrixIsLeftToCholesky(t *testing.T) {
	eachKind(t, 256, func(tr trial) {
		b := tr.conditioned(9, 9, 60).original
		a, d := block.Product(b.H(), b), cheapestDemand(9, 1, 304)
		s := tryDefinite(a, d)
		require.Equal(tr, factor.Stored, s.inverse.factors.diagonal)
		tr.requireGain(s.inverse, s.system, tr.Working(1024), "definite")

		x := a.Re().At(8, 8)
		a.SetReal(8, 8, x.Sub(x, new(core.Float).Mul2Exp(x, -100)))
		require.Nil(tr, tryDefinite(a, d), "indefinite")
		require.Nil(tr, tryDefinite(b, d), "not Hermitian")
	})
}

// The bound is tight for the least diagonal, and a factor whose other entries all move as far as they can.
func TestFixedPointAddsOneRoundingError(t *testing.T) {
	eachKind(t, 64, func(tr trial) {
		for _, n := range []int{1, 4, 64} {
			moved := float64(n) * math.Ldexp(math.Sqrt2, int(fixedUnit(tr.kind.Like(tr.Context, n, n))))
			const norm = 0.5 // of L, and of its adjoint
			require.Less(tr, 2*moved*norm, 0x1p-64*norm*norm)
		}
	})
}
