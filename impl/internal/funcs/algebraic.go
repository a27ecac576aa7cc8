package funcs

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/funcs/elementary"
)

// Hypot sets z to √(x² + y²) and returns z.
func Hypot(z, x, y *core.Float) *core.Float {
	z.Adopt(x, y)
	a, b := withSign(x.OperandOf(z), false), withSign(y.OperandOf(z), false)
	switch {
	case a.Form == dyadic.Inf, b.Form == dyadic.Inf:
		return setSpecial(z, dyadic.Inf, false, 0)
	case a.Form == dyadic.NaN, b.Form == dyadic.Zero:
		return z.SetUnrounded(a)
	case b.Form == dyadic.NaN, a.Form == dyadic.Zero:
		return z.SetUnrounded(b)
	case a.Top() < b.Top():
		a, b = b, a
	}
	if 2*(a.Top()-b.Top()-1) > negligibleBits(z, a) {
		return setNextTo(z, a, outward)
	}
	return setByZivOrExactly(z, func(e *evaluator) estimate { return e.hypot(a, b) }, func(c dyadic.Number) bool {
		square := func(n dyadic.Number) *big.Int {
			m := new(big.Int).Lsh(n.Mant, uint(n.Exp-min(a.Exp, b.Exp, c.Exp)))
			return m.Mul(m, m)
		}
		return new(big.Int).Add(square(a), square(b)).Cmp(square(c)) == 0
	})
}

func (e *evaluator) hypot(x, y dyadic.Number) estimate {
	a, b := e.operand(x), e.operand(y)
	return e.sqrt(e.add(e.mul(a, a), e.mul(b, b)))
}

// Remainder sets z to IEEE 754's remainder of x by y and returns z. Like Quo, it divides in binary.
func Remainder(z, x, y *core.Float) *core.Float {
	z.Adopt(x, y)
	switch a, b := x.OperandOf(z), y.OperandOf(z); {
	case a.Form == dyadic.NaN, b.Form == dyadic.NaN:
		return setSpecial(z, dyadic.NaN, false, 0)
	case a.Form == dyadic.Inf, b.Form == dyadic.Zero:
		return setInvalid(z)
	case a.Form == dyadic.Zero, b.Form == dyadic.Inf:
		return z.SetUnrounded(a)
	default:
		return z.SetUnrounded(elementary.Remainder(a, b))
	}
}
