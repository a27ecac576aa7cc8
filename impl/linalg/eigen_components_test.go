package linalg_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/linalg"
)

// longFloats is arithmetic in math/big at one precision.
type longFloats uint

func (w longFloats) new() *big.Float                { return new(big.Float).SetPrec(uint(w)) }
func (w longFloats) mul(x, y *big.Float) *big.Float { return w.new().Mul(x, y) }
func (w longFloats) quo(x, y *big.Float) *big.Float { return w.new().Quo(x, y) }
func (w longFloats) sub(x, y *big.Float) *big.Float { return w.new().Sub(x, y) }

func (w longFloats) dot(x, y []*big.Float) *big.Float {
	sum := w.new()
	for i := range x {
		sum.Add(sum, w.mul(x[i], y[i]))
	}
	return sum
}

// inverseStep returns (a − shift)⁻¹x, by elimination with partial pivoting.
func (w longFloats) inverseStep(a [][]*big.Float, shift *big.Float, x []*big.Float) []*big.Float {
	n, rows := len(x), make([][]*big.Float, len(x))
	for i := range rows {
		rows[i] = append(slices.Clone(a[i]), x[i])
		rows[i][i] = w.sub(a[i][i], shift)
	}
	for k := range n {
		slices.SortStableFunc(rows[k:], func(r, s []*big.Float) int { return new(big.Float).Abs(s[k]).Cmp(new(big.Float).Abs(r[k])) })
		if rows[k][k].Sign() == 0 {
			rows[k][k] = w.new().SetMantExp(big.NewFloat(1), -int(w))
		}
		for _, row := range rows[k+1:] {
			factor := w.quo(row[k], rows[k][k])
			for j := k + 1; j <= n && factor.Sign() != 0; j++ {
				row[j] = w.sub(row[j], w.mul(factor, rows[k][j]))
			}
		}
	}
	y := make([]*big.Float, n)
	for i := n - 1; i >= 0; i-- {
		y[i] = w.quo(w.sub(rows[i][n], w.dot(rows[i][i+1:n], y[i+1:])), rows[i][i])
	}
	return y
}

// requireComponents checks each component of a unit eigenvector of the symmetric f to 2^(2−prec)
// of its size, against Rayleigh quotient iteration. What lies w/2 bits below 1 must be zero.
func (w longFloats) requireComponents(t *testing.T, f fixed, got []*big.Float) {
	t.Helper()
	a, x := make([][]*big.Float, f.rows), got
	for k, entry := range f.ints {
		a[k/f.cols] = append(a[k/f.cols], w.new().SetInt(entry))
	}
	for bits := got[0].Prec(); bits < 3*uint(w); bits *= 3 {
		image := make([]*big.Float, len(x))
		for i := range image {
			image[i] = w.dot(a[i], x)
		}
		x = w.inverseStep(a, w.quo(w.dot(x, image), w.dot(x, x)), x)
	}
	length := w.new().Sqrt(w.dot(x, x))
	if w.dot(x, got).Sign() < 0 {
		length.Neg(length)
	}
	for j := range x {
		want := w.quo(x[j], length)
		if want.Sign() == 0 || want.MantExp(nil) < -int(w)/2 {
			require.Equal(t, "0", got[j].String(), "component %d", j)
			continue
		}
		miss := w.quo(w.sub(got[j], want), want)
		require.True(t, miss.Sign() == 0 || miss.MantExp(nil) <= 2-int(got[j].Prec()), "component %d is %.20g, not %.20g", j, got[j], want)
	}
}

func bandRule(diagonals ...func(k int) int) entryRule {
	return integerRule(func(i, j int) int {
		if d := max(i-j, j-i); d < len(diagonals) {
			return diagonals[d](min(i, j))
		}
		return 0
	})
}

func constant(value int) func(int) int { return func(int) int { return value } }

