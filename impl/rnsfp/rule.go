package rnsfp

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/numtext"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// toOdd sets the last bit if anything is dropped. A value so rounded at p+2 bits
// or more rounds to p bits, in every mode, as the exact value does.
const toOdd = big.ToPositiveInf + 1

func checkMode(mode big.RoundingMode) big.RoundingMode {
	if mode >= toOdd {
		panic(ErrMode)
	}
	return mode
}

// awayFromZero reports whether a magnitude with the given tail is rounded up.
func awayFromZero(mode big.RoundingMode, neg bool, t residue.Tail) bool {
	odd, rest := t&residue.Odd != 0, numtext.BelowHalf
	switch {
	case !t.Inexact():
		return false
	case mode == toOdd:
		return !odd
	case t&^residue.Odd == residue.Half:
		rest = numtext.Half
	case t&residue.Half != 0:
		rest = numtext.AboveHalf
	}
	return numtext.RoundsAway(mode, neg, odd, rest)
}

// A rule is a rounding mode as a table, with a bit for each sign and tail.
type rule uint16

func (r rule) carry(neg int8, t residue.Tail) uint8 {
	return uint8(r>>((uint8(neg)&8|uint8(t))&15)) & 1
}

// magnitudeRules say when a truncated |M| gains one, and floorRules when a
// floored M does, from its tail in two's complement.
var magnitudeRules, floorRules = func() (magnitude, floor [toOdd + 1]rule) {
	for mode := range toOdd + 1 {
		for t := range residue.Tail(8) {
			// Negation complements the bits above the lowest set one.
			negated := t ^ residue.Odd
			if t&residue.Sticky != 0 {
				negated ^= residue.Half
			}
			if awayFromZero(mode, false, t) {
				magnitude[mode] |= 1 << t
				floor[mode] |= 1 << t
			}
			if awayFromZero(mode, true, t) {
				magnitude[mode] |= 1 << (8 | t)
			}
			if t.Inexact() && !awayFromZero(mode, true, negated) {
				floor[mode] |= 1 << (8 | t)
			}
		}
	}
	return magnitude, floor
}()

// outcomeOf describes a rounding that added the carry to a truncated value,
// whose sign it then took from the mask neg.
func outcomeOf(t residue.Tail, carry uint8, neg int8) outcome {
	if !t.Inexact() {
		return outcome{}
	}
	return outcome{big.Accuracy((2*int8(carry) - 1) * (neg | 1)), Inexact}
}

// cancelledSign returns the sign of a zero sum whose terms have both signs.
func cancelledSign(mode big.RoundingMode) int8 { return signMask(mode == big.ToNegativeInf) }
