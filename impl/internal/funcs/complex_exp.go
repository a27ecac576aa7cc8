package funcs

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// This file has the complex exponential, and the sines and cosines. Each part of a result is the
// product of a circular function of one part of the operand and a growing function of the other:
//
//	exp(a + bi)  = cos b · e^a    + i sin b · e^a
//	sinh(a + bi) = cos b · sinh a + i sin b · cosh a
//	cosh(a + bi) = cos b · cosh a + i sin b · sinh a
//	sin(a + bi)  = sin a · cosh b + i cos a · sinh b
//	cos(a + bi)  = cos a · cosh b − i sin a · sinh b

// A factor is one of the real functions in those products. Near 0 it is x, if it is odd, or else
// 1, times 1 + weight·x^degree/6 + ….
type factor struct {
	odd            bool
	weight, degree int64
}

var (
	sinFactor  = factor{true, -1, 2}
	cosFactor  = factor{false, -3, 2}
	sinhFactor = factor{true, 1, 2}
	coshFactor = factor{false, 3, 2}
	expFactor  = factor{false, 6, 1}
)

// A call is a factor with its argument.
type call struct {
	factor
	x dyadic.Number
}

// ComplexExp sets z to e^x and returns z.
func ComplexExp(z, x *core.Complex) *core.Complex {
	a, b := partsOf(z, x)
	return setProducts(z, call{cosFactor, b}, call{expFactor, a}, call{sinFactor, b}, call{expFactor, a})
}

// ComplexSinh sets z to the hyperbolic sine of x and returns z.
func ComplexSinh(z, x *core.Complex) *core.Complex {
	a, b := partsOf(z, x)
	return setProducts(z, call{cosFactor, b}, call{sinhFactor, a}, call{sinFactor, b}, call{coshFactor, a})
}

// ComplexCosh sets z to the hyperbolic cosine of x and returns z.
func ComplexCosh(z, x *core.Complex) *core.Complex {
	a, b := partsOf(z, x)
	return setProducts(z, call{cosFactor, b}, call{coshFactor, a}, call{sinFactor, b}, call{sinhFactor, a})
}

// ComplexSin sets z to the sine of x and returns z.
func ComplexSin(z, x *core.Complex) *core.Complex {
	a, b := partsOf(z, x)
	return setProducts(z, call{sinFactor, a}, call{coshFactor, b}, call{cosFactor, a}, call{sinhFactor, b})
}

// ComplexCos sets z to the cosine of x and returns z.
func ComplexCos(z, x *core.Complex) *core.Complex {
	a, b := partsOf(z, x)
	return setProducts(z, call{cosFactor, a}, call{coshFactor, b}, call{sinFactor, a.Negated()}, call{sinhFactor, b})
}

func setProducts(z *core.Complex, reCircular, reGrowing, imCircular, imGrowing call) *core.Complex {
	setProduct(z.Real(), reCircular, reGrowing)
	setProduct(z.Imag(), imCircular, imGrowing)
	return z
}

// form returns whether the value of c is a zero, finite, infinite or NaN.
func (c call) form() dyadic.Form {
	switch {
	case c.weight < 0 && cannotReduce(c.x):
		return dyadic.NaN
	case c.x.Form == dyadic.Zero && !c.odd:
		return dyadic.Finite
	case c.x.Form == dyadic.Inf && c.x.Neg && c.factor == expFactor:
		return dyadic.Zero
	}
	return c.x.Form
}

// isNegative returns the sign of the value of c. That of NaN counts as positive.
func (c call) isNegative(z *core.Float) bool {
	if c.weight > 0 || c.x.Form != dyadic.Finite || cannotReduce(c.x) {
		return c.odd && c.x.Neg && c.form() != dyadic.NaN
	}
	e := acquire(z.Context(), z.Prec()+guardBits)
	defer e.release()
	return e.call(c).value.Signbit()
}

