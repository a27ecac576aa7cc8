package funcs

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// A complex power is not correctly rounded. It is found to powGuardBits more bits than the
// precision, relative to its modulus. Each part is then rounded to nearest at keptGuardBits beyond
// the precision, which is far coarser than that error. So an exact result comes out exactly, no
// error carries a part across a p-bit number, and the final rounding errs by less than an ulp in every mode.
const (
	powGuardBits  = 80
	keptGuardBits = 24
)

// ComplexPow sets z to the principal value of x^y and returns z.
func ComplexPow(z, x, y *core.Complex) *core.Complex {
	z.Adopt(x, y)
	a, b := partsOf(z, x)
	c, d := partsOf(z, y)
	const shortPower = 16 // up to so many bits of an integer y, repeated squaring is used
	switch {
	case c.Form == dyadic.Zero && d.Form == dyadic.Zero:
		setUnit(z.Real(), false)
		setSpecial(z.Imag(), dyadic.Zero, false, 0)
	case b.Form == dyadic.Zero && d.Form == dyadic.Zero && (!a.Neg || c.IsInt()):
		Pow(z.Real(), x.Real(), y.Real())
		setSpecial(z.Imag(), dyadic.Zero, b.Neg != c.Neg, 0)
	case max(a.Form, b.Form, c.Form, d.Form) > dyadic.Finite || a.Form == dyadic.Zero && b.Form == dyadic.Zero:
		t := z.Context().NewComplex()
		ComplexExp(z, t.Mul(y, ComplexLog(t, x)))
	case d.Form == dyadic.Zero && c.IsInt() && c.Top() <= shortPower:
		c = c.Trim()
		setIntegerPower(z, a, b, c.Mant.Uint64()<<c.Exp, c.Neg)
	case d.Form == dyadic.Zero && isUnit(scaled(c, 1)) && !c.Neg:
		ComplexSqrt(z, x)
	default:
		setGeneralPower(z, a, b, c, d)
	}
	return z
}

// setPowerPart sets a part of a power to its approximation n. Unless that is exact it raises Inexact.
func setPowerPart(z *core.Float, n dyadic.Number, exact bool) {
	if !exact {
		n, _ = n.Round(z.Prec()+keptGuardBits, big.ToNearestEven)
		z.Raise(core.Inexact)
	}
	if n.Form == dyadic.Finite {
		const far = 1 << 32 // outside the range, whatever the mantissa
		n, _ = n.Round(z.Prec()+2, dyadic.ToOdd)
		n.Exp = max(-far, min(n.Exp, far))
	}
	z.SetUnrounded(n)
}

// setIntegerPower sets z to (a + bi)^n or its reciprocal, for n ≥ 1, by repeated squaring in
// binary. Products stay exact for as long as they are short, so a part that is exactly zero stays so.
func setIntegerPower(z *core.Complex, a, b dyadic.Number, n uint64, reciprocal bool) {
	width, exact := z.Real().Prec()+powGuardBits, true
	sum := func(x, y dyadic.Number) dyadic.Number {
		s, acc := dyadic.Sum(width+2, x, y).Round(width, big.ToNearestEven)
		exact = exact && acc == big.Exact
		return s
	}
	re, im := a, b
	times := func(c, d dyadic.Number) {
		re, im = sum(dyadic.Product(re, c), dyadic.Product(im.Negated(), d)), sum(dyadic.Product(re, d), dyadic.Product(im, c))
	}
	for i := bits.Len64(n) - 2; i >= 0; i-- {
		if times(re, im); n>>i&1 == 1 {
			times(a, b)
		}
	}
	if reciprocal {
		norm := []dyadic.Number{square(re), square(im)}
		re, im = dyadic.Quotient(width, []dyadic.Number{re}, norm), dyadic.Quotient(width, []dyadic.Number{im.Negated()}, norm)
	}
	setPowerPart(z.Real(), re, exact)
	setPowerPart(z.Imag(), im, exact)
}

// An exponent is y·log x = size + angle·i. Each part has an absolute error below 2^errorTop.
type exponent struct {
	size, angle                 dyadic.Number
	sizeErrorTop, angleErrorTop int64
}

// powerExponent returns (c + di)·log(a + bi).
func (e *evaluator) powerExponent(a, b, c, d dyadic.Number) (t exponent) {
	var logModulus, argument dyadic.Number
	err := 4.0
	if large, small := byMagnitude(a, b); !isUnit(large) || small.Form != dyadic.Zero {
		s := e.logModulus(a, b)
		logModulus, err = s.number(), max(err, s.err)
	}
	if b.Form == dyadic.Finite || a.Neg {
		s := e.estimateOf(e.rightAngle(), 2, math.Pi/2)
		if b.Form == dyadic.Zero {
			s = s.scaled(1)
		} else if a.Form == dyadic.Finite {
			s = e.angle(withSign(b, false), a)
		}
		argument, err = withSign(s.number(), b.Neg), max(err, s.err)
	}
	_, errBits := math.Frexp(err)
	sum := func(terms ...dyadic.Number) (n dyadic.Number, errorTop int64) {
		errorTop = dyadic.ZeroExponent
		for _, term := range terms {
			if term.Form == dyadic.Finite {
				errorTop = max(errorTop, term.Top()+int64(errBits)+2-e.bits)
			}
		}
		return dyadic.Sum(uint(e.bits)+4, terms...), errorTop
	}
	t.size, t.sizeErrorTop = sum(dyadic.Product(c, logModulus), dyadic.Product(d.Negated(), argument))
	t.angle, t.angleErrorTop = sum(dyadic.Product(d, logModulus), dyadic.Product(c, argument))
	return t
}

// setGeneralPower sets z to exp((c + di)·log(a + bi)), for finite operands and a base that is not
// zero. An absolute error in the exponent is a relative one in the power, so a large exponent needs
// more bits. If no working precision has enough, the result is NaN, as the sine of a huge angle is.
func setGeneralPower(z *core.Complex, a, b, c, d dyadic.Number) {
	const neededBits = 40 // beyond the precision, in the exponent
	prec := int64(z.Real().Prec())
	for working := prec + powGuardBits; working <= core.MaxWorkingPrec; {
		e := acquire(z.Context(), uint(working))
		t := e.powerExponent(a, b, c, d)
		outOfRange := t.size.Form == dyadic.Finite && t.size.Top() > max(t.sizeErrorTop, hugeTop)+2
		missing := t.angleErrorTop + prec + neededBits
		if !outOfRange {
			missing = max(missing, t.sizeErrorTop+prec+neededBits)
		} else if t.size.Neg && working+missing > core.MaxWorkingPrec {
			t.angle, t.angleErrorTop, missing = one, dyadic.ZeroExponent, 0 // both parts underflow, and only their signs are lost
		}
		if missing <= 0 {
			e.setPowerParts(z, t)
			e.release()
			return
		}
		e.release()
		working += (missing + 63) &^ 63 // so that few precisions need tables
	}
	setInvalid(z.Real())
	setInvalid(z.Imag())
}

// setPowerParts sets z to e^t. A part that the angle's error cannot tell from zero becomes zero.
func (e *evaluator) setPowerParts(z *core.Complex, t exponent) {
	modulus := e.call(call{expFactor, t.size})
	for part, circular := range map[*core.Float]call{z.Real(): {cosFactor, t.angle}, z.Imag(): {sinFactor, t.angle}} {
		var n dyadic.Number
		if circular.form() == dyadic.Finite {
			if s := e.call(circular); s.top() > t.angleErrorTop+2 {
				n = e.mul(s, modulus).number()
			}
		}
		setPowerPart(part, n, false)
	}
}
