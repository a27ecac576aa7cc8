package block_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
)

func TestRowExponentsBoundTheModulus(t *testing.T) {
	c := core.NearestContext(53)
	re, im := []float64{0.99, 0.99, 0, 0, 0x1p-9}, []float64{0.2, 0, -3, 0, 0.75}
	exponents := make([]int64, len(re))
	block.Complex(c.NewMatrix(1, len(re)).SetFloat64s(re), c.NewMatrix(1, len(re)).SetFloat64s(im)).RowExponents(exponents, 0)
	for j, e := range exponents {
		if modulus := math.Hypot(re[j], im[j]); modulus == 0 {
			assert.Equal(t, int64(bounds.Zero), e)
		} else {
			assert.InDelta(t, 0.625, math.Ldexp(modulus, int(-e)), 0.375, "element %d is between a quarter of its bound and the bound", j)
		}
	}
}

func TestAConjugatedViewActsAsTheConjugate(t *testing.T) {
	c := core.NearestContext(53)
	a := block.Complex(c.NewMatrix(1, 2).SetFloat64s([]float64{1, 2}), c.NewMatrix(1, 2).SetFloat64s([]float64{3, 4}))
	for _, m := range []*block.Matrix{a.H().Clone(), a.H().Plain(), a.H().Converted(c.WithPrec(99)), a.Like(c, 2, 1).Add(a.H(), a.Like(c, 2, 1))} {
		assert.Equal(t, []float64{1, 2, -3, -4}, m.Stacked().Float64s(nil))
	}
	assert.Equal(t, []float64{1, 2, 3, 4, -3, -4, 1, 2}, a.Conj().Embedded().Float64s(nil))
	assert.Equal(t, []float64{30, 0}, block.Product(a, a.H()).Stacked().Float64s(nil))
}
