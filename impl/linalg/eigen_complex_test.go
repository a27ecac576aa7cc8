package linalg_test

import (
	"crypto/sha256"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/clinalg"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// These are the tests of package clinalg's spectra. They stand here to share the exact oracles,
// which take a complex matrix in its real form [Re −Im; Im Re]. That has the same products, and
// each eigenvalue and singular value twice.

// A complexRule gives the real and the imaginary parts of a matrix.
type complexRule struct{ re, im entryRule }

func (rule complexRule) matrix(t testing.TB, prec uint, rows, cols int, options ...rnsfp.Option) *rnsfp.CMatrix {
	re := rule.re.matrix(t, prec, rows, cols, options...)
	m := re.Context().NewCMatrix(rows, cols)
	m.Real().Copy(re)
	m.Imag().Copy(rule.im.matrix(t, prec, rows, cols))
	return m
}

// hermitian mirrors a rule's lower triangle, and makes its diagonal real.
func (rule complexRule) hermitian() complexRule {
	return complexRule{rule.re.symmetric(), func(i, j int) *big.Float {
		return new(big.Float).Mul(rule.im.symmetric()(i, j), big.NewFloat(float64(indicator(i > j)-indicator(i < j))))
	}}
}

// turned multiplies a real rule by g(i)·conj(g(j)), for Gaussian integers g of one modulus. That
// keeps its clusters and its rank, as far as the precision holds the entries.
func (rule entryRule) turned() complexRule {
	g := []complex128{2 + 1i, 1 - 2i, -1 - 2i, 2 - 1i, 1 + 2i}
	part := func(of func(complex128) float64) entryRule {
		return func(i, j int) *big.Float {
			x := rule(i, j)
			return new(big.Float).SetPrec(x.Prec()+8).Mul(x, big.NewFloat(of(g[i%5]*complex(real(g[j%5]), -imag(g[j%5])))))
		}
	}
	return complexRule{part(func(z complex128) float64 { return real(z) }), part(func(z complex128) float64 { return imag(z) })}
}

func randomComplexRule(prec uint, seed uint64) complexRule {
	return complexRule{randomRule(prec, seed), randomRule(prec, seed+100)}
}

func realForm(m *rnsfp.CMatrix) fixed {
	rows, cols := m.Dims()
	re, im := m.Real().BigFloats(nil), m.Imag().BigFloats(nil)
	entries := make([]*big.Float, 0, 4*len(re))
	for i := range rows {
		entries = append(entries, re[i*cols:][:cols]...)
		for _, x := range im[i*cols:][:cols] {
			entries = append(entries, new(big.Float).Neg(x))
		}
	}
	for i := range rows {
		entries = append(append(entries, im[i*cols:][:cols]...), re[i*cols:][:cols]...)
	}
	return fixedFrom(2*rows, 2*cols, entries)
}

// requireComplexVectors checks that u and v are orthonormal, and that a·v = u·diag(d).
func requireComplexVectors(t *testing.T, a, u, v fixed, d []*big.Float) {
	t.Helper()
	n, prec, one := max(a.rows, a.cols)/2, d[0].Prec(), big.NewFloat(1)
	diagonal := fixedDiagonal(2*len(d), func(i int) *big.Float { return d[i%len(d)] })
	requireSmall(t, "AV − UD", a.times(v).minus(u.times(diagonal)), n, prec, diagonal.longestColumn())
	requireSmall(t, "VᴴV − I", v.transposed().times(v).minus(fixedDiagonal(v.cols, func(int) *big.Float { return one })), n, prec, one)
}

func requireEigenHerm(t *testing.T, a *rnsfp.CMatrix) []*big.Float {
	t.Helper()
	values, vectors, err := clinalg.EigenHerm(a)
	require.NoError(t, err)
	alone, err := clinalg.EigenvaluesHerm(a)
	require.NoError(t, err)
	exact, d := realForm(a), values.BigFloats(nil)
	poly := characteristicOf(exact)
	for i, x := range alone.BigFloats(nil) {
		if poly.requireValue(t, 2*i, d[i], false); x.Cmp(d[i]) != 0 {
			poly.requireValue(t, 2*i, x, false)
		}
	}
	requireComplexVectors(t, exact, realForm(vectors), realForm(vectors), d)
	return d
}

func requireComplexSVD(t *testing.T, a *rnsfp.CMatrix) {
	t.Helper()
	u, values, v, err := clinalg.SVD(a)
	require.NoError(t, err)
	alone, err := clinalg.SingularValues(a)
	require.NoError(t, err)
	rank, err := clinalg.Rank(a)
	require.NoError(t, err)

	exact, s := realForm(a), values.BigFloats(nil)
	gram := exact.transposed().times(exact)
	if exact.rows < exact.cols {
		gram = exact.times(exact.transposed())
	}
	poly := characteristicOf(gram)
	require.Len(t, s, gram.rows/2)
	for i, x := range alone.BigFloats(nil) {
		if poly.requireValue(t, 2*(len(s)-1-i), s[i], true); x.Cmp(s[i]) != 0 {
			poly.requireValue(t, 2*(len(s)-1-i), x, true)
		}
		require.Equal(t, i < rank, x.Sign() > 0, "value %d at rank %d", i, rank)
	}
	requireComplexVectors(t, exact, realForm(u), realForm(v), s)
	requireComplexVectors(t, exact.transposed(), realForm(v), realForm(u), s)
}

// Each kernel takes its turn among the matrices. A later test shows that all give the same bits.
func TestComplexSpectraOfHardMatrices(t *testing.T) {
	precisions := []uint{2, 53, 239}
	if testing.Short() {
		precisions = []uint{24}
	}
	for k, prec := range precisions {
		rules := map[string]complexRule{
			"dense":                randomComplexRule(prec, 1),
			"imaginary":            {integerRule(func(_, _ int) int { return 0 }), randomRule(prec, 1)},
			"one part far smaller": {randomRule(prec, 1), randomRule(prec, 2).scaledBy(func(_, _ int) int { return -300 })},
		}
		cases := []namedRule{{"dense", 6, nil}, {"imaginary", 5, nil}, {"one part far smaller", 3, nil}}
		for _, c := range hardRules(prec) {
			cases, rules[c.name] = append(cases, c), c.rule.turned()
		}
		for i, c := range cases {
			n, kernel := min(c.n, 8), rnsfp.WithKernel(rnsfp.Kernels()[(i+k)%len(rnsfp.Kernels())])
			shape := [][2]int{{n, n}, {n, (n + 1) / 2}, {(2*n + 2) / 3, n}}[(i/2+k)%3]
			t.Run(fmt.Sprintf("%s/%d", c.name, prec), func(t *testing.T) {
				requireEigenHerm(t, rules[c.name].hermitian().matrix(t, prec, n, n, kernel))
				requireComplexSVD(t, rules[c.name].matrix(t, prec, shape[0], shape[1], kernel))
			})
		}
	}
}

// The orders lie past a panel of reflections, and the repeated values need the start at a working precision.
func TestComplexSpectraAreTheSameOnEveryKernel(t *testing.T) {
	coretest.SkipIfShort(t)
	for name, rule := range map[string]complexRule{"random": randomComplexRule(100, 4), "repeated": lowRankRule(4).turned(), "clustered": nestedRule(32, 3).turned()} {
		digests, n := map[[sha256.Size]byte]bool{}, 32+3*indicator(name != "clustered")
		for k, kernel := range rnsfp.Kernels() {
			a := rule.hermitian().matrix(t, 100, n, n, rnsfp.WithKernel(kernel), rnsfp.WithThreads(k+1))
			d, x, err := clinalg.EigenHerm(a)
			require.NoError(t, err)
			if k == 0 {
				requireComplexVectors(t, realForm(a), realForm(x), realForm(x), d.BigFloats(nil))
			}
			digests[sha256.Sum256(fmt.Appendf(nil, "%x", [][]*big.Float{d.BigFloats(nil), x.Real().BigFloats(nil), x.Imag().BigFloats(nil)}))] = true
		}
		assert.Len(t, digests, 1, name)
	}
}

func TestKnownHermitianMatrix(t *testing.T) {
	rule := complexRule{tableRule([]int{2, 1, 0}, []int{1, 3, 0}, []int{0, 0, 4}), tableRule([]int{0, -1, 0}, []int{1, 0, 0}, []int{0, 0, 0})}
	a := rule.matrix(t, 100, 3, 3)
	assert.Equal(t, []string{"1", "4", "4"}, decimals(requireEigenHerm(t, a), 40))

	// The vector of 1 is (−1+i, 1, 0), times the phase that makes its first component positive.
	a.Imag().Set(0, 1, a.Context().NewFloat().SetNaN()) // only the lower triangle is read
	_, vectors, err := clinalg.EigenHerm(a)
	require.NoError(t, err)
	assert.Equal(t, []string{"0.8164965809", "-0.4082482905", "0"}, decimals(vectors.Real().Col(0).BigFloats(nil), 10))
	assert.Equal(t, []string{"0", "-0.4082482905", "0"}, decimals(vectors.Imag().Col(0).BigFloats(nil), 10))

	cond, err := clinalg.Cond(rule.matrix(t, 100, 3, 3))
	require.NoError(t, err)
	assert.Equal(t, "4", cond.Text('g', 40))
}

func TestComplexSpectraRefuseBadInput(t *testing.T) {
	a := complexRule{tableRule([]int{0, 0}, []int{0, 3}), tableRule([]int{2, 0}, []int{0, 0})}.matrix(t, 53, 2, 2)
	_, _, err := clinalg.EigenHerm(a)
	require.ErrorIs(t, err, clinalg.ErrNotHermitian)
	assert.ErrorContains(t, err, "(0, 0)")

	a.Imag().Set(1, 0, a.Context().NewFloat().SetInf(false))
	_, err = clinalg.SingularValues(a)
	assert.ErrorIs(t, err, rnsfp.ErrNotFinite)
	assert.Panics(t, func() { _, _ = clinalg.EigenvaluesHerm(a.Slice(0, 1, 0, 2)) })

	values, vectors, err := clinalg.EigenHerm(new(rnsfp.CMatrix))
	require.NoError(t, err)
	rows, cols := vectors.Dims()
	assert.Equal(t, [3]int{}, [3]int{values.Len(), rows, cols})
}

// Turning a real matrix changes only the phases of its vectors' components.
func TestSmallComplexComponents(t *testing.T) {
	const n, prec, w = 12, 53, longFloats(200)
	steep := func(k int) int { return 1 << 30 * (k + 1) }
	for _, rule := range []entryRule{bandRule(steep, constant(1)), bandRule(steep, constant(3), constant(1))} {
		_, want, err := linalg.EigenSym(rule.matrix(t, 2*prec, n, n))
		require.NoError(t, err)
		a := rule.turned().matrix(t, prec, n, n)
		_, x, err := clinalg.EigenHerm(a)
		require.NoError(t, err)
		u, _, v, err := clinalg.SVD(a)
		require.NoError(t, err)
		for k, got := range []*rnsfp.CMatrix{x, u, v} {
			for i := range n * n {
				row, col := i/n, i%n
				size := want.At(row, []int{col, n - 1 - col, n - 1 - col}[k]).BigFloat()
				parts := []*big.Float{got.Real().At(row, col).BigFloat(), got.Imag().At(row, col).BigFloat()}
				miss := w.sub(w.quo(w.dot(parts, parts), w.mul(size, size)), big.NewFloat(1))
				require.True(t, miss.Sign() == 0 || miss.MantExp(nil) <= 3-prec, "component (%d, %d) of result %d", row, col, k)
			}
		}
	}
}

func TestComplexLeastNorm(t *testing.T) {
	const prec = 70
	// A product of a complex column and row has rank 1, and its real part alone has more.
	outer := func(part int) entryRule {
		return integerRule(func(i, j int) int {
			z := complex(float64(i+1), float64(3-i*i)) * complex(float64(7-j*j), float64(2*j+1))
			return int([]float64{real(z), imag(z)}[part])
		})
	}
	threshold := linalg.Tolerance{Rel: onesRule.scaledBy(func(_, _ int) int { return -50 }).matrix(t, prec, 1, 1).At(0, 0)}
	for _, c := range []struct {
		name             string
		rows, cols, rank int
		rule             complexRule
		divisor          int64
		tol              linalg.Tolerance
	}{
		{"wide", 2, 3, 2, randomComplexRule(prec, 1), 1, linalg.Tolerance{}},
		{"tall", 3, 2, 2, randomComplexRule(prec, 1), 1, linalg.Tolerance{EntryPrec: prec}},
		{"of rank 1", 4, 3, 1, complexRule{outer(0), outer(1)}, 1, linalg.Tolerance{}},
		{"of rank 1 on paper", 3, 4, 1, complexRule{outer(0), outer(1)}, 10, linalg.Tolerance{EntryPrec: prec}},
		{"of rank 2 on paper", 5, 4, 2, productRule(2, 1).turned(), 10, linalg.Tolerance{EntryPrec: prec}},
		{"of rank 1 above a threshold", 4, 3, 1, complexRule{outer(0), outer(1)}, 10, threshold},
	} {
		t.Run(c.name, func(t *testing.T) {
			a := complexRule{c.rule.re.over(c.divisor), c.rule.im.over(c.divisor)}.matrix(t, prec, c.rows, c.cols)
			b := randomComplexRule(prec, 2).matrix(t, prec, c.rows, 1)
			x, rank, err := clinalg.SolveLeastNormTol(a, b, c.tol)
			require.NoError(t, err)
			assert.Equal(t, c.rank, rank)
			rank, err = clinalg.RankTol(a, c.tol)
			require.NoError(t, err)
			assert.Equal(t, c.rank, rank)

			stacked := fixedFrom(2*c.rows, 1, slices.Concat(b.Real().BigFloats(nil), b.Imag().BigFloats(nil)))
			want := exactLeastNorm(realForm(c.rule.matrix(t, prec, c.rows, c.cols)), stacked)
			for _, part := range want {
				part.Mul(part, big.NewFloat(float64(c.divisor)))
			}
			requireCloseColumn(t, want, slices.Concat(x.Real().BigFloats(nil), x.Imag().BigFloats(nil)), prec-uint(8*indicator(c.divisor > 1)))
		})
	}
}
