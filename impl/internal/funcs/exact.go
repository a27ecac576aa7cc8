package funcs

import (
	"math/big"
	"math/bits"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// This file gives the results that need no estimate.

// operandOf gives z the context of x if it has none, and returns all the bits of x.
func operandOf(z, x *core.Float) dyadic.Number {
	z.Adopt(x)
	return x.OperandOf(z)
}

// setSpecial sets z to a zero, an infinity or NaN, and raises the flags.
func setSpecial(z *core.Float, f dyadic.Form, neg bool, flags core.Flags) *core.Float {
	z.Raise(flags)
	return z.SetUnrounded(dyadic.Number{Form: f, Neg: neg})
}

// setInvalid sets z to NaN, for operands outside a function's domain.
func setInvalid(z *core.Float) *core.Float { return setSpecial(z, dyadic.NaN, false, core.Invalid) }

// setUnit sets z to exactly ±1. If z still has no context, it takes 64 bits, as for an integer.
func setUnit(z *core.Float, neg bool) *core.Float {
	z.DefaultPrec(64)
	return z.SetUnrounded(withSign(one, neg))
}

// setInexact sets z to n, which is an inexact result rounded to odd at p+2 bits.
func setInexact(z *core.Float, n dyadic.Number) *core.Float {
	z.Raise(core.Inexact)
	return z.SetUnrounded(n)
}

// A side says whether a result is slightly smaller in magnitude than some number, or slightly larger.
type side int64

const (
	inward  side = -1
	outward side = 1
)

// negligibleBits returns the k for which a relative change of n by less than 2^-k crosses no
// number of p+2 bits. Only the direction of such a change affects the rounding.
func negligibleBits(z *core.Float, n dyadic.Number) int64 {
	return int64(max(z.Prec(), n.MinPrec())) + 3
}

// isTiny reports whether x^degree is a negligible relative change. A function that is
// x(1 + c·x^degree) or 1 + c·x^degree, with |c| ≤ 1, can then be rounded by setNextTo.
func isTiny(z *core.Float, x dyadic.Number, degree int64) bool {
	return degree*x.Top() < -negligibleBits(z, x)
}

// setNextTo sets z to a result that lies on the given side of the finite n, and differs from it
// by a relative change of less than 2^-negligibleBits.
func setNextTo(z *core.Float, n dyadic.Number, s side) *core.Float {
	n = n.Trim()
	up := negligibleBits(z, n) + 1 - int64(n.Mant.BitLen())
	m := new(big.Int).Lsh(n.Mant, uint(up))
	n.Mant, n.Exp = m.Add(m, big.NewInt(int64(s))), n.Exp-up
	n, _ = n.Round(z.Prec()+2, dyadic.ToOdd)
	return setInexact(z, n)
}

// setOdd sets z to an odd function of a finite n, which approximate estimates at |n|. Near 0 the
// function must be n(1 + c·n²) with |c| < 1, and lie on the given side of n.
func setOdd(z *core.Float, n dyadic.Number, s side, approximate func(*evaluator, dyadic.Number) estimate) *core.Float {
	if isTiny(z, n, 2) {
		return setNextTo(z, n, s)
	}
	return setByZiv(z, func(e *evaluator) estimate { return e.negatedIf(n.Neg, approximate(e, withSign(n, false))) })
}

// one is 1. It can be shared, since no function modifies the Mant of a Number that it is given.
var one = powerOfTwo(false, 0)

// powerOfTwo returns ±2^exp.
func powerOfTwo(neg bool, exp int64) dyadic.Number {
	return dyadic.Number{Form: dyadic.Finite, Neg: neg, Mant: big.NewInt(1), Exp: exp}
}

// scaled returns n·2^k.
func scaled(n dyadic.Number, k int64) dyadic.Number {
	n.Exp += k
	return n
}

// withSign returns the magnitude of n, negated if neg is set.
func withSign(n dyadic.Number, neg bool) dyadic.Number {
	n.Neg = neg
	return n
}

// isUnit reports whether |n| = 1.
func isUnit(n dyadic.Number) bool { return n.MinPrec() == 1 && n.Top() == 1 }

// exceedsUnit reports whether |n| > 1.
func exceedsUnit(n dyadic.Number) bool {
	return n.Form == dyadic.Inf || n.Form == dyadic.Finite && n.Top() > 0 && !isUnit(n)
}

// exceeds is a quick test of |n| > limit, for a finite n. It may be false for an |n| up to twice the limit.
func exceeds(n dyadic.Number, limit uint) bool { return n.Top() > int64(bits.Len(limit)) }
