package kernel

import "unsafe"

// A Scaler holds the two tables of a rounding. One converts a number from a sub-basis, the first
// Count moduli of a basis, to limbs. The other converts limbs to residues for the whole basis.
type Scaler struct {
	Prefix  Moduli // the groups that hold the sub-basis
	Count   int
	Weights *float64 // from NewCRTWeights
	Limbs   Table    // for the digits that CRTDigits writes
	Basis   *Moduli
	Radix   *Table   // 2^(50j) in row j
	One     *float64 // 1, in an array of powers: 2^(−50j) lies j numbers before it, within ±m/2 for j ≤ MaxChainLimbs
}

// power returns the residues of 2^(50j).
func (sc *Scaler) power(j int) *float64 {
	return (*float64)(unsafe.Add(unsafe.Pointer(sc.One), 8*j*sc.Basis.channels))
}

// maxShiftChannels bounds the bases that Shift takes: its scratch is on the stack.
const maxShiftChannels = 60

// CanShift reports whether the basis is short enough for Shift.
func (sc *Scaler) CanShift() bool { return sc.Basis.channels <= maxShiftChannels }

// Shift sets z to ⌊M/2^d⌋ plus a carry, where x holds M and d ≥ 1, and returns the
// tail: the three bits that decide a rounding. Its bit 2 is the last kept bit, bit 1 the first
// dropped one, and bit 0 says whether any later one is set. The carry is rule>>tail & 1.
//
// It fuses CRTDigits, MulTable, MulTable and DivideExact, for numbers so short that
// the calls would cost as much as the work.
func (sc *Scaler) Shift(z, x *float64, d int, rule uint8) uint8 {
	return shift(sc, z, x, d, uint64(rule))
}

// splitDrop returns how many limbs hold bits 0 to d, and the place of bit d in the last.
func splitDrop(d int) (limbs, part int) { return int(uint(d)/Radix) + 1, int(uint(d) % Radix) }

func shiftGeneric(sc *Scaler, z, x *float64, limbs, part int, rule uint64) uint8 {
	var digitSpace, limbSpace [maxShiftChannels + Group]uint64
	sc.Prefix.crtDigitsOf(digitSpace[:], x, sc.Weights, sc.Count, 0)
	digits, low := digitSpace[:sc.Count+1], limbSpace[:limbs]
	untag(digits)
	var sum Int128
	for j := range low {
		sum = sum.OverRadix().Plus(columnSum(digits, &sc.Limbs.column(j)[0]))
		low[j] = sum.Lo & limbMask
	}

	half := uint((limbs-1)*Radix + part - 1) // the place of the first dropped bit
	sticky := low[half/Radix] & (1<<(half%Radix) - 1)
	for _, limb := range low[:half/Radix] {
		sticky |= limb
	}
	tail := low[limbs-1]>>part&1<<2 | low[half/Radix]>>(half%Radix)&1<<1 | min(sticky, 1)
	low[limbs-1] &= 1<<part - 1

	md, scale, carry := sc.Basis, Pow2(int64(Radix-part), -1), float64(rule>>tail&1)
	zs, xs, factor := md.Slice(z), md.Slice(x), md.Slice(sc.power(-limbs))
	for i, m := range md.m {
		hi, lo := columnSum(low, &sc.Radix.column(i)[0]).halves()
		difference := reduceWide(hi, lo, -xs[i], m, md.inv[i])
		zs[i] = mulMod(difference, scaleMod(factor[i], scale, m, md.inv[i]), m, md.inv[i]) + carry
	}
	return uint8(tail)
}
