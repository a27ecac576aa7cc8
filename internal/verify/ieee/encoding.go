package ieee

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
)

// SignificandBits returns the bits of an encoding below its biased exponent. Only the x87
// stores the leading one.
func (f Format) SignificandBits() uint {
	if f.Name == "x87" {
		return f.Prec
	}
	return f.Prec - 1
}

// Decode returns the value of an encoding of 16 bits or more, which it overwrites, and says
// whether that is a signalling NaN.
func (f Format) Decode(encoding *big.Int) (v arith.Value, signalling bool) {
	neg, stored := encoding.Bit(f.Width-1) == 1, f.SignificandBits()
	encoding.SetBit(encoding, f.Width-1, 0)
	biased := new(big.Int).Rsh(encoding, stored)
	fraction := encoding.Sub(encoding, new(big.Int).Lsh(biased, stored))
	exp := biased.Int64() + f.Emin - 1
	if exp > f.Emax {
		if fraction.SetBit(fraction, int(f.Prec-1), 0).Sign() == 0 {
			return arith.Inf(neg), false
		}
		return arith.NaN(), fraction.Bit(int(f.Prec-2)) == 0
	}
	return f.Compose(neg, exp >= f.Emin && stored < f.Prec, fraction, max(exp, f.Emin)), false
}

// Compose returns the finite value with these fields. It may change fraction.
func (f Format) Compose(neg, hiddenBit bool, fraction *big.Int, exp int64) arith.Value {
	if hiddenBit {
		fraction.SetBit(fraction, int(f.Prec-1), 1)
	}
	return arith.NewValue(fraction, exp-int64(f.Prec)+1).WithSign(neg)
}

// Size returns the bytes that a number of the format takes in an array of C. The x87's are padded.
func (f Format) Size() int { return 1 << bits.Len(uint(f.Width/8-1)) }

// FromBytes returns the value whose encoding opens b, least significant byte first.
func (f Format) FromBytes(b []byte) arith.Value {
	var reversed [16]byte
	used := reversed[:copy(reversed[:], b[:f.Width/8])]
	slices.Reverse(used)
	v, _ := f.Decode(new(big.Int).SetBytes(used))
	return v
}
