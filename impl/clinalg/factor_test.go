package clinalg_test

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/clinalg"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// Package factor tests the error bounds. These tests are of what a caller sees.

type rows = [][]complex128

func fromRows(t *testing.T, x rows, options ...rnsfp.Option) *rnsfp.CMatrix {
	c, err := rnsfp.NewContext(239, options...)
	require.NoError(t, err)
	m := c.NewCMatrix(len(x), len(x[0]))
	for i, row := range x {
		for j, z := range row {
			m.Set(i, j, c.NewComplex().SetComplex128(z))
		}
	}
	return m
}

// allBits spells out a matrix, with its shape and the signs of its zeros.
func allBits(m *rnsfp.CMatrix) string {
	r, c := m.Dims()
	return fmt.Sprintf("%d×%d %x %x", r, c, m.Real().BigFloats(nil), m.Imag().BigFloats(nil))
}

func requireRows(t *testing.T, want rows, got *rnsfp.CMatrix) {
	t.Helper()
	require.Equal(t, allBits(fromRows(t, want)), allBits(got))
}

func TestFactorsThatFitAreExact(t *testing.T) {
	perm, l, u, err := clinalg.LU(fromRows(t, rows{{-1 + 2i, 3, 1i}, {3 + 4i, 1 + 1i, 2}}))
	require.NoError(t, err)
	require.Equal(t, []int{1, 0}, perm)
	require.Equal(t, "0.2 0.4", fmt.Sprintf("%.60g %.60g", l.Real().At(1, 0), l.Imag().At(1, 0)))
	requireRows(t, rows{{3 + 4i, 1 + 1i, 2}}, u.Slice(0, 1, 0, 3))

	nan := cmplx.NaN()
	l, err = clinalg.Cholesky(fromRows(t, rows{{9, nan, nan}, {3 + 6i, 30, nan}, {-3i, 8 + 4i, 55}}))
	require.NoError(t, err)
	requireRows(t, rows{{3, 0, 0}, {1 + 2i, 5, 0}, {-1i, 2 + 1i, 7}}, l)

	triangle, want := fromRows(t, rows{{3 + 7i, 0}, {1 - 2i, 5 - 6i}}), rows{{2 - 1i, 3}, {5i, -1 + 1i}}
	x, err := clinalg.SolveLower(triangle, new(rnsfp.CMatrix).Mul(triangle, fromRows(t, want)))
	require.NoError(t, err)
	requireRows(t, want, x)
	x, err = clinalg.SolveUpper(triangle.H(), new(rnsfp.CMatrix).Mul(triangle.H(), fromRows(t, want)))
	require.NoError(t, err)
	requireRows(t, want, x)

	q, r, err := clinalg.QR(fromRows(t, rows{{2i, 1}}))
	require.NoError(t, err)
	requireRows(t, rows{{1i}}, q)
	requireRows(t, rows{{2, -1i}}, r)
}

func TestPLUOfASingularMatrix(t *testing.T) {
	a := fromRows(t, rows{{1, 1i, 2}, {2i, -2, 1}})
	_, _, _, err := clinalg.LU(a)
	require.ErrorIs(t, err, rnsfp.ErrSingular)
	var f clinalg.PLU
	require.NoError(t, f.Factorize(a))
	require.Equal(t, []int{1, 0}, f.RowPivots())
	requireRows(t, rows{{1, 0}, {-0.5i, 1}}, f.L())
	requireRows(t, rows{{2i, -2, 1}, {0, 0, 2 + 0.5i}}, f.U())
}

func TestDivisionAtTheEndsOfTheExponentRange(t *testing.T) {
	for _, k := range []int{core.MinTop + 2, core.MaxTop - 4} {
		a := fromRows(t, rows{{1 + 2i, -3 + 4i}})
		power := a.Context().NewFloat().SetBigFloat(new(big.Float).SetMantExp(big.NewFloat(1), k))
		a.Real().Scale(power, a.Real())
		a.Imag().Scale(power, a.Imag())
		x, err := clinalg.SolveLower(a.Slice(0, 1, 0, 1), a.Slice(0, 1, 1, 2))
		require.NoError(t, err)
		requireRows(t, rows{{1 + 2i}}, x)
	}
}

