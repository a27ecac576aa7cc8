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
	random, c := rand.NewPCG(3, 4), core.NearestContext(pairPrec)
	plane := func() *core.Matrix {
		a := make([]float64, n*n)
		for k := range a {
			a[k] = float64(int64(random.Uint64())>>11) * 0x1p-56
		}
		return c.NewMatrix(n, n).SetFloat64s(a)
	}
	re, im := plane(), plane()
	im.Diag().Copy(c.NewVector(n))
	for want, lower := range map[string]*block.Matrix{"a2b2cc868410537d": block.Real(re), "c6be952e440a955e": block.Complex(re, im)} {
		m := Mirrored(lower)
		entries, x := newPairs(m), m.Like(c, n, n)
		r := reduceFloat64(c, square{n, m.Parts()}, slices.Clone(entries.high))
		values := r.eigenvalues()
		d, _ := improveFloat64(x, entries, values, r.vectors(c, values))
		assert.Less(t, prove(&operand{a: m}, d, x).radius, int64(-85))
		digest := sha256.Sum256(fmt.Appendf(nil, "%x %x", block.Column(d).Re().BigFloats(nil), x.Part(m.Parts()-1).BigFloats(nil)))
		assert.Equal(t, want, fmt.Sprintf("%x", digest[:8]))
	}
}
