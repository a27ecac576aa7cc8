package linalg_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// over divides each entry by an integer, to far more bits than any test keeps.
func (rule entryRule) over(divisor int64) entryRule {
	return func(i, j int) *big.Float {
		return new(big.Float).SetPrec(2000).Quo(rule(i, j), big.NewFloat(float64(divisor)))
	}
}

func (rule entryRule) transposed() entryRule { return func(i, j int) *big.Float { return rule(j, i) } }

// productRule is a product of random integer matrices, with the given inner size.
func productRule(rank int, seed uint64) entryRule {
	factor := func(side, line, k int) int {
		return rand.New(rand.NewPCG(seed+uint64(side)<<32, uint64(line<<16+k))).IntN(199) - 99
	}
	return integerRule(func(i, j int) (sum int) {
		for k := range rank {
			sum += factor(0, i, k) * factor(1, j, k)
		}
		return sum
	})
}

var (
	oneToNine  = tableRule([]int{1, 2, 3}, []int{4, 5, 6}, []int{7, 8, 9})
	pascalRule = entryRule(func(i, j int) *big.Float { return new(big.Float).SetInt(new(big.Int).Binomial(int64(i+j), int64(i))) })
)

// Each matrix is exact in binary. Divided by 10 and rounded, it is singular only on paper.
func TestRoundingDoesNotRaiseTheRank(t *testing.T) {
	shuffled := func(i, j int) int { return -300*(i*7%5) - 110*(j*5%7) }
	for _, c := range []struct {
		name             string
		rows, cols, rank int
		rule             entryRule
	}{
		{"tenths", 3, 3, 2, oneToNine},
		{"one rounded column", 2, 2, 1, tableRule([]int{10, 1}, []int{30, 3})},
		{"tall", 7, 4, 2, productRule(2, 1)},
		{"badly scaled", 6, 5, 3, productRule(3, 2).scaledBy(shuffled)},
		{"a tiny row below two parallel ones", 3, 3, 2,
			tableRule([]int{1, 2, 7}, []int{3, 6, 21}, []int{1, 3, 2}).scaledBy(func(i, _ int) int { return -900 * (i / 2) })},
		{"a tiny block beside a singular one", 4, 4, 3,
			tableRule([]int{1, 2, 3, 0}, []int{4, 5, 6, 0}, []int{7, 8, 9, 0}, []int{0, 0, 0, 1}).scaledBy(func(i, _ int) int { return -900 * (i / 3) })},
	} {
		for _, prec := range []uint{53, 333} {
			t.Run(fmt.Sprintf("%s/%d", c.name, prec), func(t *testing.T) {
				requirePseudoinverseOnPaper(t, c.rule, prec, c.rows, c.cols, c.rank)
				requirePseudoinverseOnPaper(t, c.rule.transposed(), prec, c.cols, c.rows, c.rank)
			})
		}
	}
}

func requirePseudoinverseOnPaper(t *testing.T, rule entryRule, prec uint, rows, cols, wantRank int) {
	t.Helper()
	a, tol := rule.over(10).matrix(t, prec, rows, cols), linalg.Tolerance{EntryPrec: prec}
	rank, err := linalg.RankTol(a, tol)
	require.NoError(t, err)
	require.Equal(t, wantRank, rank)

	x, rank, err := linalg.SolveLeastNormTol(a, a.Context().Identity(rows), tol)
	require.NoError(t, err)
	require.Equal(t, wantRank, rank)
	exact := fixedOf(rule.matrix(t, prec, rows, cols))
	for j := range rows {
		ten := integerRule(func(i, _ int) int { return 10 * indicator(i == j) }).matrix(t, prec, rows, 1)
		requireCloseColumn(t, exactLeastNorm(exact, fixedOf(ten)), x.Col(j).BigFloats(nil), prec-14)
	}
}

// requireCloseColumn checks a column to 2^(2−prec) times its largest component.
func requireCloseColumn(t *testing.T, want, got []*big.Float, prec uint) {
	t.Helper()
	largest := fixedDiagonal(len(want), func(i int) *big.Float { return want[i] }).longestColumn()
	requireSmall(t, "the error", fixedDiagonal(len(want), func(i int) *big.Float { return new(big.Float).Sub(want[i], got[i]) }), 1, prec, largest)
}

