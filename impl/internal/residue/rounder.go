package residue

import (
	"math/big"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// A Rounder rounds numbers of about one known length, such as the entries of a matrix product, for less
// than the cost of converting them.
//
// Split each P_i in M = Σ c_i·P_i − k·P at the highest rounding position, into an integer part and a fraction.
// One product of the CRT digits with a table then gives three things:
//
//   - the residues of the sum of the integer parts;
//   - the first three limbs of the sum of the fractions;
//   - the four leading limbs of M.
//
// The leading limbs give the length of M. If it is shorter than expected, the integer sum is shifted up, and
// the fraction supplies its last bits. The next bits of the fraction decide the rounding.
//
// Both sets of limbs are truncated, which errs by less than 2^63 of their last unit. To show that this
// does not matter, the rounder looks at two sets of witness bits, which lie above that error:
//
//	| leading 53 | witnesses | … last kept | first dropped | witnesses | …
//
// If neither set is all zeros or all ones, the error cannot carry across them, and M is not a tie or
// exact. Otherwise the rounder declines the number, and the caller converts it whole.
//
// Where there are many moduli, the rounder first subtracts from M its remainder by the product Q of nearly
// half of them. The remainder lies below the witnesses, and it makes the CRT digits of those moduli zero,
// which saves a fifth of the multiplications.
type Rounder struct {
	target     []uint64 // the moduli of the results
	channels   int      // of a result
	size, keep int

	low       *SubBasis    // the moduli of Q, or nil
	extension kernel.Table // each Q_i and −Q, modulo the other moduli

	rest    kernel.Moduli // the other moduli
	count   int           // how many they are
	weights *float64
	parts   kernel.Table // each row has the residues of an integer part, then the fraction, then the leading limbs
}

const (
	// LeadingBits is how many leading bits a rounder reports, and the fewest that it keeps.
	LeadingBits = kernel.MinPacketPrec
	witnessBits = 24 // in each set
	// maxLoss is how many bits shorter than the rounder's size a number may be.
	maxLoss = radix - 1
	// UsualLoss is the same for the size that was asked for, which the rounder may have rounded up.
	UsualLoss = maxLoss - sizeStep + 1
	// RounderGuard is how many bits below the last kept one an error in M must lie, for the rounder's
	// decision to hold for the true value too. Two such errors are a quarter of the lowest witness
	// bit, and the remainder by Q may take a half.
	RounderGuard = 1 + witnessBits + 3

	// With so many limbs, 63 bits lie below the lowest witness even after the greatest loss.
	fractionLimbs, topLimbs = 3, 4
	// topBits of the leading limbs lie below the size. The two above it hold the sign.
	topBits = topLimbs*radix - 2
	// RounderColumns is how many columns a rounder needs beyond the channels of its basis.
	RounderColumns = fractionLimbs + topLimbs

	// Sizes are rounded up to a multiple of sizeStep, so that several share a rounder.
	sizeStep = 8
	// minLowModuli is the fewest moduli in Q for which the saving repays two more passes.
	minLowModuli = 24
)

// Rounder returns a rounder that keeps so many bits of any |M| ≤ 2^size that the sub-basis
// holds, where size > keep ≥ LeadingBits. It leaves them as residues of the target, which is
// b or a basis of the same level that holds twice as many bits as are kept.
func (b *Basis) Rounder(sub *SubBasis, target *Basis, size, keep int, poll func()) *Rounder {
	size = kernel.RoundUp(size, sizeStep)
	r := sub.rounders.find(func(r *Rounder) bool {
		return r.size == size && r.keep == keep && slices.Equal(r.target, target.moduli)
	})
	if r == nil {
		r = b.newRounder(sub, target, size, keep, poll)
		b.makeRoom(r.extension.Bytes() + r.parts.Bytes())
		sub.rounders.add(r)
	}
	return r
}

func (b *Basis) newRounder(sub *SubBasis, target *Basis, size, keep int, poll func()) *Rounder {
	// The remainder is about Q/2 at most, and must stay below half the lowest witness.
	cut := size - keep
	low := min(b.CountFor(cut-maxLoss-witnessBits-4)-1, sub.Count-1) / kernel.Group * kernel.Group
	if low < minLowModuli {
		low = 0
	}
	r := &Rounder{target: target.moduli, channels: target.Channels(), size: size, keep: keep, rest: sub.Prefix.Suffix(low), count: sub.Count - low}
	weights := make([]uint64, r.count)
	for i, w := range sub.Prefix.Slice(sub.Weights)[low:sub.Count] {
		weights[i] = r.rest.Canonical(i, w)
	}
	r.weights = r.rest.NewCRTWeights(weights)

	if low > 0 {
		r.low, r.extension = b.BuildSubBasis(low, poll), b.extensionTable(low, low, sub.Prefix.Channels(), poll)
	}
	var whole big.Int
	terms, converter := newCRTTerms(b.moduli[:sub.Count]), newBigConverter(target, RounderColumns)
	r.parts = r.rest.NewLimbTable(r.count, r.channels+RounderColumns, func(i int) []uint64 {
		poll()
		term := terms.at(low + i)
		row := converter.residues(whole.Rsh(term, uint(cut)))
		limbs := Limbs(row[r.channels:])
		limbs[:fractionLimbs].setWindow(term, cut-fractionLimbs*radix)
		limbs[fractionLimbs:].setWindow(term, size-topBits)
		return row
	})
	return r
}

// BeginRounding multiplies the first rows numbers by the rounder's table, and changes each
// row's X and Z. The scratch has room for as many numbers. DecideRounding follows for each row,
// and then ScaleSums.
func (t *Batch) BeginRounding(r *Rounder, rows int, scratch []float64) {
	if r.low != nil {
		r.low.Prefix.CRTDigits(&t.Scratch, rows, r.low.Weights, r.low.Count)
		t.MulTable(rows, &r.extension, r.low.Count+1, r.rest.Channels())
		for i := range rows {
			row := &t.Rows[i]
			row.X, row.Z, row.Scale = &unsafe.Slice(row.X, r.low.Count+1)[r.low.Count], &scratch[i*r.rest.Channels()], -1
		}
		r.rest.ReduceSums(&t.Scratch, rows)
		for i := range rows {
			t.Rows[i].X = t.Rows[i].Z
		}
	}
	r.rest.CRTDigits(&t.Scratch, rows, r.weights, r.count)
	t.MulTable(rows, &r.parts, r.count+1, r.channels+RounderColumns)
}

// Leading describes a number before it is rounded.
type Leading struct {
	Bits   uint64 // the first LeadingBits of the magnitude
	Length int
	Neg    int64 // a mask
}

// DecideRounding readies a row, after BeginRounding, so that ScaleSums leaves the rounded mantissa in Z.
// The rule is a table of carries, indexed by the [Tail] in two's complement, plus 8 for a negative
// number. It returns false if the rounder declines the number.
func (t *Batch) DecideRounding(r *Rounder, row int, rule uint16) (lead Leading, ok bool) {
	channels := r.channels
	hi, lo := t.Sums(row, channels+RounderColumns)
	fraction, whole := leadingWords(hi[channels:][:fractionLimbs], lo[channels:])
	top, _ := leadingWords(hi[channels+fractionLimbs:], lo[channels+fractionLimbs:])

	neg := int64(top.Hi) >> 63
	top.Hi, top.Lo = top.Hi^uint64(neg), top.Lo^uint64(neg)
	zeros := uint(bits.LeadingZeros64(top.Hi))
	loss := zeros - 2
	if loss > maxLoss || loss == 0 && readsOdd(rule) { // with no loss, the last kept bit is not among the limbs
		return lead, false
	}
	top, dropped := shiftLeft(top, zeros), shiftLeft(fraction, loss).Hi
	if !bounds.Witnessed(shiftLeft(top, LeadingBits).Hi, witnessBits) || !bounds.Witnessed(dropped<<1, witnessBits) {
		return lead, false
	}
	odd := fraction.Hi >> 1 >> (63 - loss) & 1 * uint64(Odd)
	setCut(&t.Rows[row], whole, fraction.Hi, loss, rule>>(odd|dropped>>63<<1|uint64(Sticky)|uint64(neg&8)))
	return Leading{top.Hi >> (64 - LeadingBits), r.size - int(loss), neg}, true
}

// readsOdd reports whether a rule needs the last kept bit even where [Sticky] is set, as rounding to odd does.
func readsOdd(rule uint16) bool { return (rule>>Odd^rule)&0x0a0a != 0 }

// setCut readies a row for ScaleSums. The result will be the sum of the integer parts plus whole, followed
// by the first bits of the fraction, plus the lowest bit of carry.
func setCut(out *kernel.Row, whole int64, fraction uint64, bits uint, carry uint16) {
	out.Whole = [2]int64{whole >> radix, whole & LimbMask}
	out.Scale, out.Carry = kernel.Pow2(int64(bits), 0), float64(int64(fraction>>1>>(63-bits)+uint64(carry&1)))
}

// RounderAt returns a rounder for DecideAt, which rounds to multiples of at most 2^cut, for cut > 0. The target
// holds twice as many bits as the size has above the cut, and at least twice LeadingBits.
func (b *Basis) RounderAt(sub *SubBasis, target *Basis, size, cut int, poll func()) *Rounder {
	return b.Rounder(sub, target, size, kernel.RoundUp(size, sizeStep)-kernel.RoundUp(cut, sizeStep), poll)
}

// DecideAt is DecideRounding for an M that is to be added to a larger multiple of 2^unit, where the sum is
// rounded to a multiple of 2^unit. The mask neg is the sign of that sum. It also returns an estimate of M,
// leading·2^exp, which errs by less than 2^(exp+1) + 2^(unit−4).
func (t *Batch) DecideAt(r *Rounder, row int, unit, neg int64, rule uint16) (leading, exp int64, ok bool) {
	hi, lo := t.Sums(row, r.channels+RounderColumns)
	fraction, whole := leadingWords(hi[r.channels:][:fractionLimbs], lo[r.channels:])
	top, _ := leadingWords(hi[r.channels+fractionLimbs:], lo[r.channels+fractionLimbs:])
	bits := uint64(int64(r.size-r.keep) - unit)
	dropped := shiftLeft(fraction, uint(bits)).Hi
	// The leading bits go into the result's interval. The first witnesses make sure that every kernel finds the same ones.
	if bits > maxLoss || readsOdd(rule) || !bounds.Witnessed(top.Lo, witnessBits) || !bounds.Witnessed(dropped<<1, witnessBits) {
		return 0, 0, false
	}
	setCut(&t.Rows[row], whole, fraction.Hi, uint(bits), rule>>(dropped>>63<<1|uint64(Sticky)|uint64(neg&8)))
	return int64(top.Hi), int64(r.size - 62), true
}

// leadingWords propagates the carries through three or more wide sums. It returns the first 128 bits of their limbs,
// and the carry out of them.
func leadingWords(hi, lo []int64) (w kernel.Int128, carry int64) {
	var a, b, c uint64
	for j, h := range hi {
		v := lo[j] + carry
		a, b, c, carry = uint64(v)&LimbMask, a, b, v>>radix+h
	}
	return kernel.Int128{Hi: a<<(64-radix) | b>>(2*radix-64), Lo: b<<(128-2*radix) | c>>(3*radix-128)}, carry
}

// shiftLeft returns w·2^n mod 2^128, for n < 64.
func shiftLeft(w kernel.Int128, n uint) kernel.Int128 {
	return kernel.Int128{Hi: w.Hi<<(n&63) | w.Lo>>1>>(^n&63), Lo: w.Lo << (n & 63)}
}
