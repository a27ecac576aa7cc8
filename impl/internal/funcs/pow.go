package funcs

import (
	"math/bits"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/funcs/elementary"
)

// Pow sets z to x^y and returns z.
func Pow(z *core.Float, x, y *core.Float) *core.Float {
	z.Adopt(x, y)
	a, b := x.OperandOf(z), y.OperandOf(z).Trim()
	neg := a.Neg && b.Form == dyadic.Finite && b.Exp == 0
	switch {
	case b.Form == dyadic.Zero, isUnit(a) && (!a.Neg || b.Form == dyadic.Inf):
		return setUnit(z, false)
	case a.Form == dyadic.NaN, b.Form == dyadic.NaN:
		return setSpecial(z, dyadic.NaN, false, 0)
	case a.Form != dyadic.Finite, b.Form != dyadic.Finite:
		return setSpecialPower(z, a, b, neg)
	case a.Neg && !b.IsInt():
		return setInvalid(z)
	}
	if exact, ok := elementary.ExactPower(a, b, z.Prec()+1); ok {
		exact.Neg = neg
		return z.SetUnrounded(exact)
	}
	return setByZiv(z, func(e *evaluator) estimate { return e.negatedIf(neg, e.pow(a, b, z.Prec())) })
}

// setSpecialPower sets z to x^y where x is a zero or infinite, or y is infinite.
func setSpecialPower(z *core.Float, x, y dyadic.Number, neg bool) *core.Float {
	large := x.Form == dyadic.Inf || x.Form == dyadic.Finite && x.Top() > 0
	switch {
	case large == y.Neg:
		return setSpecial(z, dyadic.Zero, neg, 0)
	case x.Form == dyadic.Zero && y.Form == dyadic.Finite:
		return setSpecial(z, dyadic.Inf, neg, core.DivByZero)
	}
	return setSpecial(z, dyadic.Inf, neg, 0)
}

// pow estimates |x|^y, where the final result has prec bits. The mantissa of y must be odd.
func (e *evaluator) pow(x, y dyadic.Number, prec uint) estimate {
	const shortPower = 16 // up to so many bits of y, repeated squaring is faster than log and exp
	if y.IsInt() && y.Top() <= shortPower {
		return e.integerPower(x, y.Mant.Uint64()<<y.Exp, y.Neg)
	}
	return e.expOf(e.mul(e.log(x), e.operand(y)), prec)
}

// integerPower estimates |x|^n, or its reciprocal, for n ≥ 1.
func (e *evaluator) integerPower(x dyadic.Number, n uint64, reciprocal bool) estimate {
	base := e.operand(withSign(x, false))
	y := base
	for i := bits.Len64(n) - 2; i >= 0; i-- {
		if y = e.mul(y, y); n>>i&1 == 1 {
			y = e.mul(y, base)
		}
	}
	y.shift = max(-elementary.FarExp, min(y.shift, elementary.FarExp))
	if reciprocal {
		return e.quo(e.int(1), y)
	}
	return y
}
