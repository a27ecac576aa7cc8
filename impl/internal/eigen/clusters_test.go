package eigen

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// clusteredOperand returns a dense matrix of prec bits whose values lie in threes, 2^−spacing apart. Before its
// rounding, the vectors have zeros. So the rounded matrix has vectors with very small components.
func clusteredOperand(n int, prec uint, spacing int, isComplex bool) *operand {
	c := core.NearestContext(2 * prec)
	x, values := block.Real(c.Identity(n)), make([]*big.Float, n)
	for i := range n {
		values[i] = big.NewFloat(float64(i/3+1) / 256).SetPrec(2 * prec)
		values[i].Add(values[i], new(big.Float).SetMantExp(big.NewFloat(float64(i%3)), -spacing))
		x = rotate(rotate(x, i, (i+4)%n, -1), i, (i+7)%n, -2)
	}
	if isComplex { // multiply every other column by i
		x = block.Complex(x.Re(), c.NewMatrix(n, n))
		for j := 0; j < n; j += 2 {
			x.Part(1).Col(j).Copy(x.Re().Col(j))
			x.Re().Col(j).Copy(c.NewVector(n))
		}
	}
	a := block.Product(x.H(), x.ScaleRows(vectorOf(2*prec, values...)))
	return newOperand(Mirrored(a.Converted(core.NearestContext(prec))), false)
}

func vectorSolver(o *operand) *solver {
	prec := o.a.Context().Bits()
	return &solver{operand: o, purpose: eigenvectors, components: true, prec: prec, depth: bounds.Depth(prec)}
}

func TestAStepBetweenClustersDoublesTheBits(t *testing.T) {
	for _, spacing := range []int{40, 100, 400} {
		for _, isComplex := range []bool{false, true} {
			s := vectorSolver(clusteredOperand(12, 128, spacing, isComplex))
			s.startFloat64()
			require.True(t, s.startWorking())
			list, gap := clustersOf(s.d, clusterGap)
			require.Len(t, list, 4)
			s.stepClusters(list, s.context(-2*s.radius+64), s.context(-s.radius+64))
			f := prove(s.operand, s.d, s.x)
			assert.LessOrEqual(t, f.radius, 2*s.radius-gap, "spacing %d", spacing)
			assert.LessOrEqual(t, defectOf(s.x), 2*(s.radius-gap), "spacing %d", spacing)
		}
	}
}

// The start has fewer bits than the result, and the first residual that is proved must meet the goal.
func TestSmallClustersTakeOneProof(t *testing.T) {
	s := vectorSolver(clusteredOperand(27, 800, 600, false))
	s.startFloat64()
	require.True(t, s.startWorking())
	require.Less(t, s.startPrec, s.prec)
	for s.improveClusters() {
		require.Less(t, s.x.Context().Bits(), 4*s.prec)
	}
	s.foreseeComponents()
	c := s.context(s.nextPrecision())
	f := prove(s.operand, c.NewVector(s.order()).Copy(s.d), s.x.Trimmed(0, c))
	assert.True(t, s.advance(f, s.x))
}
