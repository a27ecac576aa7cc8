package solve

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
)

// Every enclosure of up to nine bits is checked against the values just inside its bound.
func TestAnEnclosureDecidesOnlyWhatItsBoundAllows(t *testing.T) {
	const prec = 3
	quarters := func(v int64) dyadic.Number { return dyadic.Number{Form: dyadic.Finite, Mant: big.NewInt(v), Exp: -2} }
	for _, mode := range coretest.Modes {
		decided := 0
		for v := int64(1); v < 512; v++ {
			if !(enclosure{quarters(4 * v), 0}).decides(prec, mode) {
				continue
			}
			decided++
			low, _ := quarters(4*v-3).Round(prec, mode)
			high, _ := quarters(4*v+3).Round(prec, mode)
			require.True(t, equal(low, high), "%d in %v", v, mode)
		}
		assert.Equal(t, 512-32-16, decided, "all from 32 on, but for four breakpoints in each binade")
	}
}

func TestAnUndecidedEntryNeedsBitsToSpare(t *testing.T) {
	tr := coretest.New(t, 53, core.Config{})
	finish := func(unit int64) (int, error) {
		z := newSolution(block.Real(tr.Identity(2)), block.Real(tr.NewMatrix(2, 1)), tr.NewMatrix(2, 1))
		z.columns[0].largest, z.columns[0].open = 0, []entry{{row: 1, enclosure: enclosure{unit: unit}}}
		return z.finish()
	}
	_, err := finish(-53)
	require.ErrorIs(t, err, linerr.ErrIllConditioned, "the zero may hide a whole last place")
	undecided, err := finish(-53 - spareBits)
	require.NoError(t, err)
	assert.Equal(t, 1, undecided)
}

// An entry lies a few units of its error bound from a breakpoint, in one term or in several. The
// bound of several grows by their sum's rounding, which the depth of 94 makes as coarse as it can be.
func TestWitnessBitsDecideOnlyWhatTheBoundAllows(t *testing.T) {
	const depth, eighth = 94, 0x1p-98 // of the bound 2^(−depth−1)
	tr := coretest.New(t, 53, core.Config{})
	of := func(x float64) *block.Matrix { return block.Real(tr.NewMatrix(1, 1).SetFloat64s([]float64{x})) }
	decided := 0
	for eighths := -40.0; eighths <= 40; eighths++ {
		several := []*block.Matrix{of(1.5), of(eighths * eighth)}
		long := tr.Working(128)
		one := []*block.Matrix{several[0].Converted(long).Add(several[0].In(long), several[1].In(long))}
		for _, terms := range [][]*block.Matrix{one, several} {
			y := refined{terms: terms, sizes: []int64{0}, shifts: []int64{0}, col: []int64{0}, depth: depth}
			x, open := y.witnessed(tr.Context, big.ToZero)
			if open == 0 {
				decided++
				require.GreaterOrEqual(t, max(eighths, -eighths), 8.0, "in %d terms", len(terms))
				require.Equal(t, eighths < 0, x.Float64s(nil)[0] < 1.5, "%v eighths, in %d terms", eighths, len(terms))
			}
		}
	}
	require.Greater(t, decided, 80)
}

func TestAQuotientOfIntegersKeepsItsSideOfABreakpoint(t *testing.T) {
	y := new(big.Int).Lsh(big.NewInt(3), 500)
	for _, excess := range []int64{-1, 0, 1} {
		x := new(big.Int).Add(y, big.NewInt(excess))
		rounded, acc := oddQuotient(x.Neg(x), y, 10).Round(8, big.ToNearestEven)
		assert.True(t, equal(rounded, dyadic.Number{Form: dyadic.Finite, Neg: true, Mant: big.NewInt(1)}))
		assert.Equal(t, big.Accuracy(excess), acc)
	}
}

// The lowest bits of the two parts differ in both columns, one each way.
func TestAComplexDeterminantInIntegers(t *testing.T) {
	tr := coretest.New(t, 53, core.Config{})
	a := block.Complex(tr.NewMatrix(2, 2).SetFloat64s([]float64{1, 6, 0, 4}), tr.NewMatrix(2, 2).SetFloat64s([]float64{2, 0, 4, -0.5}))
	det := integerDet(a)
	assert.Equal(t, "5 -33/2", ratOf(det[0]).RatString()+" "+ratOf(det[1]).RatString())
}
