package factor_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
)

// entryBound is the backward error, entry by entry and in units of 2^-p, that the manual promises.
// LAPACK's is the order.
func entryBound(m *block.Matrix) float64 { return float64(factor.BackwardError(m)) }

// eachCase runs a test on every family, at shapes with and without panels.
func eachCase(t *testing.T, test func(t *testing.T, a *block.Matrix)) {
	cases := []struct {
		prec       uint
		rows, cols int
	}{{239, 1, 1}, {24, 5, 5}, {239, 19, 11}, {1024, 10, 21}, {113, 41, 41}, {53, 42, 18}, {64, 33, 42}}
	if testing.Short() {
		cases = cases[:4]
	}
	for _, s := range cases {
		for _, f := range families {
			t.Run(fmt.Sprintf("%s/%dx%d", f.name, s.rows, s.cols), func(t *testing.T) {
				eachKind(t, func(t *testing.T, k kind) {
					rows, cols := s.rows, s.cols
					if k.name == "complex" && rows > 30 { // its panels begin at half the order, and it is slower to judge
						rows, cols = rows/2, cols/2+1
					}
					test(t, k.of(f.make(newContext(t, s.prec, core.Config{}), rows, cols)))
				})
			})
		}
	}
}

func TestLUIsBackwardStable(t *testing.T) {
	eachCase(t, func(t *testing.T, a *block.Matrix) {
		packed := a.Clone()
		pivots, done := factor.LU(packed, factor.NoFloor)
		require.Equal(t, min(a.Rows(), a.Cols()), done)
		l, u := factor.Unpack(packed)
		requireUpper(t, l.T())
		requireUpper(t, u)
		permuted, inversions := a.Clone(), 0
		for i, from := range pivots.Order {
			permuted.Row(i).Copy(a.Row(from))
			for _, earlier := range pivots.Order[:i] {
				if require.NotEqual(t, from, earlier); earlier > from {
					inversions++
				}
			}
		}
		require.Equal(t, inversions%2 == 1, pivots.Odd)
		for _, x := range slices.Concat(tableOf(t, l)...) {
			require.LessOrEqual(t, x.abs().Cmp(big.NewFloat(1+float64(a.Parts()-1)*0x1p-21)), 0)
		}
		require.LessOrEqual(t, backwardError(t, permuted, l, u), entryBound(a))
	})
}

func TestCholeskyIsBackwardStable(t *testing.T) {
	eachCase(t, func(t *testing.T, a *block.Matrix) {
		if a.Rows() > a.Cols() {
			a = a.T()
		}
		a = gram(a)
		for i := range a.Rows() { // so that rounding leaves it definite
			x := a.Re().At(i, i)
			a.SetReal(i, i, x.Add(x, new(core.Float).Mul2Exp(x, 12-a.Context().Bits())))
		}
		l := factor.Lower(a, factor.Stored)
		require.Equal(t, a.Rows(), factor.Cholesky(l, factor.NoFloor))
		l.ClearUpper()
		require.LessOrEqual(t, backwardError(t, a, l, l.H()), entryBound(a))
	})
}

func TestSubstitutionIsBackwardStable(t *testing.T) {
	eachCase(t, func(t *testing.T, b *block.Matrix) {
		n := min(b.Rows(), b.Cols())
		if b.Rows() > n {
			b = b.T()
		}
		full := b.Slice(0, n, 0, n)
		for _, d := range []factor.Diagonal{factor.Stored, factor.Unit} {
			x := b.Clone()
			factor.SolveLower(full, x, d)
			require.LessOrEqual(t, backwardError(t, b, factor.Lower(full, d), x), entryBound(b))
			column := b.Slice(0, n, 0, min(n, 1+n%11))
			x = column.T().Clone().T()
			factor.SolveUpper(full, x, d)
			require.LessOrEqual(t, backwardError(t, column, factor.Lower(full.T(), d).T(), x), entryBound(b))
		}
		x := factor.InvertLower(full.T(), factor.Stored).T()
		requireUpper(t, x)
		require.LessOrEqual(t, backwardError(t, b.Identity(b.Context(), n), x, factor.Lower(full.T(), factor.Stored).T()), entryBound(b))
	})
}

// Panels that are wide, or cut twice, need large orders, so only a few rows are judged.
func TestLargeOrders(t *testing.T) {
	coretest.SkipIfShort(t)
	eachKind(t, testLargeOrders)
}