func TestErrorsNameThePlace(t *testing.T) {
	_, err := clinalg.Cholesky(fromRows(t, rows{{4, 0}, {1, 3 + 2i}}))
	require.ErrorIs(t, err, rnsfp.ErrNotPositiveDefinite)
	require.ErrorContains(t, err, "element (1, 1) is 3+2i, which is not real")
	_, err = clinalg.Cholesky(fromRows(t, rows{{1, 0}, {2i, 1}}))
	require.ErrorContains(t, err, "the pivot of column 1 is -3")
	_, _, err = clinalg.QR(fromRows(t, rows{{1, complex(1, math.Inf(-1))}}))
	require.ErrorIs(t, err, rnsfp.ErrNotFinite)
	require.ErrorContains(t, err, "element (0, 1) of a is 1-Infi")
	_, err = clinalg.SolveUpper(fromRows(t, rows{{1i, 1}, {1, 0}}), fromRows(t, rows{{1}, {1}}))
	require.ErrorIs(t, err, rnsfp.ErrSingular)
	require.ErrorContains(t, err, "element (1, 1) of u is zero")

	_, l, _, err := clinalg.LU(new(rnsfp.CMatrix))
	require.NoError(t, err)
	require.Equal(t, "0×0 [] []", allBits(l))
}

func TestFactorsAreTheSameOnEveryKernelAndThreadCount(t *testing.T) {
	coretest.SkipIfShort(t)
	random, x := rand.New(rand.NewPCG(1, 2)), make(rows, 41)
	for i := range x {
		for range 35 {
			x[i] = append(x[i], complex(random.NormFloat64(), random.NormFloat64()))
		}
	}
	var first string
	for k, kernel := range rnsfp.Kernels() {
		a := fromRows(t, x, rnsfp.WithKernel(kernel), rnsfp.WithThreads(1+2*k))
		_, l, u, err := clinalg.LU(a)
		require.NoError(t, err)
		q, r, err := clinalg.QR(a)
		require.NoError(t, err)
		root, err := clinalg.Cholesky(new(rnsfp.CMatrix).Mul(a.H(), a))
		require.NoError(t, err)
		all := allBits(l) + allBits(u) + allBits(q) + allBits(r) + allBits(root)
		first = cmp.Or(first, all)
		require.True(t, all == first, kernel) //nolint:testifylint // the texts are too long to print
	}
}

func TestDestinations(t *testing.T) {
	a, b := fromRows(t, rows{{4, 2 - 2i}, {2 + 2i, 6}}), fromRows(t, rows{{6 + 2i}, {2 + 8i}})
	l, x := fromRows(t, rows{{1i, 1i}, {1i, 1i}}), fromRows(t, rows{{1i}, {1i}})
	require.NoError(t, clinalg.CholeskyTo(l, a))
	requireRows(t, rows{{2, 0}, {1 + 1i, 2}}, l)
	require.NoError(t, clinalg.SolveLowerTo(x, l, b))
	require.NoError(t, clinalg.SolveUpperTo(x, l.H(), x))
	requireRows(t, rows{{1}, {1i}}, x)

	var f clinalg.PLU
	require.NoError(t, f.Factorize(a))
	require.NoError(t, f.SolveTo(b, b))
	requireRows(t, rows{{1}, {1i}}, b)

	q, r, err := clinalg.QR(a)
	require.NoError(t, err)
	require.NoError(t, clinalg.QRTo(a, l, a))
	require.Equal(t, allBits(q)+allBits(r), allBits(a)+allBits(l))
}
