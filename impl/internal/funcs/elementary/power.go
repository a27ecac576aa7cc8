package elementary

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// FarExp is the bound to which binary exponents are clamped. A value with so large an exponent
// overflows or underflows whatever its digits are.
const FarExp int64 = 1 << 31

// ExactPower returns |x|^y if that is exactly a binary float of at most the given number of bits.
// It may also succeed for one of up to twice as many. x and y must be Finite, with exponents
// within ±FarExp. The result's exponent is clamped to that range.
func ExactPower(x, y dyadic.Number, bits uint) (z dyadic.Number, ok bool) {
	x, y = x.Trim(), y.Trim()
	z = dyadic.Number{Form: dyadic.Finite, Mant: big.NewInt(1)}
	if x.MinPrec() == 1 && x.Exp == 0 {
		return z, true
	}
	// y = odd/2^k gives a rational result only if x is a 2^k-th power. Every
	// root halves the mantissa's length and the exponent, so this soon ends.
	for ; y.Exp < 0; y.Exp++ {
		if x, ok = exactRoot(x); !ok {
			return dyadic.Number{}, false
		}
	}
	n := FarExp
	if y.Top() <= 31 {
		n = y.Mant.Int64() << y.Exp
	}
	if length := int64(x.MinPrec()); length > 1 {
		if y.Neg || (length-1)*n >= int64(bits) {
			return dyadic.Number{}, false
		}
		z.Mant.Exp(x.Mant, big.NewInt(n), nil)
	}
	if y.Neg {
		n = -n
	}
	z.Exp = max(-FarExp, min(x.Exp*n, FarExp))
	return z, true
}

// exactRoot returns the square root of |x|, whose mantissa is odd, if it is rational.
func exactRoot(x dyadic.Number) (root dyadic.Number, ok bool) {
	if x.Exp&1 != 0 || x.Mant.Bits()[0]&7 != 1 { // an odd square is 1 modulo 8
		return x, false
	}
	m := new(big.Int).Sqrt(x.Mant)
	return dyadic.Number{Form: dyadic.Finite, Mant: m, Exp: x.Exp / 2}, new(big.Int).Mul(m, m).Cmp(x.Mant) == 0
}

// IsPowerOfTen reports whether |x|, which is Finite and has an odd mantissa, is 10^x.Exp.
func IsPowerOfTen(x dyadic.Number) bool {
	length := int64(x.Mant.BitLen()) // 5^k has from 2k+1 to 3k+1 bits
	return 2*x.Exp < length && length <= 3*x.Exp+1 && new(big.Int).Exp(big.NewInt(5), big.NewInt(x.Exp), nil).Cmp(x.Mant) == 0
}
