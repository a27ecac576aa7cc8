// Package exact is the oracle: it computes the correctly rounded answer to
// every request with the integers of math/big alone, and shares no code with
// the arithmetic that it judges.
//
// The special functions, C23's and the transcendental complex ones are the exception. The
// rnsbench command has MPFR and MPC compute those, and elsewhere they are unsupported.
//
// Each operation first finds a stand-in for the true result (see [Approx]),
// and one routine, [Range.Round], rounds that. Time follows the precision and
// the number of terms, never the size of an exponent.
package exact

import (
	"math/big"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
)

// New returns the oracle as an implementation named "exact".
func New() arith.Implementation { return arith.Func("exact", Answer) }

// Answer returns the right answer to r in the protocol's exponent range.
func Answer(r arith.Request) arith.Answer { return DefaultRange().Answer(r) }

// Answer returns the right answer to r, rounded once into the range.
func (g Range) Answer(r arith.Request) arith.Answer {
	row, ok := operations[r.Op]
	switch err := r.CheckLimits(); {
	case err != nil:
		return arith.Answer{Kind: arith.Unsupported, Message: err.Error()}
	case !ok:
		return arith.Answer{Kind: arith.Unsupported, Message: "the oracle has no " + r.Op.String()}
	case mathfn.Obstacle(r) != "":
		return arith.Answer{Kind: arith.Unsupported, Message: mathfn.Obstacle(r)}
	case row.pair != nil:
		return g.roundPair(r, row.pair(r, r.Prec+1))
	case row.inRange != nil:
		return row.inRange(g, r)
	case row.approx == nil:
		return row.answer(r)
	}
	v := row.approx(r, r.Prec+1)
	if r.Op == arith.Set && v.IsNaN() {
		if _, err := arith.ParseLiteral(r.Text); err != nil {
			return arith.Errorf("%v", err)
		}
	}
	return g.Round(v, r.Prec, r.Mode)
}

// Read rounds lit to prec bits, to nearest with ties to even, in the
// protocol's exponent range. It is an [arith.ReadFunc].
func Read(lit arith.Literal, prec uint) arith.Value {
	return DefaultRange().Read(lit, prec)
}

// Read rounds lit to prec bits and into the range, to nearest with ties to even.
func (g Range) Read(lit arith.Literal, prec uint) arith.Value {
	return g.Round(literal(lit, prec+1), prec, arith.NearestEven).Value
}

// Approx returns the true result of r, or else a stand-in for it: a value that
// lies strictly between the same two neighbouring numbers of the given width,
// in bits. Rounding either to fewer bits therefore gives the same value and
// accuracy in every mode. A result beyond 2^±2^39 may be replaced by another.
//
// The arguments may have any width. The request's precision is ignored, and
// its mode only decides the sign of a zero sum, and the integer of Rint. An operation whose
// result is not a number, an invalid literal, or an operand past a limit, gives NaN.
func Approx(r arith.Request, width uint) arith.Value {
	if r.Op.Result() != arith.Number {
		return arith.NaN()
	}
	return operations[r.Op].approx(r, width)
}

// ApproxPair is [Approx] for an operation whose result is an [arith.Pair].
func ApproxPair(r arith.Request, width uint) [2]arith.Value {
	if r.Op.Result() != arith.Pair {
		return [2]arith.Value{arith.NaN(), arith.NaN()}
	}
	return operations[r.Op].pair(r, width)
}

// roundPair rounds each of the stand-ins, but for an integer.
func (g Range) roundPair(r arith.Request, pair [2]arith.Value) arith.Answer {
	first, second := g.Round(pair[0], r.Prec, r.Mode), arith.Answer{Value: pair[1], Acc: arith.Exact}
	if !mathfn.GivesInteger(r.Op) {
		second = g.Round(pair[1], r.Prec, r.Mode)
	}
	return arith.Answer{Kind: arith.Pair, Value: first.Value, Acc: first.Acc, Second: second.Value, SecondAcc: second.Acc}
}

func powerOfTwo(n int64) arith.Value { return one.Scale(n) }

var (
	bigOne = big.NewInt(1)
	one    = arith.NewValue(big.NewInt(1), 0)
)

// inside returns the midpoint of n·2^exp and (n+1)·2^exp, taking over n.
func inside(n *big.Int, exp int64) arith.Value {
	return arith.NewValue(n.SetBit(n.Lsh(n, 1), 0, 1), exp-1)
}
