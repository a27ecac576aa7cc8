package linalg_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/clinalg"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/stages"
)

// These are the tests of general eigenvalues, for package clinalg too. That takes a matrix with no
// imaginary parts as package linalg does.

var zeroRule = integerRule(func(_, _ int) int { return 0 })

func (rule entryRule) square(t testing.TB, prec uint, n int) *rnsfp.CMatrix {
	return complexRule{rule, zeroRule}.matrix(t, prec, n, n)
}

// toeplitzRule has the given diagonals, from the one below the main diagonal up.
func toeplitzRule(diagonals ...int) entryRule {
	return integerRule(func(i, j int) int {
		if k := j - i + 1; 0 <= k && k < len(diagonals) {
			return diagonals[k]
		}
		return 0
	})
}

var grcarRule = toeplitzRule(-1, 1, 1, 1, 1)

func frankRule(n int) entryRule {
	return integerRule(func(i, j int) int { return indicator(j >= i-1) * (n - max(i, j)) })
}

// hatanoNelsonRule is a chain with disorder, on which a hop one way is 16 times the other.
func hatanoNelsonRule(n int, ring bool) entryRule {
	return func(i, j int) *big.Float {
		if i == j {
			return randomRule(20, 5)(i, j)
		}
		next := func(i, j int) int { return indicator(j == i+1 || ring && j == (i+1)%n) }
		return big.NewFloat(4*float64(next(i, j)) + float64(next(j, i))/4)
	}
}

func shiftRule(n int) entryRule {
	return integerRule(func(i, j int) int { return indicator(j == (i+1)%n) })
}

// plusTiny adds 2^exp to one entry, which is zero.
func (rule entryRule) plusTiny(row, col, exp int) entryRule {
	return func(i, j int) *big.Float {
		if i == row && j == col {
			return new(big.Float).SetMantExp(big.NewFloat(1), exp)
		}
		return rule(i, j)
	}
}

// disguised applies elementary similarities with small integers to a matrix, which keeps its Jordan form.
func (rule entryRule) disguised(n int, seed uint64) entryRule {
	random, m := rand.New(rand.NewPCG(seed, 0)), make([][]*big.Float, n)
	for i := range m {
		for j := range n {
			m[i] = append(m[i], unrounded().Set(rule(i, j)))
		}
	}
	for step := range 3 * n {
		i, j, c := step%n, (step+1+random.IntN(n-1))%n, big.NewFloat(float64(2*random.IntN(2)-1))
		for k := range n {
			m[i][k].Add(m[i][k], unrounded().Mul(c, m[j][k]))
		}
		for k := range n {
			m[k][j].Sub(m[k][j], unrounded().Mul(c, m[k][i]))
		}
	}
	return func(i, j int) *big.Float { return m[i][j] }
}

// jordanRule has a Jordan block for each value and order.
func jordanRule(blocks ...[2]int) entryRule {
	var values, owners []int
	for k, b := range blocks {
		values, owners = append(values, slices.Repeat([]int{b[0]}, b[1])...), append(owners, slices.Repeat([]int{k}, b[1])...)
	}
	return integerRule(func(i, j int) int { return indicator(i == j)*values[i] + indicator(j == i+1 && owners[i] == owners[j]) })
}

func isReal(m *rnsfp.CMatrix) bool { return allReal(slices.Concat(exactRows(m)...)) }

// requireEigen checks all the promises for a matrix or, unless b is nil, a pencil.
func requireEigen(t *testing.T, a, b *rnsfp.CMatrix) (values *rnsfp.CVector, vectors *rnsfp.CMatrix) {
	t.Helper()
	var alone *rnsfp.CVector
	var err, errAlone error
	rows, right := exactRows(a), exactRows(b)
	if b == nil {
		values, vectors, err = clinalg.Eigen(a)
		alone, errAlone = clinalg.Eigenvalues(a)
		right = exactIdentity(len(rows))
	} else {
		values, vectors, err = clinalg.GeneralizedEigen(a, b)
		alone, errAlone = clinalg.GeneralizedEigenvalues(a, b)
	}
	f := pencilPolynomial(rows, right)
	if len(f) == 0 {
		require.ErrorIs(t, err, rnsfp.ErrSingular)
		require.ErrorIs(t, errAlone, rnsfp.ErrSingular)
		return nil, nil
	}
	require.NoError(t, err)
	require.NoError(t, errAlone)
	require.Equal(t, [2]int{len(rows), len(rows)}, [2]int{values.Len(), alone.Len()})
	if requireRootsOf(t, f, values); !slices.EqualFunc(exactValues(values), exactValues(alone), exact.equals) {
		requireRootsOf(t, f, alone)
	}
	if isReal(a) && isReal(b) {
		requireConjugates(t, values)
		requireConjugates(t, alone)
	}
	requireResiduals(t, rows, exactRows(b), exactValues(values), vectors)
	requireUnitVectors(t, exactValues(values), vectors, isReal(a) && isReal(b))
	return values, vectors
}

