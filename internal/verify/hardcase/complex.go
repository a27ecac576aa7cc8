package hardcase

import (
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// These are the recipes of the complex operations. Each part of a result is rounded by itself, so the
// hard cases are those in which one part cancels, is far smaller than the other, or has its sign
// decided by a zero.
var (
	complexSumRecipes = complexCommon(plain,
		each(partwise(aimedSum), Tie, NearTie, NearExact, Exact, Carry, Overflow),
		each(partwise(cancellingSum), Cancellation, Underflow), each(partwise(distantSum), Gap))
	complexProductRecipes = complexCommon(plain,
		each(aimedComplexProduct, Tie, NearTie, NearExact, Exact, Carry, Overflow, Underflow),
		each(cancellingComplexProduct, Cancellation, Cancellation), each(unequalParts, Gap, Gap))
	complexQuotientRecipes = complexCommon(plain,
		each(aimedComplexQuotient, Exact, NearExact, NearTie, Overflow, Underflow), each(hugeOrTinyQuotient, Extreme),
		each(cancellingComplexProduct, Cancellation, Cancellation), each(unequalParts, Gap, Gap))

	argumentRecipes = exchanged(atan2Recipes)

	complexRootRecipes = complexCommon(plain, onAxes, each(complexSquare, Exact, NearExact), each(unequalParts, Gap), each(plain, Overflow, Underflow))
	complexLogRecipes  = complexCommon(plain, onAxes, each(nearUnitCircle, Cancellation, Cancellation), each(unequalParts, Gap), each(plain, Overflow, Underflow))
	complexPowRecipes  = slices.Concat(each(modestPower(modest), Random, Runs), each(modestPower(onAxis), BranchCut, BranchCut),
		each(modestPower(nearUnitCircle), Cancellation), each(wholeComplexPower, Exact, Exact), each(specialPower, Special))

	// The exponential's kin are periodic along one axis, and grow along the other.
	periodicRecipes = complexCommon(modest, onAxes,
		each(nearComplexQuarterTurn, Cancellation, Cancellation), each(growing, Overflow, Overflow), each(unequalParts, Gap), each(tinyParts, Gap))
	// Their inverses have branch points at ±1 or ±i.
	inverseRecipes = complexCommon(modest, onAxes, onAxes,
		each(nearUnitCircle, Cancellation), each(unequalParts, Gap), each(tinyParts, Gap), each(largeParts, Gap))

	onAxes = each(onAxis, BranchCut, BranchCut)
)

// complexCommon adds the recipes that every complex operation has.
func complexCommon(unrelated builder, groups ...[]recipe) []recipe {
	return slices.Concat(append(groups, each(special, Special), each(complexSpecial, Special), each(extreme, Extreme), each(unrelated, Random, Random, Runs))...)
}

// exchanged returns the recipes with their two operands exchanged.
func exchanged(recipes []recipe) []recipe {
	recipes = slices.Clone(recipes)
	for i, r := range recipes {
		recipes[i].args = func(g *floatGen) []arith.Value { args := r.args(g); return values(args[1], args[0]) }
	}
	return recipes
}

// complexSpecial draws each part from the values that C has rules for. The sine and cosine of 1 and
// 2, of either sign, have all four pairs of signs.
func complexSpecial(g *floatGen) []arith.Value {
	args := make([]arith.Value, g.count())
	for i := range args {
		args[i] = g.signed(pick(g.source, arith.NaN(), arith.Inf(false), arith.Inf(false), arith.Zero(false), arith.Zero(false), one, integer(2), one.Scale(-1)))
	}
	return args
}

// partwise returns a builder of two complex numbers whose real parts are a case of build, and
// whose imaginary parts are another.
func partwise(build builder) builder {
	return func(g *floatGen) []arith.Value {
		re, im := build(g), build(g)
		return values(re[0], im[0], re[1], im[1])
	}
}

// turned returns x + yi times a power of i, or the conjugate of that.
func (g *floatGen) turned(x, y arith.Value) []arith.Value {
	if g.coin() {
		x, y = y, x
	}
	return values(g.signed(x), g.signed(y))
}

// eitherPart returns a + bi and c + di, or else with the first times i. That exchanges the parts of
// their product or quotient.
func (g *floatGen) eitherPart(a, b, c, d arith.Value) []arith.Value {
	if g.coin() {
		a, b = b.Neg(), a
	}
	return values(a, b, c, d)
}

// aimedComplexProduct returns factors for which ac is at a boundary, and bd is zero or a hair.
func aimedComplexProduct(g *floatGen) []arith.Value {
	aim, onBoundary := g.aim(), Exact
	if aim == Tie || aim == NearTie {
		onBoundary = Tie
	}
	ac, hair := g.productFor(onBoundary), g.hair(aim)
	bd := values(g.operand(ac[0].Top()), g.signed(hair))
	if hair.IsRegular() {
		bd = g.factors(g.operand(0), g.operand(0), hair.Top())
	}
	return g.eitherPart(ac[0], bd[0], ac[1], bd[1])
}

// cancellingComplexProduct returns operands for which ac and bd agree to any depth, so that one part of
// the product or quotient cancels.
func cancellingComplexProduct(g *floatGen) []arith.Value {
	top := g.top / 2
	a, b, c := g.operand(top), g.operand(g.near(top)), g.operand(g.near(top))
	d := g.solve(arith.Div, exact.Product(a, c), b)
	switch g.between(0, 3) {
	case 0:
		d = g.neighbour(d)
	case 1: // (1 + ε)(1 - ε) against 1
		epsilon := one.Scale(-int64(g.depth(1, g.p-1)))
		a, b, c, d = plus(one, epsilon), one, plus(one, epsilon.Neg()), one
	case 2: // wholly
		c, d = b, a
	}
	if g.Op == arith.CDiv {
		d = d.Neg()
	}
	return g.eitherPart(a, b, c, d)
}

// aimedComplexQuotient returns q·y, rounded, and y. The real part of q is at a boundary. For an exact case
// all are short, and otherwise the rounding, or a tiny part of y, is the hair.
func aimedComplexQuotient(g *floatGen) []arith.Value {
	short := func(top int64) arith.Value { return g.signed(at(g.mantissa(g.depth(1, max(1, g.p/2-3))), top)) }
	top := -g.top / 2
	re, im, c, d := short(g.top), short(g.top-int64(g.between(0, 2))), short(top), short(top-int64(g.between(0, 2)))
	switch {
	case g.kind == Exact:
	case g.coin():
		args := aimedQuotient(g)
		return g.eitherPart(args[0], g.operand(args[0].Top()-g.gap()), args[1], g.operand(args[1].Top()-g.gap()))
	default:
		re = g.boundary(g.aim())
	}
	dot := func(terms ...arith.Value) arith.Value { return g.solve(arith.Dot, terms...) }
	return g.eitherPart(dot(re, c, im.Neg(), d), dot(re, d, im, c), c, d)
}

// hugeOrTinyQuotient returns operands at one end of the range, whose quotient is ordinary although c² + d² is not.
func hugeOrTinyQuotient(g *floatGen) []arith.Value {
	top := pick(g.source, g.Range.Emax, g.Range.Emin+2)
	part := func() arith.Value { return g.operand(top - int64(g.between(0, 2))) }
	return values(part(), part(), part(), part())
}

// unequalParts returns operands in each of which one part is far smaller than the other, or zero.
func unequalParts(g *floatGen) (args []arith.Value) {
	for len(args) < g.count() {
		top := int64(g.between(-4, 4))
		small := g.operand(top - pick(g.source, g.gap(), int64(g.depth(1, g.p)), int64(g.p/2+g.between(-2, 2))))
		if g.oneIn(8) {
			small = arith.Value{}
		}
		args = append(args, g.turned(g.operand(top), small)...)
	}
	return args
}

func modest(g *floatGen) []arith.Value {
	return values(g.operand(int64(g.between(-5, 4))), g.operand(int64(g.between(-5, 4))))
}

func tinyParts(g *floatGen) []arith.Value {
	return values(g.operand(-int64(g.depth(1, 2*g.p))), g.operand(-int64(g.depth(1, 2*g.p))))
}

func largeParts(g *floatGen) []arith.Value {
	return g.turned(g.operand(int64(g.depth(1, 2*g.p))), g.operand(int64(g.between(-4, 2*g.p))))
}

// onAxis returns a point on an axis, with either zero, or a hair from one. Every branch cut lies on an axis,
// and every branch point is 0 or a unit.
func onAxis(g *floatGen) []arith.Value {
	along := pick(g.source, one, g.nearOne(), g.operand(int64(g.between(-3, 3))), g.operand(int64(g.between(0, 2*g.p))))
	if g.coin() {
		return g.turned(along, arith.Value{})
	}
	return g.turned(along, g.operand(-pick(g.source, g.gap(), int64(g.depth(1, g.p)))))
}

// nearUnitCircle returns a point whose modulus is as near to 1 as p bits come, or less near.
func nearUnitCircle(g *floatGen) []arith.Value {
	y := g.operand(-int64(pick(g.source, 1, 1, g.depth(1, g.p))))
	x := g.solve(arith.Sqrt, plus(one, exact.Product(y, y).Neg()))
	if g.oneIn(4) {
		x = g.closeTo(x)
	}
	return g.turned(x, y)
}

// complexSquare returns the square of a short number or, unless the kind is Exact, a point next to that.
func complexSquare(g *floatGen) []arith.Value {
	short := func() arith.Value { return g.signed(at(g.mantissa(max(1, g.p/2-3)), g.top/2-int64(g.between(0, 2)))) }
	x, y := short(), short()
	re := plus(exact.Product(x, x), exact.Product(y, y).Neg())
	if g.kind != Exact {
		re = g.closeTo(re)
	}
	return values(re, exact.Product(x, y).Scale(1))
}

// along returns an operand with the given parts along the function's periodic axis and across it.
func (g *floatGen) along(angle, across arith.Value) []arith.Value {
	if g.Op == arith.CSin || g.Op == arith.CCos || g.Op == arith.CTan {
		return values(angle, across)
	}
	return values(across, angle)
}

// nearComplexQuarterTurn returns an angle next to a multiple of π/2, where a part or the whole has a zero or a pole.
func nearComplexQuarterTurn(g *floatGen) []arith.Value {
	return g.along(nearQuarterTurn(g)[0], g.operand(pick(g.source, int64(g.between(-3, 3)), -int64(g.depth(1, 2*g.p)))))
}

// growing returns an operand whose real exponential is past the range, or nearly, although one part of the
// result need not be.
func growing(g *floatGen) []arith.Value {
	log := g.solve(arith.Log, g.operand(g.Range.Emax+int64(pick(g.source, g.between(-1, 2), g.between(0, g.p)))).WithSign(false))
	angle := g.operand(pick(g.source, int64(g.between(-2, 2)), -int64(g.depth(1, 2*g.p))))
	return g.along(angle, g.signed(log.Scale(int64(pick(g.source, 0, 0, 0, -1)))))
}

// modestPower returns a builder of a base, and an exponent that is small enough for its power to be computed.
func modestPower(base builder) builder {
	return func(g *floatGen) []arith.Value {
		re, im := g.operand(int64(g.between(-4, 2))), g.operand(int64(g.between(-4, 2)))
		if g.oneIn(4) {
			im = arith.Zero(g.coin())
		}
		return append(base(g), re, im)
	}
}

// wholeComplexPower returns a short base, and a whole exponent or one half.
func wholeComplexPower(g *floatGen) []arith.Value {
	exponent := pick(g.source, integer(g.between(-9, 9)), integer(g.between(2, 4)), one.Scale(-1))
	return append(g.turned(integer(g.between(1, 9)), integer(g.between(0, 9))), exponent, arith.Zero(g.coin()))
}

// specialPower returns a power by zero, or a power of 1. C fixes no other special power.
func specialPower(g *floatGen) []arith.Value {
	if g.coin() {
		return append(modest(g), arith.Zero(g.coin()), arith.Zero(g.coin()))
	}
	return append(values(one, arith.Zero(g.coin())), modest(g)...)
}
