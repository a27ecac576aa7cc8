package numtext

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// MaxExp bounds the binary exponents that [Parse] computes. It lies far outside
// the range of any float.
const MaxExp int64 = 1 << 40

// Parse reads a number in the syntax and bases (0, 2, 8, 10, 16) of
// [big.Float.Parse], or inf, infinity or nan in any case, and returns it with
// the base that it was written in.
//
// The result is exact, or else rounded to odd at prec bits or more, so that one
// later rounding to prec-2 bits is correct in every mode. A magnitude beyond
// about 2^±MaxExp comes back as 2^±MaxExp. The caller owns the result's Mant.
func Parse(s string, base int, prec uint) (n dyadic.Number, actualBase int, err error) {
	if base != 0 && base != 2 && base != 8 && base != 10 && base != 16 {
		return dyadic.Number{}, 0, fmt.Errorf("invalid base %d for number %s: want 0, 2, 8, 10 or 16", base, Quote(s))
	}
	in := scanner{text: s, underscores: base == 0}
	neg := in.sign()
	if form := in.special(); form != dyadic.Finite {
		return dyadic.Number{Form: form, Neg: neg && form == dyadic.Inf}, 0, nil
	}
	if base == 0 {
		base = in.prefix()
	}
	var buf [96]byte
	l, err := in.literal(buf[:0], base)
	if err != nil {
		return dyadic.Number{}, base, err
	}
	if len(l.digits) == 0 {
		return dyadic.Number{Neg: neg}, base, nil
	}
	mant, exp := l.value(int64(prec))
	return dyadic.Number{Form: dyadic.Finite, Neg: neg, Mant: mant, Exp: exp}, base, nil
}

// value returns the nonzero l as mant·2^exp, exact or rounded to odd at prec
// bits or more.
func (l literal) value(prec int64) (mant *big.Int, exp int64) {
	digitBits := log2Of5 + 1
	if l.base != 10 {
		digitBits = float64(bitsPerDigit(l.base))
	}
	// The logarithm of l lies in [low, low+4), to within a rounding error of 0.01.
	low := float64(len(l.digits)-1)*digitBits + float64(l.e2) + float64(l.e5)*log2Of5
	if math.Abs(low) > float64(MaxExp) {
		return big.NewInt(1), int64(math.Copysign(float64(MaxExp), low))
	}
	exp = int64(low) - prec - 1

	// A long literal lies strictly between its leading digits and the same digits plus one. If both
	// give the same floor, which is nearly always so, the other digits need not be converted.
	for count := int(float64(prec+64) / digitBits); 2*count < len(l.digits); count *= 4 {
		head := l
		head.scale(int64(len(l.digits) - count))
		m := integer(l.digits[:count], l.base)
		below, _ := floorScaled(m, head.e2-exp, head.e5)
		above, exact := floorScaled(m.Add(m, one), head.e2-exp, head.e5)
		if exact {
			above.Sub(above, one)
		}
		if below.Cmp(above) == 0 {
			return below.SetBit(below, 0, 1), exp
		}
	}

	m := integer(l.digits, l.base)
	if l.e5 == 0 {
		return m, l.e2
	}
	mant, exact := floorScaled(m, l.e2-exp, l.e5)
	if !exact {
		mant.SetBit(mant, 0, 1)
	}
	return mant, exp
}

// bitsPerDigit returns log₂ of a base that is a power of two.
func bitsPerDigit(base int) int { return bits.TrailingZeros(uint(base)) }

// integer returns the number that the digit values spell.
func integer(digits []byte, base int) *big.Int {
	if base == 10 {
		return decimalInteger(digits)
	}
	step := bitsPerDigit(base)
	words := make([]big.Word, len(digits)*step/bits.UintSize+2)
	for i, d := range digits {
		at := (len(digits) - 1 - i) * step
		word, bit := at/bits.UintSize, at%bits.UintSize
		words[word] |= big.Word(d) << bit
		words[word+1] |= big.Word(d) >> (bits.UintSize - bit)
	}
	return new(big.Int).SetBits(words)
}

// decimalInteger is integer for base 10. It converts the two halves of a long string separately,
// since the schoolbook method takes quadratic time.
func decimalInteger(digits []byte) *big.Int {
	const (
		schoolbookDigits = 2000
		wordDigits       = bits.UintSize * 3 / 10
	)
	if len(digits) > schoolbookDigits {
		k := len(digits) / 2
		z := decimalInteger(digits[:len(digits)-k])
		z.Lsh(z.Mul(z, pow5(int64(k))), uint(k))
		return z.Add(z, decimalInteger(digits[len(digits)-k:]))
	}
	words := make([]big.Word, 0, len(digits)/wordDigits+1)
	for len(digits) > 0 {
		count := min(len(digits), wordDigits)
		carry, factor := uint(0), uint(1)
		for _, d := range digits[:count] {
			carry, factor = 10*carry+uint(d), 10*factor
		}
		digits = digits[count:]
		for i, w := range words {
			hi, lo := bits.Mul(uint(w), factor)
			lo, c := bits.Add(lo, carry, 0)
			words[i], carry = big.Word(lo), hi+c
		}
		words = append(words, big.Word(carry))
	}
	return new(big.Int).SetBits(words)
}