func spelled(v *rnsfp.CVector) (text []string) {
	for _, z := range exactValues(v) {
		text = append(text, fmt.Sprintf("%.30g%+.30gi", z.re, z.im))
	}
	return text
}

func TestEigenAgreesWithTheExactPolynomial(t *testing.T) {
	const prec = 64
	graded := func(step int) entryRule {
		return randomRule(prec, 2).scaledBy(func(i, j int) int { return -step * (i + j) })
	}
	for _, c := range []struct {
		name string
		n    int
		rule entryRule
	}{
		{"one", 1, randomRule(prec, 1)},
		{"zero", 3, zeroRule},
		{"identity", 3, toeplitzRule(0, 1)},
		{"random", 7, randomRule(prec, 1)},
		{"Grcar", 16, grcarRule},
		{"Frank", 16, frankRule(16)},
		{"Hatano-Nelson chain", 12, hatanoNelsonRule(12, false)},
		{"Hatano-Nelson ring", 12, hatanoNelsonRule(12, true)},
		{"Wilkinson", 15, wilkinsonRule(7)},
		{"Hilbert", 7, hilbertRule(prec)},
		{"graded", 4, graded(100)},
		{"badly scaled", 5, randomRule(prec, 3).scaledBy(func(i, j int) int { return 3000 * (i - j) })},
		{"low rank", 6, productRule(3, 1)},
		{"cyclic shift", 12, shiftRule(12)},
		{"Hadamard", 8, hadamardRule},
		{"skew", 7, toeplitzRule(-1, 0, 1)},
		{"Jordan", 6, toeplitzRule(0, 3, 1)},
		{"nearly Jordan", 5, toeplitzRule(0, 1, 1).plusTiny(4, 0, -200)},
		{"nearly nilpotent", 5, toeplitzRule(0, 0, 1).plusTiny(4, 0, -20000)},
		{"hidden near Jordan", 4, toeplitzRule(0, 1, 1).plusTiny(3, 0, -48).disguised(4, 1)},
		{"closer than the separation", 2, toeplitzRule(0, 1).plusTiny(0, 1, -5000).plusTiny(1, 0, -5000)},
		{"triangular", 6, func(i, j int) *big.Float {
			return new(big.Float).Mul(randomRule(prec, 4)(i, j), big.NewFloat(float64(indicator(i <= j))))
		}},
		{"reducible past the depth", 3, toeplitzRule(0, 3, 1).scaledBy(func(i, _ int) int { return -30000 * i })},
	} {
		t.Run(c.name, func(t *testing.T) {
			requireEigen(t, c.rule.square(t, prec, c.n), nil)
			if c.n < 10 && !testing.Short() {
				requireEigen(t, complexRule{c.rule, c.rule.scaledBy(func(_, _ int) int { return 1 })}.matrix(t, prec, c.n, c.n), nil)
			}
		})
	}
	for _, prec := range []uint{2, 24, 239, 1024} {
		requireEigen(t, randomComplexRule(prec, 1).matrix(t, prec, 4, 4), nil)
	}
}

func TestAJordanFormGivesItsValuesAndItsVectors(t *testing.T) {
	for seed, blocks := range [][][2]int{
		{{0, 5}},
		{{0, 3}, {0, 1}, {2, 2}},
		{{-1, 1}, {-1, 1}, {-1, 1}, {0, 1}, {0, 1}, {7, 1}},
		{{-3, 4}, {-3, 2}, {-3, 1}, {1, 1}, {5, 9}, {5, 3}},
	} {
		var want []string
		for _, b := range blocks {
			want = append(want, slices.Repeat([]string{fmt.Sprintf("%d+0i", b[0])}, b[1])...)
		}
		a := jordanRule(blocks...).disguised(len(want), uint64(seed)).square(t, 113, len(want))
		values, vectors, err := linalg.Eigen(a.Real())
		require.NoError(t, err)
		require.Equal(t, want, spelled(values))
		requireResiduals(t, exactRows(a), nil, exactValues(values), vectors)
		rank, err := clinalg.RankTol(vectors, linalg.Tolerance{Rel: a.Context().NewFloat().SetFloat64(1e-9)})
		require.NoError(t, err)
		require.Equal(t, len(blocks), rank, "independent vectors")
	}
}

