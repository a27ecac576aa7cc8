package funcs

import (
	"math"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/funcs/elementary"
)

// MaxAngleExp bounds an angle: |x| < 2^MaxAngleExp. Reducing one takes as many bits of π.
const MaxAngleExp = 100_000

// Sin sets z to the sine of x and returns z.
func Sin(z, x *core.Float) *core.Float {
	switch n := operandOf(z, x); {
	case cannotReduce(n):
		return setInvalid(z)
	case n.Form != dyadic.Finite:
		return z.SetUnrounded(n)
	case isTiny(z, n, 2):
		return setNextTo(z, n, inward)
	default:
		return setByZiv(z, func(e *evaluator) estimate { return e.sine(e.reduce(n), 0) })
	}
}

// Cos sets z to the cosine of x and returns z.
func Cos(z, x *core.Float) *core.Float {
	switch n := operandOf(z, x); {
	case cannotReduce(n):
		return setInvalid(z)
	case n.Form == dyadic.NaN:
		return z.SetUnrounded(n)
	case n.Form == dyadic.Zero:
		return setUnit(z, false)
	case isTiny(z, n, 2):
		return setNextTo(z, one, inward)
	default:
		return setByZiv(z, func(e *evaluator) estimate { return e.sine(e.reduce(n), 1) })
	}
}

// Tan sets z to the tangent of x and returns z.
func Tan(z, x *core.Float) *core.Float {
	switch n := operandOf(z, x); {
	case cannotReduce(n):
		return setInvalid(z)
	case n.Form != dyadic.Finite:
		return z.SetUnrounded(n)
	default:
		return setOdd(z, n, outward, (*evaluator).tan)
	}
}

// cannotReduce reports whether n is infinite, or too large to reduce.
func cannotReduce(n dyadic.Number) bool {
	return n.Form == dyadic.Inf || n.Form == dyadic.Finite && n.Top() > MaxAngleExp
}

func (e *evaluator) tan(x dyadic.Number) estimate {
	a := e.reduce(x)
	return e.quo(e.sine(a, 0), e.sine(a, 1))
}

// sineLevels is how many table steps reduce takes out of an angle.
const sineLevels = 2

// A reducedAngle is an angle split into quarters·π/2 + a + r, where a is the sum of two steps and r
// is small. |a + r| is at most a little over π/4. The first step is kept apart, since one rotation
// by it gives either the sine or the cosine.
type reducedAngle struct {
	quarters int
	rough    float64       // a + r
	small    dyadic.Number // a + r with a relative error of u/4, set only if it is below 2^smallTop
	first    step
	sin, cos fixed   // of the second step plus r
	err      float64 // what the reduction adds to the errors of sin and cos
}

// reduce splits a finite angle. Below 2^16 the multiple of π/2 is subtracted in fixed point. A
// larger x, or one close to such a multiple, needs more bits of π, and is reduced in binary.
func (e *evaluator) reduce(x dyadic.Number) reducedAngle {
	const modestTop, small = 16, 1.0 / (1 << -smallTop)
	var a reducedAngle
	var k, rough float64
	if x.Top() <= modestTop {
		rough = e.rough(x)
		k = math.RoundToEven(rough * (2 / math.Pi))
		a.quarters, a.rough = int(k), rough-k*(math.Pi/2)
	}
	if x.Top() > modestTop || k != 0 && math.Abs(a.rough) < small {
		a.quarters, x = elementary.ReduceAngle(x, uint(e.bits)+2)
		k, rough = 0, e.rough(x)
		a.rough = rough
	}
	if math.Abs(a.rough) < small {
		a.small = x
	}
	var steps [sineLevels]step
	rest, taken := takeSteps(steps[:], a.rough)
	r := e.combine(e.plus(e.load(x)), minusTimes(e.whole(k), e.rightAngle()), e.minusFraction(taken, stepBits*sineLevels))
	a.sin, a.cos = e.sinCos(r, math.Abs(rest)+math.Abs(rough)*0x1p-50)
	if steps[1].index != 0 {
		sin, cos := e.sinCosOfStep(steps[1])
		a.sin, a.cos = e.dot(times(sin, a.cos), times(cos, a.sin)), e.dot(times(cos, a.cos), minusTimes(sin, a.sin))
	}
	a.first, a.err = steps[0], 2*math.Abs(k)+2
	return a
}

// sine estimates the sine of an angle plus so many quarter turns.
func (e *evaluator) sine(a reducedAngle, quarters int) estimate {
	quarters += a.quarters
	isCosine, neg := quarters&1 == 1, quarters&2 == 2
	if !isCosine && a.small.Form == dyadic.Finite {
		r := e.load(a.small)
		return e.negatedIf(neg, e.timesSeries(e.inexact(a.small), sinSeries, e.dot(minusTimes(r, r)), a.rough*a.rough))
	}
	sin, cos := e.sinCosOfStep(a.first)
	first, second, about := times(sin, a.cos), times(cos, a.sin), a.rough
	if isCosine {
		first, second, about = times(cos, a.cos), minusTimes(sin, a.sin), 0.85
	}
	if neg {
		first.Scale, second.Scale = -first.Scale, -second.Scale
	}
	// A rotation keeps the length of the error vector (sin, cos), which is under 1.5 times its larger coordinate.
	return e.estimateOf(e.dot(first, second), a.err+1.5*(sineLevels+1)*(seriesErr+3), about)
}

// sinCos returns sin r and cos r, for |r| ≤ bound ≤ 0.8, each within seriesErr+2.
func (e *evaluator) sinCos(r fixed, bound float64) (sin, cos fixed) {
	sin, cos = e.sumBoth(sinSeries, cosSeries, e.dot(minusTimes(r, r)), bound*bound)
	return e.dot(times(r, sin)), cos
}

func (e *evaluator) sinCosOfStep(s step) (sin, cos fixed) {
	sines, cosines := e.sines.at(s), e.cosines.at(s)
	if sin, cos = sines.Load(), cosines.Load(); sin != nil && cos != nil {
		return sin, cos
	}
	r := s.number()
	sin, cos = e.sinCos(e.load(r), math.Abs(e.rough(r)))
	return e.keep(sines, sin), e.keep(cosines, cos)
}
