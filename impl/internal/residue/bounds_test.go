package residue

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// The rank's margin of 1/4 rests on this. A number just under P/2 seldom comes up by chance.
func TestBoundOfACapacity(t *testing.T) {
	for _, moduli := range [][]uint64{{7, 9, 11, 13}, Primes(9), FullPrimes(9)} {
		b, product := New(moduli, kernel.Generic), big.NewInt(1)
		for i, m := range moduli {
			product.Mul(product, new(big.Int).SetUint64(m))
			sub := b.SubBasis(i + 1)
			four := new(big.Int).Lsh(big.NewInt(1), uint(sub.Capacity+2))
			require.Negative(t, four.Cmp(product))
			require.Positive(t, four.Lsh(four, 1).Cmp(product))
			require.Same(t, sub, b.SubBasisFor(sub.Capacity))
			require.Greater(t, b.CountFor(sub.Capacity+1), sub.Count)
		}
	}
}

// What a rounder's limbs leave out fills 63 bits only for thousands of moduli with large digits.
func TestBoundsOfTheWitnesses(t *testing.T) {
	const leftOut = 63
	assert.LessOrEqual(t, uint64(kernel.MaxModuli+1)<<(radix+1), uint64(1)<<leftOut)
	assert.GreaterOrEqual(t, fractionLimbs*radix-maxLoss-1-witnessBits, leftOut)
	assert.GreaterOrEqual(t, topBits-maxLoss-LeadingBits-witnessBits, leftOut)
	assert.Less(t, maxLoss, radix, "the limit of ScaleSums")
}

// Without the bound, these sub-bases would have 75 MB.
func TestABasisBoundsTheTablesThatItCanBuildAgain(t *testing.T) {
	b := New(Primes(500), kernel.Generic)
	prefixes := b.PrefixesFor(10000, noPoll)
	start := b.Bytes()
	for count := 460; count < 500; count++ {
		b.SubBasis(count)
	}
	held := b.fixedBytes()
	for i := range b.subBases {
		if sub := b.subBases[i].Load(); sub != nil {
			held += sub.bytes()
		}
	}
	assert.LessOrEqual(t, held, start+minOptionalBytes)
	assert.InEpsilon(t, held, b.Bytes(), 0.01)
	assert.Same(t, prefixes.Rounded, b.SubBasisFor(10003))
}