func TestADefectiveValueIsExactAndHasItsOneVector(t *testing.T) {
	values, vectors := requireEigen(t, tableRule([]int{1, 1, 4, -4}, []int{-1, 2, 9, -8}, []int{-1, 0, 14, -11}, []int{-1, 0, 15, -12}).square(t, 53, 4), nil)
	require.Equal(t, []string{"-1+0i", "2+0i", "2+0i", "2+0i"}, spelled(values))
	for j := 1; j < 4; j++ {
		require.Equal(t, slices.Repeat([]string{"0.5+0i"}, 4), spelled(vectors.Col(j)))
	}
}

func TestMatricesThatCycleTheQRIteration(t *testing.T) {
	values, _ := requireEigen(t, shiftRule(4).square(t, 53, 4), nil)
	require.Equal(t, []string{"-1+0i", "0-1i", "0+1i", "1+0i"}, spelled(values))
	values, vectors := requireEigen(t, hadamardRule.square(t, 53, 8), nil)
	require.Equal(t, slices.Concat(slices.Repeat([]complex128{complex(-math.Sqrt(8), 0)}, 4), slices.Repeat([]complex128{complex(math.Sqrt(8), 0)}, 4)), values.Complex128s(nil))
	cond, err := clinalg.Cond(vectors)
	require.NoError(t, err)
	require.Negative(t, cond.BigFloat().Cmp(big.NewFloat(10)))
}

func TestAToeplitzMatrixFarFromNormalHasRealValues(t *testing.T) {
	coretest.SkipIfShort(t)
	const n, prec = 100, 80
	values, err := linalg.Eigenvalues(toeplitzRule(1, 0, 4).matrix(t, prec, n, n))
	require.NoError(t, err)
	long, err := rnsfp.NewContext(2 * prec)
	require.NoError(t, err)
	for k, z := range exactValues(values) {
		x := long.NewFloat().Acos(long.NewFloat().SetInt64(-1))
		x.Cos(x.Quo(x.Mul(x, long.NewFloat().SetInt64(int64(n-k))), long.NewFloat().SetInt64(n+1)))
		want := new(big.Float).SetPrec(prec).Mul(x.BigFloat(), big.NewFloat(4))
		require.True(t, z.equals(exact{want, new(big.Float)}), "value %d is %v%+vi, not %v", k, z.re, z.im, want)
	}
}

func TestValuesAreToldApartBelowTheirLastBit(t *testing.T) {
	tiny := toeplitzRule(-1, 1, 1).scaledBy(func(i, j int) int { return -600 * indicator(i != j) })
	values, _ := requireEigen(t, tiny.square(t, 53, 2), nil)
	require.Equal(t, []complex128{complex(1, -0x1p-600), complex(1, 0x1p-600)}, values.Complex128s(nil))
}

func TestPencils(t *testing.T) {
	const prec = 64
	a, diagonal := tableRule([]int{2, 1, 0}, []int{1, 3, 1}, []int{0, 1, 4}), func(d ...int) entryRule {
		return integerRule(func(i, j int) int { return indicator(i == j) * d[i] })
	}
	values, _ := requireEigen(t, a.square(t, prec, 3), diagonal(1, 1, 0).square(t, prec, 3))
	require.InDelta(t, (19-math.Sqrt(73))/8, real(values.Complex128s(nil)[0]), 1e-15)
	require.Equal(t, "+Inf+0i", spelled(values)[2])

	_, _, err := linalg.GeneralizedEigen(tableRule([]int{3, 3, 0}, []int{3, 8, 5}, []int{0, 5, 5}).matrix(t, prec, 3, 3),
		tableRule([]int{1, 1, 0}, []int{1, 2, 1}, []int{0, 1, 1}).matrix(t, prec, 3, 3))
	require.ErrorIs(t, err, rnsfp.ErrSingular)
	require.ErrorContains(t, err, "pencil")

	rules := []entryRule{
		zeroRule, randomRule(prec, 1), productRule(2, 1), toeplitzRule(0, 0, 1).disguised(4, 2), diagonal(1, 0, 2, 0),
		nestedRule(4, 15), randomRule(prec, 2).scaledBy(func(i, j int) int { return -60 * i * j }),
	}
	for i, a := range rules {
		for j, b := range rules {
			if testing.Short() && (i+j)%4 != 0 {
				continue
			}
			t.Run(fmt.Sprint(i, j), func(t *testing.T) {
				left := a.square(t, prec, 4)
				if (i+2*j)%3 == 0 {
					left = a.turned().matrix(t, prec, 4, 4)
				}
				requireEigen(t, left, b.square(t, prec, 4))
			})
		}
	}
}

