package linalg_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// The expected factors are those of scipy.linalg.lu.
func TestPLUOfWideAndSingularMatrices(t *testing.T) {
	for _, c := range []struct {
		a, l, u rows
		perm    []int
	}{
		{rows{{1, 2, 3}, {2, 4, 7}}, rows{{1, 0}, {0.5, 1}}, rows{{2, 4, 7}, {0, 0, -0.5}}, []int{1, 0}},
		{rows{{0, 0}, {0, 0}}, rows{{1, 0}, {0, 1}}, rows{{0, 0}, {0, 0}}, []int{0, 1}},
		{rows{{0, 1}, {0, 2}, {0, 4}}, rows{{1, 0}, {0, 1}, {0, 0.5}}, rows{{0, 1}, {0, 4}}, []int{0, 2, 1}},
	} {
		var f linalg.PLU
		require.NoError(t, f.Factorize(fromRows(t, c.a)))
		require.Equal(t, c.perm, f.RowPivots())
		requireRows(t, c.l, f.L())
		requireRows(t, c.u, f.U())
		_, _, _, err := linalg.LU(fromRows(t, c.a))
		require.ErrorIs(t, err, rnsfp.ErrSingular)
	}
	var f linalg.PLU
	require.ErrorIs(t, f.Factorize(fromRows(t, rows{{0, math.NaN()}})), rnsfp.ErrNotFinite)
	require.Panics(t, func() { f.L() })
}

func TestPLUGoesOnPastZeroPivotsInEveryPanel(t *testing.T) {
	const m, n = 50, 60
	random, x := rand.New(rand.NewPCG(1, 2)), make([]float64, m*n)
	for k := range x {
		if k%n%13 != 2 {
			x[k] = random.NormFloat64()
		}
	}
	a := fromRows(t, rows{{0}}).Context().NewMatrix(m, n).SetFloat64s(x)
	var f linalg.PLU
	require.NoError(t, f.Factorize(a))
	product := new(rnsfp.Matrix).Mul(f.L(), f.U())
	for i, from := range f.RowPivots() {
		product.Row(i).Sub(product.Row(i), a.Row(from))
	}
	require.True(t, product.Norm1().Less(fromRows(t, rows{{0x1p-225}}).At(0, 0)))
	require.Zero(t, f.U().At(41, 41).Sign())
}