func TestSmallComponents(t *testing.T) {
	coretest.SkipIfShort(t)
	steep := func(k int) int { return 1 << 30 * k }
	pentadiagonal := bandRule(steep, constant(3), constant(1))
	for _, c := range []namedRule{
		{"tridiagonal", 14, bandRule(steep, constant(1))},
		{"tridiagonal, in two blocks", 9, bandRule(steep, func(k int) int { return indicator(k != 3) })},
		{"two wells", 11, bandRule(func(k int) int { return steep(min(k, 10-k)) + 1<<10*indicator(k > 5) }, constant(1))},
		{"pentadiagonal", 20, pentadiagonal},
		{"permuted", 13, func(i, j int) *big.Float { return pentadiagonal(i*5%13, j*5%13) }},
		{"one weak link", 3, tableRule([]int{1, 1, 1}, []int{1, 3, 1}, []int{1, 1, 7}).scaledBy(func(i, j int) int { return -700 * indicator(i != j && i+j > 1) })},
		{"graded", 6, randomRule(53, 1).symmetric().scaledBy(func(i, j int) int { return -40 * (i + j) })},
		{"Hilbert", 10, hilbertRule(53)},
		{"zeros by symmetry", 11, bandRule(constant(2), constant(-1))},
		{"a symmetry that is barely broken", 4, tableRule([]int{4, 1, 2, 1}, []int{1, 1, 1, 0}, []int{2, 1, 4, 0}, []int{1, 0, 0, 9}).
			scaledBy(func(i, j int) int { return -70 * indicator(i != j && max(i, j) == 3) })},
		{"interleaved blocks", 10, bandRule(func(k int) int { return k * k }, constant(0), constant(1))},
		{"a null vector", 7, bandRule(func(k int) int { return 1<<40*indicator(k > 0) + indicator(k < 6) }, constant(-1<<20))},
	} {
		for _, prec := range []uint{53, 150} {
			t.Run(fmt.Sprintf("%s/%d", c.name, prec), func(t *testing.T) {
				a := c.rule.matrix(t, prec, c.n, c.n)
				_, vectors, err := linalg.EigenSym(a)
				require.NoError(t, err)
				for i := 0; i < c.n; i += 1 + c.n/8 {
					longFloats(1600).requireComponents(t, fixedOf(a), vectors.Col(i).BigFloats(nil))
				}
			})
		}
	}
}

func TestSmallComponentsBesideARepeatedValue(t *testing.T) {
	const n = 10
	band := bandRule(func(k int) int { return 1 << 30 * k }, constant(3), constant(1))
	a := entryRule(func(i, j int) *big.Float {
		if max(i, j) >= n {
			return big.NewFloat(0x1p40 * float64(indicator(i == j)))
		}
		return band(i, j)
	}).matrix(t, 53, n+2, n+2)
	_, vectors, err := linalg.EigenSym(a)
	require.NoError(t, err)
	longFloats(800).requireComponents(t, fixedOf(a), vectors.Col(0).BigFloats(nil))
}

func TestSmallComponentsOfSingularVectors(t *testing.T) {
	coretest.SkipIfShort(t)
	bidiagonal := func(diagonal, above func(int) int) entryRule {
		return integerRule(func(i, j int) int { return indicator(i == j)*diagonal(i) + indicator(i+1 == j)*above(i) })
	}
	steep := bidiagonal(func(k int) int { return 1 << 30 * (k + 1) }, constant(3))
	// The generator of a queue of seven places. Its left null vector is the stationary distribution.
	queue := integerRule(func(i, j int) int {
		up, down := indicator(i < 6), 1<<40*indicator(i > 0)
		return up*indicator(j == i+1) + down*indicator(j == i-1) - (up+down)*indicator(i == j)
	})
	for _, c := range []struct {
		name       string
		rows, cols int
		rule       entryRule
		which      []int
	}{
		{"tall", 10, 8, steep, []int{0, 4, 7}},
		{"wide", 8, 9, steep, []int{0, 4, 7}},
		{"graded rows", 7, 4, randomRule(53, 1).scaledBy(func(i, _ int) int { return -60 * i }), []int{0, 1, 3}},
		{"singular", 7, 7, queue, []int{6}},
	} {
		t.Run(c.name, func(t *testing.T) {
			a := c.rule.matrix(t, 53, c.rows, c.cols)
			u, _, v, err := linalg.SVD(a)
			require.NoError(t, err)
			for f := fixedOf(a); len(c.which) > 0; c.which = c.which[1:] {
				longFloats(1600).requireComponents(t, f.times(f.transposed()), u.Col(c.which[0]).BigFloats(nil))
				longFloats(1600).requireComponents(t, f.transposed().times(f), v.Col(c.which[0]).BigFloats(nil))
			}
		})
	}
}

