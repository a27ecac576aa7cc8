// Package numtext converts binary floating-point values to and from text,
// correctly rounded, in a time that follows the number of digits and not the
// exponent. It works on math/big integers and knows nothing of residues.
package numtext

import "math/big"

// Form is the class of a [Number].
type Form uint8

// The classes of a Number.
const (
	Zero Form = iota
	Finite
	Inf
	NaN
)

// A Number is a floating-point value in positional form. A Finite one has the
// magnitude Mant·2^Exp, with Mant > 0; the other forms ignore both fields.
// Nothing in this package writes to the Mant of an argument.
type Number struct {
	Form Form
	Neg  bool
	Mant *big.Int
	Exp  int64
}

// Top returns the e for which 2^(e-1) ≤ |n| < 2^e. n must be Finite.
func (n Number) Top() int64 { return n.Exp + int64(n.Mant.BitLen()) }

// MinPrec returns the fewest bits that hold n exactly, or 0 unless n is Finite.
func (n Number) MinPrec() uint {
	if n.Form != Finite {
		return 0
	}
	return uint(n.Mant.BitLen()) - n.Mant.TrailingZeroBits()
}

// IsInt reports whether n is an integer.
func (n Number) IsInt() bool {
	return n.Form == Zero || n.Form == Finite && n.Exp+int64(n.Mant.TrailingZeroBits()) >= 0
}

// Trim returns n with an odd Mant, which may be the one that n holds.
func (n Number) Trim() Number {
	if n.Form != Finite {
		return n
	}
	if zeros := n.Mant.TrailingZeroBits(); zeros > 0 {
		n.Mant = new(big.Int).Rsh(n.Mant, zeros)
		n.Exp += int64(zeros)
	}
	return n
}

// RoundAt rounds n to a multiple of 2^unit, keeping its sign if it becomes zero.
func (n Number) RoundAt(unit int64, mode big.RoundingMode) (Number, big.Accuracy) {
	if n.Form != Finite || n.Exp+int64(n.Mant.TrailingZeroBits()) >= unit {
		return n, big.Exact
	}
	// Dropping more bits than Mant has decides nothing further.
	drop := uint(min(unit-n.Exp, int64(n.Mant.BitLen())+1))
	kept := new(big.Int).Rsh(n.Mant, drop)
	rest := BelowHalf
	if n.Mant.Bit(int(drop-1)) == 1 {
		rest = AboveHalf
		if n.Mant.TrailingZeroBits() == drop-1 {
			rest = Half
		}
	}
	away := RoundsAway(mode, n.Neg, kept.Bit(0) == 1, rest)
	acc := big.Below
	if away != n.Neg {
		acc = big.Above
	}
	if away {
		kept.Add(kept, one)
	}
	if kept.Sign() == 0 {
		return Number{Neg: n.Neg}, acc
	}
	return Number{Form: Finite, Neg: n.Neg, Mant: kept, Exp: unit}, acc
}

// Round rounds n to the given number of bits, with no limit on the exponent.
func (n Number) Round(bits uint, mode big.RoundingMode) (Number, big.Accuracy) {
	if n.Form != Finite {
		return n, big.Exact
	}
	return n.RoundAt(n.Top()-int64(bits), mode)
}

// A Remainder places the nonzero part that a rounding drops against half a
// unit of the part that it keeps.
type Remainder uint8

// The remainders.
const (
	BelowHalf Remainder = iota
	Half
	AboveHalf
)

// RoundsAway reports whether an inexact magnitude is rounded up.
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
	default:
		return false
	}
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
