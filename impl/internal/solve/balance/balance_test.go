package balance

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// heaviest returns the largest sum of exponents over the permuted diagonals of
// the rows from row on, or Zero.
func heaviest(exps []int64, n, row int, used uint) int64 {
	if row == n {
		return 0
	}
	best := int64(Zero)
	for j, e := range exps[row*n:][:n] {
		if used&(1<<j) != 0 || e == Zero {
			continue
		}
		if rest := heaviest(exps, n, row+1, used|1<<j); rest != Zero {
			best = max(best, e+rest)
		}
	}
	return best
}

func TestMatchFindsTheHeaviestDiagonal(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	singular := 0
	for range 3000 {
		n := 1 + random.IntN(6)
		exps := make([]int64, n*n)
		spread := []int64{2, 1 << 30}[random.IntN(2)]
		for i := range exps {
			if exps[i] = random.Int64N(2*spread) - spread; random.IntN(5) < 2 {
				exps[i] = Zero
			}
		}
		s, ok := Equilibrate(exps, n)
		var m Matching
		if ok {
			m, ok = Match(exps, n, s, func() {})
		}
		require.Equal(t, heaviest(exps, n, 0, 0) != Zero, ok)
		if !ok {
			singular++
			continue
		}
		for _, s := range []Scaling{m.Scaling, m.ForRightSide(exps, exps[:n])} {
			scaled := slices.Clone(exps)
			for i, e := range exps {
				if e != Zero {
					scaled[i] += s.Row[i/n] + s.Col[i%n]
				}
			}
			require.Zero(t, slices.Max(scaled))
			require.Zero(t, heaviest(scaled, n, 0, 0))
		}
	}
	require.Positive(t, singular)
}
