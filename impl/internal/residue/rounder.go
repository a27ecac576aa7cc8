package residue

import (
	"math/big"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// A Rounder rounds numbers of nearly one known size without converting them. It cuts each
// P_i in M = Σ c_i·P_i − k·P at one bit, into an integer and a fraction. One table product
// then gives the residues of the integers' sum, a few limbs of the fractions' sum, and a few
// leading limbs of M. What the limbs leave out is less than 2^63 of their last unit.
//
// Where there are many moduli, it first takes off M's remainder by the product Q of some.
// That is too small to matter, and makes their c_i zero, which saves a fifth of the products.
//
// The witnesses are the bits below the leading ones, and those below the first dropped one. A
// number is declined if either set is all zeros or all ones. Otherwise they stop what is left
// out from carrying further, and show that the number is inexact.
//
//	| leading 53 | witnesses | … last kept | first dropped | witnesses | …
type Rounder struct {
	target     []uint64 // the moduli of the results
	channels   int      // of a result
	size, keep int

	low       *SubBasis    // the moduli of Q, or nil
	extension kernel.Table // Q_i and −Q, modulo the rest

	rest    kernel.Moduli
	count   int // of the rest
	weights *float64
	parts   kernel.Table // the residues of the integers, then the fraction and the top
}

const (
	// LeadingBits is how many bits a rounder reports, and the fewest that it keeps.
	LeadingBits = kernel.MinPacketPrec
	witnessBits = 24 // in each set
	// maxLoss is how far a number may fall short of the rounder's size.
	maxLoss = radix - 1
	// UsualLoss is how far it may fall short of the size that was asked for, whatever that is.
	UsualLoss = maxLoss - sizeStep + 1
	// RounderGuard is how many bits below the last kept one an error must lie, for a decision to
	// hold for the number with that error too. Two such errors are a quarter of the lowest
	// witness, beside the half that the remainder may be.
	RounderGuard = 1 + witnessBits + 3

	// These leave 63 bits below the lowest witness.
	fractionLimbs, topLimbs = 3, 4
	// topBits lie below the size in the top limbs, and the sign above.
	topBits = topLimbs*radix - 2
	// RounderColumns is how many columns a rounder needs beyond the channels of its basis.
	RounderColumns = fractionLimbs + topLimbs

	// Sizes share a rounder in steps of sizeStep, and a sub-basis keeps those that it made last.
	sizeStep, keptRounders = 8, 8
	// minLowModuli repay their two extra passes.
	minLowModuli = 24
)

// Rounder returns a rounder that leaves keep bits of any |M| ≤ 2^size that the sub-basis
// holds, where size > keep ≥ LeadingBits. It leaves them as residues of the target, which is
// b or a basis of the same level that holds twice as many bits as are kept.
func (b *Basis) Rounder(sub *SubBasis, target *Basis, size, keep int) *Rounder {
	size = kernel.RoundUp(size, sizeStep)
	for i := range sub.rounders {
		if r := sub.rounders[i].Load(); r != nil && r.size == size && r.keep == keep && slices.Equal(r.target, target.moduli) {
			return r
		}
	}
	made := b.newRounder(sub, target, size, keep)
	for i, r := 0, made; i < keptRounders && r != nil; i++ {
		r = sub.rounders[i].Swap(r)
	}
	return made
}

func (b *Basis) newRounder(sub *SubBasis, target *Basis, size, keep int) *Rounder {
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

	batch, row := NewBatch(1, max(b.Columns(), target.Columns())), make([]uint64, max(b.Channels(), r.channels)+RounderColumns)
	if low > 0 {
		r.low = b.SubBasis(low)
		terms := crtTerms(b.moduli[:low])
		r.extension = b.NewLimbTable(low, r.rest.Channels(), func(i int) []uint64 {
			batch.canonical(b, row, terms[i])
			return row[low:]
		})
	}
	row = row[:r.channels+RounderColumns]
	terms, limbs := crtTerms(b.moduli[:sub.Count])[low:], Limbs(row[r.channels:])
	r.parts = r.rest.NewLimbTable(r.count, len(row), func(i int) []uint64 {
		batch.canonical(target, row, new(big.Int).Rsh(terms[i], uint(cut)))
		limbs[:fractionLimbs].setWindow(terms[i], cut-fractionLimbs*radix)
		limbs[fractionLimbs:].setWindow(terms[i], size-topBits)
		return row
	})
	return r
}

// canonical writes the residues in [0, m) of an x that is no longer than P.
func (t *Batch) canonical(b *Basis, out []uint64, x *big.Int) {
	z, limbs := make([]float64, b.Channels()), LimbsThroughBit(x.BitLen())
	t.Limbs(0, limbs).SetBig(x, 0)
	t.Rows[0].Z, t.Rows[0].Scale = &z[0], float64(x.Sign()|1)
	t.FromLimbs(b, 1, limbs)
	for i, r := range z {
		out[i] = b.Canonical(i, r)
	}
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

// DecideRounding prepares a begun row for a ScaleSums that leaves the kept bits in Z. It adds
// the bit of rule that the tail in two's complement numbers, plus 8 if negative; the rule
// must ignore [Odd]. It fails if the limbs do not decide.
func (t *Batch) DecideRounding(r *Rounder, row int, rule uint16) (lead Leading, ok bool) {
	channels := r.channels
	hi, lo := t.Sums(row, channels+RounderColumns)
	fraction, whole := leadingWords(hi[channels:][:fractionLimbs], lo[channels:])
	top, _ := leadingWords(hi[channels+fractionLimbs:], lo[channels+fractionLimbs:])

	neg := int64(top.Hi) >> 63
	top.Hi, top.Lo = top.Hi^uint64(neg), top.Lo^uint64(neg)
	zeros := uint(bits.LeadingZeros64(top.Hi))
	loss := zeros - 2
	if loss > maxLoss {
		return lead, false
	}
	top, dropped := shiftLeft(top, zeros), shiftLeft(fraction, loss).Hi
	if !bounds.Witnessed(shiftLeft(top, LeadingBits).Hi, witnessBits) || !bounds.Witnessed(dropped<<1, witnessBits) {
		return lead, false
	}
	setCut(&t.Rows[row], whole, fraction.Hi, loss, rule>>(dropped>>63<<1|uint64(Sticky)|uint64(neg&8)))
	return Leading{top.Hi >> (64 - LeadingBits), r.size - int(loss), neg}, true
}

// setCut readies a row for a ScaleSums that leaves the integers' sum, so many bits of the fraction,
// and the last bit of carry.
func setCut(out *kernel.Row, whole int64, fraction uint64, bits uint, carry uint16) {
	out.Whole = [2]int64{whole >> radix, whole & LimbMask}
	out.Scale, out.Carry = kernel.Pow2(int64(bits), 0), float64(int64(fraction>>1>>(63-bits)+uint64(carry&1)))
}

// RounderAt returns a rounder for DecideAt, whose units are at most 2^cut, for cut > 0. The target
// holds twice as many bits as the size has above the cut, and at least twice LeadingBits.
func (b *Basis) RounderAt(sub *SubBasis, target *Basis, size, cut int) *Rounder {
	return b.Rounder(sub, target, size, kernel.RoundUp(size, sizeStep)-kernel.RoundUp(cut, sizeStep))
}

// DecideAt is DecideRounding for an M that is to be added to a multiple of 2^unit, and rounded to
// that unit. The mask neg is the sign of that sum. It returns M as leading·2^exp, within 2^(exp+1)
// and a sixteenth of the unit.
func (t *Batch) DecideAt(r *Rounder, row int, unit, neg int64, rule uint16) (leading, exp int64, ok bool) {
	hi, lo := t.Sums(row, r.channels+RounderColumns)
	fraction, whole := leadingWords(hi[r.channels:][:fractionLimbs], lo[r.channels:])
	top, _ := leadingWords(hi[r.channels+fractionLimbs:], lo[r.channels+fractionLimbs:])
	bits := uint64(int64(r.size-r.keep) - unit)
	dropped := shiftLeft(fraction, uint(bits)).Hi
	// The witnesses below the leading bits make those the same on every level.
	if bits > maxLoss || !bounds.Witnessed(top.Lo, witnessBits) || !bounds.Witnessed(dropped<<1, witnessBits) {
		return 0, 0, false
	}
	setCut(&t.Rows[row], whole, fraction.Hi, uint(bits), rule>>(dropped>>63<<1|uint64(Sticky)|uint64(neg&8)))
	return int64(top.Hi), int64(r.size - 62), true
}

// leadingWords carries three or more wide sums. It returns the first 128 bits of their limbs,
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