// setProduct sets z to the product of a circular function and a growing one.
//
// If either argument is not zero the product is transcendental (Lindemann and Weierstrass), so
// Ziv's loop ends. It would take too long only where both arguments are tiny.
func setProduct(z *core.Float, circular, growing call) {
	c, g := circular.form(), growing.form()
	if c == dyadic.Finite && g == dyadic.Finite {
		if !setTinyProduct(z, circular, growing) {
			setByZiv(z, func(e *evaluator) estimate { return e.mul(e.call(circular), e.call(growing)) })
		}
		return
	}
	if cannotReduce(circular.x) && (growing.x.Form != dyadic.Inf || g != dyadic.Zero) && growing.x.Form != dyadic.NaN {
		z.Raise(core.Invalid)
	}
	// By Annex G a zero factor gives zero even beside NaN. An infinite one with an unknown angle
	// gives an infinity in the part that has the cosine, and NaN in the other.
	switch neg := circular.isNegative(z) != growing.isNegative(z); {
	case c == dyadic.Zero, g == dyadic.Zero:
		setSpecial(z, dyadic.Zero, neg, 0)
	case g == dyadic.Inf && (c == dyadic.Finite || !circular.odd):
		setSpecial(z, dyadic.Inf, neg, 0)
	default:
		setSpecial(z, dyadic.NaN, false, 0)
	}
}

// setTinyProduct sets z to the product of two finite calls if both arguments are tiny or zero, and reports whether they are.
//
// The product is then its leading term times 1 + δ, for a negligible δ, of which only the sign
// matters. log(1 + δ) is the sum of the factors' terms weight·x^degree/6, and of later terms. If
// those two do not cancel exactly, they cancel in fewer bits than the arguments' squares have, and
// outweigh the rest. If they do, the terms in x⁴ decide, and those are all negative.
func setTinyProduct(z *core.Float, calls ...call) bool {
	tiny := int64(z.Prec()) + 16
	for _, c := range calls {
		tiny += 2 * int64(c.x.MinPrec())
	}
	leading, corrections := one, []dyadic.Number(nil)
	for _, c := range calls {
		if c.x.Form == dyadic.Zero {
			continue
		}
		if c.degree*c.x.Top() > -tiny {
			return false
		}
		if c.odd {
			leading = dyadic.Product(leading, c.x)
		}
		power := c.x
		if c.degree == 2 {
			power = square(c.x)
		}
		corrections = append(corrections, dyadic.Product(power, dyadic.FromInt(big.NewInt(c.weight), 0)))
	}
	switch {
	case corrections == nil:
		z.SetUnrounded(one)
	case dyadic.Sum(1, corrections...).Sign() > 0:
		setNextTo(z, leading, outward)
	default:
		setNextTo(z, leading, inward)
	}
	return true
}

// call estimates a call whose value is finite and not zero.
func (e *evaluator) call(c call) estimate {
	switch size := withSign(c.x, false); {
	case c.x.Form == dyadic.Zero:
		return e.int(1)
	case c.factor == sinFactor:
		return e.sine(e.reduce(c.x), 0)
	case c.factor == cosFactor:
		return e.sine(e.reduce(c.x), 1)
	case c.factor == expFactor:
		return e.wideExp(c.x)
	case c.x.Top() > hugeTop:
		half := e.wideExp(size).scaled(-1)
		half.err++ // for the term in e^-|x|
		return e.negatedIf(c.odd && c.x.Neg, half)
	case c.odd:
		return e.negatedIf(c.x.Neg, e.sinh(size))
	default:
		return e.cosh(size)
	}
}

// wideExp estimates e^t for any finite t. A tiny sine can bring an exponential back into the
// exponent range, so this is right up to |t| = 2^31, twice as far as exp. Past that no product is in range.
func (e *evaluator) wideExp(t dyadic.Number) estimate {
	if t.Top() <= hugeTop {
		return e.exp(t, 0)
	}
	root := e.exp(clampHuge(scaled(t, -1)), 0)
	return e.mul(root, root)
}
