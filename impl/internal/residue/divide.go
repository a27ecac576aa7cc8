package residue

import (
	"math/bits"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// A Divider finds a quotient column by column from the top, and never the
// remainder, so it takes half the products of long division.
//
// Let B = 2^50, and number the limbs from the top. Column k of the dividend is its limb k, less the
// products of the earlier quotient digits that fall there. Digit q_k is estimated from columns k and k+1
// alone. The later columns are worth less than 2^13 units of column k, and the divisor's leading limb
// is at least 2^49. The estimate has 11 fraction bits, and is too low by less than 8 units of the last.
// So a digit is at most one too small. The next digit makes up for that, and still stays below 1.004·B.
type Divider struct {
	divisor, dividend Limbs
	length            int // of the divisor, in bits
}

const (
	fractionBits = 11 // in the estimate of a digit
	shortfall    = 8  // bounds how low that is, in its last place
)

// SetDivisor keeps a copy of a divisor that is not zero, and returns its length.
func (v *Divider) SetDivisor(d Limbs) int {
	v.length = d.BitLen()
	n := max((v.length+radix-1)/radix, 2)
	v.divisor = slices.Grow(v.divisor[:0], n)[:n]
	v.divisor.setFrom(d, v.length-n*radix)
	slices.Reverse(v.divisor)
	return v.length
}

// Divide sets q, which may share storage with a, to ⌊a·2^shift / divisor⌋. That
// must be below 2^(50·len(q)). It may fail, and return false, where the exact quotient is within 1/256
// of an integer. So success also shows that the division is inexact.
func (v *Divider) Divide(q, a Limbs, shift int) bool {
	d, n := v.divisor, len(q)
	v.dividend = slices.Grow(v.dividend[:0], n+2)[:n+2]
	v.dividend.setFrom(a, v.length-shift-2*radix)
	a = v.dividend
	reciprocal, _ := bits.Div64(1<<63-1, 0, d[0]<<14|d[1]>>36)
	reciprocal -= 2

	column := kernel.Int128{Lo: a[n+1]}.TimesRadix().Plus(kernel.Int128{Lo: a[n]})
	var estimate uint64
	for k := n - 1; k >= 0; k-- {
		next := kernel.Int128{Lo: a[k]}.Minus(crossSum(q[k+1:], d[2:]))
		left := column.Plus(next.OverRadix())
		estimate, _ = bits.Mul64(uint64(max(int64(left.Hi<<26|left.Lo>>38)-1, 0)), reciprocal)
		q[k] = estimate >> fractionBits
		column = column.Minus(kernel.Times(q[k], d[0])).TimesRadix().Plus(next).Minus(kernel.Times(q[k], d[1]))
	}
	var carry uint64
	for k, digit := range q {
		q[k], carry = (digit+carry)&LimbMask, (digit+carry)>>radix
	}
	fraction := estimate & (1<<fractionBits - 1)
	return fraction > 0 && fraction < 1<<fractionBits-shortfall
}

// crossSum returns Σ x[i]·y[i], as far as both go. It takes the newest digit, x[0], last, so
// that the other products need not wait for it. It is not inlined, so that its sum stays in
// registers.
//
//go:noinline
func crossSum(x, y Limbs) (sum kernel.Int128) {
	n := min(len(x), len(y))
	x, y = x[:n], y[:n]
	for i := 2; i < len(x); i += 2 {
		sum = sum.Plus(kernel.Times(x[i-1], y[i-1])).Plus(kernel.Times(x[i], y[i]))
	}
	if n == 0 {
		return sum
	}
	if n&1 == 0 {
		sum = sum.Plus(kernel.Times(x[n-1], y[n-1]))
	}
	return sum.Plus(kernel.Times(x[0], y[0]))
}