// Orr and Sommerfeld's equation for plane Poiseuille flow, by the tau method on even Chebyshev
// polynomials (Orszag, "Accurate solution of the Orr–Sommerfeld stability equation", 1971).
func TestPoiseuilleFlowHasOrszagsUnstableMode(t *testing.T) {
	coretest.SkipIfShort(t)
	const n, prec, reynolds = 34, 80, 10000
	of := func(at func(i, j int) int) *rnsfp.Matrix { return integerRule(at).matrix(t, prec, n, n) }
	laplacian := of(func(i, j int) int { return indicator(j > i)*4*j*(j*j-i*i)*(1+indicator(i > 0)) - indicator(i == j) })
	speed := of(func(i, j int) int { // Re·(1 − y²)
		return reynolds / 4 * (2*indicator(i == j) - indicator(i == j+1) - indicator(i == max(j-1, 1-j)))
	})
	c := laplacian.Context()
	a, b := c.NewCMatrix(n, n), c.NewCMatrix(n, n)
	a.Real().Add(c.NewMatrix(n, n).Mul(speed, laplacian), of(func(i, j int) int { return 2 * reynolds * indicator(i == j) }))
	a.Imag().Mul(laplacian, laplacian)
	b.Real().Scale(c.NewFloat().SetInt64(reynolds), laplacian)
	walls := complexRule{integerRule(func(i, j int) int { return []int{1, j * j}[i] }), zeroRule}
	a.Slice(n-2, n, 0, n).Copy(walls.matrix(t, prec, 2, n))
	b.Slice(n-2, n, 0, n).Copy(c.NewCMatrix(2, n))

	values, vectors, err := clinalg.GeneralizedEigen(a, b)
	require.NoError(t, err)
	requireResiduals(t, exactRows(a), exactRows(b), exactValues(values), vectors)
	var unstable []string
	for _, z := range values.Complex128s(nil) {
		if imag(z) > 0 && imag(z) < 1 { // the tau method adds spurious modes far above
			unstable = append(unstable, fmt.Sprintf("%.8f", z))
		}
	}
	require.Equal(t, []string{"(0.23752649+0.00373967i)"}, unstable)
	require.Equal(t, []string{"+Inf+0i", "+Inf+0i"}, spelled(values)[n-2:])
}

// requireDefinite checks all the promises for a Hermitian pencil.
func requireDefinite(t *testing.T, a, b *rnsfp.CMatrix) {
	t.Helper()
	realValues, vectors, err := clinalg.GeneralizedEigenHerm(a, b)
	require.NoError(t, err)
	c, n := a.Context(), realValues.Len()
	values, rowsOfB, x := c.NewCVector(n).SetParts(realValues, c.NewVector(n)), exactRows(b), exactRows(vectors.T())
	requireRootsOf(t, pencilPolynomial(exactRows(a), rowsOfB), values)
	requireResiduals(t, exactRows(a), rowsOfB, exactValues(values), vectors)
	// Rounding a vector changes its product with another by 2^-p of the sum of the terms' moduli.
	for k := range n * n {
		u, v, product, bound := x[k/n], x[k%n], exactOf(-float64(indicator(k/n == k%n)), 0), big.NewFloat(1)
		for l := range n * n {
			term := u[l/n].conj().times(rowsOfB[l/n][l%n]).times(v[l%n])
			product = product.plus(term)
			bound.Add(bound, length(term))
		}
		require.Negative(t, length(product).Cmp(bound.SetMantExp(bound, 2-int(c.Prec()))), "vectors %d and %d", k/n, k%n)
	}
}

