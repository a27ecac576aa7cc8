// Package rounding decides roundings on mantissas in binary. It has the rounding modes as tables,
// which the kernels can index, and approximations with an error bound, which may be close enough
// to show how an exact value rounds.
//
// A sign is a mask, as in package kernel: 0 for plus and −1 for minus.
package rounding

import (
	"math"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// A Rule is a rounding mode as a table of 16 bits, which says when to add one to a mantissa whose
// low bits were dropped. Its index is the [residue.Tail], plus 8 for a negative number.
type Rule uint16

// Carry returns the 0 or 1 to add.
func (r Rule) Carry(neg int8, t residue.Tail) uint8 {
	return uint8(r>>((uint8(neg)&8|uint8(t))&15)) & 1
}

// Magnitude returns the rule for a truncated |M|. The mode may be [dyadic.ToOdd].
func Magnitude(mode big.RoundingMode) Rule { return magnitudeRules[mode] }

// Floor returns the rule for a signed M that was rounded toward −∞, with its tail in two's
// complement. That is what dropping bits on the residues gives.
func Floor(mode big.RoundingMode) Rule { return floorRules[mode] }

var magnitudeRules, floorRules = func() (magnitude, floor [dyadic.ToOdd + 1]Rule) {
	for mode := range dyadic.ToOdd + 1 {
		for t := range residue.Tail(8) {
			// Negating a number in two's complement flips the bits above its lowest set one.
			negated := t ^ residue.Odd
			if t&residue.Sticky != 0 {
				negated ^= residue.Half
			}
			if roundsAway(mode, false, t) {
				magnitude[mode] |= 1 << t
				floor[mode] |= 1 << t
			}
			if roundsAway(mode, true, t) {
				magnitude[mode] |= 1 << (8 | t)
			}
			if t.Inexact() && !roundsAway(mode, true, negated) {
				floor[mode] |= 1 << (8 | t)
			}
		}
	}
	return magnitude, floor
}()

// roundsAway is [dyadic.RoundsAway] for the tail of a magnitude, which may be exact.
func roundsAway(mode big.RoundingMode, neg bool, t residue.Tail) bool {
	rest := dyadic.BelowHalf
	switch {
	case t&^residue.Odd == residue.Half:
		rest = dyadic.Half
	case t&residue.Half != 0:
		rest = dyadic.AboveHalf
	}
	return t.Inexact() && dyadic.RoundsAway(mode, neg, t&residue.Odd != 0, rest)
}

// CancelledSign returns the sign that IEEE 754 gives to a zero sum whose terms have both signs.
func CancelledSign(mode big.RoundingMode) int8 {
	if mode == big.ToNegativeInf {
		return kernel.Minus
	}
	return kernel.Plus
}

// NearestFloat64 returns the float64 nearest to l·2^exp, for l > 0, with ties to even.
func NearestFloat64(l residue.Limbs, exp int64) float64 {
	const precision, leastExp, maxTop = 53, -1074, 1024
	size := l.BitLen()
	top := exp + int64(size)
	switch {
	case top > maxTop:
		return math.Inf(1)
	case top < leastExp:
		return 0
	}
	last := max(top-precision, leastExp) // the exponent of the last kept bit
	d := int(last - exp)
	mantissa := l.Bits(d)
	if d > 0 {
		mantissa += uint64(Magnitude(big.ToNearestEven).Carry(kernel.Plus, l.Tail(d)))
	}
	// The hidden bit, and any carry out of the mantissa, add to the exponent's field.
	return math.Float64frombits(uint64(last-leastExp)<<(precision-1) + mantissa)
}
