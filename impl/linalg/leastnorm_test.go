package linalg_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/coretest"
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
	shuffled := func(i, j int) int { return -90*(i*7%5) - 40*(j*5%7) }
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
	oneRoundedRow := tableRule([]int{700, 100}, []int{21, 3}).over(3)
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
		{"only the pivot's row is rounded", 53, 2, 2, 1, oneRoundedRow},
		{"only the pivot's column is rounded", 53, 2, 2, 1, oneRoundedRow.transposed()},
		{"only the pivot is rounded", 53, 2, 2, 1, tableRule([]int{100, 30}, []int{30, 9}).over(3)},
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

// The noise that is cleared early in this matrix exceeds the last bit of its entry, and comes back later.
func TestClearedNoiseCountsAsAnError(t *testing.T) {
	rule := tableRule(
		[]int{-9 << 28, 3 << 44, -9 << 15, 35 << 43, 45 << 37, 25 << 43, 9 << 22, -3 << 25},
		[]int{0, 0, 0, -1 << 38, 0, 1 << 40, 0, 9 << 19},
		[]int{-9 << 29, -73 << 40, -27 << 15, 31 << 43, 0, -73 << 42, 27 << 20, 9 << 24},
		[]int{0, 9 << 53, 0, 63 << 52, 0, 27 << 52, 0, 0},
		[]int{1 << 35, 0, -1 << 22, 1 << 46, -5 << 44, -1 << 48, -1 << 29, 55 << 27},
		[]int{7 << 38, 7 << 50, -1 << 25, -35 << 51, -5 << 47, 33 << 51, -13 << 30, -7 << 33},
		[]int{0, 0, -3 << 17, 3 << 45, 0, 0, 0, -1 << 26},
		[]int{0, 5 << 45, 27 << 17, -19 << 44, 0, 15 << 44, 0, 9 << 26},
	)
	exact, err := linalg.Rank(rule.matrix(t, 24, 8, 8))
	require.NoError(t, err)
	rounded, err := linalg.RankTol(rule.over(1000).matrix(t, 24, 8, 8), linalg.Tolerance{EntryPrec: 24})
	require.NoError(t, err)
	assert.Equal(t, [2]int{5, 5}, [2]int{exact, rounded})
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

// rationalSolve returns a solution of a consistent system [A b], by Gauss and Jordan.
func rationalSolve(rows [][]*big.Rat) []*big.Rat {
	n, pivots := len(rows[0])-1, []int{}
	for k := range n {
		r := len(pivots)
		for i := r; i < len(rows) && rows[r][k].Sign() == 0; i++ {
			rows[r], rows[i] = rows[i], rows[r]
		}
		if r == len(rows) || rows[r][k].Sign() == 0 {
			continue
		}
		for i, row := range rows {
			factor := new(big.Rat).Quo(row[k], rows[r][k])
			for j := 0; j <= n && i != r; j++ {
				row[j].Sub(row[j], new(big.Rat).Mul(factor, rows[r][j]))
			}
		}
		pivots = append(pivots, k)
	}
	x := make([]*big.Rat, n)
	for k := range x {
		x[k] = new(big.Rat)
	}
	for r, k := range pivots {
		x[k].Quo(rows[r][n], rows[r][k])
	}
	return x
}

// exactLeastNorm returns G·y for a y with G²·y = aᵀb, where G = aᵀa and b is one column.
func exactLeastNorm(a, b fixed) []*big.Float {
	g, right := a.transposed().times(a), a.transposed().times(b)
	square := g.times(g)
	rows := make([][]*big.Rat, g.rows)
	for i := range rows {
		for j := range g.cols {
			rows[i] = append(rows[i], new(big.Rat).SetInt(square.at(i, j)))
		}
		rows[i] = append(rows[i], new(big.Rat).SetInt(right.at(i, 0)))
	}
	y, x := rationalSolve(rows), make([]*big.Float, g.rows)
	for i := range x {
		sum := new(big.Rat)
		for j, weight := range y {
			sum.Add(sum, new(big.Rat).Mul(weight, new(big.Rat).SetInt(g.at(i, j))))
		}
		x[i] = new(big.Float).SetPrec(400).SetRat(sum)
		x[i].SetMantExp(x[i], b.exp-a.exp)
	}
	return x
}

func TestSolveLeastNorm(t *testing.T) {
	const prec = 70
	graded := lowRankRule(2).scaledBy(func(i, j int) int { return -60*i - 20*j })
	// Nearly all of this right-hand side lies outside the range of the matrix of ones.
	outside := tableRule([]int{1, 0}, []int{-1, 0}, []int{1, 0}).scaledBy(func(i, _ int) int { return -500 * (i / 2) })
	for _, c := range []struct {
		name       string
		rows, cols int
		a, b       entryRule
	}{
		{"wide", 3, 5, randomRule(prec, 1), randomRule(prec, 2)},
		{"tall", 5, 3, randomRule(prec, 1), randomRule(prec, 2)},
		{"square, of rank 3", 6, 6, lowRankRule(3), randomRule(prec, 2)},
		{"tall and graded, of rank 2", 5, 4, graded, randomRule(prec, 2)},
		{"wide and graded, of rank 2", 4, 5, graded, randomRule(prec, 2)},
		{"tall, with b outside the range", 3, 2, onesRule, outside},
		{"wide, with b outside the range", 3, 4, onesRule, outside},
		{"far from 1", 2, 3, hilbertRule(prec).scaledBy(func(_, _ int) int { return 9e8 }), onesRule.scaledBy(func(_, j int) int { return j * 1e9 })},
		{"zero", 2, 3, integerRule(func(_, _ int) int { return 0 }), onesRule},
	} {
		t.Run(c.name, func(t *testing.T) {
			a, b := c.a.matrix(t, prec, c.rows, c.cols), c.b.matrix(t, prec, c.rows, 2)
			x, err := linalg.SolveLeastNorm(a, b)
			require.NoError(t, err)
			for j := range 2 {
				want, got := exactLeastNorm(fixedOf(a), fixedOf(b.Slice(0, c.rows, j, j+1))), x.Col(j).BigFloats(nil)
				requireCloseColumn(t, want, got, prec)
			}
		})
	}
}

// Entries from 1e-5000 to 1e-99988, at the highest precision. An SVD of these takes a minute.
func TestLeastNormFarPastTheDepth(t *testing.T) {
	coretest.SkipIfShort(t)
	rule := randomRule(53, 1).scaledBy(func(i, j int) int { return -16600 - 13100*((7*i+11*j+i*j)%25) })
	a := rule.matrix(t, rnsfp.MaxPrec, 5, 5)
	x, err := linalg.SolveLeastNorm(a, a.Slice(0, 5, 1, 2))
	require.NoError(t, err)
	assert.Equal(t, []float64{0, 1, 0, 0, 0}, x.Float64s(nil))

	wide := rule.scaledBy(func(i, _ int) int { return -50000 * i }).matrix(t, rnsfp.MaxPrec, 4, 5)
	_, err = linalg.SolveLeastNorm(wide, wide)
	assert.ErrorIs(t, err, rnsfp.ErrIllConditioned)
	assert.ErrorContains(t, err, "bits below the largest")
}

// A threshold spares the solver the values below it, however deep they lie.
func TestThresholdAboveTheDepth(t *testing.T) {
	a := hadamardRule.scaledBy(func(i, _ int) int { return -1_000_000 * i }).matrix(t, 24, 2, 2)
	tiny := a.At(1, 0)
	rank, err := linalg.RankTol(a, linalg.Tolerance{Rel: a.Context().NewFloat().SetFloat64(1e-300)})
	require.NoError(t, err)
	assert.Equal(t, 1, rank)
	_, err = linalg.RankTol(a, linalg.Tolerance{Abs: tiny})
	assert.ErrorIs(t, err, rnsfp.ErrIllConditioned)
}