// steepRule is L·Lᵀ, with ones on the diagonal of L and −2^step below them.
func steepRule(step int) entryRule {
	return func(i, j int) *big.Float {
		return unrounded().SetInt64(int64(indicator(i == j))*(1+int64(indicator(i > 0))<<(2*step)) - int64(indicator(i == j+1 || j == i+1))<<step)
	}
}

// A factor of b that is inaccurate shows only in the vectors here, since every value is zero.
func TestAnIllConditionedPencilWithEqualValues(t *testing.T) {
	for n := 3; n < 8; n++ {
		b := entryRule(func(i, j int) *big.Float {
			return unrounded().Mul(steepRule(20)(i, j), big.NewFloat(3))
		}).square(t, 64, n)
		_, vectors, err := clinalg.GeneralizedEigenHerm(zeroRule.square(t, 64, n), b)
		require.NoError(t, err)
		// The last vector is that of L⁻ᵀ/√3, whose last component is 1/√3.
		x := exactValues(vectors.Col(n - 1))[n-1]
		excess := x.times(x).times(exactOf(3, 0)).plus(exactOf(-1, 0))
		require.Less(t, excess.re.MantExp(nil), -60, "at order %d", n)
	}
}

func TestDefinitePencils(t *testing.T) {
	const prec, n = 64, 5
	pascal := entryRule(func(i, j int) *big.Float { return new(big.Float).SetInt(new(big.Int).Binomial(int64(i+j), int64(i))) })
	for i, b := range []entryRule{pascal, hilbertRule(prec), steepRule(30), pascal.scaledBy(func(i, j int) int { return 70 * (i + j) })} {
		for j, a := range []entryRule{randomRule(prec, 1).symmetric(), lowRankRule(2), zeroRule, b, nestedRule(n, 12)} {
			t.Run(fmt.Sprint(i, j), func(t *testing.T) { requireDefinite(t, a.square(t, prec, n), b.square(t, prec, n)) })
		}
	}
	requireDefinite(t, randomComplexRule(prec, 1).hermitian().matrix(t, prec, n, n), pascal.turned().matrix(t, prec, n, n))

	identity := toeplitzRule(0, 1).matrix(t, prec, 3, 3)
	for _, b := range []entryRule{toeplitzRule(0, -1), toeplitzRule(9, 1), toeplitzRule(4, 5), toeplitzRule(1, 1), tableRule([]int{1, 1, 0}, []int{1, 2, 1}, []int{0, 1, 1})} {
		_, _, err := linalg.GeneralizedEigenSym(identity, b.matrix(t, prec, 3, 3))
		require.ErrorIs(t, err, rnsfp.ErrNotPositiveDefinite)
	}
	_, _, err := linalg.GeneralizedEigenSym(toeplitzRule(0, 1).scaledBy(func(i, _ int) int { return -100000 * i }).matrix(t, prec, 3, 3), identity)
	require.ErrorIs(t, err, rnsfp.ErrIllConditioned)
	require.ErrorContains(t, err, "past the depth")
}

// requireRoots checks the roots of the polynomial with the given coefficients, from the highest down.
func requireRoots(t *testing.T, prec uint, coefficients ...exact) *rnsfp.CVector {
	t.Helper()
	v := complexRule{
		func(i, _ int) *big.Float { return coefficients[i].re }, func(i, _ int) *big.Float { return coefficients[i].im },
	}.matrix(t, prec, len(coefficients), 1).Col(0)
	roots, err := clinalg.Roots(v)
	require.NoError(t, err)
	f := exactValues(v)
	f = f[slices.IndexFunc(f, func(c exact) bool { return !c.isZero() }):]
	slices.Reverse(f)
	require.Equal(t, len(f)-1, roots.Len())
	if requireRootsOf(t, f, roots); allReal(f) {
		requireConjugates(t, roots)
	}
	return roots
}

func reals(x ...float64) (list []exact) {
	for _, re := range x {
		list = append(list, exactOf(re, 0))
	}
	return list
}

// withRoots returns the coefficients of the product of the x − root, from the highest down.
func withRoots(roots ...exact) []exact {
	f := reals(1)
	for _, root := range roots {
		f = append(f, exactOf(0, 0))
		for k := len(f) - 1; k > 0; k-- {
			f[k] = f[k].plus(f[k-1].times(root).negated())
		}
	}
	return f
}

