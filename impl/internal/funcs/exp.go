package funcs

import (
	"math"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/funcs/elementary"
)

// Exp sets z to e^x and returns z.
func Exp(z, x *core.Float) *core.Float {
	n := operandOf(z, x)
	if n.Form != dyadic.Finite {
		return setSpecialExp(z, n)
	}
	n = clampExponent(n, z.Prec())
	return setByZiv(z, func(e *evaluator) estimate { return e.exp(n, 0) })
}

// Exp2 sets z to 2^x and returns z.
func Exp2(z, x *core.Float) *core.Float {
	n := operandOf(z, x)
	switch {
	case n.Form != dyadic.Finite:
		return setSpecialExp(z, n)
	case n.IsInt():
		exact, _ := elementary.ExactPower(scaled(one, 1), n, 1)
		return z.SetUnrounded(exact)
	}
	return setByZiv(z, func(e *evaluator) estimate { return e.expOf(e.mul(e.operand(n), e.log2()), z.Prec()) })
}

// Expm1 sets z to e^x − 1 and returns z.
func Expm1(z, x *core.Float) *core.Float {
	switch n := operandOf(z, x); {
	case n.Form == dyadic.Inf && n.Neg:
		return setUnit(z, true)
	case n.Form != dyadic.Finite:
		return z.SetUnrounded(n)
	case isTiny(z, n, 1) && n.Neg:
		return setNextTo(z, n, inward)
	case isTiny(z, n, 1):
		return setNextTo(z, n, outward)
	case n.Neg && exceeds(n, z.Prec()+3):
		return setNextTo(z, withSign(one, true), inward)
	default:
		return setByZiv(z, func(e *evaluator) estimate { return e.expm1(n) })
	}
}

// setSpecialExp sets z to e^n, where n is a zero, an infinity or NaN.
func setSpecialExp(z *core.Float, n dyadic.Number) *core.Float {
	switch {
	case n.Form == dyadic.Zero:
		return setUnit(z, false)
	case n.Form == dyadic.Inf && n.Neg:
		return setSpecial(z, dyadic.Zero, false, 0)
	}
	return z.SetUnrounded(n)
}

// clampExponent replaces a tiny or huge t by a milder one whose exponential rounds the same at
// prec bits. Both are then next to 1 on the same side, or both outside the exponent range.
func clampExponent(t dyadic.Number, prec uint) dyadic.Number {
	if tiny := -int64(prec) - 4; t.Top() <= tiny {
		return powerOfTwo(t.Neg, tiny)
	}
	return clampHuge(t)
}

// hugeTop is the largest top of an argument of exp.
const hugeTop = 30

// clampHuge replaces a huge t by ±2^30, whose exponential is still outside the exponent range.
func clampHuge(t dyadic.Number) dyadic.Number {
	if t.Top() > hugeTop {
		return powerOfTwo(t.Neg, hugeTop)
	}
	return t
}

// expOf estimates e^t for an estimated t, where the final result has prec bits.
func (e *evaluator) expOf(t estimate, prec uint) estimate {
	return e.exp(clampExponent(t.number(), prec), t.err)
}

// expm1 estimates e^t − 1.
func (e *evaluator) expm1(t dyadic.Number) estimate {
	if t.Top() <= smallTop {
		return e.timesSeries(e.operand(t), expm1Series, e.load(t), math.Abs(e.rough(t)))
	}
	return e.add(e.exp(clampHuge(t), 0), e.int(-1))
}

// expLevels is how many table steps exp takes out of its argument.
const expLevels = 3

// exp estimates e^t, where |t| ≤ 2^30 and t has a relative error of at most tErr·u.
//
// It splits t into k·log 2, a sum of steps, and a small rest r. Then e^t is 2^k, times the steps'
// exponentials from the table, times the series for e^r.
func (e *evaluator) exp(t dyadic.Number, tErr float64) estimate {
	rough := e.rough(t)
	k := math.RoundToEven(rough * math.Log2E)
	var steps [expLevels]step
	rest, taken := takeSteps(steps[:], rough-k*math.Ln2)
	r := e.combine(e.plus(e.load(t)), minusTimes(e.whole(k), e.logOfTwo()), e.minusFraction(taken, stepBits*expLevels))

	y := e.sum(expSeries, r, math.Abs(rest)+math.Abs(rough)*0x1p-50)
	for _, s := range steps {
		if s.index != 0 {
			y = e.dot(times(y, e.lookUp(&e.exps, s, (*evaluator).expOfStep)))
		}
	}
	// Every partial product lies between 0.7 and 1.42. An absolute error in r becomes a relative
	// error of the result: 2 for each of the k multiples of log 2, and |t|·tErr from t itself.
	s := e.estimateOf(y, 1.5*(expLevels+1)*(seriesErr+1), 1)
	s.shift, s.err = int64(k), s.err+max(math.Abs(rough), 1)*tErr+2*math.Abs(k)+1
	return s
}

// expOfStep returns e^s, within seriesErr.
func (e *evaluator) expOfStep(s step) fixed {
	t := s.number()
	return e.sum(expSeries, e.load(t), math.Abs(e.rough(t)))
}

// takeSteps fills steps, one for each level, so that their sum is nearest to x, where |x| < 1.
// It returns the rest of x, exactly, and the sum in units of the last level.
func takeSteps(steps []step, x float64) (rest, taken float64) {
	for i := range steps {
		s, value := nearestStep(i+1, x)
		steps[i], x, taken = s, x-value, taken*maxIndex+float64(s.index)
	}
	return x, taken
}
