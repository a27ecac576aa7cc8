package funcs

import (
	"math"

	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// These are the functions of real arrays. A formula on packets may cancel, where the scalar form must
// not: the error bound then grows, and a lane that it leaves undecided goes to the scalar form.
var (
	ExpElem   = unary(Exp, (*packetEvaluator).exp)
	Exp2Elem  = unary(Exp2, func(e *packetEvaluator, x packet) packet { return e.exp(e.Mul(x, e.logOfTwo())) })
	Expm1Elem = unary(Expm1, func(e *packetEvaluator, x packet) packet { return e.Sub(e.exp(x), e.One()) })
	LogElem   = unary(Log, (*packetEvaluator).log)
	Log2Elem  = unary(Log2, (*packetEvaluator).log2)
	Log10Elem = unary(Log10, (*packetEvaluator).log10)
	Log1pElem = unary(Log1p, func(e *packetEvaluator, x packet) packet { return e.log(e.Add(e.One(), x)) })
	PowElem   = binary(Pow, func(e *packetEvaluator, x, y packet) packet { return e.exp(e.Mul(y, e.log(x))) })

	SinElem   = unary(Sin, func(e *packetEvaluator, x packet) packet { return e.sinOfSum(e.splitAngle(x)) })
	CosElem   = unary(Cos, func(e *packetEvaluator, x packet) packet { return e.cosOfSum(e.splitAngle(x)) })
	TanElem   = unary(Tan, func(e *packetEvaluator, x packet) packet { return e.Quo(e.sinCos(x)) })
	AsinElem  = unary(Asin, func(e *packetEvaluator, x packet) packet { return e.angle(x, e.rootOfOneMinusSquare(x)) })
	AcosElem  = unary(Acos, func(e *packetEvaluator, x packet) packet { return e.angle(e.rootOfOneMinusSquare(x), x) })
	AtanElem  = unary(Atan, func(e *packetEvaluator, x packet) packet { return e.angle(x, e.One()) })
	Atan2Elem = binary(Atan2, (*packetEvaluator).angle)

	SinhElem  = unary(Sinh, func(e *packetEvaluator, x packet) packet { return e.Sub(e.halfExps(x)) })
	CoshElem  = unary(Cosh, func(e *packetEvaluator, x packet) packet { return e.Add(e.halfExps(x)) })
	TanhElem  = unary(Tanh, (*packetEvaluator).tanh)
	AsinhElem = unary(Asinh, odd((*packetEvaluator).asinh))
	AcoshElem = unary(Acosh, (*packetEvaluator).acosh)
	AtanhElem = unary(Atanh, (*packetEvaluator).atanh)

	QuoElem       = binary((*core.Float).Quo, (*packetEvaluator).Quo)
	SqrtElem      = unary((*core.Float).Sqrt, (*packetEvaluator).Sqrt)
	CbrtElem      = unary((*core.Float).Cbrt, odd((*packetEvaluator).cbrt)).withPacketsBelow(400)
	HypotElem     = binary(Hypot, (*packetEvaluator).hypot)
	RemainderElem = binary(Remainder, nil) // its result is exact, which no error bound shows
)

// unary returns the function of one real array with the given scalar and packet forms.
func unary(scalar func(z, x *core.Float) *core.Float, onPacket func(*packetEvaluator, packet) packet) *ArrayFunction {
	return &ArrayFunction{
		scalar: func(z, x, _ *core.Complex) { scalar(z.Real(), x.Real()) },
		packet: func(e *packetEvaluator, z, x []packet) { z[0] = onPacket(e, x[0]) },
	}
}

// binary is unary for two arrays. onPacket may be nil.
func binary(scalar func(z, x, y *core.Float) *core.Float, onPacket func(e *packetEvaluator, x, y packet) packet) *ArrayFunction {
	f := &ArrayFunction{scalar: func(z, x, y *core.Complex) { scalar(z.Real(), x.Real(), y.Real()) }}
	if onPacket != nil {
		f.packet = func(e *packetEvaluator, z, x []packet) { z[0] = onPacket(e, x[0], x[1]) }
	}
	return f
}

// withPacketsBelow leaves f to its scalar form from the given precision on.
func (f *ArrayFunction) withPacketsBelow(prec int64) *ArrayFunction {
	f.scalarFrom = prec
	return f
}

// odd extends a function of positive numbers to an odd one.
func odd(f func(*packetEvaluator, packet) packet) func(*packetEvaluator, packet) packet {
	return func(e *packetEvaluator, x packet) packet {
		size, signs := e.Abs(x)
		return e.Signed(f(e, size), &signs)
	}
}

// kept returns a constant, which compute gives on the first call.
func (e *packetEvaluator) kept(constant *packet, compute func() packet) packet {
	if *constant == nil {
		*constant = e.Keep(compute())
	}
	return *constant
}

func (e *packetEvaluator) logOfTwo() packet {
	return e.kept(&e.ln2, func() packet { return e.Constant(e.tables().logOfTwo(), math.Ln2+0x1p-50, 2) })
}

// plusPower returns 2^a + 2^b.
func (e *packetEvaluator) plusPower(a, b int64) packet {
	return e.Add(e.Mul2Exp(e.One(), a), e.Mul2Exp(e.One(), b))
}

func (e *packetEvaluator) log2(x packet) packet {
	return e.Mul(e.log(x), e.kept(&e.log2e, func() packet { return e.Quo(e.One(), e.log(e.plusPower(0, 0))) }))
}

func (e *packetEvaluator) log10(x packet) packet {
	return e.Mul(e.log(x), e.kept(&e.log10e, func() packet { return e.Quo(e.One(), e.log(e.plusPower(3, 1))) }))
}

func (e *packetEvaluator) cbrt(x packet) packet {
	return e.exp(e.Mul(e.log(x), e.kept(&e.third, func() packet { return e.Quo(e.One(), e.plusPower(1, 0)) })))
}

// sumOfSquares returns x² + y².
func (e *packetEvaluator) sumOfSquares(x, y packet) packet { return e.Add(e.Mul(x, x), e.Mul(y, y)) }

func (e *packetEvaluator) hypot(x, y packet) packet { return e.Sqrt(e.sumOfSquares(x, y)) }

// rootOfOneMinusSquare returns √(1 − x²).
func (e *packetEvaluator) rootOfOneMinusSquare(x packet) packet {
	return e.Sqrt(e.Sub(e.One(), e.Mul(x, x)))
}

// halfExps returns e^x/2 and e^−x/2.
func (e *packetEvaluator) halfExps(x packet) (up, down packet) {
	y := e.exp(x)
	return e.Mul2Exp(y, -1), e.Mul2Exp(e.Quo(e.One(), y), -1)
}

func (e *packetEvaluator) tanh(x packet) packet {
	y := e.exp(e.Mul2Exp(x, 1))
	return e.Quo(e.Sub(y, e.One()), e.Add(y, e.One()))
}

func (e *packetEvaluator) asinh(x packet) packet {
	return e.log(e.Add(x, e.Sqrt(e.Add(e.Mul(x, x), e.One()))))
}

// acosh fails for x ≤ −1, since the argument of its logarithm is then negative.
func (e *packetEvaluator) acosh(x packet) packet {
	return e.log(e.Add(x, e.Sqrt(e.Sub(e.Mul(x, x), e.One()))))
}

func (e *packetEvaluator) atanh(x packet) packet {
	return e.Mul2Exp(e.log(e.Quo(e.Add(e.One(), x), e.Sub(e.One(), x))), -1)
}
