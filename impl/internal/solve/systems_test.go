package solve

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/solve/balance"
)

// A weak proof seldom gives a wrong solution, since real inverses are far better than they need
// be. So the tests of this package check each link of the proof against exact arithmetic, on
// ill-conditioned systems, and with inverses made as bad as their bounds allow.

// A trial makes real or complex matrices.
type trial struct {
	coretest.Trial
	kind *block.Matrix
}

func eachKind(t *testing.T, prec uint, test func(tr trial)) {
	t.Run(fmt.Sprint("real/", prec), func(t *testing.T) {
		tr := coretest.New(t, prec, core.Config{})
		test(trial{tr, block.Real(tr.NewMatrix(0, 0))})
	})
	t.Run(fmt.Sprint("complex/", prec), func(t *testing.T) {
		tr := coretest.New(t, prec, core.Config{})
		test(trial{tr, block.Complex(tr.NewMatrix(0, 0), tr.NewMatrix(0, 0))})
	})
}

// random has full mantissas.
func (tr trial) random(c *core.Context, rows, cols int) *block.Matrix {
	return tr.kind.Map(func(*core.Matrix) *core.Matrix { return coretest.FullMatrix(c, rows, cols, 0, tr.Uint64()) })
}

// conditioned returns a system with full mantissas, whose matrix has a condition number of about 2^cond.
// All its singular values but the largest are small, so that rounding any entry matters.
func (tr trial) conditioned(rows, cols int, cond int64) *system {
	a := tr.random(tr.Context, rows, cols)
	a.Re().Diag().Add(a.Re().Diag(), tr.NewVector(cols).Scale(tr.NewFloat().SetInt64(int64(4*cols)), tr.Identity(cols).Diag()))
	if cond > 0 {
		a, _ = a.Scaled(slices.Repeat([]int64{-cond}, rows), make([]int64, cols), negligible)
		a = a.Clone().SubMul(a, tr.random(tr.Context, rows, 1), tr.random(tr.Context, 1, cols))
	}
	return newSystem(a, scaleColumns(a))
}

// unscaled returns the system of a matrix of float64s.
func (tr trial) unscaled(n int, entry func(i, j int) float64) *system {
	a := tr.kind.Like(tr.Context, n, n)
	for k := range n * n {
		a.SetReal(k/n, k%n, tr.NewFloat().SetFloat64(entry(k/n, k%n)))
	}
	return newSystem(a, balance.Scaling{Row: make([]int64, n), Col: make([]int64, n)})
}

// damagedInverse returns factors of N·(1 + 0.99·2^-gain), so that each solve gains just so many bits.
func damagedInverse(s *system, gain int64) *inverse {
	c := s.scaled.Context().Working(s.original.Context().Bits()*5 + gain)
	m, excess := s.square(c).Clone(), c.NewFloat().SetFloat64(0.99)
	excess.Mul2Exp(excess, -gain)
	for k := range m.Parts() {
		m.Part(k).AddScaled(m.Part(k), excess, m.Part(k))
	}
	f, _ := decompose(m, demand{})
	inv := f.prove(nil)
	inv.gain = min(gain, inv.gain)
	return inv
}

func ratOf(x dyadic.Number) *big.Rat {
	if x.Form != dyadic.Finite {
		return new(big.Rat)
	}
	f := new(big.Float).SetInt(x.Mant)
	if x.Neg {
		f.Neg(f)
	}
	r, _ := f.SetMantExp(f, int(x.Exp)).Rat(nil)
	return r
}

// exactSolution solves the normal equations of a and the one column b, in rational numbers.
func exactSolution(a, b *core.Matrix) []*big.Rat {
	n, term := a.Cols(), new(big.Rat)
	at := func(i, j int) *big.Rat {
		if j == n {
			return ratOf(b.Number(i, 0))
		}
		return ratOf(a.Number(i, j))
	}
	rows := make([][]*big.Rat, n)
	for i := range rows {
		for j := range n + 1 {
			sum := new(big.Rat)
			for k := range a.Rows() {
				sum.Add(sum, term.Mul(at(k, i), at(k, j)))
			}
			rows[i] = append(rows[i], sum)
		}
	}
	for k, pivot := range rows {
		for i, row := range rows {
			for j, ratio := k, new(big.Rat).Quo(row[k], pivot[k]); i != k && j <= n; j++ {
				row[j].Sub(row[j], term.Mul(ratio, pivot[j]))
			}
		}
	}
	x := make([]*big.Rat, n)
	for i, row := range rows {
		x[i] = row[n].Quo(row[n], row[i])
	}
	return x
}

// requireEnclosure checks that e is a multiple of its unit, and less than that from want.
func requireEnclosure(t *testing.T, e enclosure, want *big.Rat) {
	t.Helper()
	require.True(t, e.Form == dyadic.Zero || e.Trim().Exp >= e.unit)
	// Cross-multiplying saves reducing long fractions.
	miss, unit := new(big.Int).Mul(inUnits(e.Number, e.unit), want.Denom()), new(big.Int).Set(want.Denom())
	scaled := new(big.Int).Lsh(want.Num(), uint(max(-e.unit, 0)))
	miss.Lsh(miss, uint(max(e.unit, 0)))
	require.Negative(t, miss.Sub(miss, scaled).CmpAbs(unit.Lsh(unit, uint(max(e.unit, 0)))), "the exact value is outside the enclosure")
}
