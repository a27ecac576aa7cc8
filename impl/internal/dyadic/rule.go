package dyadic

import "math/big"

// ToOdd is a seventh rounding mode, which sets the last bit if anything is dropped. A
// value so rounded at p+2 bits or more rounds to p bits, in every mode, as the exact
// value does.
const ToOdd = big.ToPositiveInf + 1

// A Remainder says how the nonzero part that a rounding drops compares with half a unit in the
// last place that it keeps.
type Remainder uint8

// The remainders.
const (
	BelowHalf Remainder = iota
	Half
	AboveHalf
)

// RoundsAway reports whether an inexact magnitude is rounded up. odd is the
// last bit of the part that is kept.
func RoundsAway(mode big.RoundingMode, neg, odd bool, rest Remainder) bool {
	switch mode {
	case big.ToNearestEven:
		return rest == AboveHalf || rest == Half && odd
	case big.ToNearestAway:
		return rest != BelowHalf
	case big.AwayFromZero:
		return true
	case big.ToNegativeInf:
		return neg
	case big.ToPositiveInf:
		return !neg
	case ToOdd:
		return !odd
	default:
		return false
	}
}
