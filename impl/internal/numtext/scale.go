package numtext

import (
	"math"
	"math/big"
	"math/bits"
	"sync"
)

const log2Of5 = math.Ln10/math.Ln2 - 1

// bitsOfPow5 returns k·log₂5 to within 1.01, for |k| < 2^44.
func bitsOfPow5(k int64) int64 { return int64(float64(k) * log2Of5) }

// floorScaled returns floor(m·2^e2·5^e5) for m > 0, and whether that is exact.
// Its cost follows the sizes of m and of the result, and the logarithm of e5.
//
// The product can be an integer only if 5^|e5| divides m or the result. So if that power is much
// longer than both, the product is inexact, and the power need not be computed in full. A lower
// and an upper bound on it are tightened until both give the same floor.
func floorScaled(m *big.Int, e2, e5 int64) (floor *big.Int, exact bool) {
	size := int64(m.BitLen()) + e2 + bitsOfPow5(e5) // of the result, to within 2.01
	if size < -2 {
		return new(big.Int), false
	}
	k := max(e5, -e5)
	for width := max(size, int64(m.BitLen())) + 128; k >= smallPowers && bitsOfPow5(k) > 4*width; width *= 2 {
		lo, hi, exp := boundPow5(k, width)
		if e5 < 0 {
			lo, hi, exp = hi, lo, -exp
		}
		below, _ := floorProduct(m, e2+exp, lo, e5 < 0)
		above, _ := floorProduct(m, e2+exp, hi, e5 < 0)
		if below.Cmp(above) == 0 {
			return below, false
		}
	}
	return floorProduct(m, e2, pow5(k), e5 < 0)
}

// floorProduct returns the floor of m·2^e2·f, or of m·2^e2/f, and whether it is exact.
func floorProduct(m *big.Int, e2 int64, f *big.Int, divide bool) (floor *big.Int, exact bool) {
	floor = new(big.Int)
	if !divide {
		return floor, shift(floor, floor.Mul(m, f), e2)
	}
	exact = shift(floor, m, e2)
	var rest big.Int
	floor.QuoRem(floor, f, &rest)
	return floor, exact && rest.Sign() == 0
}

// boundPow5 returns integers of about width bits with lo ≤ 5^k·2^-exp ≤ hi.
func boundPow5(k, width int64) (lo, hi *big.Int, exp int64) {
	lo, hi = big.NewInt(1), big.NewInt(1)
	five := pow5(1)
	for i := bits.Len64(uint64(k)) - 1; i >= 0; i-- {
		lo.Mul(lo, lo)
		hi.Mul(hi, hi)
		if k>>i&1 == 1 {
			lo.Mul(lo, five)
			hi.Mul(hi, five)
		}
		excess := max(int64(lo.BitLen())-width, 0)
		exp = 2*exp + excess
		shift(lo, lo, -excess)
		if !shift(hi, hi, -excess) {
			hi.Add(hi, one)
		}
	}
	return lo, hi, exp
}

// smallPowers is the number of tabulated powers of five. They cover every
// literal that was printed from a float64.
const smallPowers = 400

var pow5Table = sync.OnceValue(func() *[smallPowers]big.Int {
	var table [smallPowers]big.Int
	table[0].SetInt64(1)
	for k := 1; k < smallPowers; k++ {
		table[k].Mul(&table[k-1], big.NewInt(5))
	}
	return &table
})

// pow5 returns 5^k, which the caller must not change.
func pow5(k int64) *big.Int {
	if k < smallPowers {
		return &pow5Table()[k]
	}
	return new(big.Int).Exp(pow5(1), big.NewInt(k), nil)
}

var one = big.NewInt(1)

// shift sets z to floor(x·2^k), for x ≥ 0, and reports whether that is exact.
func shift(z, x *big.Int, k int64) (exact bool) {
	if k >= 0 {
		z.Lsh(x, uint(k))
		return true
	}
	exact = x.Sign() == 0 || int64(x.TrailingZeroBits()) >= -k
	z.Rsh(x, uint(min(-k, int64(x.BitLen()))))
	return exact
}
