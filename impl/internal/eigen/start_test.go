package eigen

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// A processor that fuses an operation gets another digest.
func TestFloat64StartIsTheSameOnEveryProcessor(t *testing.T) {
	const n = 13
	random, a := rand.NewPCG(3, 4), make([]float64, n*n)
	for k := range a {
		a[k] = float64(int64(random.Uint64())>>11) * 0x1p-56
	}
	c := core.NearestContext(pairPrec)
	m := mirrored(block.Real(c.NewMatrix(n, n).SetFloat64s(a)))
	entries := newPairs(m)
	r := reduceFloat64(c, square{n, 1}, slices.Clone(entries.high))
	rough := r.eigenvalues()
	x := m.Like(c, n, n)
	d, _ := improveFloat64(x, entries, rough, r.vectors(c, rough))
	assert.Less(t, prove(&operand{a: m}, d, x).radius, int64(-85))
	digest := sha256.Sum256(fmt.Appendf(nil, "%x %x", block.Column(d).Re().BigFloats(nil), x.Re().BigFloats(nil)))
	assert.Equal(t, "a2b2cc868410537d", fmt.Sprintf("%x", digest[:8]))
}
