// Package dyadic is a binary floating-point number in positional form, an integer
// times a power of two, in which values enter and leave the residues. It also holds
// the rounding rule that every package of rnsfp shares.
package dyadic

import (
	"math"
	"math/big"
)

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

// Trim returns the same value with an odd Mant. If that of n is odd already, the two share it.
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
	// Once all of Mant and one more bit are dropped, dropping further bits changes nothing.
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
		kept.Add(kept, big.NewInt(1))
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

// ZeroExponent stands for the exponent of zero. It is below any real exponent, yet a sum of a
// few such exponents does not overflow.
const ZeroExponent = math.MinInt64 / 8
