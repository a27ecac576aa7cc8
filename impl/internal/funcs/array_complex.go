package funcs

import "github.com/rnsbench/rnsbench/impl/internal/core"

// These are the functions of complex arrays. The power has no packet form: it is not correctly
// rounded, so only the scalar form gives the scalar form's bits.
var (
	ComplexExpElem  = complexUnary(ComplexExp, (*packetEvaluator).complexExp)
	ComplexLogElem  = complexUnary(ComplexLog, (*packetEvaluator).complexLog)
	ComplexSqrtElem = complexUnary(ComplexSqrt, (*packetEvaluator).complexSqrt)
	ComplexSinhElem = complexUnary(ComplexSinh, (*packetEvaluator).complexSinh)
	ComplexCoshElem = complexUnary(ComplexCosh, (*packetEvaluator).complexCosh)
	ComplexSinElem  = complexUnary(ComplexSin, func(e *packetEvaluator, x, y packet) (re, im packet) {
		im, re = e.complexSinh(y, x)
		return re, im
	})
	ComplexCosElem = complexUnary(ComplexCos, func(e *packetEvaluator, x, y packet) (re, im packet) {
		return e.complexCosh(e.Neg(y), x)
	})
	ComplexQuoElem = &ArrayFunction{
		scalar: func(z, x, y *core.Complex) { z.Quo(x, y) },
		packet: func(e *packetEvaluator, z, x []packet) { z[0], z[1] = e.complexQuo(x[0], x[1], x[2], x[3]) },
	}
	ComplexPowElem = &ArrayFunction{scalar: func(z, x, y *core.Complex) { ComplexPow(z, x, y) }}
)

// complexUnary returns the function of one complex array with the given scalar and packet forms. The latter takes x + iy.
func complexUnary(scalar func(z, x *core.Complex) *core.Complex, onPacket func(e *packetEvaluator, x, y packet) (re, im packet)) *ArrayFunction {
	return &ArrayFunction{
		scalar: func(z, x, _ *core.Complex) { scalar(z, x) },
		packet: func(e *packetEvaluator, z, x []packet) { z[0], z[1] = onPacket(e, x[0], x[1]) },
	}
}

func (e *packetEvaluator) complexExp(x, y packet) (re, im packet) {
	size := e.exp(x)
	sin, cos := e.sinCos(y)
	return e.Mul(size, cos), e.Mul(size, sin)
}

func (e *packetEvaluator) complexLog(x, y packet) (re, im packet) {
	return e.Mul2Exp(e.log(e.sumOfSquares(x, y)), -1), e.angle(y, x)
}

// complexSqrt first finds the larger part, in which nothing cancels.
func (e *packetEvaluator) complexSqrt(x, y packet) (re, im packet) {
	xSize, xSigns := e.Abs(x)
	ySize, ySigns := e.Abs(y)
	larger := e.Sqrt(e.Mul2Exp(e.Add(e.hypot(x, y), xSize), -1))
	smaller := e.Mul2Exp(e.Quo(ySize, larger), -1)
	return e.Select(&xSigns, larger, smaller), e.Signed(e.Select(&xSigns, smaller, larger), &ySigns)
}

func (e *packetEvaluator) complexSinh(x, y packet) (re, im packet) {
	up, down := e.halfExps(x)
	sin, cos := e.sinCos(y)
	return e.Mul(e.Sub(up, down), cos), e.Mul(e.Add(up, down), sin)
}

func (e *packetEvaluator) complexCosh(x, y packet) (re, im packet) {
	up, down := e.halfExps(x)
	sin, cos := e.sinCos(y)
	return e.Mul(e.Add(up, down), cos), e.Mul(e.Sub(up, down), sin)
}

// complexQuo returns (a + bi)/(c + di).
func (e *packetEvaluator) complexQuo(a, b, c, d packet) (re, im packet) {
	norm := e.sumOfSquares(c, d)
	return e.Quo(e.Add(e.Mul(a, c), e.Mul(b, d)), norm), e.Quo(e.Sub(e.Mul(b, c), e.Mul(a, d)), norm)
}
