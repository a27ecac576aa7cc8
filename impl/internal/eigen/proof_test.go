package eigen

import (
	"math/big"
	"math/bits"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// The solver's pairs are far better than their bounds, so its results cannot test the proof.
// These tests hand the proof bad pairs, of a matrix whose eigenvalues are known exactly.

const (
	order     = 4
	exactPrec = 640
	proofPrec = 256
)

// sum returns Σ 2^e over the exponents.
func sum(exps ...int) *big.Float {
	x := new(big.Float).SetPrec(exactPrec)
	for _, e := range exps {
		x.Add(x, new(big.Float).SetMantExp(big.NewFloat(1), e))
	}
	return x
}

func vectorOf(prec uint, values ...*big.Float) *core.Vector {
	return core.NearestContext(prec).NewMatrix(len(values), 1).SetBigFloats(values).Col(0)
}

// exactRows returns Hadamard's matrix over 2, whose rows are orthonormal.
func exactRows(prec uint) *block.Matrix {
	entries := make([]float64, order*order)
	for k := range entries {
		entries[k] = 0.5 - float64(bits.OnesCount(uint(k/order&(k%order)))&1)
	}
	return block.Real(core.NearestContext(prec).NewMatrix(order, order).SetFloat64s(entries))
}

// withValues returns the operand with exactRows as its vectors, and the given values.
func withValues(values ...*big.Float) *operand {
	return withPairs(exactRows(exactPrec), values...)
}

func withPairs(x *block.Matrix, values ...*big.Float) *operand {
	return &operand{a: block.Product(x.H(), x.ScaleRows(vectorOf(exactPrec, values...))), rank: -1}
}

// mix adds 2^exp times row j of x to row i.
func mix(x *block.Matrix, i, j, exp int) {
	x.Row(i).Add(x.Row(i), x.Row(j).Shifted(int64(exp), core.MinTop))
}

// requireBound checks that the proof's bound holds, and wastes at most the given bits.
func requireBound(t *testing.T, f *proof, exact []*big.Float, waste int64) {
	t.Helper()
	worst := new(big.Float)
	for i, want := range exact {
		if e := new(big.Float).Sub(want, f.values.At(i).BigFloat()); e.Abs(e).Cmp(worst) > 0 {
			worst = e
		}
	}
	require.Positive(t, worst.Sign(), "the pairs are not bad")
	assert.LessOrEqual(t, int64(worst.MantExp(nil)), f.error)
	assert.LessOrEqual(t, f.error, int64(worst.MantExp(nil))+waste)
}

func TestBoundWithoutGaps(t *testing.T) {
	exact := []*big.Float{sum(-3), sum(-3), sum(-2), sum(-2, -60)}
	f := prove(withValues(exact...), vectorOf(proofPrec, sum(-3), sum(-3), sum(-2), sum(-2)), exactRows(proofPrec))
	assert.False(t, f.separated)
	requireBound(t, f, exact, 4)
}

func TestBoundOfRayleighQuotients(t *testing.T) {
	for _, gap := range []int{-4, -30, -70} {
		exact := []*big.Float{sum(-4), sum(-3), sum(-2), sum(-2, gap)}
		x := exactRows(proofPrec)
		mix(x, 2, 3, -40) // its quotient is off by the gap times 2^-80
		f := prove(withValues(exact...), vectorOf(proofPrec, exact...), x)
		assert.True(t, f.separated)
		requireBound(t, f, exact, 12)
		assert.GreaterOrEqual(t, f.defect, int64(-40))
		f.defect = unbounded
		f.measureDefect(proofPrec)
		assert.Contains(t, []int64{-39, -38, -37}, f.defect)
	}
}

// At the proof's precision the residual is exactly zero.
func TestBoundCountsTheRoundingOfTheMatrix(t *testing.T) {
	for _, second := range []int{-4, -3} { // without gaps, and with
		exact := []*big.Float{sum(-4), sum(second), sum(-2), sum(-1, -proofPrec-6)}
		f := prove(withValues(exact...), vectorOf(proofPrec, exact...), exactRows(proofPrec))
		require.Equal(t, int64(bounds.Zero), bounds.Frobenius(f.residual))
		requireBound(t, f, exact, 16)
	}
}

// A step's bound stands in for a residual, so it must hold whichever of its terms is the largest.
func TestBoundOfAStep(t *testing.T) {
	for _, c := range []struct{ gap, mix int }{{-4, -20}, {-30, -20}, {-4, -70}, {-30, -100}, {-4, -200}, {-4, -240}} {
		exact := []*big.Float{sum(-4, -proofPrec-9), sum(-3), sum(-2), sum(-2, c.gap)}
		o, x := withValues(exact...), exactRows(proofPrec)
		mix(x, 2, 3, c.mix)
		mix(x, 3, 0, c.mix+c.gap)
		f := prove(o, vectorOf(proofPrec, exact...), x)
		require.True(t, f.separated)
		next, wide := f.improve(x), core.NearestContext(exactPrec)
		got := bounds.Frobenius(prove(o, wide.NewVector(order).Copy(f.values), next.x.Converted(wide)).residual)
		assert.LessOrEqual(t, got, next.residual, c)
		assert.LessOrEqual(t, next.residual, got+24, c)
	}
}

// Each of these has a tiny residual, and misses an eigenvalue.
func TestDependentRowsProveNothing(t *testing.T) {
	o := withValues(sum(-4), sum(-3), sum(-2), sum(-1))

	twice := exactRows(proofPrec)
	twice.Row(3).Copy(twice.Row(2))
	for _, last := range []*big.Float{sum(-2), sum(-2, -200)} {
		assert.Equal(t, int64(unbounded), prove(o, vectorOf(proofPrec, sum(-4), sum(-3), sum(-2), last), twice).error)
	}
	short := exactRows(proofPrec)
	short.Row(3).Copy(short.Row(3).Shifted(-200, core.MinTop))
	assert.Equal(t, int64(unbounded), prove(o, vectorOf(proofPrec, sum(-4), sum(-3), sum(-2), sum(-1, -2)), short).error)
}

func TestOnlyExactZerosExcuseAValue(t *testing.T) {
	const err = -150
	seen := vectorOf(proofPrec, sum(), sum(), sum(-20), sum(-1))
	goalWith := func(second *big.Float) goal {
		s := solver{operand: withValues(sum(), second, sum(-20), sum(-1)), prec: 100, depth: 1000}
		return s.goalFor(seen, err)
	}
	assert.Equal(t, int64(-21-100-guardBits), goalWith(sum()).error)
	assert.Less(t, goalWith(sum(-500)).error, int64(err))
}
