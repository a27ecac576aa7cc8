package roughinv

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

func randomMatrix(n int) []float64 {
	random := rand.New(rand.NewPCG(1, uint64(n)))
	a := make([]float64, n*n)
	for i := range a {
		a[i] = math.Copysign(0.25+0.75*random.Float64(), random.Float64()-0.5)
	}
	return a
}

func on(t testing.TB, level kernel.Level, threads int) *core.Context {
	c, err := core.NewContext(53, core.Config{Kernel: level.String(), Threads: threads})
	require.NoError(t, err)
	return c
}

func hilbert(n int) []float64 {
	a := make([]float64, n*n)
	for k := range a {
		a[k] = float64(k%n+1) / float64(k/n+k%n+1)
	}
	return a
}

func TestDefectBoundsTheExactOne(t *testing.T) {
	for _, a := range [][]float64{randomMatrix(1), randomMatrix(2), randomMatrix(7), randomMatrix(41), hilbert(9)} {
		n := int(math.Sqrt(float64(len(a))))
		inv, ok := New(a, n, on(t, kernel.Levels()[0], 1))
		require.True(t, ok, n)
		for i := range n {
			sum := new(big.Float).SetPrec(500)
			for j := range n {
				g := new(big.Float).SetPrec(500)
				if i == j {
					g.SetInt64(1)
				}
				for k := range n {
					term := big.NewFloat(inv.transposed.Row(k)[i]).SetPrec(500)
					g.Sub(g, term.Mul(term, big.NewFloat(a[j*n+k])))
				}
				sum.Add(sum, g.Abs(g))
			}
			require.Negative(t, sum.Cmp(big.NewFloat(inv.Defect)))
		}
	}
}

func TestHopelessMatricesAreDeclined(t *testing.T) {
	for _, a := range [][]float64{{1, 1, 1, 1}, {.1, .4, .7, .2, .5, .8, .3, .6, .9}, hilbert(14)} {
		_, ok := New(a, int(math.Sqrt(float64(len(a)))), on(t, kernel.Levels()[0], 1))
		require.False(t, ok)
	}
}

func TestTheMachineChangesNothing(t *testing.T) {
	const n = 201
	one, ok := New(randomMatrix(n), n, on(t, kernel.Levels()[0], 1))
	require.True(t, ok)
	three, _ := New(randomMatrix(n), n, on(t, kernel.Best(), 3))
	require.Equal(t, one.transposed, three.transposed)
	require.Equal(t, one.Defect, three.Defect)
	require.InDelta(t, 1, one.Apply(randomMatrix(n)[:n])[0], one.Defect)
}

func BenchmarkNew(b *testing.B) {
	a, c := randomMatrix(400), on(b, kernel.Best(), 1)
	for b.Loop() {
		New(a, 400, c)
	}
}
