package exact

import (
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/bigint"
)

// The four operations on a + bi and c + di. They are exact sums of products, so unlike MPC's their
// time does not grow with the gaps between exponents. Infinite operands follow Annex G of the C
// standard: a number with one infinite part is an infinity, even if the other part is NaN.

func complexSum(r arith.Request, width uint) [2]arith.Value {
	a, b, c, d := r.Args[0], r.Args[1], r.Args[2], r.Args[3]
	if r.Op == arith.CSub {
		c, d = c.Neg(), d.Neg()
	}
	return [2]arith.Value{sum(width, r.Mode, a, c), sum(width, r.Mode, b, d)}
}

// multiply returns stand-ins for the parts of (a + bi)(c + di), by the plain formula.
func multiply(a, b, c, d arith.Value, mode arith.Mode, width uint) [2]arith.Value {
	return [2]arith.Value{sum(width, mode, Product(a, c), Product(b, d).Neg()), sum(width, mode, Product(a, d), Product(b, c))}
}

// direction replaces the parts of an infinity by ±1 and ±0, and otherwise a NaN by 0.
func direction(re, im arith.Value) (x, y arith.Value) {
	parts, infinite := [2]arith.Value{re, im}, re.IsInf() || im.IsInf()
	for i, part := range parts {
		if part.IsInf() {
			parts[i] = one.WithSign(part.Signbit())
		} else if infinite || part.IsNaN() {
			parts[i] = arith.Zero(part.Signbit())
		}
	}
	return parts[0], parts[1]
}

func times(factor arith.Value, z [2]arith.Value) [2]arith.Value {
	return [2]arith.Value{Product(factor, z[0]), Product(factor, z[1])}
}

func complexProduct(r arith.Request, width uint) [2]arith.Value {
	z := multiply(r.Args[0], r.Args[1], r.Args[2], r.Args[3], r.Mode, width)
	if z[0].IsNaN() && z[1].IsNaN() && slices.ContainsFunc(r.Args, arith.Value.IsInf) {
		a, b := direction(r.Args[0], r.Args[1])
		c, d := direction(r.Args[2], r.Args[3])
		return times(arith.Inf(false), multiply(a, b, c, d, r.Mode, width))
	}
	return z
}

func complexQuotient(r arith.Request, width uint) [2]arith.Value {
	a, b, c, d := r.Args[0], r.Args[1], r.Args[2], r.Args[3]
	finite := func(re, im arith.Value) bool {
		return (re.IsRegular() || re.IsZero()) && (im.IsRegular() || im.IsZero())
	}
	switch {
	case c.IsZero() && d.IsZero():
		return times(arith.Inf(c.Signbit()), [2]arith.Value{a, b})
	case (a.IsInf() || b.IsInf()) && finite(c, d):
		a, b = direction(a, b)
		return times(arith.Inf(false), multiply(a, b, c, d.Neg(), r.Mode, width))
	case (c.IsInf() || d.IsInf()) && finite(a, b):
		c, d = direction(c, d)
		return times(arith.Zero(false), multiply(a, b, c, d.Neg(), r.Mode, width))
	case !finite(a, b) || !finite(c, d):
		return [2]arith.Value{arith.NaN(), arith.NaN()}
	}
	norm := [2]arith.Value{Product(c, c), Product(d, d)}
	return [2]arith.Value{
		ratioOfSums([2]arith.Value{Product(a, c), Product(b, d)}, norm, r.Mode, width),
		ratioOfSums([2]arith.Value{Product(b, c), Product(a, d).Neg()}, norm, r.Mode, width),
	}
}

// ratioOfSums returns a stand-in for the sum of num over that of den, which is positive.
//
// Count in units of width+1 bits of an estimate, which are those of width bits in the binade below.
// The estimate has three errors of 2^-(width+7) each, or under 1/16 unit in all. So the ratio is less
// than a unit from q, the nearest whole number of them, and the exact sign of num - q·den places it.
func ratioOfSums(num, den [2]arith.Value, mode arith.Mode, width uint) arith.Value {
	top := sum(width+8, mode, num[:]...)
	if top.IsZero() {
		return top
	}
	estimate := quotient(top, sum(width+8, mode, den[:]...), width+8)
	unit := estimate.Top() - int64(width)
	halves := bigint.Shifted(estimate.Mant(), estimate.Exp()-unit+1)
	q := arith.NewValue(halves.Rsh(halves.Add(halves, big.NewInt(1)), 1), unit).WithSign(top.Signbit())
	rest := sum(2, mode, num[0], num[1], Product(q, den[0]).Neg(), Product(q, den[1]).Neg())
	if rest.IsZero() {
		return q
	}
	return nudge(q, rest.Signbit(), width+2)
}