func TestRankOfRoundedEntries(t *testing.T) {
	graded := func(i, j int) int { return -40*i - 25*(j*3%11) }
	triangle := entryRule(func(i, j int) *big.Float {
		return new(big.Float).Mul(randomRule(53, 1)(i, j), big.NewFloat(float64(indicator(i <= j))))
	})
	for _, c := range []struct {
		name             string
		prec             uint
		rows, cols, rank int
		rule             entryRule
	}{
		{"a badly scaled diagonal", 53, 2, 2, 2, identityRule.over(10).scaledBy(func(i, _ int) int { return -664 * i })},
		{"a diagonal that spans the range", 53, 2, 2, 2, identityRule.over(10).scaledBy(func(i, _ int) int { return -1e9 * i })},
		{"a badly scaled triangle", 53, 14, 14, 14, triangle.scaledBy(func(i, j int) int { return 90 * (j - i) })},
		{"Pascal", 113, 40, 40, 40, pascalRule},
		{"Pascal, with few bits to spare", 53, 27, 27, 27, pascalRule},
		{"Pascal beside a tenth", 113, 41, 41, 41, func(i, j int) *big.Float {
			if max(i, j) == 40 {
				return identityRule.over(10)(i, j)
			}
			return pascalRule(i, j)
		}},
		{"Hilbert", 53, 11, 11, 11, hilbertRule(53)},
		{"nearly parallel", 53, 2, 2, 2, tableRule([]int{1e14, 1e14}, []int{1e14, 1e14 + 1}).over(1e14)},
		{"many dependent rows", 53, 60, 50, 23, productRule(23, 3).over(7)},
		{"many dependent rows, badly scaled", 53, 40, 45, 31, productRule(31, 4).over(7).scaledBy(graded)},
		{"zero", 53, 2, 3, 0, integerRule(func(_, _ int) int { return 0 })},
		{"empty", 53, 0, 3, 0, onesRule},
	} {
		rank, err := linalg.RankTol(c.rule.matrix(t, c.prec, c.rows, c.cols), linalg.Tolerance{EntryPrec: c.prec})
		require.NoError(t, err, c.name)
		assert.Equal(t, c.rank, rank, c.name)
	}
}

func TestDoublesInALongerMatrix(t *testing.T) {
	doubles := oneToNine.over(10).matrix(t, 53, 3, 3).BigFloats(nil)
	a := entryRule(func(i, j int) *big.Float { return doubles[3*i+j] }).matrix(t, 333, 3, 3)
	for entryPrec, want := range map[uint]int{0: 3, 53: 2, 333: 3} {
		rank, err := linalg.RankTol(a, linalg.Tolerance{EntryPrec: entryPrec})
		require.NoError(t, err)
		assert.Equal(t, want, rank, entryPrec)
	}
}

func TestThresholds(t *testing.T) {
	const prec = 80
	// The singular values are 2·2^(−10k), and the vectors of one side are Hadamard's.
	values := func(kept int) entryRule {
		return integerRule(func(i, j int) int { return indicator(i < kept) * hadamardRule(i, j).Sign() }).scaledBy(func(i, _ int) int { return -10 * i })
	}
	number := func(x float64) *rnsfp.Float { return onesRule.matrix(t, 53, 1, 1).At(0, 0).SetFloat64(x) }
	for _, c := range []struct {
		tol  linalg.Tolerance
		rank int
	}{
		{linalg.Tolerance{Abs: number(0), EntryPrec: 2}, 4},
		{linalg.Tolerance{Abs: number(0x1p-19)}, 2},
		{linalg.Tolerance{Abs: number(0x1.fffffp-20)}, 3},
		{linalg.Tolerance{Rel: number(0x1p-20)}, 2},
		{linalg.Tolerance{Abs: number(1), Rel: number(0x1p-20)}, 1},
		{linalg.Tolerance{Rel: number(1)}, 0},
		{linalg.Tolerance{Abs: number(1).SetInf(false)}, 0},
	} {
		for _, shape := range [][2]int{{4, 4}, {4, 8}} {
			padded := func(rule entryRule) *rnsfp.Matrix {
				return entryRule(func(i, j int) *big.Float {
					return new(big.Float).Mul(rule(i, j), big.NewFloat(float64(indicator(j < 4))))
				}).matrix(t, prec, shape[0], shape[1])
			}
			a, b := padded(values(4)), randomRule(prec, 1).matrix(t, prec, 4, 1)
			rank, err := linalg.RankTol(a, c.tol)
			require.NoError(t, err)
			assert.Equal(t, c.rank, rank)
			x, rank, err := linalg.SolveLeastNormTol(a, b, c.tol)
			require.NoError(t, err)
			assert.Equal(t, c.rank, rank)
			requireCloseColumn(t, exactLeastNorm(fixedOf(padded(values(c.rank))), fixedOf(b)), x.BigFloats(nil), prec)
		}
	}
	for _, bad := range []*rnsfp.Float{number(-1), number(0).SetNaN()} {
		_, err := linalg.RankTol(onesRule.matrix(t, prec, 2, 2), linalg.Tolerance{Rel: bad})
		assert.ErrorContains(t, err, "a tolerance must be 0 or more")
	}
}
