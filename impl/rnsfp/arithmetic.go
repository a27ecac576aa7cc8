package rnsfp

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// Neg sets z to −x and returns z.
func (z *Float) Neg(x *Float) *Float { return (*Float)(z.core().Neg(x.core())) }

// Abs sets z to |x| and returns z.
func (z *Float) Abs(x *Float) *Float { return (*Float)(z.core().Abs(x.core())) }

// Add sets z to x + y and returns z.
func (z *Float) Add(x, y *Float) *Float {
	return (*Float)((*core.Float)(z).Add((*core.Float)(x), (*core.Float)(y)))
}

// Sub sets z to x − y and returns z.
func (z *Float) Sub(x, y *Float) *Float {
	return (*Float)((*core.Float)(z).Sub((*core.Float)(x), (*core.Float)(y)))
}

// Mul sets z to x·y and returns z.
func (z *Float) Mul(x, y *Float) *Float {
	return (*Float)((*core.Float)(z).Mul((*core.Float)(x), (*core.Float)(y)))
}

// FMA sets z to x·y + u, with no rounding or overflow between, and returns z.
func (z *Float) FMA(x, y, u *Float) *Float {
	return (*Float)((*core.Float)(z).FMA((*core.Float)(x), (*core.Float)(y), (*core.Float)(u)))
}

// Quo sets z to x/y and returns z. The mantissas are divided in binary.
func (z *Float) Quo(x, y *Float) *Float {
	return (*Float)((*core.Float)(z).Quo((*core.Float)(x), (*core.Float)(y)))
}

// Sqrt sets z to the square root of x and returns z. That of −0 is −0, and that
// of a negative number NaN. The root is taken in binary.
func (z *Float) Sqrt(x *Float) *Float { return (*Float)(z.core().Sqrt(x.core())) }

// Cmp returns -1, 0 or 1 as x is less than, equal to or greater than y, using
// all their bits. As in [cmp.Compare], −0 equals +0, and NaN equals NaN and is
// less than any number.
func (x *Float) Cmp(y *Float) int { return (*core.Float)(x).Cmp((*core.Float)(y)) }

// Less reports whether x < y. It is false if either is NaN.
func (x *Float) Less(y *Float) bool { return x.core().Less(y.core()) }

// Floor sets z to the greatest integer that is at most x, and returns z.
func (z *Float) Floor(x *Float) *Float {
	return (*Float)(z.core().RoundToInt(x.core(), big.ToNegativeInf))
}

// Ceil sets z to the least integer that is at least x, and returns z.
func (z *Float) Ceil(x *Float) *Float {
	return (*Float)(z.core().RoundToInt(x.core(), big.ToPositiveInf))
}

// Trunc sets z to the integer part of x, and returns z.
func (z *Float) Trunc(x *Float) *Float {
	return (*Float)(z.core().RoundToInt(x.core(), big.ToZero))
}

// RoundToInt sets z to x rounded to an integer in z's mode, by default the
// nearest with ties to even, and returns z. Like Floor, Ceil and Trunc, it uses
// all the bits of x, keeps the sign of a zero result, and counts as exact.
func (z *Float) RoundToInt(x *Float) *Float {
	return (*Float)(z.core().RoundToInt(x.core(), z.Mode()))
}

// IsInt reports whether x, with all its bits, is an integer.
func (x *Float) IsInt() bool { return x.core().IsInt() }

// MantExp returns the exp for which x = mant·2^exp with |mant| in [0.5, 1), and
// sets mant, unless it is nil, as Copy does. For a zero, an infinity or NaN,
// mant is x and exp is 0.
func (x *Float) MantExp(mant *Float) (exp int) {
	if n := x.core().OperandOf(new(core.Float).SetMode(x.Mode())); n.Form == dyadic.Finite {
		exp = int(n.Top())
	}
	if mant != nil {
		mant.SetMantExp(x, -exp)
	}
	return exp
}

// SetMantExp sets z to mant·2^exp, with the context and mode of mant, and
// returns z. It undoes MantExp.
func (z *Float) SetMantExp(mant *Float, exp int) *Float { return z.Copy(mant).Ldexp(z, exp) }

// Ldexp sets z to x·2^exp and returns z. That is exact unless it leaves the
// exponent range.
func (z *Float) Ldexp(x *Float, exp int) *Float {
	const beyondRange = 2 * (core.MaxTop - core.MinTop)
	return (*Float)(z.core().Mul2Exp(x.core(), max(-beyondRange, min(int64(exp), beyondRange))))
}

// MinPrec returns the fewest bits that hold x exactly, which is more than its
// precision if x awaits rounding. It is 0 for a zero, an infinity or NaN.
func (x *Float) MinPrec() uint { return x.core().Number().MinPrec() }
