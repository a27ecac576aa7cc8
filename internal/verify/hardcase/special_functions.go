package hardcase

import (
	"math"
	"math/big"
	"sort"
	"sync"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// The kinds of case that only some functions have.
const (
	Pole         Kind = "pole"          // an operand at or next to a pole
	ZeroCrossing Kind = "zero-crossing" // an operand next to a zero of the function
	BranchCut    Kind = "branch-cut"    // a complex operand on an axis, or a hair from one
)

// These are the recipes of the error, gamma and Bessel functions.
var (
	erfRecipes  = common(ofSize(-6, 2), each(gaussianTail, Carry), each(ofSize(-1, 2), Random), tinyRecipes(2))
	erfcRecipes = common(ofSize(-6, 4),
		each(negative(gaussianTail), Carry), each(positive(gaussianTail), Underflow, Underflow),
		each(positive(ofSize(0, 5)), Random), each(tinyExp, Gap))
	tgammaRecipes = common(ofSize(-4, 7),
		each(factorial, Exact), each(nearPole, Pole, Pole), each(edgeOfGamma, Overflow, Underflow), each(tinyExp, Gap))
	lgammaRecipes = common(ofSize(-4, 7),
		each(nearOneOrTwo, ZeroCrossing), each(nearZeroOfLgamma, ZeroCrossing, ZeroCrossing), each(nearPole, Pole),
		each(edgeOfLgamma, Overflow), each(large, Gap), each(tinyExp, Gap))
	firstKindRecipes = common(ofSize(-4, 8),
		each(nearZeroOfBessel, ZeroCrossing, ZeroCrossing), each(hugeAngle, Extreme), each(ofSize(0, 4), Random), tinyRecipes(2))
	secondKindRecipes = common(mostlyPositive(ofSize(-4, 8)),
		each(positive(nearZeroOfBessel), ZeroCrossing, ZeroCrossing), each(positive(hugeAngle), Extreme),
		each(positive(ofSize(0, 4)), Random), each(positive(tinyExp), Pole))
)

// around returns a number of p bits that agrees with x in about so many of its leading bits.
func (g *floatGen) around(x arith.Value, bits int) arith.Value {
	return g.rounded(plus(x, g.operand(x.Top()-int64(bits))), arith.NearestEven)
}

// closeTo returns x rounded, a number next to that, or one that agrees with it to any depth.
func (g *floatGen) closeTo(x arith.Value) arith.Value {
	if !x.IsRegular() {
		return g.operand(-g.gap())
	}
	if g.coin() {
		return g.step(g.rounded(x, arith.NearestEven), g.between(-2, 2))
	}
	return g.around(x, g.depth(2, g.p))
}

// solveRising returns the x from 0 to 2^40 at which a rising function reaches y, to 20 bits after the point.
// The generators need no more, and the last bits of package math differ between processors.
func solveRising(f func(float64) float64, y float64) arith.Value {
	const fraction = 1 << 20
	whole := sort.Search(math.MaxInt32, func(n int) bool { return f(float64(n+1)) >= y })
	part := sort.Search(fraction, func(n int) bool { return f(float64(whole)+float64(n+1)/fraction) >= y })
	return arith.FromFloat64(float64(whole) + float64(part+1)/fraction)
}

// gaussianTail returns an x whose erfc is from about 1 down to an ulp of 1 or, for an underflow, where the result is aimed.
func gaussianTail(g *floatGen) []arith.Value {
	bits := float64(g.depth(1, g.p+3))
	if g.kind == Underflow {
		bits = float64(-g.top)
	}
	x := solveRising(func(x float64) float64 { return x*x + math.Log(x*math.SqrtPi) }, bits*math.Ln2)
	return values(g.signed(g.around(x, g.between(8, 24))))
}

// factorial returns a whole number whose Γ may be exact.
func factorial(g *floatGen) []arith.Value { return values(integer(g.between(1, 8+g.p/3))) }

// nearPole returns a negative whole number, or one close to that.
func nearPole(g *floatGen) []arith.Value {
	n := integer(-pick(g.source, g.between(1, 20), g.between(1, 200), 1<<g.between(1, 30)+g.between(0, 1)))
	if g.oneIn(8) {
		return values(n)
	}
	return values(g.closeTo(n))
}

// edgeOfGamma returns an x whose Γ is about where the result is aimed: a large one, or a large negative one.
func edgeOfGamma(g *floatGen) []arith.Value {
	logGamma := func(x float64) float64 { y, _ := math.Lgamma(x + 2); return y }
	x := plus(solveRising(logGamma, math.Abs(float64(g.top+1))*math.Ln2), integer(2))
	if g.kind == Underflow {
		return values(plus(x, g.operand(0)).Neg())
	}
	return values(g.around(x, g.between(10, 26)))
}

// edgeOfLgamma returns an x for which x·log x is near the top of the range.
func edgeOfLgamma(g *floatGen) []arith.Value {
	return values(g.operand(g.Range.Emax - int64(g.resultTop()-g.between(0, 2))).WithSign(false))
}

func nearOneOrTwo(g *floatGen) []arith.Value { return values(g.closeTo(integer(g.between(1, 2)))) }

// nearZeroOfLgamma returns a negative x with |Γ(x)| next to 1. From -2 down there is one on each side of
// every pole -k, about 1/k! from it.
func nearZeroOfLgamma(g *floatGen) []arith.Value {
	n := g.depth(5, 49)
	return values(g.closeTo(zeroOf(arith.Lgamma, n, func() (start, step *big.Float) {
		step = new(big.Float).SetPrec(zeroBits).SetInt(new(big.Int).MulRange(1, int64(n/2)))
		step.Quo(big.NewFloat(float64(1-n%2*2)), step)
		return new(big.Float).Add(big.NewFloat(float64(-(n / 2))), step), step
	})))
}

// nearZeroOfBessel returns a number next to one of the first zeros, or to a far one. McMahon's
// expansion starts with an odd multiple of π/4.
func nearZeroOfBessel(g *floatGen) []arith.Value {
	quarters := map[arith.Op]int{arith.J0: -1, arith.J1: 1, arith.Y0: -3, arith.Y1: -1}[g.Op]
	if g.oneIn(4) {
		k := plus(arith.NewValue(g.mantissa(g.depth(1, g.p)), 2), integer(quarters))
		return values(g.signed(g.closeTo(exact.Product(k, halfPi(g.p+8)).Scale(-1))))
	}
	n := g.depth(1, 40)
	return values(g.signed(g.closeTo(zeroOf(g.Op, n, func() (start, step *big.Float) {
		return big.NewFloat(float64(4*n+quarters) * (math.Pi / 4)), big.NewFloat(1)
	}))))
}

// zeroBits is the precision to which zeros are found.
const zeroBits = 256

type zeroKey struct {
	op arith.Op
	n  int
}

// zeros holds a function that returns each zero that has been asked for. There are about 200.
var zeros sync.Map

// zeroOf returns zero n of op, by the secant method. guess gives a start, and a length within which
// the function has no pole.
func zeroOf(op arith.Op, n int, guess func() (start, step *big.Float)) arith.Value {
	find, _ := zeros.LoadOrStore(zeroKey{op, n}, sync.OnceValue(func() arith.Value {
		number := func() *big.Float { return new(big.Float).SetPrec(zeroBits) }
		f := func(x *big.Float) *big.Float { return evaluate(op, zeroBits, arith.FromBigFloat(x)).BigFloat() }
		x, step := guess()
		before := number().Add(x, number().SetMantExp(step, -4))
		for fBefore, steps := f(before), 0; steps < 16 && fBefore != nil; steps++ {
			fx := f(x)
			if fx == nil || fx.IsInf() || fx.Cmp(fBefore) == 0 {
				break
			}
			move := number().Sub(x, before)
			move.Mul(move, fx).Quo(move, number().Sub(fx, fBefore))
			before, fBefore, x = x, fx, number().Sub(x, move)
		}
		return arith.FromBigFloat(x)
	}))
	return find.(func() arith.Value)()
}
