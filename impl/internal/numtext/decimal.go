package numtext

import (
	"bytes"
	"math"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// A decimal is the magnitude 0.digits·10^point. If inexact is set, nonzero digits were cut off after these.
type decimal struct {
	digits  []byte // characters; neither the first nor the last is '0'
	point   int64
	inexact bool
}

// leadingPlace returns floor(log₁₀|n|), or up to 2 less. n must be Finite.
func leadingPlace(n dyadic.Number) int64 {
	return int64(math.Floor(float64(n.Top()-1)*(math.Ln2/math.Ln10) - 0.01))
}

// truncate returns the digits of |n| down to the one worth 10^place.
func truncate(n dyadic.Number, place int64) decimal {
	place = max(place, min(n.Exp, 0)) // n has no nonzero digit below this place
	floor, exact := floorScaled(n.Mant, n.Exp-place, -place)
	if floor.Sign() == 0 {
		return decimal{point: place, inexact: true}
	}
	digits := floor.Append(nil, 10)
	return decimal{digits: trimZeros(digits), point: place + int64(len(digits)), inexact: !exact}
}

func trimZeros(digits []byte) []byte { return bytes.TrimRight(digits, "0") }

// at returns digit i, counting from the first, of the endless expansion of d.
func (d decimal) at(i int64) byte {
	if 0 <= i && i < int64(len(d.digits)) {
		return d.digits[i]
	}
	return '0'
}

// round rounds d to its first count digits. count may be zero or negative, to round at a place
// above the first digit. An inexact d must have been cut off at least one digit further down.
// The result reuses d's storage.
func (d decimal) round(count int64, mode big.RoundingMode, neg bool) decimal {
	length := int64(len(d.digits))
	if count >= length && !d.inexact {
		return d
	}
	rest := dyadic.BelowHalf
	if next := d.at(count); next == '5' && count+1 == length && !d.inexact {
		rest = dyadic.Half
	} else if next >= '5' {
		rest = dyadic.AboveHalf
	}
	if !dyadic.RoundsAway(mode, neg, d.at(count-1)&1 == 1, rest) {
		return decimal{digits: trimZeros(d.digits[:max(min(count, length), 0)]), point: d.point}
	}
	kept := bytes.TrimRight(appendZeros(d.digits, count-length)[:max(count, 0)], "9")
	if len(kept) == 0 {
		return decimal{digits: []byte{'1'}, point: d.point + 1 - min(count, 0)}
	}
	kept[len(kept)-1]++
	return decimal{digits: kept, point: d.point}
}

// significant rounds n to count ≥ 1 significant digits.
func significant(n dyadic.Number, count int64, mode big.RoundingMode) decimal {
	return truncate(n, leadingPlace(n)-count).round(count, mode, n.Neg)
}

// fixed rounds n to count digits after the point.
func fixed(n dyadic.Number, count int64, mode big.RoundingMode) decimal {
	d := truncate(n, -count-1)
	return d.round(d.point+count, mode, n.Neg)
}

// shortest returns the shortest decimal that reads back as n at prec bits, with ties to even. Of
// several that are equally short it returns the closest to n. n must fit prec bits.
func shortest(n dyadic.Number, prec uint) decimal {
	// Let m be n in units of a quarter ulp. The numbers that round to n lie within 2 units of m on
	// either side, or within only 1 unit below it if n is a power of two.
	exp := n.Top() - int64(prec) - 2
	m := new(big.Int)
	shift(m, n.Mant, n.Exp-exp)
	reachDown := int64(2)
	if n.MinPrec() == 1 {
		reachDown = 1
	}
	endsIncluded := m.Bit(2) == 0

	// Now change to units of 10^place, at most a hundredth of a quarter ulp. In these units, every
	// integer from first to last reads back as n. middle is n truncated, and lies strictly between them.
	place := leadingPlace(dyadic.Number{Form: dyadic.Finite, Mant: one, Exp: exp}) - 2
	units := func(offset int64) (*big.Int, bool) {
		return floorScaled(new(big.Int).Add(m, big.NewInt(offset)), exp-place, -place)
	}
	first, exact := units(-reachDown)
	if !exact || !endsIncluded {
		first.Add(first, one)
	}
	last, exact := units(2)
	if exact && !endsIncluded {
		last.Sub(last, one)
	}
	middle, exact := units(0)

	hi, digits := last.Append(nil, 10), middle.Append(nil, 10)
	lo, mid := padLeft(first.Append(nil, 10), len(hi)), padLeft(digits, len(hi))
	padding := len(hi) - len(digits)
	// down and up are the fewest digits to which middle can be rounded down, or up, and still read back.
	down := min(commonPrefix(lo, mid)+1, len(trimZeros(lo))) - padding
	up := commonPrefix(mid, hi) + 1 - padding
	count := max(min(down, up), 1)
	mode := big.ToNearestEven
	if count < down {
		mode = big.AwayFromZero
	} else if count < up {
		mode = big.ToZero
	}
	d := decimal{digits: trimZeros(digits), point: place + int64(len(digits)), inexact: !exact}
	return d.round(int64(count), mode, false)
}

func padLeft(digits []byte, length int) []byte {
	return append(appendZeros(make([]byte, 0, length), int64(length-len(digits))), digits...)
}

// commonPrefix returns the first index at which two different strings of one length differ.
func commonPrefix(a, b []byte) int {
	i := 0
	for a[i] == b[i] {
		i++
	}
	return i
}

func appendZeros(buf []byte, count int64) []byte {
	for ; count > 0; count-- {
		buf = append(buf, '0')
	}
	return buf
}
