package exact

import (
	"math/big"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
)

// An operation is how the oracle answers one kind of request. A row has one of
// the functions, and may have approx beside inRange.
type operation struct {
	// approx returns a stand-in for a result that is then rounded; see [Approx].
	approx func(r arith.Request, width uint) arith.Value
	// pair is approx for a result of two numbers.
	pair func(r arith.Request, width uint) [2]arith.Value
	// answer returns a result that is not.
	answer func(r arith.Request) arith.Answer
	// inRange is answer for a result that depends on the range.
	inRange func(g Range, r arith.Request) arith.Answer
}

// operations has a row for each of [arith.AllOps], once init has run.
var operations = map[arith.Op]operation{
	arith.Set:  {approx: approxLiteral},
	arith.Add:  {approx: approxSum},
	arith.Sub:  {approx: approxDifference},
	arith.Mul:  binary(func(x, y arith.Value, _ uint) arith.Value { return Product(x, y) }),
	arith.Div:  binary(quotient),
	arith.Sqrt: unary(squareRoot),
	arith.FMA:  {approx: approxFMA},
	arith.Cmp:  {answer: compare},
	arith.Sum:  {approx: approxSum},
	arith.Dot:  {approx: approxDot},
	arith.Exp:  unary(exp),
	arith.Log:  unary(log),
	arith.Pow:  binary(pow),

	arith.Sin:   unary(sin),
	arith.Cos:   unary(cos),
	arith.Tan:   unary(tan),
	arith.Asin:  unary(asin),
	arith.Acos:  unary(acos),
	arith.Atan:  unary(atan),
	arith.Atan2: binary(atan2),
	arith.Sinh:  unary(sinh),
	arith.Cosh:  unary(cosh),
	arith.Tanh:  unary(tanh),
	arith.Asinh: unary(asinh),
	arith.Acosh: unary(acosh),
	arith.Atanh: unary(atanh),
	arith.Exp2:  unary(exp2),
	arith.Expm1: unary(expm1),
	arith.Log2:  unary(binaryLog),
	arith.Log10: unary(decimalLog),
	arith.Log1p: unary(log1p),
	arith.Cbrt:  unary(cubeRoot),
	arith.Hypot: binary(hypot),
	arith.Rem:   binary(nearestRemainder),
	arith.Rint:  {approx: func(r arith.Request, _ uint) arith.Value { return roundToInteger(r.Args[0], r.Mode) }},
	arith.Text:  {inRange: Range.digits},

	arith.Fmod:      binary(truncatedRemainder),
	arith.Remquo:    {pair: remainderAndQuotient},
	arith.Ldexp:     {approx: timesPowerOfTwo},
	arith.Frexp:     {pair: fractionAndExponent},
	arith.Floor:     integerIn(arith.Down),
	arith.Ceil:      integerIn(arith.Up),
	arith.Round:     integerIn(arith.NearestAway),
	arith.Trunc:     integerIn(arith.TowardZero),
	arith.Nextafter: {inRange: Range.neighbour, approx: func(r arith.Request, _ uint) arith.Value { return DefaultRange().neighbour(r).Value }},
	arith.Sincos: {pair: func(r arith.Request, w uint) [2]arith.Value {
		return [2]arith.Value{sin(r.Args[0], w), cos(r.Args[0], w)}
	}},

	arith.CAdd: {pair: complexSum},
	arith.CSub: {pair: complexSum},
	arith.CMul: {pair: complexProduct},
	arith.CDiv: {pair: complexQuotient},
	arith.CAbs: binary(hypot),
	arith.CArg: binary(func(re, im arith.Value, width uint) arith.Value { return atan2(im, re, width) }),

	arith.RCmp:   onResidues((*System).compare),
	arith.RScale: onResidues((*System).scale),
	arith.RShift: onResidues((*System).shift),
	arith.RDiv:   onResidues((*System).divide),
	arith.RSign:  onResidues((*System).sign),
	arith.RExt:   onResidues((*System).extend),
	arith.RBin:   onResidues((*System).toWhole),
	arith.RRes:   onResidues((*System).fromWhole),

	arith.RExtC:        onResidues((*System).extendCentred),
	arith.RDrop:        onResidues((*System).drop),
	arith.RRound:       onResidues((*System).round),
	arith.RAddOverflow: onResidues(overflow((*big.Int).Add)),
	arith.RMulOverflow: onResidues(overflow((*big.Int).Mul)),
}

// The operations that are left to MPFR and MPC all have one of two rows.
func init() {
	for _, op := range arith.AllOps() {
		switch {
		case !mathfn.IsDelegated(op):
		case op.Result() == arith.Pair:
			operations[op] = operation{pair: mathfn.Approx}
		default:
			operations[op] = operation{approx: func(r arith.Request, width uint) arith.Value { return mathfn.Approx(r, width)[0] }}
		}
	}
}

func unary(f func(x arith.Value, width uint) arith.Value) operation {
	return operation{approx: func(r arith.Request, width uint) arith.Value { return f(r.Args[0], width) }}
}

func binary(f func(x, y arith.Value, width uint) arith.Value) operation {
	return operation{approx: func(r arith.Request, width uint) arith.Value { return f(r.Args[0], r.Args[1], width) }}
}

func approxLiteral(r arith.Request, width uint) arith.Value {
	lit, err := arith.ParseLiteral(r.Text)
	if err != nil {
		return arith.NaN()
	}
	return literal(lit, width)
}

func approxSum(r arith.Request, width uint) arith.Value { return sum(width, r.Mode, r.Args...) }

func approxDifference(r arith.Request, width uint) arith.Value {
	return sum(width, r.Mode, r.Args[0], r.Args[1].Neg())
}

func approxFMA(r arith.Request, width uint) arith.Value {
	return sum(width, r.Mode, Product(r.Args[0], r.Args[1]), r.Args[2])
}

func approxDot(r arith.Request, width uint) arith.Value {
	products := make([]arith.Value, len(r.Args)/2)
	for i := range products {
		products[i] = Product(r.Args[2*i], r.Args[2*i+1])
	}
	return sum(width, r.Mode, products...)
}

func compare(r arith.Request) arith.Answer {
	return arith.Answer{Kind: arith.Comparison, Order: r.Args[0].Compare(r.Args[1])}
}
