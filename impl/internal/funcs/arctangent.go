package funcs

import (
	"math"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/funcs/elementary"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// Asin sets z to the arcsine of x and returns z.
func Asin(z, x *core.Float) *core.Float {
	switch n := operandOf(z, x); {
	case exceedsUnit(n):
		return setInvalid(z)
	case n.Form != dyadic.Finite:
		return z.SetUnrounded(n)
	case isUnit(n):
		return setEighthTurns(z, 2, n.Neg)
	default:
		return setOdd(z, n, outward, (*evaluator).asin)
	}
}

// Acos sets z to the arccosine of x and returns z.
func Acos(z, x *core.Float) *core.Float {
	switch n := operandOf(z, x); {
	case exceedsUnit(n):
		return setInvalid(z)
	case n.Form == dyadic.NaN:
		return z.SetUnrounded(n)
	case n.Form == dyadic.Zero:
		return setEighthTurns(z, 2, false)
	case isUnit(n) && n.Neg:
		return setEighthTurns(z, 4, false)
	case isUnit(n):
		return setEighthTurns(z, 0, false)
	default:
		return setByZiv(z, func(e *evaluator) estimate { return e.acos(n) })
	}
}

// Atan sets z to the arctangent of x and returns z.
func Atan(z, x *core.Float) *core.Float { return setAngle(z, operandOf(z, x), one) }

// Atan2 sets z to the angle of the point (x, y) and returns z.
func Atan2(z, y, x *core.Float) *core.Float {
	z.Adopt(y, x)
	return setAngle(z, y.OperandOf(z), x.OperandOf(z))
}

// setAngle sets z to the angle of the point (x, y).
func setAngle(z *core.Float, y, x dyadic.Number) *core.Float {
	var backward int64 // 1 for a point to the left
	if x.Neg {
		backward = 1
	}
	switch {
	case x.Form == dyadic.NaN, y.Form == dyadic.NaN:
		return setSpecial(z, dyadic.NaN, false, 0)
	case x.Form == dyadic.Inf && y.Form == dyadic.Inf:
		return setEighthTurns(z, 1+2*backward, y.Neg)
	case x.Form == dyadic.Inf, y.Form == dyadic.Zero:
		return setEighthTurns(z, 4*backward, y.Neg)
	case x.Form == dyadic.Zero, y.Form == dyadic.Inf:
		return setEighthTurns(z, 2, y.Neg)
	case !x.Neg && 2*(x.Top()-y.Top()) > int64(x.Mant.BitLen()+y.Mant.BitLen())+int64(z.Prec())+8:
		return setBelowQuotient(z, y, x)
	}
	return setByZiv(z, func(e *evaluator) estimate { return e.negatedIf(y.Neg, e.angle(withSign(y, false), x)) })
}

// setEighthTurns sets z to ±k·π/4.
func setEighthTurns(z *core.Float, k int64, neg bool) *core.Float {
	if k == 0 {
		return setSpecial(z, dyadic.Zero, neg, 0)
	}
	z.DefaultPrec(64)
	return setByZiv(z, func(e *evaluator) estimate {
		return e.negatedIf(neg, e.mul(e.estimateOf(e.rightAngle(), 2, math.Pi/2), e.int(k)).scaled(-1))
	})
}

// setBelowQuotient sets z to the arctangent of a tiny q = y/x. That is q(1 − c·q²) with 0 < c < 1,
// so it is slightly smaller than q. q² must be so small that no number of p+2 bits lies strictly
// between the two.
func setBelowQuotient(z *core.Float, y, x dyadic.Number) *core.Float {
	up := max(int(z.Prec())+3+x.Mant.BitLen()-y.Mant.BitLen(), 0)
	q := new(big.Int).Lsh(y.Mant, uint(up))
	q.Quo(q.Sub(q, one.Mant), x.Mant)
	n, _ := dyadic.FromInt(q.SetBit(q, 0, 1), y.Exp-x.Exp-int64(up)).Round(z.Prec()+2, dyadic.ToOdd)
	return setInexact(z, withSign(n, y.Neg))
}

// asin estimates the arcsine of 0 < x < 1.
func (e *evaluator) asin(x dyadic.Number) estimate {
	leg := e.rootOfOneMinusSquare(x)
	y := e.angle(x, leg.number())
	y.err += leg.err
	return y
}

// acos estimates the arccosine of 0 < |x| < 1.
func (e *evaluator) acos(x dyadic.Number) estimate {
	leg := e.rootOfOneMinusSquare(x)
	y := e.angle(leg.number(), x)
	y.err += leg.err
	return y
}

// rootOfOneMinusSquare estimates √(1 − x²), for 0 < |x| < 1.
func (e *evaluator) rootOfOneMinusSquare(x dyadic.Number) estimate {
	return e.sqrt(e.mul(e.minusOne(x), e.add(e.operand(withSign(x, true)), e.int(-1))))
}

// angleLevels is how many table steps angle takes.
const angleLevels = 3

// angle estimates the angle of the point (x, y), for finite x and y > 0. A relative error in x or y
// causes no greater relative error in the angle.
//
// It multiplies x + iy by a short Gaussian integer, which is exact. That rotates the point toward
// the real axis by a known angle: a multiple of π/4, plus the arctangents of some steps, which are
// in a table. The small angle that is left takes one division and a series.
func (e *evaluator) angle(y, x dyadic.Number) estimate {
	if !x.Neg && y.Top()-x.Top() < smallTop {
		q := e.quo(e.operand(y), e.operand(x))
		n := q.number()
		t, rough := e.load(n), e.rough(n)
		return e.timesSeries(q, atanSeries, e.dot(minusTimes(t, t)), rough*rough)
	}
	top := max(x.Top(), y.Top())
	x, y = scaled(x, -top), scaled(y, -top)
	point := complex(e.rough(x), e.rough(y))
	about := math.Atan2(imag(point), real(point))
	var steps [angleLevels]step
	eighths, turn := turnBack(point, about, steps[:])

	// The terms add up to twice the angle, since the table has π/2 and not π/4.
	terms := [angleLevels + 2]kernel.Term{times(e.whole(eighths), e.rightAngle())}
	for i, s := range steps {
		terms[1+i] = e.basis.Shifted(e.lookUp(&e.arctangents, s, (*evaluator).atanOfStep), 1, 0)
	}
	re, im, xs, ys := e.whole(real(turn)), e.whole(imag(turn)), e.load(x), e.load(y)
	along := e.floats.next().SetResidues(e.combine(times(re, xs), minusTimes(im, ys)), e.bits+50, 0)
	across := e.floats.next().SetResidues(e.combine(times(im, xs), times(re, ys)), e.bits+50, 0)
	n := across.Quo(across, along).Number()
	t, rough := e.load(n), e.rough(n)
	sum := e.sum(atanSeries, e.dot(minusTimes(t, t)), rough*rough)
	terms[angleLevels+1] = e.basis.Shifted(e.dot(times(t, sum)), 1, 0)

	// The angle's errors, in units of u: 3 from truncating the point, which is at least 1/2 from the
	// origin; 4 from π; 2 from each step; and 4 from the division and the series.
	return e.estimateOf(e.combine(terms[:]...), 2*(11+2*angleLevels), 2*about).scaled(-1)
}

// atanOfStep returns the arctangent of s, within 2u.
func (e *evaluator) atanOfStep(s step) fixed {
	return e.load(elementary.Atan(int64(s.index), 1<<s.point(), uint(e.bits)+1))
}
