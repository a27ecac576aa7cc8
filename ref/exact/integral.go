package exact

import (
	"math/big"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/bigint"
)

func whole(n int64) arith.Value { return arith.NewValue(bigint.Of(n), 0) }

// roundToInteger returns the integer that the mode makes of x. A zero has the sign of x.
func roundToInteger(x arith.Value, mode arith.Mode) arith.Value {
	if !x.IsRegular() || x.Exp() >= 0 {
		return x
	}
	rounded, _ := roundAt(x, 0, mode)
	return rounded.WithSign(x.Signbit())
}

func integerIn(mode arith.Mode) operation {
	return unary(func(x arith.Value, _ uint) arith.Value { return roundToInteger(x, mode) })
}

// nearestRemainder returns x - n·y exactly, for the integer n nearest to x/y, or the even one of two.
func nearestRemainder(x, y arith.Value, _ uint) arith.Value {
	rest, _ := divideWhole(x, y, true)
	return rest
}

// truncatedRemainder returns x - n·y exactly, for the integer part n of x/y.
func truncatedRemainder(x, y arith.Value, _ uint) arith.Value {
	rest, _ := divideWhole(x, y, false)
	return rest
}

func remainderAndQuotient(r arith.Request, _ uint) [2]arith.Value {
	rest, n := divideWhole(r.Args[0], r.Args[1], true)
	if r.Args[0].Signbit() != r.Args[1].Signbit() {
		n = -n
	}
	return [2]arith.Value{rest, whole(n)}
}

// divideWhole returns x - n·y exactly, and |n| modulo 8. The integer n is x/y rounded to nearest with
// ties to even, or else toward zero. A zero has the sign of x.
func divideWhole(x, y arith.Value, nearest bool) (v arith.Value, n int64) {
	switch {
	case x.IsNaN(), y.IsNaN(), x.IsInf(), y.IsZero():
		return arith.NaN(), 0
	case x.IsZero(), y.IsInf(), x.Top() < y.Top()-1:
		return x, 0
	}
	// The remainder by 8y tells the quotient's last bits too. Count in halves of the lower last bit.
	low := min(x.Exp(), y.Exp()) - 1
	half := bigint.Shifted(y.Mant(), y.Exp()-low-1)
	step, period := bigint.Shifted(half, 1), bigint.Shifted(half, 4)
	rest := new(big.Int).Exp(bigint.Of(2), bigint.Of(x.Exp()-low), period)
	rest.Mod(rest.Mul(rest, x.Mant()), period)
	bits, _ := new(big.Int).QuoRem(rest, step, rest)
	n = bits.Int64()
	if order := rest.Cmp(half); nearest && (order > 0 || order == 0 && n%2 == 1) {
		rest.Sub(rest, step)
		n++
	}
	neg := x.Signbit() != (rest.Sign() < 0)
	return arith.NewValue(rest, low).WithSign(neg), n % 8
}

// timesPowerOfTwo returns x·2^N, or another number as far outside every range.
func timesPowerOfTwo(r arith.Request, _ uint) arith.Value {
	return r.Args[0].Scale(min(max(r.N.Int64(), -1<<hugeTop), 1<<hugeTop))
}

// fractionAndExponent gives the exponent 0 to what is not regular.
func fractionAndExponent(r arith.Request, _ uint) [2]arith.Value {
	if x := r.Args[0]; x.IsRegular() {
		return [2]arith.Value{x.Scale(-x.Top() - 1), whole(x.Top() + 1)}
	}
	return [2]arith.Value{r.Args[0]}
}

// neighbour returns the number of the range that follows x on the way to y, or y if they are equal.
func (g Range) neighbour(r arith.Request) arith.Answer {
	x, order := r.Args[0], r.Args[0].Compare(r.Args[1])
	down, mode := order == arith.Greater, arith.Up
	if down {
		mode = arith.Down
	}
	switch { // move x by a hair, and round it further
	case order == arith.Unordered:
		x = arith.NaN()
	case order == arith.Equal:
		x = r.Args[1]
	case x.IsZero():
		x = outOfRange(true).WithSign(down)
	case x.IsInf():
		x = outOfRange(false).WithSign(x.Signbit())
	default:
		x = nudge(x, down, r.Prec+1)
	}
	return arith.Answer{Value: g.Round(x, r.Prec, mode).Value, Acc: arith.Exact}
}
