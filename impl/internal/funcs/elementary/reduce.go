package elementary

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// ReduceAngle splits a finite x into k·π/2 + r, and returns k mod 4 and r. k is the integer nearest
// to x/(π/2), or either neighbour if that is almost halfway. r has a relative error below 2^-bits,
// however close x is to a multiple of π/2.
func ReduceAngle(x dyadic.Number, bits uint) (quarters int, r dyadic.Number) {
	// With π/2 within 2^-scale and k ≤ 2^top, r is within 2^(top−scale).
	// The loop allows for ever more leading zeros in r, until enough bits remain after them.
	top := max(x.Top(), 0)
	for zeros := int64(32); ; zeros *= 2 {
		scale := max(top+int64(bits)+zeros, -x.Exp)
		right := Pi(uint(scale)).Mant // π/2, in units of 2^-(scale+1)
		k, rest := new(big.Int).QuoRem(new(big.Int).Lsh(x.Mant, uint(x.Exp+scale+1)), right, new(big.Int))
		quarters, neg := int(k.Bit(0)+2*k.Bit(1)), x.Neg
		if beyond := k.Sub(right, rest); beyond.Cmp(rest) < 0 {
			quarters, neg, rest = quarters+1, !neg, beyond
		}
		if x.Neg {
			quarters = -quarters
		}
		if int64(rest.BitLen()) > top+int64(bits)+3 {
			return quarters & 3, dyadic.Number{Form: dyadic.Finite, Neg: neg, Mant: rest, Exp: -scale - 1}
		}
	}
}

// Remainder returns x − k·y exactly, for finite x and y and the integer k nearest to x/y, or
// the even one of two. A zero has the sign of x. Its time follows the logarithm of the gap
// between the exponents.
func Remainder(x, y dyadic.Number) dyadic.Number {
	if x.Top() < y.Top()-1 {
		return x
	}
	// Taking even multiples of y out of x changes neither the result nor the parity of k.
	exp := min(x.Exp, y.Exp)
	divisor := new(big.Int).Lsh(y.Mant, uint(y.Exp-exp))
	dividend := new(big.Int).Exp(big.NewInt(2), big.NewInt(x.Exp-exp), new(big.Int).Lsh(divisor, 1))
	k, rest := new(big.Int).QuoRem(dividend.Mul(dividend, x.Mant), divisor, new(big.Int))
	if rest.Sign() == 0 {
		return dyadic.Number{Neg: x.Neg}
	}
	beyond := divisor.Sub(divisor, rest)
	if order := beyond.Cmp(rest); order < 0 || order == 0 && k.Bit(0) == 1 {
		return dyadic.Number{Form: dyadic.Finite, Neg: !x.Neg, Mant: beyond, Exp: exp}
	}
	return dyadic.Number{Form: dyadic.Finite, Neg: x.Neg, Mant: rest, Exp: exp}
}
