package funcs

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// This file has the modulus, the argument, the logarithm and the square root of a complex number
// a + bi. Each part of a result is a real function of a and b, and is rounded by itself.

// partsOf gives z the context of x if it has none, and returns all the bits of both parts of x.
func partsOf(z, x *core.Complex) (a, b dyadic.Number) {
	if z.Adopt(x) == nil {
		z.Real().DefaultPrec(64)
	}
	return x.Real().OperandOf(z.Real()), x.Imag().OperandOf(z.Imag())
}

// ComplexAbs sets z to the real number |x| and returns z.
func ComplexAbs(z, x *core.Complex) *core.Complex {
	z.Adopt(x)
	Hypot(z.Real(), x.Real(), x.Imag())
	setSpecial(z.Imag(), dyadic.Zero, false, 0)
	return z
}

// ComplexArg sets z to the real number that is the argument of x, and returns z.
func ComplexArg(z, x *core.Complex) *core.Complex {
	a, b := partsOf(z, x)
	setAngle(z.Real(), b, a)
	setSpecial(z.Imag(), dyadic.Zero, false, 0)
	return z
}

// ComplexLog sets z to the principal logarithm of x and returns z.
func ComplexLog(z, x *core.Complex) *core.Complex {
	a, b := partsOf(z, x)
	setAngle(z.Imag(), b, a)
	re := z.Real()
	switch large, small := byMagnitude(a, b); {
	case a.Form == dyadic.Inf, b.Form == dyadic.Inf:
		setSpecial(re, dyadic.Inf, false, 0)
	case a.Form == dyadic.NaN, b.Form == dyadic.NaN:
		setSpecial(re, dyadic.NaN, false, 0)
	case small.Form == dyadic.Zero && setSpecialLog(re, large):
	case isUnit(large) && isTiny(re, square(small), 1):
		setNextTo(re, scaled(square(small), -1), inward) // log(1 + s)/2 is just below s/2
	default:
		setByZiv(re, func(e *evaluator) estimate { return e.logModulus(a, b) })
	}
	return z
}

// byMagnitude returns |a| and |b|, with the one of the higher top first.
func byMagnitude(a, b dyadic.Number) (large, small dyadic.Number) {
	if a.Form != dyadic.Finite || b.Form == dyadic.Finite && a.Top() < b.Top() {
		a, b = b, a
	}
	return withSign(a, false), withSign(b, false)
}

func square(x dyadic.Number) dyadic.Number { return dyadic.Product(x, x) }

// sumOf estimates a sum that is not zero. However its terms cancel, it is rounded only once.
func (e *evaluator) sumOf(terms ...dyadic.Number) estimate {
	return e.inexact(dyadic.Sum(uint(e.bits)+4, terms...))
}

// logModulus estimates log |a + bi|, for a modulus that is not 0 or 1. Near 1 it takes log(1 + s)
// for s = a² + b² − 1, so that nothing is lost.
func (e *evaluator) logModulus(a, b dyadic.Number) estimate {
	aa, bb := square(a), square(b)
	if s := dyadic.Sum(uint(e.bits)+4, aa, bb, one.Negated()); s.Top() < 0 {
		return e.log1p(e.inexact(s)).scaled(-1)
	}
	return e.logOf(e.sumOf(aa, bb), 1).scaled(-1) // |log| is at least log 1.5
}

// ComplexSqrt sets z to the square root of x whose real part is not negative, and returns z.
func ComplexSqrt(z, x *core.Complex) *core.Complex {
	a, b := partsOf(z, x)
	re, im := z.Real(), z.Imag()
	switch {
	case b.Form == dyadic.Inf:
		setSpecial(re, dyadic.Inf, false, 0)
		im.SetUnrounded(b)
	case a.Form == dyadic.Inf:
		vanishing := dyadic.Zero
		if b.Form == dyadic.NaN {
			vanishing = dyadic.NaN
		}
		reForm, imForm := dyadic.Inf, vanishing
		if a.Neg {
			reForm, imForm = imForm, reForm
		}
		setSpecial(re, reForm, false, 0)
		setSpecial(im, imForm, b.Neg, 0)
	case a.Form == dyadic.NaN, b.Form == dyadic.NaN:
		setSpecial(re, dyadic.NaN, false, 0)
		setSpecial(im, dyadic.NaN, false, 0)
	default:
		setRootPart(re, a, b, false)
		setRootPart(im, a.Negated(), b, b.Neg)
	}
	return z
}

// setRootPart sets z to t = √((|a + bi| + a)/2), negated if neg is set. That is the real part of
// the square root, and with −a for a it is the magnitude of the imaginary part.
//
// t may be a short number, or as close to one as b is small beside a, so no precision would decide
// every rounding. But t is the only positive root of b² + 4at² − 4t⁴, and that polynomial is positive
// before it. So its exact sign at a short number says on which side t lies.
func setRootPart(z *core.Float, a, b dyadic.Number, neg bool) {
	if b.Form == dyadic.Zero && a.Sign() <= 0 {
		setSpecial(z, dyadic.Zero, neg, 0)
		return
	}
	e := acquire(z.Context(), z.Prec()+guardBits)
	defer e.release()
	t := e.rootPart(a, b)
	n, certain := e.decide(t, int64(z.Prec())+2)
	if !certain {
		near, _ := t.number().Round(z.Prec()+1, big.ToNearestEven)
		twice := square(scaled(near, 1))
		side := dyadic.Sum(1, square(b), dyadic.Product(a, twice), scaled(square(twice), -2).Negated()).Sign()
		if n = dyadic.NextTo(near, side, z.Prec()); side == 0 {
			z.SetUnrounded(withSign(n, neg))
			return
		}
	}
	setInexact(z, withSign(n, neg))
}

// rootPart estimates the t of setRootPart. For a negative a that sum would cancel, so t is then
// taken as |b|/2 over the other part.
func (e *evaluator) rootPart(a, b dyadic.Number) estimate {
	sum := e.sqrt(e.sumOf(square(a), square(b)))
	if a.Form == dyadic.Finite {
		sum = e.add(sum, e.operand(withSign(a, false)))
	}
	t := e.sqrt(sum.scaled(-1))
	if a.Sign() < 0 {
		return e.quo(e.operand(withSign(b, false)), t).scaled(-1)
	}
	return t
}
