package rounding

import (
	"math"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// An Approximation is the number ±Limbs·2^Exp, which lies less than 2^Error from an exact value.
type Approximation struct {
	Limbs      residue.Limbs
	Exp, Error int64
	Sign       int8
}

// NoError is the Error of an approximation that is known to round as the exact value does. It is
// so low that it stays below every exponent when one is added to it.
const NoError = math.MinInt64 / 2

// IsExact reports whether x has no error.
func (x *Approximation) IsExact() bool { return x.Error < NoError/2 }

// Decides reports whether x rounds to prec bits as the exact value does, in every mode.
//
// Look at the bits of x that lie below the first dropped bit and above the error. If they are
// neither all zeros nor all ones, the error can neither carry nor borrow across them. Then both
// numbers have the same kept bits and first dropped bit, and a set bit after that.
func (x *Approximation) Decides(prec int) bool {
	return x.IsExact() || Witnessed(x.Limbs, int64(x.Limbs.BitLen()-prec-1), x.Error-x.Exp)
}

// Witnessed reports whether l has both a zero and a one among its bits below position above,
// and from position floor up. Every number less than 2^floor from l then lies strictly
// between the same two multiples of 2^above.
func Witnessed(l residue.Limbs, above, floor int64) bool {
	if floor = max(floor, 0); above <= floor {
		return false
	}
	first := -(l.Bits(int(above-1)) & 1)
	for above > floor {
		n := min(above-floor, 63)
		if above -= n; (l.Bits(int(above))^first)&(1<<n-1) != 0 {
			return true
		}
	}
	return false
}

// An Adder adds exact numbers to approximations that are about to be rounded.
type Adder struct {
	sum residue.Limbs
}

// Add adds to x the number ±magnitude·2^exp, which is not zero and has a magnitude of at most
// 2^size, with size ≤ prec. The result is only good for rounding to prec bits. Its limbs have room
// for the rounded mantissa, and last until the next call. The magnitude may be overwritten.
func (a *Adder) Add(x *Approximation, magnitude residue.Limbs, sign int8, exp, size, prec int64) {
	high, low := *x, Approximation{Limbs: magnitude, Exp: exp, Sign: sign}
	length := int64(x.Limbs.BitLen())
	if length == 0 {
		high.Limbs, high.Exp = nil, exp
	}
	highLength, lowLength, addendIsLow := length, size+1, high.Exp >= low.Exp
	if !addendIsLow {
		high, low, highLength, lowLength = low, high, lowLength, highLength
	}
	// A term that lies more than prec+3 bits below the other's last bit affects the rounding only by its
	// sign, so a single sticky bit replaces it. This keeps the sum short, whatever the gap.
	if floor := high.Exp - prec - 3; low.Exp+lowLength < floor {
		sticky := uint64(1)
		switch {
		case addendIsLow && !x.IsExact(): // the replacement adds to the error
			x.Error = max(x.Error, floor) + 1
		case addendIsLow:
		case x.Error < low.Exp+lowLength: // x is the small term, and its sign is certain
			x.Error = NoError
		default: // x is the small term, and may have either sign
			sticky, x.Error = 0, max(x.Error, floor)+1
		}
		low.Limbs, low.Exp, lowLength = append(low.Limbs[:0], sticky), floor-1, 1
	}
	shift := high.Exp - low.Exp
	n := residue.LimbsFor(int(max(highLength+shift, lowLength, prec))+1) + 1
	sum := slices.Grow(a.sum[:0], n)[:n]
	clear(sum[copy(sum, low.Limbs):])
	a.sum, x.Limbs, x.Exp = sum, sum, low.Exp
	x.Sign = high.Sign ^ addShifted(sum, high.Limbs[:min(len(high.Limbs), residue.LimbsThroughBit(int(highLength)))], uint(shift), high.Sign^low.Sign)
}

// addShifted sets z to the magnitude of x·2^shift + z, or of x·2^shift − z if flip is Minus, and
// returns the sign. z has a limb more than the shifted x.
func addShifted(z, x residue.Limbs, shift uint, flip int8) int8 {
	first, part, sign := int(shift/kernel.Radix), shift%kernel.Radix, int64(flip|1)
	var carry int64
	for j, limb := range z {
		v := sign*int64(limb) + carry
		if carry = 0; uint(j-first) < uint(len(x)) {
			v, carry = v+int64(x[j-first]<<(part&63)&residue.LimbMask), int64(x[j-first]>>((kernel.Radix-part)&63))
		}
		z[j], carry = uint64(v)&residue.LimbMask, carry+v>>kernel.Radix
	}
	if carry < 0 {
		z.Negate()
	}
	return int8(carry)
}
