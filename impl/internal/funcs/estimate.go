package funcs

import (
	"math"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// An estimate approximates a nonzero number by value·2^shift, with a relative error of at most
// err·u. The shift carries most of the exponent, so the value never overflows or underflows.
//
// The bounds are of first order: they leave out products of two errors. That is safe because no
// operation lowers err, and decide accepts only an err·u below 2^-20, which it then doubles.
type estimate struct {
	value *core.Float
	shift int64
	err   float64
}

// number returns the estimated value in positional form.
func (s estimate) number() dyadic.Number { return scaled(s.value.Number(), s.shift) }

// top bounds the estimated magnitude: it lies in (2^(top−2), 2^top].
func (s estimate) top() int64 { return s.value.Top() + s.shift }

// scaled returns s·2^k.
func (s estimate) scaled(k int64) estimate {
	s.shift += k
	return s
}

// operand returns the estimate of a finite, nonzero n: n itself, rounded to the working precision.
func (e *evaluator) operand(n dyadic.Number) estimate {
	s := estimate{value: e.floats.next().SetNumber(scaled(n, -n.Top())), shift: n.Top()}
	if n.MinPrec() > e.ctx.Prec() {
		s.err = 1
	}
	return s
}

// inexact is operand for an n that already has a relative error of up to u/4.
func (e *evaluator) inexact(n dyadic.Number) estimate {
	s := e.operand(n)
	s.err = 1
	return s
}

// int returns the exact estimate of a nonzero integer.
func (e *evaluator) int(k int64) estimate { return estimate{value: e.floats.next().SetInt64(k)} }

// negatedIf returns −s if neg is set, and otherwise s.
func (e *evaluator) negatedIf(neg bool, s estimate) estimate {
	if neg {
		s.value = e.floats.next().Neg(s.value)
	}
	return s
}

// rounded rounds the result z of an operation whose operands contributed the error err. One more
// unit covers the operation: it may have shortened each operand and its result by u/8, and this
// rounding adds u/4.
func rounded(z *core.Float, shift int64, err float64) estimate {
	return estimate{value: z.Round(z), shift: shift, err: err + 1}
}

func (e *evaluator) mul(a, b estimate) estimate {
	return rounded(e.floats.next().Mul(a.value, b.value), a.shift+b.shift, a.err+b.err)
}

func (e *evaluator) quo(a, b estimate) estimate {
	return rounded(e.floats.next().Quo(a.value, b.value), a.shift-b.shift, a.err+b.err)
}

// sqrt returns the square root of a positive estimate.
func (e *evaluator) sqrt(s estimate) estimate {
	z := e.floats.next().Mul2Exp(s.value, s.shift&1)
	return rounded(z.Sqrt(z), s.shift>>1, s.err)
}

// add returns a + b, which must not be zero. If k leading bits cancel, the relative error grows by 2^k.
func (e *evaluator) add(a, b estimate) estimate {
	if a.top() < b.top() {
		a, b = b, a
	}
	err := max(a.err, b.err)
	if b.top() < a.top()-e.bits-2 {
		return estimate{value: a.value, shift: a.shift, err: err + 1}
	}
	z := e.floats.next().Mul2Exp(b.value, b.shift-a.shift)
	if z.Add(a.value, z); a.value.Signbit() != b.value.Signbit() {
		err = math.Ldexp(err, int(a.value.Top()-z.Top())+3)
	}
	return rounded(z, a.shift, err)
}

// minusOne estimates |x| − 1, for a finite |x| ≠ 1. Near 1 it subtracts before it rounds, so that
// nothing is lost, however wide x is.
func (e *evaluator) minusOne(x dyadic.Number) estimate {
	if top := x.Top(); top != 0 && top != 1 {
		return e.add(e.operand(withSign(x, false)), e.int(-1))
	}
	units := new(big.Int).Lsh(one.Mant, uint(-x.Exp))
	return e.operand(dyadic.FromInt(units.Sub(x.Mant, units), x.Exp))
}
