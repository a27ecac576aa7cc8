package rnsfp

import "github.com/rnsbench/rnsbench/impl/internal/funcs"

// Exp sets z to e^x and returns z. It uses all the bits of x. As after Quo, z keeps two
// extra bits, from which [Float.Round] gives the correctly rounded value in every mode.
func (z *Float) Exp(x *Float) *Float { return (*Float)(funcs.Exp(z.core(), x.core())) }

// Log sets z to the natural logarithm of x and returns z. That of ±0 is −Inf, of
// 1 is +0, and of a negative number NaN. It is rounded as [Float.Exp] is.
func (z *Float) Log(x *Float) *Float { return (*Float)(funcs.Log(z.core(), x.core())) }

// Pow sets z to x^y and returns z. It is rounded as [Float.Exp] is, and is exact if the
// result fits the precision.
//
// Special cases are those of IEEE 754 and [math.Pow]: x^±0 and 1^y are 1 even for
// NaN, and a finite negative x gives NaN unless y is an integer or infinite.
func (z *Float) Pow(x, y *Float) *Float { return (*Float)(funcs.Pow(z.core(), x.core(), y.core())) }

// Pi sets z to π and returns z. It is rounded as [Float.Exp] is. A z with no context takes 64 bits.
func (z *Float) Pi() *Float { return (*Float)(funcs.Pi(z.core())) }

// Exp2 sets z to 2^x and returns z. It is rounded as [Float.Exp] is.
func (z *Float) Exp2(x *Float) *Float { return (*Float)(funcs.Exp2(z.core(), x.core())) }

// Expm1 sets z to e^x − 1, with no loss near 0, and returns z. It is rounded as
// [Float.Exp] is.
func (z *Float) Expm1(x *Float) *Float { return (*Float)(funcs.Expm1(z.core(), x.core())) }

// Log2 sets z to the binary logarithm of x and returns z. Its special cases and its
// rounding are those of [Float.Log].
func (z *Float) Log2(x *Float) *Float { return (*Float)(funcs.Log2(z.core(), x.core())) }

// Log10 sets z to the decimal logarithm of x and returns z. Its special cases and its
// rounding are those of [Float.Log].
func (z *Float) Log10(x *Float) *Float { return (*Float)(funcs.Log10(z.core(), x.core())) }

// Log1p sets z to log(1 + x), with no loss near 0, and returns z. That of −1 is −Inf, and
// of a lesser number NaN. It is rounded as [Float.Exp] is.
func (z *Float) Log1p(x *Float) *Float { return (*Float)(funcs.Log1p(z.core(), x.core())) }

// Cbrt sets z to the cube root of x, which may be negative, and returns z. It is rounded
// as [Float.Exp] is.
func (z *Float) Cbrt(x *Float) *Float { return (*Float)(z.core().Cbrt(x.core())) }

// Hypot sets z to √(x² + y²), with no overflow or underflow on the way, and returns z. An
// infinity gives +Inf, even beside NaN. It is rounded as [Float.Exp] is.
func (z *Float) Hypot(x, y *Float) *Float {
	return (*Float)(funcs.Hypot(z.core(), x.core(), y.core()))
}

// Remainder sets z to x − n·y, where n is the integer nearest to x/y, or the even one of
// two, and returns z. That is exact, however far apart the exponents are. A zero has the
// sign of x. An infinite x, or a zero y, gives NaN.
func (z *Float) Remainder(x, y *Float) *Float {
	return (*Float)(funcs.Remainder(z.core(), x.core(), y.core()))
}