func powerOfTwo(exp int) exact {
	return exact{new(big.Float).SetMantExp(big.NewFloat(1), exp), new(big.Float)}
}

func TestRoots(t *testing.T) {
	require.Equal(t, []string{"2+0i", "3.5+0i", "3.5+0i"}, spelled(requireRoots(t, 53, reals(1, -9, 26.25, -24.5)...)))
	require.Equal(t, slices.Repeat([]string{"-1+0i"}, 7), spelled(requireRoots(t, 53, reals(1, 7, 21, 35, 35, 21, 7, 1)...)))
	require.Equal(t, []string{"0-2i", "0+0i", "0+0i", "0+2i"}, spelled(requireRoots(t, 53, reals(0, 0, 1, 0, 4, 0, 0)...)))
	require.Empty(t, spelled(requireRoots(t, 53, reals(0, 5)...)))
	apart := exactValues(requireRoots(t, 53, reals(0x1p-100, 0x1p900, 0x1p-950)...))
	require.True(t, apart[0].equals(powerOfTwo(1000).negated()) && apart[1].equals(powerOfTwo(-1850).negated()))

	i, third := exactOf(0, 1), exactOf(0.375, -1.25)
	for name, f := range map[string][]exact{
		"Wilkinson":        withRoots(reals(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20)...),
		"complex repeated": withRoots(i, i, i, third, third, exactOf(2, 0), i.conj()),
		"repeated pairs":   reals(9, 0, 12, 0, 4),
		"repeated, apart":  {powerOfTwo(0), powerOfTwo(5001), powerOfTwo(10000), powerOfTwo(0)},
		"Mignotte":         slices.Concat(reals(1, 0, 0, 0, 0, 0, 0), reals(-0x1p101, 0x1p52, -2)),
		"Mignotte, closer": slices.Concat(reals(1, 0, 0, 0, 0, 0, 0), reals(-0x1p801, 0x1p402, -2)),
		"nearly repeated":  withRoots(slices.Repeat([]exact{exactOf(0.1, 0)}, 5)...),
		"unity":            slices.Concat(reals(1), slices.Repeat(reals(0), 15), reals(-1)),
	} {
		t.Run(name, func(t *testing.T) { requireRoots(t, 80, f...) })
	}
	for _, prec := range []uint{2, 24, 1000} {
		requireRoots(t, prec, exactRows(randomComplexRule(prec, 1).matrix(t, prec, 1, 7))[0]...)
	}
}

func TestGeneralProblemsWithBadOrNoInput(t *testing.T) {
	good, bad := randomRule(53, 1).matrix(t, 53, 2, 2), randomRule(53, 1).matrix(t, 53, 2, 2)
	c := good.Context()
	bad.Set(1, 0, c.NewFloat().SetNaN())
	_, _, err := linalg.GeneralizedEigen(good, bad)
	require.ErrorIs(t, err, rnsfp.ErrNotFinite)
	require.ErrorContains(t, err, "(1, 0) of b")
	_, _, err = linalg.GeneralizedEigenSym(bad, good)
	require.ErrorIs(t, err, rnsfp.ErrNotFinite)
	_, err = linalg.Roots(bad.Col(0))
	require.ErrorIs(t, err, rnsfp.ErrNotFinite)
	for _, zero := range []*rnsfp.Vector{c.NewVector(3), new(rnsfp.Vector)} {
		_, err = linalg.Roots(zero)
		require.ErrorIs(t, err, rnsfp.ErrSingular)
	}
	_, err = clinalg.Roots(new(rnsfp.CVector))
	require.ErrorIs(t, err, rnsfp.ErrSingular)
	require.Panics(t, func() { _, _ = linalg.Eigenvalues(c.NewMatrix(2, 3)) })
	require.Panics(t, func() { _, _ = linalg.GeneralizedEigenvalues(good, c.NewMatrix(3, 3)) })
	values, _, err := linalg.GeneralizedEigen(new(rnsfp.Matrix), new(rnsfp.Matrix))
	require.NoError(t, err)
	require.Zero(t, values.Len())

	const far = 1<<30 - 2
	huge := tableRule([]int{1, 1}, []int{1, 1}).scaledBy(func(_, _ int) int { return far }).matrix(t, 53, 2, 2)
	_, _, err = linalg.Eigen(huge)
	require.ErrorContains(t, err, "outside the exponent range")
	values, _, err = linalg.Eigen(tableRule([]int{1, 1}, []int{1, 1}).scaledBy(func(i, j int) int { return (j - i) * far }).matrix(t, 53, 2, 2))
	require.NoError(t, err)
	require.Equal(t, []string{"0+0i", "2+0i"}, spelled(values))
	_, err = linalg.Eigenvalues(tableRule([]int{1, 1}, []int{1, 2}).scaledBy(func(i, j int) int { return -(i + j) * 1e7 }).matrix(t, 53, 2, 2))
	require.ErrorIs(t, err, rnsfp.ErrIllConditioned)
	require.ErrorContains(t, err, "past the depth")
}

