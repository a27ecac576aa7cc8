// Package elementary holds the integer arithmetic behind the elementary
// functions: their constants and table entries, exact reductions, and exact powers.
package elementary

import (
	"math/big"
	"sync"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// Pi returns π to within 2^(1-bits).
func Pi(bits uint) dyadic.Number { return pi.get(bits) }

// Ln2 returns log 2 to within 2^(1-bits).
func Ln2(bits uint) dyadic.Number { return ln2.get(bits) }

// A constant is a sum of terms weight·atan(1/q), or weight·atanh(1/q). It keeps
// its most precise value so far.
type constant struct {
	terms      []struct{ weight, q int64 }
	hyperbolic bool

	mu     sync.Mutex
	scaled *big.Int // within one of the constant times 2^bits
	bits   uint
}

var (
	pi  = constant{terms: []struct{ weight, q int64 }{{16, 5}, {-4, 239}}} // Machin
	ln2 = constant{terms: []struct{ weight, q int64 }{{2, 3}}, hyperbolic: true}
)

func (c *constant) get(bits uint) dyadic.Number {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.scaled == nil || bits > c.bits {
		c.scaled, c.bits = c.compute(bits), bits
	}
	return dyadic.Number{Form: dyadic.Finite, Mant: new(big.Int).Rsh(c.scaled, c.bits-bits), Exp: -int64(bits)}
}

func (c *constant) compute(bits uint) *big.Int {
	// Each angle is within 2 units and the weights add up to at most 20, so the sum is within 40 units.
	const guard = 8
	sum := big.NewInt(1 << (guard - 1))
	for _, term := range c.terms {
		angle := arctangent(term.q, c.hyperbolic, bits+guard)
		sum.Add(sum, angle.Mul(angle, big.NewInt(term.weight)))
	}
	return sum.Rsh(sum, guard)
}

// arctangent returns atan(1/q)·2^bits, or atanh, to within 2, for q ≥ 2. It
// sums the series of 1/((2k+1)·q·ratio^k), with ratio = ∓q², by binary splitting.
func arctangent(q int64, hyperbolic bool, bits uint) *big.Int {
	ratio := big.NewInt(q * q)
	terms := int64(bits)/int64(ratio.BitLen()-1) + 2
	if !hyperbolic {
		ratio.Neg(ratio)
	}
	num, den, power := split(ratio, 0, terms)
	num.Lsh(num.Mul(num, ratio), bits)
	den.Mul(den.Mul(den, power), big.NewInt(q))
	return num.Quo(num, den)
}

// split returns the sum of 1/((2k+1)·ratio^(k-from+1)) for from ≤ k < to as
// num/(den·power), with power = ratio^(to-from).
func split(ratio *big.Int, from, to int64) (num, den, power *big.Int) {
	if to-from == 1 {
		return big.NewInt(1), big.NewInt(2*from + 1), new(big.Int).Set(ratio)
	}
	middle := (from + to) / 2
	num, den, power = split(ratio, from, middle)
	num2, den2, power2 := split(ratio, middle, to)
	num.Mul(num.Mul(num, den2), power2)
	num.Add(num, num2.Mul(num2, den))
	return num, den.Mul(den, den2), power.Mul(power, power2)
}