func testLargeOrders(t *testing.T, k kind) {
	for _, n := range []int{161, 339} {
		a := k.of(coretest.FullMatrix(newContext(t, 64, core.Config{}), n, n, 2, 9))
		judge := func(a *block.Matrix, order []int, x, y *block.Matrix) {
			t.Helper()
			want, rows := a.Like(a.Context(), 3, a.Cols()), a.Like(a.Context(), 3, n)
			for k, i := range []int{0, n / 2, n - 1} {
				if rows.Row(k).Copy(x.Row(i)); order != nil {
					i = order[i]
				}
				want.Row(k).Copy(a.Row(i))
			}
			require.LessOrEqual(t, backwardError(t, want, rows, y), entryBound(a))
		}
		packed, definite := a.Clone(), gram(a)
		pivots, _ := factor.LU(packed, factor.NoFloor)
		l, u := factor.Unpack(packed)
		judge(a, pivots.Order, l, u)
		for _, cols := range []int{2, 21} {
			b := a.Slice(0, n, 0, cols)
			x := b.Clone()
			factor.SolveUpper(u, x, factor.Stored)
			judge(b, nil, u, x)
		}
		l = definite.CloneLower()
		require.Equal(t, n, factor.Cholesky(l, factor.NoFloor))
		l.ClearUpper()
		judge(definite, nil, l, l.H())
	}
}

func TestPivotsBelowTheFloorAreRefused(t *testing.T) {
	c := newContext(t, 64, core.Config{})
	a := block.Real(c.Identity(40))
	a.SetReal(37, 37, c.NewFloat().SetFloat64(0x1p-21)) // whose Exponent is −20
	for floor, want := range map[int64]int{-20: 40, -19: 37} {
		_, done := factor.LU(a.Clone(), floor)
		require.Equal(t, want, done)
		require.Equal(t, want, factor.Cholesky(a.Clone(), floor))
	}
}

func TestAComplexPivotHasTheLargestModulus(t *testing.T) {
	c := newContext(t, 64, core.Config{})
	a := block.Complex(c.NewMatrix(5, 1).SetFloat64s([]float64{3.5, 5, 4, -3, 0}), c.NewMatrix(5, 1).SetFloat64s([]float64{3.5, 0, 3, 4, 5}))
	pivots, _ := factor.LU(a.Clone(), factor.NoFloor)
	require.Equal(t, 1, pivots.Order[0], "the first of equals")
	a.Re().Set(4, 0, c.NewFloat().SetFloat64(0x1p-500))
	pivots, _ = factor.LU(a, factor.NoFloor)
	require.Equal(t, 4, pivots.Order[0])
}

func checkQR(t *testing.T, a *block.Matrix) {
	q, r := factor.QR(a)
	k := min(a.Rows(), a.Cols())
	require.Equal(t, []int{a.Rows(), k, k, a.Cols()}, []int{q.Rows(), q.Cols(), r.Rows(), r.Cols()})
	requireUpper(t, r)
	for i := range k {
		require.True(t, r.IsReal(i, i))
		require.False(t, r.Re().At(i, i).Signbit())
	}
	bound := 8 + float64(k)/2 // LAPACK's tests allow 30 times the number of rows
	require.LessOrEqual(t, columnError(t, a, q, r), bound)
	require.LessOrEqual(t, columnError(t, a.Identity(a.Context(), k), q.H(), q), bound)
}

func TestQRIsBackwardStable(t *testing.T) { eachCase(t, checkQR) }

func TestQIsOrthonormalAtAnyRank(t *testing.T) {
	c := newContext(t, 100, core.Config{})
	a := families[0].make(c, 24, 20)
	a.Col(0).Copy(c.NewVector(24))
	a.Col(9).Copy(c.NewVector(24))
	for j := 11; j < 20; j++ {
		a.Col(j).Copy(a.Col(j % 3))
	}
	eachKind(t, func(t *testing.T, k kind) {
		a := k.of(a)
		for _, m := range []*block.Matrix{a, a.H(), a.Like(c, 12, 10), gram(a.Col(1))} {
			checkQR(t, m)
		}
	})
}

// The columns of the factor fall far below the unit, and it has a second panel.
func TestFixedCholeskyMovesEntriesByLessThanItsUnit(t *testing.T) {
	const n, unit = 40, -70
	eachKind(t, func(t *testing.T, k kind) {
		b := k.of(coretest.FullMatrix(newContext(t, 128, core.Config{}), n, n, 0, 5))
		shifts := make([]int64, n)
		for j := range shifts {
			shifts[j] = -int64(j / 2)
		}
		b, _ = b.Scaled(make([]int64, n), shifts, core.MinTop)
		a := block.Product(b, b.H())
		l := a.Clone()
		require.Equal(t, n, factor.FixedCholesky(l, factor.NoFloor, unit))
		l.ClearUpper()
		for k := range l.Parts() * n * n {
			if x := l.Part(k/(n*n)).Number(k/n%n, k%n); k/n%n > k%n {
				require.GreaterOrEqual(t, x.Trim().Exp, int64(unit))
			}
		}
		// An entry of |ΔL||Lᴴ| + |L||ΔLᴴ| is below 2·√2·2^unit·‖L‖, and the roundings at 128 bits are far less.
		require.LessOrEqual(t, bounds.Largest(a.SubMul(a, l, l.H())), unit+2+bounds.NormInf(l))
	})
}
