package linalg_test

import (
	"crypto/sha256"
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// requireSVD checks all that SVD, SingularValues and Rank promise, and returns the values.
func requireSVD(t *testing.T, a *rnsfp.Matrix) []*big.Float {
	t.Helper()
	u, values, v, err := linalg.SVD(a)
	require.NoError(t, err)
	alone, err := linalg.SingularValues(a)
	require.NoError(t, err)
	rank, err := linalg.Rank(a)
	require.NoError(t, err)

	exact, s, prec := fixedOf(a), values.BigFloats(nil), a.Context().Prec()
	gram := exact.transposed().times(exact)
	if exact.rows < exact.cols {
		gram = exact.times(exact.transposed())
	}
	poly := characteristicOf(gram)
	require.Len(t, s, gram.rows)
	for i, x := range alone.BigFloats(nil) {
		if poly.requireValue(t, len(s)-1-i, s[i], true); x.Cmp(s[i]) != 0 {
			poly.requireValue(t, len(s)-1-i, x, true)
		}
		require.Equal(t, i < rank, x.Sign() > 0, "value %d at rank %d", i, rank)
	}
	left, right, diagonal := fixedOf(u), fixedOf(v), fixedDiagonal(len(s), func(i int) *big.Float { return s[i] })
	requireOrthonormalColumns(t, left, prec)
	requireOrthonormalColumns(t, right, prec)
	order := max(exact.rows, exact.cols)
	requireSmall(t, "AV − US", exact.times(right).minus(left.times(diagonal)), order, prec, s[0])
	requireSmall(t, "AᵀU − VS", exact.transposed().times(left).minus(right.times(diagonal)), order, prec, s[0])
	return s
}

func TestSVDOnHardMatrices(t *testing.T) {
	for k, prec := range hardPrecisions() {
		for i, c := range hardRules(prec) {
			shape := [][2]int{{c.n, c.n}, {c.n, (c.n + 1) / 2}, {(2*c.n + 2) / 3, c.n}}[(i+k)%3]
			t.Run(fmt.Sprintf("%s/%d/%v", c.name, prec, shape), func(t *testing.T) {
				requireSVD(t, c.rule.matrix(t, prec, shape[0], shape[1]))
			})
		}
	}
}

func TestKnownSingularValues(t *testing.T) {
	a := tableRule([]int{2, 0, 0, 0}, []int{0, 5, 3, 0}, []int{0, 3, 5, 0}, []int{0, 0, 0, -2}).matrix(t, 100, 4, 4)
	assert.Equal(t, []string{"8", "2", "2", "2"}, decimals(requireSVD(t, a), 50))
	cond, err := linalg.Cond(a)
	require.NoError(t, err)
	assert.Equal(t, "4", cond.Text('g', 50))
	cond, err = linalg.Cond(onesRule.matrix(t, 100, 2, 3))
	require.NoError(t, err)
	assert.True(t, cond.IsInf())
}

func TestSingularValuesAtAndPastTheDepth(t *testing.T) {
	coretest.SkipIfShort(t)
	graded := func(bits int) *rnsfp.Matrix {
		return hadamardRule.scaledBy(func(i, _ int) int { return -bits * i }).matrix(t, 24, 2, 2)
	}
	requireSVD(t, graded(4*24+8192))

	a := graded(1_000_000)
	u, s, _, err := linalg.SVD(a)
	require.NoError(t, err)
	assert.Equal(t, []string{"1.41421", "0"}, decimals(s.BigFloats(nil), 6))
	requireOrthonormalColumns(t, fixedOf(u), 24)
	rank, err := linalg.Rank(a)
	require.NoError(t, err)
	assert.Equal(t, 2, rank)
	_, err = linalg.Cond(a)
	assert.ErrorIs(t, err, rnsfp.ErrIllConditioned)
	x, err := linalg.SolveLeastNorm(a, a)
	require.NoError(t, err)
	assert.Equal(t, []float64{1, 0, 0, 1}, x.Float64s(nil))
}

// The vectors of a repeated value show any difference, since rounding errors choose them.
func TestSpectraAreTheSameOnEveryKernel(t *testing.T) {
	coretest.SkipIfShort(t)
	for _, c := range []namedRule{{"random", 70, randomRule(100, 4)}, {"repeated", 64, hadamardRule}} {
		digests := map[[sha256.Size]byte]bool{}
		for k, kernel := range append(rnsfp.Kernels(), rnsfp.Kernels()[len(rnsfp.Kernels())-1]) {
			a := c.rule.matrix(t, 100, c.n, c.n, rnsfp.WithKernel(kernel), rnsfp.WithThreads(k+1))
			u, s, v, err := linalg.SVD(a)
			require.NoError(t, err)
			digests[sha256.Sum256(fmt.Appendf(nil, "%x", [][]*big.Float{u.BigFloats(nil), s.BigFloats(nil), v.BigFloats(nil)}))] = true
		}
		assert.Len(t, digests, 1, c.name)
	}
}

func BenchmarkSpectra(b *testing.B) {
	for _, prec := range []uint{239, 1024} {
		for _, c := range []namedRule{
			{"random", 200, randomRule(prec, 1).symmetric()}, {"random", 400, randomRule(prec, 1).symmetric()},
			{"hilbert", 100, hilbertRule(prec)}, {"repeated", 128, hadamardRule},
			{"graded", 40, randomRule(prec, 1).symmetric().scaledBy(func(i, j int) int { return -60 * (i + j) })},
		} {
			for _, f := range []struct {
				name string
				run  func(a *rnsfp.Matrix) error
			}{
				{"EigenSym", func(a *rnsfp.Matrix) error { _, _, err := linalg.EigenSym(a); return err }},
				{"EigenvaluesSym", func(a *rnsfp.Matrix) error { _, err := linalg.EigenvaluesSym(a); return err }},
				{"SVD", func(a *rnsfp.Matrix) error { _, _, _, err := linalg.SVD(a); return err }},
			} {
				b.Run(fmt.Sprintf("op=%s/matrix=%s/n=%d/prec=%d", f.name, c.name, c.n, prec), func(b *testing.B) {
					a := c.rule.matrix(b, prec, c.n, c.n)
					for b.Loop() {
						require.NoError(b, f.run(a))
					}
				})
			}
		}
	}
}
