package factor_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
)

// These tests count the exact sums in which an entry loses its n products. A probe is an entry
// whose products k and k+1 are huge and cancel, while its others are zero. If the two are in one
// sum, the entry keeps its value. If a rounding comes between them, it becomes zero. There is one
// probe for each k, so the sums are one more than the zeros.

const huge = 0x1p100

// A prober makes matrices of one kind from real entries.
type prober struct{ like *block.Matrix }

func (p prober) matrix(rows, cols int, fill func(set func(i, j int, x float64))) *block.Matrix {
	c := p.like.Context()
	m, t := p.like.Like(c, rows, cols), c.NewFloat()
	fill(func(i, j int, x float64) { m.SetReal(i, j, t.SetFloat64(x)) })
	return m
}

// sums returns one more than the number of zeros in a matrix of one column.
func sums(probes *block.Matrix) int {
	count := 1
	for i := range probes.Rows() {
		if probes.IsZero(i, 0) {
			count++
		}
	}
	return count
}

// ofL probes column n of the L of a tall matrix.
func (p prober) ofL(n int) int {
	a := p.matrix(2*n, n+1, func(set func(i, j int, x float64)) {
		for k := range n {
			set(k, k, 1)
			set(k, n, huge)
		}
		set(n, n, 1)
		for k := range n - 1 {
			set(n+1+k, k, 0.5)
			set(n+1+k, k+1, -0.5)
			set(n+1+k, n, 0.5)
		}
	})
	factor.LU(a, factor.AnyPivot)
	return sums(a.Slice(n+1, 2*n, n, n+1))
}

// bordered returns [T B], where T is the identity of order n+1 with a full last row, and column
// k of B probes the last unknown between its products k and k+1.
func (p prober) bordered(n int) *block.Matrix {
	return p.matrix(n+1, 2*n, func(set func(i, j int, x float64)) {
		for k := range n + 1 {
			set(n, k, 0.5)
			set(k, k, 1)
		}
		for k := range n - 1 {
			set(k, n+1+k, huge)
			set(k+1, n+1+k, -huge)
			set(n, n+1+k, 1)
		}
	})
}

// ofU probes row n of the U of a wide matrix.
func (p prober) ofU(n int) int {
	a := p.bordered(n)
	factor.LU(a, factor.AnyPivot)
	return sums(a.Slice(n, n+1, n+1, 2*n).T())
}

// ofSolution probes unknown n, with so many right-hand sides at a time.
func (p prober) ofSolution(n, sides int) int {
	a, probes := p.bordered(n), p.bordered(n)
	for j := n + 1; j < 2*n; j += sides {
		from := min(j, max(2*n-sides, n+1))
		b := probes.Slice(0, n+1, from, min(from+sides, 2*n)).Clone()
		factor.SolveLower(a.Slice(0, n+1, 0, n+1), b, factor.Unit)
		a.Slice(n, n+1, from, from+b.Cols()).Copy(b.Row(n))
	}
	return sums(a.Slice(n, n+1, n+1, 2*n).T())
}

// ofCholesky probes column n of L.
func (p prober) ofCholesky(n int) int {
	a := p.matrix(2*n, 2*n, func(set func(i, j int, x float64)) {
		for k := range n {
			set(k, k, 1)
			set(n, k, 1)
		}
		set(n, n, float64(n+1))
		for k := range n - 1 {
			set(n+1+k, k, huge)
			set(n+1+k, k+1, -huge)
			set(n+1+k, n, 1)
			set(n+1+k, n+1+k, 16*huge*huge)
		}
	})
	factor.Cholesky(a, factor.NoFloor)
	return sums(a.Slice(n+1, 2*n, n, n+1))
}

// The orders end a full leaf, of each width and at each level. The last panel of 176 is the widest that a
// complex matrix leaves uncut, and that of 368 is too wide to be left uncut in a real one.
func TestAnEntryIsRoundedFewTimes(t *testing.T) {
	coretest.SkipIfShort(t)
	eachKind(t, testRoundings)
}

func testRoundings(t *testing.T, k kind) {
	p, most := prober{k.of(newContext(t, 53, core.Config{}).NewMatrix(0, 0))}, 0
	allowed := factor.BackwardError(p.like) - 2*p.like.Parts() // less the units of a division
	for _, order := range []int{16, 32, 48, 96, 128, 160, 176, 288, 368} {
		if isReal := p.like.Parts() == 1; isReal && order > 128 && order <= 176 || !isReal && order > 176 {
			continue // its panels are cut as those of a smaller order are
		}
		n := order - 1
		counts := []int{p.ofL(n), p.ofU(n), p.ofSolution(n, n)}
		if order <= 128/p.like.Parts() {
			counts = append(counts, p.ofCholesky(n), p.ofSolution(n, 15))
		}
		if order == 176 || order == 368 {
			counts = append(counts, p.ofSolution(n, 15))
		}
		if order <= 48 {
			counts = append(counts, p.ofSolution(n, 2), p.ofSolution(n, 8))
		}
		for _, count := range counts {
			require.LessOrEqual(t, count, allowed, "order %d: %v", order, counts)
			most = max(most, count)
		}
	}
	require.Equal(t, allowed, most, "the probes find every rounding")
}
