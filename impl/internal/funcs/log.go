package funcs

import (
	"math"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/funcs/elementary"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// Log sets z to the natural logarithm of x and returns z.
func Log(z, x *core.Float) *core.Float {
	n := operandOf(z, x)
	if setSpecialLog(z, n) {
		return z
	}
	return setByZiv(z, func(e *evaluator) estimate { return e.log(n) })
}

// Log2 sets z to the binary logarithm of x and returns z.
func Log2(z, x *core.Float) *core.Float {
	n := operandOf(z, x)
	switch {
	case setSpecialLog(z, n):
		return z
	case n.MinPrec() == 1:
		return z.SetUnrounded(dyadic.FromInt(big.NewInt(n.Top()-1), 0))
	}
	return setByZiv(z, func(e *evaluator) estimate { return e.quo(e.log(n), e.log2()) })
}

// Log10 sets z to the decimal logarithm of x and returns z.
func Log10(z, x *core.Float) *core.Float {
	n := operandOf(z, x).Trim()
	switch {
	case setSpecialLog(z, n):
		return z
	case elementary.IsPowerOfTen(n):
		return z.SetUnrounded(dyadic.FromInt(big.NewInt(n.Exp), 0))
	}
	return setByZiv(z, func(e *evaluator) estimate { return e.quo(e.log(n), e.log(ten)) })
}

var ten = dyadic.FromInt(big.NewInt(10), 0)

// Log1p sets z to log(1 + x) and returns z.
func Log1p(z, x *core.Float) *core.Float {
	switch n := operandOf(z, x); {
	case n.Neg && exceedsUnit(n):
		return setInvalid(z)
	case n.Form != dyadic.Finite:
		return z.SetUnrounded(n)
	case n.Neg && isUnit(n):
		return setSpecial(z, dyadic.Inf, true, core.DivByZero)
	case isTiny(z, n, 1) && n.Neg:
		return setNextTo(z, n, outward)
	case isTiny(z, n, 1):
		return setNextTo(z, n, inward)
	case n.Neg && n.Top() == 0:
		return setByZiv(z, func(e *evaluator) estimate { return e.logOf(e.minusOne(n), 0) })
	default:
		return setByZiv(z, func(e *evaluator) estimate { return e.log1p(e.operand(n)) })
	}
}

// setSpecialLog handles the arguments whose logarithm is the same in every base: zeros, 1,
// negative numbers, infinities and NaN. It reports whether it has set z.
func setSpecialLog(z *core.Float, n dyadic.Number) bool {
	switch {
	case n.Form == dyadic.Zero:
		setSpecial(z, dyadic.Inf, true, core.DivByZero)
	case n.Neg:
		setInvalid(z)
	case n.Form != dyadic.Finite:
		z.SetUnrounded(n)
	case isUnit(n):
		setSpecial(z, dyadic.Zero, false, 0)
	default:
		return false
	}
	return true
}

// log2 estimates log 2.
func (e *evaluator) log2() estimate { return e.estimateOf(e.logOfTwo(), 2, math.Ln2) }

// log1p estimates log(1 + x), for x ≥ −1/2.
func (e *evaluator) log1p(x estimate) estimate {
	if x.top() <= smallTop {
		t := x.number()
		t.Neg = !t.Neg
		return e.timesSeries(x, logSeries, e.load(t), math.Abs(e.rough(t)))
	}
	return e.logOf(e.add(x, e.int(1)), max(2-x.top(), 0)) // the result exceeds |x|/2 or 1/2
}

// logOf estimates log |x| for an estimated x. The result must exceed 2^-(zeros+1) in magnitude,
// since the relative error of x becomes an absolute error of the logarithm.
func (e *evaluator) logOf(x estimate, zeros int64) estimate {
	y := e.log(x.number())
	y.err += math.Ldexp(x.err, int(zeros)+1)
	return y
}

// log estimates log |x|, for a finite |x| ≠ 1.
//
// Let |x| = 2^k·m, with m within a factor √2 of 1. Multiplying m by a few short factors 1 + step
// gives 1 + r for a small r; on residues that is exact and needs no division. Then log |x| is
// k·log 2, less the factors' logarithms from the table, plus the series for log(1 + r).
func (e *evaluator) log(x dyadic.Number) estimate {
	k := x.Top()
	m := withSign(scaled(x, -k), false)
	rough := e.rough(m)
	if rough < 1/math.Sqrt2 {
		m, rough, k = scaled(m, 1), 2*rough, k-1
	}
	if k == 0 && math.Abs(rough-1) < 1.0/(4<<-smallTop) {
		return e.log1p(e.minusOne(m))
	}
	about := float64(k)*math.Ln2 + 2*(rough-1)/(rough+1)

	// As integers, the first three factors together have 49 bits and the fourth has 33, so two float64s hold them.
	var terms [maxLevels + 2]kernel.Term
	factors, point := [2]float64{1, 1}, int64(0)
	for i := range maxLevels {
		s, value := nearestStep(i+1, 1/rough-1)
		terms[i] = minusTimes(e.lookUp(&e.logs, s, (*evaluator).logOfStep), e.basis.Power(0))
		factors[i/3] *= float64(int64(1)<<s.point() + int64(s.index))
		rough, point = rough*(1+value), point+s.point()
	}
	product := e.combine(times(e.load(m), e.combine(times(e.whole(factors[0]), e.whole(factors[1])))))
	product = e.shift(product, point, e.basis.SubBasisFor(int(e.bits+point)+1))
	minusR := e.combine(e.plus(e.unit()), minusTimes(product, e.basis.Power(0)))

	// r is within 3u, and so small that the error of the series adds less than u.
	sum := e.sum(logSeries, minusR, math.Abs(rough-1)+0x1p-48)
	terms[maxLevels], terms[maxLevels+1] = e.plus(e.dot(minusTimes(minusR, sum))), times(e.whole(float64(k)), e.logOfTwo())
	return e.estimateOf(e.combine(terms[:]...), 2*math.Abs(float64(k))+2*maxLevels+5, about)
}

// logOfStep returns log(1 + s), within 2u.
func (e *evaluator) logOfStep(s step) fixed {
	index := int64(s.index)
	return e.load(scaled(elementary.Atanh(index, 2<<s.point()+index, uint(e.bits)+2), 1))
}
