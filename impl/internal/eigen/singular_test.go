package eigen

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// A depth is cut short only at precisions too slow for a test, so this one cuts it itself.
func TestSingularValuesBelowTheReachOfTheirSquares(t *testing.T) {
	const tiny = 0x1p-400
	a := core.NearestContext(53).NewMatrix(4, 3).SetFloat64s([]float64{3, 4, 0, -4 * tiny, 3 * tiny, 0, 0, 0, 0, 0, 0, 0})
	s := newGram(block.Real(a), noVectors, 53)
	s.depth = 100
	require.NoError(t, s.solve())
	require.Equal(t, 2, s.countBelow(s.goal.floor))
	values, err := s.singularValues()
	require.NoError(t, err)
	assert.Equal(t, []float64{5, 5 * tiny, 0}, block.Column(values).Re().Float64s(nil))
}
