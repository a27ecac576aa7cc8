package solve

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// Swapping two equations hides the symmetry, and leaves the exact solution as it is. So Cholesky's
// method and elimination must round to the same bits.
func TestADefiniteSystemRoundsAsAnyOther(t *testing.T) {
	const n = 37
	eachKind(t, 239, func(tr trial) {
		for _, fall := range []int64{0, 3} { // bits, from one column of the factor to the next
			rows, cols := make([]int64, n), make([]int64, n)
			for j := range n {
				rows[j], cols[j] = int64(tr.IntN(200)), -fall*int64(j)
			}
			g, _ := tr.random(tr.Context, n, n).Scaled(rows, cols, core.MinTop)
			a := block.Product(g, g.H())
			require.NotNil(tr, tryDefinite(a, cheapestDemand(n, 1, firstDepth(tr.Context))))
			for _, b := range []*block.Matrix{tr.random(tr.Context, n, 1), a.Identity(tr.Context, n)} {
				var x [2]*block.Matrix
				for k, a := range []*block.Matrix{a, a.Clone()} {
					a.SwapRows(0, k)
					b.SwapRows(0, k)
					x[k] = b.Map(func(m *core.Matrix) *core.Matrix { return m.Clone().SetMode(big.ToZero) })
					undecided, err := System(x[k], a, b)
					require.NoError(tr, err)
					require.Zero(tr, undecided)
				}
				for k := range x[0].Sub(x[0], x[1]).Parts() {
					require.True(tr, x[0].Part(k).InfNorm().Cell().IsZero(), "a fall of %d bits, %d columns", fall, b.Cols())
				}
			}
		}
	})
}
