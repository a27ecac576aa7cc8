package hardcase

import "github.com/rnsbench/rnsbench/arith"

// each returns one recipe for each of the kinds, all with the same builder.
func each(build builder, kinds ...Kind) []recipe {
	recipes := make([]recipe, len(kinds))
	for i, kind := range kinds {
		recipes[i] = recipe{kind: kind, args: build}
	}
	return recipes
}

// common adds the recipes that every operation on numbers has. Special values
// appear once, since their recipe counts its rounds.
func common(unrelated builder, groups ...[]recipe) []recipe {
	var recipes []recipe
	for _, group := range groups {
		recipes = append(recipes, group...)
	}
	recipes = append(recipes, each(special, Special)...)
	recipes = append(recipes, each(extreme, Extreme)...)
	return append(recipes, each(unrelated, Random, Runs)...)
}

var (
	sumRecipes = common(plain,
		each(aimedSum, Tie, NearTie, NearExact, Exact, Carry, Overflow),
		each(cancellingSum, Cancellation, Underflow),
		each(distantSum, Gap, Gap),
		each(borrowingSum, Carry))

	termRecipes = common(plain,
		each(aimedTerms, Tie, NearTie, NearExact, Exact, Carry, Overflow, Underflow),
		each(cancellingTerms, Cancellation, Cancellation),
		each(distantTerms, Gap),
		each(outsideTerms, Overflow),
		each(manyTerms, Long))

	powRecipes = common(plainPow,
		each(aimedPow, NearTie, NearExact),
		each(exactPow, Exact),
		each(tiedPow, Tie),
		each(wholePow, Runs),
		each(edgePow, Overflow, Underflow),
		each(cancellingPow, Cancellation),
		each(tinyPow, Gap))
)

// floatRecipes lists each operation's recipes. One listed twice is drawn
// twice as often. A quotient or a root of p-bit numbers is never a tie at p
// bits, and exp and log have no exact results but the trivial ones.
var floatRecipes = map[arith.Op][]recipe{
	arith.Set: {
		{kind: DecimalTie, text: decimalLiteral}, {kind: HexTie, text: hexLiteral},
		{kind: DecimalTie, text: decimalLiteral}, {kind: HexTie, text: hexLiteral},
		{kind: DecimalTie, text: decimalLiteral}, {kind: Random, text: plainLiteral},
		{kind: Carry, text: decimalLiteral}, {kind: Carry, text: hexLiteral},
		{kind: Overflow, text: eitherLiteral}, {kind: Underflow, text: eitherLiteral},
		{kind: Special, text: specialLiteral}, {kind: Random, text: plainLiteral},
	},
	arith.Add: sumRecipes,
	arith.Sub: sumRecipes,
	arith.Mul: common(plain,
		each(aimedProduct, Tie, NearTie, NearExact, Exact, Carry, Overflow, Underflow, Underflow)),
	arith.Div: common(plain,
		each(aimedQuotient, NearTie, NearTie, NearExact, Exact, Carry, Overflow, Underflow, Underflow)),
	arith.Sqrt: common(mostlyPositive(plain),
		each(aimedRoot, NearTie, NearTie, NearExact, Exact, Exact, Carry)),
	arith.FMA: common(plain,
		each(aimedFMA, Tie, NearTie, NearExact, Exact, Carry, Overflow, Underflow),
		each(cancellingFMA, Cancellation, Cancellation),
		each(distantFMA, Gap),
		each(rescuedFMA, Overflow)),
	arith.Cmp: common(plain,
		each(comparedPair, Neighbours, Neighbours, Neighbours),
		each(rescaledPair, Gap)),
	arith.Sum: termRecipes,
	arith.Dot: termRecipes,
	arith.Exp: common(plainExp,
		each(aimedExp, NearTie, NearExact),
		each(edgeExp, Carry, Overflow, Underflow),
		each(largeExp, Random),
		each(tinyExp, Gap)),
	arith.Log: common(mostlyPositive(plain),
		each(aimedLog, NearTie, NearExact, Carry),
		each(cancellingLog, Cancellation, Cancellation)),
	arith.Pow: powRecipes,

	arith.Sin: sinRecipes, arith.Cos: cosRecipes, arith.Tan: tanRecipes,
	arith.Asin: asinRecipes, arith.Acos: acosRecipes, arith.Atan: atanRecipes, arith.Atan2: atan2Recipes,
	arith.Sinh: sinhRecipes, arith.Cosh: coshRecipes, arith.Tanh: tanhRecipes,
	arith.Asinh: asinhRecipes, arith.Acosh: acoshRecipes, arith.Atanh: atanhRecipes,
	arith.Exp2: exp2Recipes, arith.Expm1: expm1Recipes,
	arith.Log2: log2Recipes, arith.Log10: log10Recipes, arith.Log1p: log1pRecipes,
	arith.Cbrt: cbrtRecipes, arith.Hypot: hypotRecipes,
	arith.Rem: remRecipes, arith.Rint: rintRecipes, arith.Text: textRecipes,

	arith.Erf: erfRecipes, arith.Erfc: erfcRecipes, arith.Tgamma: tgammaRecipes, arith.Lgamma: lgammaRecipes,
	arith.J0: firstKindRecipes, arith.J1: firstKindRecipes, arith.Y0: secondKindRecipes, arith.Y1: secondKindRecipes,

	arith.Exp10: exp10Recipes, arith.Exp2m1: exp2m1Recipes, arith.Exp10m1: exp10m1Recipes,
	arith.Log2p1: log2p1Recipes, arith.Log10p1: log10p1Recipes,
	arith.Sinpi: sinpiRecipes, arith.Cospi: sinpiRecipes, arith.Tanpi: tanpiRecipes,
	arith.Asinpi: asinpiRecipes, arith.Acospi: asinpiRecipes, arith.Atanpi: atanpiRecipes, arith.Atan2pi: atan2piRecipes,
	arith.Rsqrt: rsqrtRecipes, arith.Pown: pownRecipes, arith.Powr: powRecipes, arith.Rootn: rootnRecipes, arith.Compoundn: compoundnRecipes,

	arith.Fmod: remRecipes, arith.Remquo: remRecipes, arith.Ldexp: ldexpRecipes, arith.Frexp: frexpRecipes,
	arith.Floor: rintRecipes, arith.Ceil: rintRecipes, arith.Round: rintRecipes, arith.Trunc: rintRecipes,
	arith.Nextafter: nextafterRecipes, arith.Sincos: tanRecipes,

	arith.CAdd: complexSumRecipes, arith.CSub: complexSumRecipes, arith.CMul: complexProductRecipes, arith.CDiv: complexQuotientRecipes,
	arith.CAbs: hypotRecipes, arith.CArg: argumentRecipes,
	arith.CSqrt: complexRootRecipes, arith.CLog: complexLogRecipes, arith.CPow: complexPowRecipes, arith.CExp: periodicRecipes,
	arith.CSin: periodicRecipes, arith.CCos: periodicRecipes, arith.CTan: periodicRecipes,
	arith.CSinh: periodicRecipes, arith.CCosh: periodicRecipes, arith.CTanh: periodicRecipes,
	arith.CAsin: inverseRecipes, arith.CAcos: inverseRecipes, arith.CAtan: inverseRecipes,
	arith.CAsinh: inverseRecipes, arith.CAcosh: inverseRecipes, arith.CAtanh: inverseRecipes,
}

func eitherLiteral(g *floatGen) string {
	if g.oneIn(3) {
		return decimalLiteral(g)
	}
	return hexLiteral(g)
}
