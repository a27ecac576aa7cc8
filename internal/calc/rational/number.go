package rational

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// A number is a literal taken apart: ±digits/denominator·2^e2·5^e5. Its integers stay text, since
// converting a long one takes quadratic time and is seldom needed.
type number struct {
	neg         bool
	digits      string // in base, with no zero at either end; empty for the number 0
	base        int    // 10 or 16
	denominator string // decimal; empty for 1
	e2, e5      int64
}

// parse takes apart a valid literal that is finite and inside the exponent range.
func parse(literal string) number {
	x := number{neg: literal[0] == '-', base: 10}
	s, exponentMarks := strings.TrimLeft(literal, "+-"), "eE"
	s, x.denominator, _ = strings.Cut(s, "/")
	if len(s) > 2 && s[1]|0x20 == 'x' {
		s, x.base, exponentMarks = s[2:], 16, "pP"
	}
	var exponent int64
	if at := strings.IndexAny(s, exponentMarks); at >= 0 {
		exponent, _ = strconv.ParseInt(s[at+1:], 10, 64) // only that of a zero can overflow
		s = s[:at]
	}
	whole, fraction, _ := strings.Cut(s, ".")
	digits := strings.TrimRight(whole+fraction, "0")
	places := int64(len(whole) - len(digits))
	switch x.digits = strings.TrimLeft(digits, "0"); {
	case x.digits == "":
		return number{base: 10}
	case x.base == 16:
		x.e2 = exponent + 4*places
	default:
		x.e2, x.e5 = exponent+places, exponent+places
	}
	return x
}

func (x number) isZero() bool { return x.digits == "" }

// The bits in a factor of 5 and in a decimal digit, rounded up.
const (
	bitsOf5  = 2.32193
	bitsOf10 = 1 + bitsOf5
)

// digitBits returns an upper bound on log₂ of the digits.
func (x number) digitBits() float64 {
	if x.base == 16 {
		return 4 * float64(len(x.digits))
	}
	return bitsOf10 * float64(len(x.digits))
}

// integer converts the digits of a numerator or a denominator.
func integer(digits string, base int) *big.Int {
	if word, err := strconv.ParseUint(digits, base, 64); err == nil {
		return new(big.Int).SetUint64(word)
	}
	z, _ := new(big.Int).SetString(digits, base)
	return z
}

// powerOf5 returns 5^k.
func powerOf5(k int64) *big.Int {
	if k > 22 {
		return new(big.Int).Exp(big.NewInt(5), big.NewInt(k), nil)
	}
	return big.NewInt(int64(math.Pow10(int(k)) / float64(int64(1)<<k))) // a float64 holds 10^22 exactly
}