// A weight of Gauss quadrature is 1/Σ pₖ(x)², for the orthonormal polynomials at a root x of pₙ.
func TestGaussWeights(t *testing.T) {
	coretest.SkipIfShort(t)
	const w = longFloats(320)
	integer := func(k int) *big.Float { return w.new().SetInt64(int64(k)) }
	for _, c := range []struct {
		name             string
		n                int
		diagonal, beside func(k int) *big.Float
	}{
		{"Hermite", 200, func(int) *big.Float { return integer(0) }, func(k int) *big.Float { return w.new().Sqrt(w.quo(integer(k), integer(2))) }},
		{"Hermite", 61, func(int) *big.Float { return integer(0) }, func(k int) *big.Float { return w.new().Sqrt(w.quo(integer(k), integer(2))) }},
		{"Laguerre", 200, func(k int) *big.Float { return integer(2*k + 1) }, integer},
	} {
		diagonal, beside := make([]*big.Float, c.n), make([]*big.Float, c.n+1)
		for k := range c.n {
			diagonal[k], beside[k], beside[k+1] = c.diagonal(k), c.beside(k), integer(1)
		}
		jacobi := entryRule(func(i, j int) *big.Float {
			switch i {
			case j:
				return diagonal[i]
			case j + 1:
				return beside[i]
			}
			return new(big.Float)
		})
		// christoffel returns Σ pₖ(x)², and Newton's step pₙ/pₙ′, by Christoffel and Darboux's formula.
		christoffel := func(x *big.Float) (sum, step *big.Float) {
			sum, before, p := w.new(), integer(0), integer(1)
			for k := range c.n {
				sum.Add(sum, w.mul(p, p))
				before, p = p, w.quo(w.sub(w.mul(w.sub(x, diagonal[k]), p), w.mul(beside[k], before)), beside[k+1])
			}
			return sum, w.quo(w.mul(p, before), sum)
		}
		const prec = 113
		nodes, vectors, err := linalg.EigenSym(jacobi.matrix(t, prec, c.n, c.n))
		require.NoError(t, err)
		for i, x := range nodes.BigFloats(nil) {
			_, step := christoffel(x)
			sum, _ := christoffel(w.sub(x, step))
			first := vectors.At(0, i).BigFloat()
			miss := w.sub(w.mul(w.mul(first, first), sum), integer(1))
			require.LessOrEqual(t, miss.MantExp(nil), 12-prec, "%s: weight %d of %d", c.name, i, c.n)
		}
	}
}

func TestLeastHermiteWeightInDoubles(t *testing.T) {
	coretest.SkipIfShort(t)
	jacobi := entryRule(func(i, j int) *big.Float {
		return longFloats(53).new().Sqrt(big.NewFloat(float64(i*indicator(i == j+1)) / 2))
	})
	_, vectors, err := linalg.EigenSym(jacobi.matrix(t, 53, 100, 100))
	require.NoError(t, err)
	weight := vectors.At(0, 0)
	weight.Mul(weight.Mul(weight, weight), weight.Context().NewFloat().SetFloat64(1.772453850905516)) // √π
	assert.Equal(t, "5.908067865031e-79", weight.Text('g', 13))
}

func TestComponentsPastTheDepthAreZero(t *testing.T) {
	a := onesRule.scaledBy(func(i, j int) int { return i*indicator(i == j) - 1_000_000*indicator(i != j) }).matrix(t, 53, 3, 3)
	_, vectors, err := linalg.EigenSym(a)
	require.NoError(t, err)
	assert.Equal(t, decimals(a.Context().Identity(3).BigFloats(nil), 20), decimals(vectors.BigFloats(nil), 20))
}
