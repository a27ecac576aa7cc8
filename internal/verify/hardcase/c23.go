package hardcase

import (
	"math"
	"math/big"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// These are the recipes of the functions that C23 added, and of C's that take numbers apart.
// A builder for a function of an integer gives that as its last value, or leaves it to chance.
var (
	exp10Recipes = common(plainExp,
		each(aimed(flatNearZero, arith.Log10), NearTie, NearExact), each(edgeOf(arith.Log10), Overflow, Underflow, Carry),
		each(smallWhole, Exact), each(largeExp, Random), each(tinyExp, Gap))
	exp2m1Recipes  = expm1Like(arith.Log2)
	exp10m1Recipes = expm1Like(arith.Log10)
	log2p1Recipes  = log1pLike(2)
	log10p1Recipes = log1pLike(10)

	sinpiRecipes = turnRecipes(ZeroCrossing)
	tanpiRecipes = turnRecipes(Pole)

	asinpiRecipes  = common(ofSize(-6, -1), each(nearUnit, Cancellation, Cancellation), each(nearHalf, NearExact), tinyRecipes(2))
	atanpiRecipes  = common(ofSize(-6, 6), each(nearUnit, NearExact), each(largeWithinPrecision, Carry), each(large, Gap), tinyRecipes(2))
	atan2piRecipes = common(plain, each(nearDiagonal, Neighbours, Neighbours), each(distantPair, Gap, Gap), each(flatQuotient, Underflow), each(special, Special))

	rsqrtRecipes = common(mostlyPositive(plain),
		each(aimedReciprocalRoot, NearTie, NearExact, Carry), each(nearPowerOf(4), Exact, NearExact), each(positive(nearUnit), NearTie))

	pownRecipes = common(ofSize(-3, 3),
		each(wholePow, Random), each(tiedPow, Tie), each(longPower, Cancellation, Cancellation), each(edgePower, Overflow, Underflow), each(special, Special))
	rootnRecipes = common(plain,
		each(exactRoot, Exact, NearExact), each(anyMagnitude, Random), each(longPower, Cancellation), each(special, Special))
	compoundnRecipes = common(ofSize(-6, 2),
		each(lessOne(tiedPow), Tie), each(lessOne(longPower), Cancellation), each(lessOne(edgePower), Overflow, Underflow),
		each(interest, Gap, Gap), each(negative(nearUnit), Pole), each(special, Special))

	ldexpRecipes = common(plain, each(scaledTo, Overflow, Underflow, Underflow, Underflow, Exact), each(special, Special))
	frexpRecipes = common(plain, each(anyMagnitude, Random), each(nearPowerOf(2), Exact, Carry), each(plain, Underflow))

	nextafterRecipes = common(plain, each(comparedPair, Neighbours, Neighbours), each(edgeAndAny, Carry, Overflow, Underflow), each(special, Special))
)

func expm1Like(log arith.Op) []recipe {
	return common(plainExp,
		each(smallWhole, Exact, Exact), each(negative(saturating), Carry), each(edgeOf(log), Overflow), each(largeExp, Random), tinyRecipes(1))
}

func log1pLike(base int) []recipe {
	return common(mostlyPositive(plain),
		each(lessOne(nearPowerOf(base)), Exact, NearExact), each(negative(nearUnit), Pole), each(positive(large), Gap), each(ofSize(-6, -1), Random), tinyRecipes(1))
}

// turnRecipes are for a function of πx, which has a zero or a pole at every other half of an integer.
func turnRecipes(atHalves Kind) []recipe {
	return common(ofSize(-4, 4), each(quarters, Exact, Exact, atHalves, atHalves), each(withFraction, Random), each(hugeAngle, Extreme), tinyRecipes(2))
}

// smallWhole returns an integer of either sign, up to a little past the precision.
func smallWhole(g *floatGen) []arith.Value {
	return values(g.signed(integer(g.depth(1, pick(g.source, g.p*3/7+1, g.p+3)))))
}

// lessOne adapts a builder to a function of 1 + x.
func lessOne(build builder) builder {
	return func(g *floatGen) []arith.Value {
		args := build(g)
		args[0] = plus(args[0].WithSign(false), one.Neg())
		return args
	}
}

// quarters returns a multiple of 1/4 or 1/2 or, unless the kind is Exact, a number close to a multiple of 1/2.
func quarters(g *floatGen) []arith.Value {
	n := g.mantissa(pick(g.source, g.between(1, 4), g.depth(1, g.p)))
	if g.kind == Exact {
		return values(g.signed(arith.NewValue(n, -int64(g.between(0, 2)))))
	}
	return values(g.signed(g.closeTo(arith.NewValue(n, -1))))
}

func nearHalf(g *floatGen) []arith.Value { return values(g.signed(g.closeTo(one.Scale(-1)))) }

// aimedReciprocalRoot returns 1/B² for a boundary B, rounded.
func aimedReciprocalRoot(g *floatGen) []arith.Value {
	g.top, g.bits = g.ordinaryTop(), g.p
	b := g.boundary(g.aim())
	return values(g.solve(arith.Div, one, exact.Product(b, b)))
}

// anyInteger returns the N of a case whose recipe gave none. It fits an int of C.
func (g *floatGen) anyInteger() *big.Int {
	n := pick(g.source, g.between(0, 4), g.between(0, 4), g.between(0, 40), g.between(0, 1<<g.between(1, 30)), math.MaxInt32-g.between(0, 1))
	if g.coin() {
		return small(-n)
	}
	return small(n)
}

// longInteger returns an integer of either sign, of about so many bits but at most 62.
func (g *floatGen) longInteger(bits int) arith.Value {
	return g.signed(arith.NewValue(g.mantissa(min(max(bits, 1), 62)), 0))
}

// longPower returns a base near 1 or -1, and an integer large enough to matter.
func longPower(g *floatGen) []arith.Value {
	x := g.nearOne()
	bits := g.between(1, 8)
	if distance := plus(x, one.Neg()); distance.IsRegular() {
		bits -= int(distance.Top())
	}
	return values(g.signed(x), g.longInteger(bits))
}

// interest returns a small x, all of whose bits count in (1 + x)^N, and that N.
func interest(g *floatGen) []arith.Value {
	top := g.depth(1, min(g.p+8, 60))
	return values(g.operand(-int64(top)), g.longInteger(top+g.between(-4, 6)))
}

// edgePower returns an integer, after a base whose power by it is where the result is aimed.
func edgePower(g *floatGen) []arith.Value {
	n := integer(g.between(2, 60)).WithSign(g.coin())
	log := evaluate(arith.Div, g.p+40, evaluate(arith.Log2, g.p+40, g.boundary(g.aim())), n)
	return values(g.signed(g.step(g.solve(arith.Exp2, log), g.between(-1, 1))), n)
}

// exactRoot returns m^n or, unless the kind is Exact, a number next to it, and then n or -n.
func exactRoot(g *floatGen) []arith.Value {
	n := g.between(1, 9)
	m := at(g.odd(g.depth(1, max(1, g.p/n))), g.ordinaryTop()/int64(n))
	x := g.solve(arith.Pow, m, integer(n))
	if g.kind != Exact {
		x = g.step(x, pick(g.source, -1, 1))
	}
	return values(x.WithSign(g.oneIn(4)), integer(n).WithSign(g.oneIn(4)))
}

// scaledTo returns a number, and the power of two that takes it to where the result is aimed. Among the
// subnormals that is at or next to a boundary.
func scaledTo(g *floatGen) []arith.Value {
	mant := g.leading()
	if n := g.p - g.bits; n >= 2 {
		mant.Add(mant.Lsh(mant, uint(n)), g.dropped(g.aim(), n))
	}
	top := g.extremeTop()
	return values(g.signed(at(mant, top)), arith.NewValue(big.NewInt(g.top-top), 0))
}

// edgeAndAny returns a number at the edge of a binade, and one to step toward.
func edgeAndAny(g *floatGen) []arith.Value {
	return values(g.signed(g.boundary(Exact)), pick(g.source, g.specialValues()...))
}
