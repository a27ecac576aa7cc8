package dyadic

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"
)

// This file does exact arithmetic on numbers that are zero or Finite. Its time and memory follow
// the lengths of the mantissas, and never the gaps between the exponents.

// FromInt returns m·2^exp. It modifies m, and keeps it as the mantissa.
func FromInt(m *big.Int, exp int64) Number {
	if m.Sign() == 0 {
		return Number{}
	}
	neg := m.Sign() < 0
	return Number{Form: Finite, Neg: neg, Mant: m.Abs(m), Exp: exp}
}

// Negated returns −n.
func (n Number) Negated() Number {
	n.Neg = !n.Neg && n.Form != NaN
	return n
}

// Sign returns -1, 0 or 1 as n, which is not NaN, is negative, zero or positive.
func (n Number) Sign() int {
	switch {
	case n.Form == Zero:
		return 0
	case n.Neg:
		return -1
	}
	return 1
}

// Product returns the exact product of one or more factors.
func Product(first Number, others ...Number) Number {
	z := first
	for _, x := range others {
		if z.Neg = z.Neg != x.Neg; z.Form == Zero || x.Form == Zero {
			z.Form = Zero
		} else {
			z.Mant, z.Exp = new(big.Int).Mul(z.Mant, x.Mant), z.Exp+x.Exp
		}
	}
	return z
}

// Sum returns the sum of the terms: exact, or else rounded to odd at prec bits or more. An exact
// zero is +0.
func Sum(prec uint, terms ...Number) Number {
	terms = slices.DeleteFunc(slices.Clone(terms), func(x Number) bool { return x.Form == Zero })
	slices.SortFunc(terms, func(x, y Number) int { return cmp.Compare(y.Top(), x.Top()) })
	var sum Number
	for k, x := range terms {
		if sum.Form == Zero {
			sum = x
			continue
		}
		// The sum so far is an even multiple of 2^unit. If all the other terms add up to less than
		// that unit, only their sign matters.
		rest, unit := terms[k:], min(sum.Exp, sum.Top()-int64(prec))-1
		if x.Top()+int64(bits.Len(uint(len(rest)))) <= unit {
			m := sum.inUnits(unit)
			return FromInt(m.Add(m, big.NewInt(int64(Sum(1, rest...).Sign()))), unit)
		}
		unit = min(sum.Exp, x.Exp)
		m := sum.inUnits(unit)
		sum = FromInt(m.Add(m, x.inUnits(unit)), unit)
	}
	return sum
}

// inUnits returns the signed integer n/2^unit, for a Finite n with n.Exp ≥ unit.
func (n Number) inUnits(unit int64) *big.Int {
	m := new(big.Int).Lsh(n.Mant, uint(n.Exp-unit))
	if n.Neg {
		m.Neg(m)
	}
	return m
}

// NextTo returns a number of prec+2 bits that rounds to prec bits, in every mode, as do the
// values just beside n on the side of the given sign. n is Finite and fits prec+1 bits. For the
// sign 0 it returns n.
func NextTo(n Number, sign int, prec uint) Number {
	n = n.Trim()
	unit := n.Top() - int64(prec) - 3 // below a power of two the spacing is half as wide
	m := n.inUnits(unit)
	n, _ = FromInt(m.Add(m, big.NewInt(int64(sign))), unit).Round(prec+2, ToOdd)
	return n
}

// Quotient returns the sum of the numerator's terms over that of the denominator's, which is not
// zero. It is exact if prec+1 bits hold it, and otherwise rounded to odd at prec+2 bits.
func Quotient(prec uint, numerator, denominator []Number) Number {
	const guard = 8
	num, _ := Sum(prec+guard, numerator...).Round(prec+guard, ToOdd)
	den, _ := Sum(prec+guard, denominator...).Round(prec+guard, ToOdd)
	if num.Form == Zero {
		return num
	}
	shift := int64(prec+guard) + int64(den.Mant.BitLen())
	q := new(big.Int).Lsh(num.Mant, uint(shift))
	near, _ := Number{Finite, num.Neg != den.Neg, q.Quo(q, den.Mant), num.Exp - den.Exp - shift}.Round(prec+1, big.ToNearestEven)

	// No other number of prec+1 bits lies between near and the quotient. The exact remainder tells the side.
	remainder := slices.Clone(numerator)
	for _, x := range denominator {
		remainder = append(remainder, Product(near.Negated(), x))
	}
	return NextTo(near, Sum(1, remainder...).Sign()*den.Sign(), prec)
}
