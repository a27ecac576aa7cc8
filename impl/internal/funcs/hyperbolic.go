package funcs

import (
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// Sinh sets z to the hyperbolic sine of x and returns z.
func Sinh(z, x *core.Float) *core.Float {
	n := operandOf(z, x)
	if n.Form != dyadic.Finite {
		return z.SetUnrounded(n)
	}
	return setOdd(z, n, outward, (*evaluator).sinh)
}

// Cosh sets z to the hyperbolic cosine of x and returns z.
func Cosh(z, x *core.Float) *core.Float {
	switch n := withSign(operandOf(z, x), false); {
	case n.Form != dyadic.Finite:
		return setSpecialExp(z, n)
	case isTiny(z, n, 2):
		return setNextTo(z, one, outward)
	default:
		return setByZiv(z, func(e *evaluator) estimate { return e.cosh(n) })
	}
}

// Tanh sets z to the hyperbolic tangent of x and returns z.
func Tanh(z, x *core.Float) *core.Float {
	switch n := operandOf(z, x); {
	case n.Form == dyadic.Inf:
		return setUnit(z, n.Neg)
	case n.Form != dyadic.Finite:
		return z.SetUnrounded(n)
	case exceeds(n, z.Prec()/2+2): // 1 − tanh |x| < 2·e^(−2|x|)
		return setNextTo(z, withSign(one, n.Neg), inward)
	default:
		return setOdd(z, n, inward, (*evaluator).tanh)
	}
}

// Asinh sets z to the inverse hyperbolic sine of x and returns z.
func Asinh(z, x *core.Float) *core.Float {
	n := operandOf(z, x)
	if n.Form != dyadic.Finite {
		return z.SetUnrounded(n)
	}
	return setOdd(z, n, inward, (*evaluator).asinh)
}

// Acosh sets z to the inverse hyperbolic cosine of x and returns z.
func Acosh(z, x *core.Float) *core.Float {
	switch n := operandOf(z, x); {
	case n.Form == dyadic.NaN, n.Form == dyadic.Inf && !n.Neg:
		return z.SetUnrounded(n)
	case isUnit(n) && !n.Neg:
		return setSpecial(z, dyadic.Zero, false, 0)
	case n.Neg, !exceedsUnit(n):
		return setInvalid(z)
	default:
		return setByZiv(z, func(e *evaluator) estimate { return e.acosh(n) })
	}
}

// Atanh sets z to the inverse hyperbolic tangent of x and returns z.
func Atanh(z, x *core.Float) *core.Float {
	switch n := operandOf(z, x); {
	case exceedsUnit(n):
		return setInvalid(z)
	case n.Form != dyadic.Finite:
		return z.SetUnrounded(n)
	case isUnit(n):
		return setSpecial(z, dyadic.Inf, n.Neg, core.DivByZero)
	default:
		return setOdd(z, n, outward, (*evaluator).atanh)
	}
}

// The estimates below take a positive x.

// sinh is (m + m/(m + 1))/2, with m = e^x − 1.
func (e *evaluator) sinh(x dyadic.Number) estimate {
	m := e.expm1(x)
	return e.add(m, e.quo(m, e.add(m, e.int(1)))).scaled(-1)
}

// cosh is (e^x + 1/e^x)/2.
func (e *evaluator) cosh(x dyadic.Number) estimate {
	y := e.exp(clampHuge(x), 0)
	return e.add(y, e.quo(e.int(1), y)).scaled(-1)
}

// tanh is m/(m + 2), with m = e^2x − 1.
func (e *evaluator) tanh(x dyadic.Number) estimate {
	m := e.expm1(scaled(x, 1))
	return e.quo(m, e.add(m, e.int(2)))
}

// asinh is log(1 + x + x²/(1 + √(1 + x²))).
func (e *evaluator) asinh(x dyadic.Number) estimate {
	s, unit := e.operand(x), e.int(1)
	square := e.mul(s, s)
	return e.log1p(e.add(s, e.quo(square, e.add(unit, e.sqrt(e.add(unit, square))))))
}

// acosh is log(1 + d + √(d(d + 2))), with d = x − 1.
func (e *evaluator) acosh(x dyadic.Number) estimate {
	d := e.minusOne(x)
	return e.log1p(e.add(d, e.sqrt(e.mul(d, e.add(d, e.int(2))))))
}

// atanh is log(1 + 2x/(1 − x))/2.
func (e *evaluator) atanh(x dyadic.Number) estimate {
	return e.log1p(e.quo(e.operand(withSign(scaled(x, 1), true)), e.minusOne(x))).scaled(-1)
}
