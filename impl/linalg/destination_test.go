package linalg_test

import (
	"math"
	"math/big"
	"reflect"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

func fullMatrix(t *testing.T, config core.Config, rows, cols int) *rnsfp.Matrix {
	c, err := core.NewContext(113, config)
	require.NoError(t, err)
	return (*rnsfp.Matrix)(coretest.FullMatrix(c, rows, cols, 3, uint64(rows+cols)))
}

// used returns a destination that is full of NaN, is a transposed view, and has another mode.
func used(a *rnsfp.Matrix, rows, cols int) *rnsfp.Matrix {
	x := make([]float64, rows*cols)
	for k := range x {
		x[k] = math.NaN()
	}
	return a.Context().NewMatrix(cols, rows).SetFloat64s(x).T().SetMode(big.ToZero)
}

func copyOf(a *rnsfp.Matrix) *rnsfp.Matrix { return new(rnsfp.Matrix).Copy(a) }

func TestADestinationGetsTheSameBits(t *testing.T) {
	for _, s := range [][2]int{{1, 1}, {9, 20}, {41, 35}} {
		m, n, k := s[0], s[1], min(s[0], s[1])
		a := fullMatrix(t, core.Config{}, m, n)
		wantQ, wantR, _ := linalg.QR(a)
		q, r := used(a, m, k), used(a, k, n)
		require.NoError(t, linalg.QRTo(q, r, a))
		require.Equal(t, allBits(wantQ)+allBits(wantR), allBits(q)+allBits(r))
		require.Equal(t, big.ToZero, q.Mode())
		if m > n { // the factor of a's shape replaces it
			q = copyOf(a)
			require.NoError(t, linalg.QRTo(q, r, q))
		} else {
			r = copyOf(a)
			require.NoError(t, linalg.QRTo(q, r, r))
		}
		require.Equal(t, allBits(wantQ)+allBits(wantR), allBits(q)+allBits(r))

		gram := new(rnsfp.Matrix).Mul(a.Slice(0, m, 0, k).T(), a.Slice(0, m, 0, k))
		wantL, _ := linalg.Cholesky(gram)
		l := used(a, k, k)
		require.NoError(t, linalg.CholeskyTo(l, gram))
		require.NoError(t, linalg.CholeskyTo(gram.T(), gram))
		require.Equal(t, allBits(wantL)+allBits(wantL), allBits(l)+allBits(gram.T()))

		b := a.Slice(0, k, 0, k)
		wantX, _ := linalg.SolveLower(l, b)
		wantY, _ := linalg.SolveUpper(l.T(), wantX)
		x, y := used(a, k, k), copyOf(l)
		require.NoError(t, linalg.SolveLowerTo(x, l, b))
		require.NoError(t, linalg.SolveUpperTo(y, y.T(), x))
		require.Equal(t, allBits(wantX)+allBits(wantY), allBits(x)+allBits(y))
		require.NoError(t, linalg.SolveUpperTo(x, l.T(), x))
		require.Equal(t, allBits(wantY), allBits(x))
	}
}

func TestPLUSolvesOneMatrixAfterAnother(t *testing.T) {
	var f linalg.PLU
	require.NoError(t, f.Factorize(fromRows(t, rows{{1, 2}, {2, 4}})))
	x := fromRows(t, rows{{1}, {1}})
	require.ErrorIs(t, f.SolveTo(x, x), rnsfp.ErrSingular)
	first := f.U()

	require.NoError(t, f.Factorize(fromRows(t, rows{{1, 3}, {2, 4}})))
	x = fromRows(t, rows{{-1}, {0}})
	require.NoError(t, f.SolveTo(x, x))
	requireRows(t, rows{{2}, {-1}}, x)
	requireRows(t, rows{{2, 4}, {0, 0}}, first)
	require.ErrorIs(t, f.SolveTo(x, fromRows(t, rows{{1}, {math.Inf(1)}})), rnsfp.ErrNotFinite)

	a := fullMatrix(t, core.Config{}, 40, 40) // of another shape and context
	require.NoError(t, f.Factorize(a))
	b, solution := a.Slice(0, 40, 5, 8), used(a, 40, 3)
	require.NoError(t, f.SolveTo(solution, b))
	for k, x := range solution.Float64s(nil) {
		require.InDelta(t, map[bool]float64{true: 1}[k/3 == 5+k%3], x, 1e-28)
	}
	require.Panics(t, func() { _ = f.SolveTo(x, b) })
}

func TestAWrongDestinationPanics(t *testing.T) {
	a := fromRows(t, rows{{4, 2}, {2, 10}})
	require.PanicsWithError(t, rnsfp.ErrShape.Error()+": CholeskyTo needs a 2×2 destination, not 0×0",
		func() { _ = linalg.CholeskyTo(new(rnsfp.Matrix), a) })
	require.PanicsWithError(t, rnsfp.ErrContext.Error(), func() { _ = linalg.SolveLowerTo(fullMatrix(t, core.Config{}, 2, 2), a, a) })
	require.Panics(t, func() { _ = linalg.QRTo(a, a, a) })
}

// The second panel of this order is eliminated while other threads finish the rows of the first.
func TestOverlappedPanelsAreTheSameOnAnyThreads(t *testing.T) {
	coretest.SkipIfShort(t)
	var factors [2]linalg.PLU
	for k := range factors {
		require.NoError(t, factors[k].Factorize(fullMatrix(t, core.Config{Threads: 1 + 2*k}, 150, 170)))
	}
	require.Equal(t, factors[0].RowPivots(), factors[1].RowPivots())
	require.True(t, reflect.DeepEqual(snapshots(factors[0].L()), snapshots(factors[1].L())))
	require.True(t, reflect.DeepEqual(snapshots(factors[0].U()), snapshots(factors[1].U())))
}