// generalCalls returns a call on each route, as text with all the bits of the result.
func generalCalls(t *testing.T, options ...rnsfp.Option) map[string]func(c *rnsfp.Context) (string, error) {
	eigen := func(a, b entryRule, n int) func(c *rnsfp.Context) (string, error) {
		left, right := a.matrix(t, 53, n, n, options...), b.matrix(t, 53, n, n, options...)
		return func(c *rnsfp.Context) (string, error) {
			values, vectors, err := linalg.GeneralizedEigen(left.WithContext(c), right)
			if err != nil {
				return "", err
			}
			return fmt.Sprint(spelled(values), allBits(vectors.Real()), allBits(vectors.Imag())), nil
		}
	}
	a, b := randomRule(53, 1).matrix(t, 53, 5, 5, options...), hilbertRule(53).matrix(t, 53, 5, 5, options...)
	return map[string]func(c *rnsfp.Context) (string, error){
		"Newton":   eigen(randomRule(53, 1), randomRule(53, 2), 12),
		"clusters": eigen(hilbertRule(53), toeplitzRule(0, 1), 12),
		"exact":    eigen(jordanRule([2]int{1, 3}, [2]int{2, 1}).disguised(4, 1), toeplitzRule(0, 3), 4),
		"definite": func(c *rnsfp.Context) (string, error) {
			_, vectors, err := linalg.GeneralizedEigenSym(a.WithContext(c), b)
			if err != nil {
				return "", err
			}
			return allBits(vectors), nil
		},
	}
}

func TestGeneralResultsAreTheSameOnEveryKernel(t *testing.T) {
	want := map[string]string{}
	for k, kernel := range rnsfp.Kernels() {
		options := []rnsfp.Option{rnsfp.WithKernel(kernel), rnsfp.WithThreads(1 + 2*k)}
		c, err := rnsfp.NewContext(53, options...)
		require.NoError(t, err)
		for name, call := range generalCalls(t, options...) {
			got, err := call(c)
			require.NoError(t, err)
			if k == 0 {
				want[name] = got
			}
			require.Equal(t, want[name], got, "%s on %s", name, kernel)
		}
	}
}

func TestGeneralProblemsReportProgressAndCanBeCancelled(t *testing.T) {
	c, err := rnsfp.NewContext(53)
	require.NoError(t, err)
	for name, call := range generalCalls(t) {
		for last := 1; ; last++ {
			ctx, cancel := context.WithCancel(t.Context())
			reports := 0
			ctx = stages.Notify(ctx, func(string) {
				if reports++; reports == last {
					cancel()
				}
			})
			var inner error
			_ = c.Run(ctx, func(c *rnsfp.Context) error { _, inner = call(c); return inner })
			if cancel(); reports < last {
				assert.Greater(t, last, 1, name)
				require.NoError(t, inner, name)
				break
			}
			require.ErrorIs(t, inner, context.Canceled, name)
		}
	}
}

func BenchmarkEigen(b *testing.B) {
	const n = 100
	for _, prec := range []uint{239, 1024} {
		for _, c := range []struct {
			name string
			rule complexRule
		}{{"real", complexRule{randomRule(prec, 1), zeroRule}}, {"complex", randomComplexRule(prec, 1)}, {"Grcar", complexRule{grcarRule, zeroRule}}} {
			a := c.rule.matrix(b, prec, n, n, rnsfp.WithThreads(1))
			b.Run(fmt.Sprintf("matrix=%s/prec=%d", c.name, prec), func(b *testing.B) {
				for b.Loop() {
					_, _, err := clinalg.Eigen(a)
					require.NoError(b, err)
				}
			})
		}
	}
}
