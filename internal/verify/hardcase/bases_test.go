package hardcase_test

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
)

func TestDrawnBasesVary(t *testing.T) {
	seen := map[string]bool{}
	for seed := range uint64(60) {
		d := hardcase.Drawn{Seed: seed}
		b := d.Basis()
		require.NoError(t, b.Check())
		require.Len(t, b, d.Len())
		least, most := bits.Len64(slices.Min(b)), bits.Len64(slices.Max(b))
		require.LessOrEqual(t, most, 62)
		for name, holds := range map[string]bool{
			"short": len(b) < 4, "hundreds": len(b) >= 200, "equal": least == most, "mixed": most-least > 20, "61 bits": most >= 61,
			"even":           slices.ContainsFunc(b, func(m uint64) bool { return m%2 == 0 }),
			"for transforms": !slices.ContainsFunc(b, func(m uint64) bool { return m%4096 != 1 }),
		} {
			seen[name] = seen[name] || holds
		}
	}
	for name, holds := range seen {
		assert.True(t, holds, name)
	}
}
